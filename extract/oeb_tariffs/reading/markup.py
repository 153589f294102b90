"""Markdown, HTML and LaTeX out of a line of text."""

import html
import re

from oeb_tariffs.reading.notation import RAISE

# Escaped characters wait in a private plane while the marks that they resemble are removed.
_HIDDEN_PLANE = 0xF0000
_ESCAPABLE = "\\`*_{}[]()#+-.!$|<>~&%"
_REVEAL = {_HIDDEN_PLANE + ord(character): character for character in _ESCAPABLE}
_ESCAPE = re.compile(rf"\\([{re.escape(_ESCAPABLE)}])")
# Stands where a mark was, until its neighbours show whether a space is needed.
_SEAM = chr(_HIDDEN_PLANE)
ROW_END = chr(_HIDDEN_PLANE + 1)

_ANY_MARK = re.compile(r"[\\<*_#$&~`\[]")
_FORMULA = re.compile(r"(?<![\w$])\$\$?([^$\t]{1,600})\$\$?(?![\d$])")
_LATEX_SIGN = re.compile(r"\\[a-z]|[\w}][_^][\w{]|^\^\{")
_LATEX_WRAPPER = re.compile(r"\\(?:text|math)[a-z]{0,4}\{([^{}]{0,300})\}")
_LATEX_POWER = re.compile(r"\^(?:\{([^{}]{0,20})\}|(\w))")
_LATEX_FRACTION = re.compile(r"\\frac\{([^{}]{0,200})\}\{([^{}]{0,200})\}")
_LATEX_COMMAND = re.compile(r"\\([a-zA-Z]+|[,;: ])|[{}]")
_LATEX_SYMBOLS = {"times": "x", "cdot": "x", "div": "/", "leq": "≤", "geq": "≥", "cent": "¢", "sum": "Σ"}
_STRUCK = re.compile(r"~~[^~\t]{1,300}~~|<(s|del|strike)>(?:(?!</?\1>)[^\t]){0,300}</\1>", re.IGNORECASE)
_RAISED = re.compile(r"<sup>([^<]{0,20})</sup>", re.IGNORECASE)
_CELL_BOUNDARY = re.compile(r"</t[dh]> {0,20}(?=<t[dh]\b)", re.IGNORECASE)
_TABLE_ROW = re.compile(r"<tr\b(?:(?!</?tr\b).){0,20000}</tr>", re.IGNORECASE | re.DOTALL)
_BREAK = re.compile(r"</?(?:br|hr|p|div|li|ul|ol|h[1-6])\b[^<>]{0,200}>", re.IGNORECASE)
_TAG = re.compile(
    r"</?(?:[abius]|em|strong|su[bp]|ins|span|font|center|pre|code|table|t[dhr]|thead|tbody|html|body)"
    r"(?: [a-z-]{1,20}=[^<>]{0,200})?>|<!--[^>]{0,300}-->",
    re.IGNORECASE,
)
_LINK = re.compile(r"!?\[([^\[\]]{0,200})\]\((?:https?:|mailto:|#|[\w/-]{1,100}\.[a-z])[^() ]{0,300}\)")
_LINE_MARK = re.compile(r"^ {0,3}(?:#{1,6} +|```\w*$)")
_BOLD = re.compile(r"\*\*(?=[^\s*])([^\t]{1,1000}?)(?<=\S)\*\*")
_OPEN_BOLD = re.compile(r"^ ?\*\*(?=\w)")
_CLOSE_BOLD = re.compile(r"(?<=[^\s*])\*\* {0,4}$")
_ITALIC = re.compile(r"(?<![\w*])(\*|__?)(?=[^\s*_])([^*_\t]{1,300})(?<=\S)\1(?![\w*])")
_PARTING_SEAM = re.compile(rf"(?<=[\w):.%]){_SEAM}+(?=[\w($])")
_ENTITY = re.compile(r"&#?\w{1,10};")
_RULE_CELL = re.compile(r":?(?:-{3,}|={3,}|_{3,}):?")
_PIPE_RULE = re.compile(r"[ |:+-]+")


def is_rule(line: str) -> bool:
    """Whether a line only draws a table's rule. A single dash is a cell that says 'none'."""
    if "|" in line or "+-" in line:
        return "--" in line and _PIPE_RULE.fullmatch(line) is not None
    parts = line.split()
    return all(map(_RULE_CELL.fullmatch, parts)) or ("---" in line and not line.strip("- \t"))


def pipes_to_tabs(line: str) -> str:
    """A row of a pipe table as cells."""
    row = line.strip().removeprefix("|")
    cells = re.split(r"(?<!\\)\|", row)
    return "\t".join(cells if cells[-1] else cells[:-1])


def table_rows_on_one_line(text: str) -> str:
    """Each row of an HTML table on its first line, and a ROW_END after it. No line changes its number."""
    return _TABLE_ROW.sub(lambda row: " ".join(row[0].split()) + ROW_END + "\n" * row[0].count("\n"), text)


def strip_markup(line: str, *, bold_is_open: bool = False) -> str:
    """The text that a line shows. `bold_is_open` says that an earlier line began a bold passage."""
    if not _ANY_MARK.search(line):
        return line
    line = _ESCAPE.sub(lambda match: chr(_HIDDEN_PLANE + ord(match[1])), line)
    line = _FORMULA.sub(_formula, _LINE_MARK.sub("", line))
    line = _LINK.sub(r"\1", _STRUCK.sub("", line))
    line = _RAISED.sub(lambda match: _raised(match[1]), line)
    line = _TAG.sub(_SEAM, _BREAK.sub(" ", _CELL_BOUNDARY.sub("\t", line)))
    line = _OPEN_BOLD.sub("", _BOLD.sub(rf"{_SEAM}\1{_SEAM}", line))
    if bold_is_open:
        line = _CLOSE_BOLD.sub("", line)
    line = _ITALIC.sub(r"\2", line)
    line = _PARTING_SEAM.sub(" ", line).replace(_SEAM, "")
    return _ENTITY.sub(lambda match: html.unescape(match[0]), line).translate(_REVEAL)


def leaves_bold_open(line: str, *, was_open: bool) -> bool:
    if "**" not in line:
        return was_open
    return _OPEN_BOLD.search(_BOLD.sub("", line)) is not None


def _raised(text: str) -> str:
    return text.strip().translate(RAISE) if text.strip("() ").isdigit() else text


def _formula(match: re.Match[str]) -> str:
    """Dollar signs hold a formula only where LaTeX stands between them: they also mark amounts."""
    body = match[1]
    hidden_dollar = chr(_HIDDEN_PLANE + ord("$"))
    if body != body.strip() or not (_LATEX_SIGN.search(body) or body.startswith(hidden_dollar)):
        return match[0]
    body = _LATEX_POWER.sub(
        lambda power: _raised(power[1] or power[2] or ""), _LATEX_WRAPPER.sub(r"\1", body)
    )
    body = _LATEX_FRACTION.sub(r"(\1)/(\2)", body)
    return _LATEX_COMMAND.sub(lambda command: _LATEX_SYMBOLS.get(command[1], " ") if command[1] else "", body)
