"""Text in any ordinary form into lines."""

import re
from collections.abc import Iterator
from dataclasses import replace

from oeb_tariffs.reading.document import Line
from oeb_tariffs.reading.markup import (
    ROW_END,
    is_rule,
    leaves_bold_open,
    pipes_to_tabs,
    strip_markup,
    table_rows_on_one_line,
)
from oeb_tariffs.reading.notation import Piece, placed_line, plain_characters, tidy
from oeb_tariffs.reading.spacing import is_laid_out, with_tabs_restored

_COLOUR_CODE = re.compile(r"\x1b\[[\d;]{0,20}[mK]")
_SPACED_WORD = re.compile(r"(?<! )( *)([^ ]+)")
_BARE_METRE = re.compile(r"(?:(?<=[/(\d³])|(?<=\d )|(?<=per ))m(?![\w³'-])")
_BREAK_BEFORE_THREE = re.compile(rf"(?:{_BARE_METRE.pattern}|(?:[/(]|per )10)$")


def read_lines(text: str) -> list[Line]:
    """The lines of a whole file."""
    rows = with_tabs_restored(table_rows_on_one_line(_COLOUR_CODE.sub("", text)).split("\n"))
    laid_out = is_laid_out(rows)
    page = 1 if "\f" in text else None
    lines = []
    for number, row in enumerate(_shown(rows), 1):
        for index, sheet in enumerate(row):
            if page is not None and index:
                page += 1
            for part in filter(str.strip, sheet.split(ROW_END)):
                spaced = laid_out and "\t" not in part
                lines.append(_laid_out_line(part, number, page) if spaced else Line(tidy(part), number, page))
    lines = [line for line in lines if line.text.strip()]
    return with_stray_threes_joined(lines if laid_out else _rejoined_at_signs(lines))


def _rejoined_at_signs(lines: list[Line]) -> list[Line]:
    """Text copied from a PDF may break its line on either side of a raised 3, and after a '$' set apart."""
    joined: list[Line] = []
    for line in lines:
        before = joined[-1].text if joined and joined[-1].page == line.page else ""
        if _BREAK_BEFORE_THREE.search(before[-20:]) and re.match(r"3(?![\d,]|\.\d)", line.text):
            text = f"{before}³{line.text[1:]}"
        elif re.search(r"\b10[3³]$", before[-5:]) and re.match(r"m[3³]?(?!\w)", line.text):
            text = f"{before[:-1]}³{line.text}"
        elif (before.endswith("m³") and line.text[0] in ").") or (before == "$" and line.text[0].isdigit()):
            text = before + line.text
        else:
            joined.append(line)
            continue
        joined[-1] = replace(joined[-1], text=tidy(text))
    return joined


def _shown(rows: list[str]) -> Iterator[list[str]]:
    """What each row shows, split at its form feeds."""
    bold_is_open = in_pipe_table = False
    for row, following in zip(rows, [*rows[1:], ""], strict=True):
        in_pipe_table = "|" in row and (in_pipe_table or _opens_pipe_table(row, following))
        parts = ["" if is_rule(part) else part for part in row.split("\f")]
        if in_pipe_table:
            parts = [pipes_to_tabs(part) for part in parts]
        yield [strip_markup(part, bold_is_open=bold_is_open) for part in parts]
        bold_is_open = leaves_bold_open(row, was_open=bold_is_open)


def _opens_pipe_table(row: str, following: str) -> bool:
    if "\t" in row.strip():
        return False
    return row.lstrip().startswith("|") or " | " in row or ("|" in following and is_rule(following))


def _laid_out_line(row: str, number: int, page: int | None) -> Line:
    pieces = [
        Piece("\t" if len(word[1]) > 1 else " ", word[2], (word.start(2), 0, word.end(2), 0))
        for word in _SPACED_WORD.finditer(plain_characters(row).rstrip())
    ]
    return placed_line(pieces, number, page)


def with_stray_threes_joined(lines: list[Line]) -> list[Line]:
    """Where the raised 3 of m³ fell on a line of its own, give it back to the bare 'm' below or above."""
    strays = [index for index, line in enumerate(lines) if set(line.text.split()) <= {"3", "(3)"}]
    joined = set()
    for index in strays:
        for beside in (index + 1, index - 1):
            if 0 <= beside < len(lines) and _BARE_METRE.search(lines[beside].text):
                lines[beside] = _cubed(lines[beside])
                joined.add(index)
                break
    return [line for index, line in enumerate(lines) if index not in joined]


def _cubed(line: Line) -> Line:
    ends = {match.end() for match in _BARE_METRE.finditer(line.text)}
    if not line.words:
        return replace(line, text=tidy(re.sub(r"\b10 ?m³", "10³m³", _BARE_METRE.sub("m³", line.text))))
    pieces = [
        Piece(
            line.text[word.start - 1 : word.start],
            "".join(line.text[at] + "³" * (at + 1 in ends) for at in range(word.start, word.end)),
            word[2:],
        )
        for word in line.words
    ]
    return replace(placed_line(pieces, line.number, line.page, ocr=line.ocr), doubt=line.doubt)
