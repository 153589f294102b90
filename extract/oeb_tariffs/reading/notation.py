"""One spelling for signs, units and footnote marks, whatever the source."""

import re
import unicodedata
from collections.abc import Callable, Sequence
from itertools import accumulate
from typing import NamedTuple

from oeb_tariffs.reading.document import Box, Line, Word, new_word

UNKNOWN_GLYPH = "\ufffd"
RAISED_DIGITS = "⁰¹²³⁴⁵⁶⁷⁸⁹"
RAISE = str.maketrans("0123456789()", RAISED_DIGITS + "⁽⁾")
LOWER = str.maketrans(RAISED_DIGITS, "0123456789", "⁽⁾")

_CHARACTERS = str.maketrans(
    {
        **dict.fromkeys(map(chr, [*range(9), *range(14, 32), *range(127, 160)]), UNKNOWN_GLYPH),
        **dict.fromkeys("\n\r\v\f\xa0\u1680\u2028\u2029\u202f\u205f\u3000", " "),
        **dict.fromkeys(map(chr, range(0x2000, 0x200B)), " "),
        **dict.fromkeys("\u200b\u200c\u200d\u200e\u200f\u2060\ufeff", ""),
        **dict.fromkeys("\xad‐‑‒–—―−﹣－", "-"),
        **dict.fromkeys("“”„", '"'),
        **dict.fromkeys("‘’", "'"),
        **dict.fromkeys("₵ȼ￠", "¢"),
        **dict(zip("ΑΒΕΖΗΙΚΜΝΟΡΤΥΧο", "ABEZHIKMNOPTYXo", strict=True)),
        **dict(zip("АВЕКМНОРСТХаеорс", "ABEKMHOPCTXaeopc", strict=True)),
        **{ligature: unicodedata.normalize("NFKC", ligature) for ligature in "ﬀﬁﬂﬃﬄﬅﬆ"},
        # Some producers write a ligature's letters with the bytes of each swapped, which makes them Chinese.
        **{chr(ord(letter) << 8): letter for letter in "fhijklt"},
        "㎥": "m³",
    }
)
# Calibri's ligatures have no code of their own, and come out as these letters.
_MISMAPPED_LIGATURES = {"Ɵ": "ti", "Ʃ": "tt", "ƫ": "tti", "Ō": "ft", "ƞ": "tf"}
_PRIVATE_USE = "\ue000-\uf8ff"


class _Rule(NamedTuple):
    """`hint` is text without which the pattern cannot match: testing for it first saves most of the time."""

    hint: str
    pattern: re.Pattern[str]
    replacement: str | Callable[[re.Match[str]], str]


def _rule(hint: str, pattern: str, replacement: str | Callable[[re.Match[str]], str]) -> _Rule:
    return _Rule(hint, re.compile(pattern), replacement)


def _footnote(match: re.Match[str]) -> str:
    return f" ({match[1].translate(LOWER)})"


_SIGN_AND_UNIT_RULES = (
    _rule("3", r"(?<![A-Za-z])(?:m[ \t^]?|(?<!Rate )(?<!RATE )M\^?|(?<=[/³])M )3(?![\d%]|[.,]\d)", "m³"),
    _rule("3", r"(?<![\d.,])(?:10[ ^]3 ?|103|(?<=[/(])103 )[mM][ ^]?[3³](?!\d)", "10³m³"),
    _rule("6", r"(?<![\d.,])(?:10[ ^]6 ?|106|(?<=[/(])106 )[mM][ ^]?[3³](?!\d)", "10⁶m³"),
    _rule("³", r"(?<![A-Za-z])[mM][ \t]?³", "m³"),
    _rule("10", r"(?<![\d.,])10[ \t]?([³⁶])[ \t]?m³", r"10\1m³"),
    _rule("³", r"m³(?=[^\W_])", "m³ "),
    _rule("/", r"(?<=[¢$]) ?/ ?(?=m³|10³)", "/"),
    _rule("(", r"\([ \t](?=\$?[ \t]?\.?\d[\d,.]{0,20}%?[ \t]?\))", "("),
    _rule("(", r"\([ \t](?=\$|10[³⁶]|m³|¢)", "("),
    _rule("$", r"\$[ \t]{1,4}(?=[(-]? ?\.?\d)", "$"),
    _rule(")", r"(?<=[\d%³])[ \t]\)", ")"),
    # A dash with a space after it may also be a bullet, a range or an empty cell.
    _rule("- ", r"(?<=[\t$])- (?=\$?\d[\d,]{0,20}\.\d{1,9}(?! ?-| \d|\d))", "-"),
)
_RARE_RULES = (
    _rule("", f"[{''.join(_MISMAPPED_LIGATURES)}]", lambda match: _MISMAPPED_LIGATURES[match[0]]),
    _rule("", f"[{_PRIVATE_USE}]", UNKNOWN_GLYPH),
    _rule("", rf" ?(?!(?<=m)[²³]|(?<=(?<![\d.,])10)[³⁶])⁽?([{RAISED_DIGITS}]{{1,2}})⁾?", _footnote),
)
_RARE = re.compile(f"[{''.join(_MISMAPPED_LIGATURES)}{_PRIVATE_USE}{RAISED_DIGITS}]")
_UNNAMED_GLYPH = re.compile(r"\(cid:\d{1,5}\)")
_WORD = re.compile(r"[^ \t]+")
_PLAIN = re.compile(r"[!-~¢][\t -~¢]*")


class Piece(NamedTuple):
    """A word as a reader found it, after the gap that parts it from the last: '', a space or a tab."""

    gap: str
    text: str
    box: Box


# Unlike a dash, a true minus sign never stands for an empty cell beside the figure.
_MINUS = "\u2212"
_LOOSE_MINUS = re.compile(rf"{_MINUS}[ \xa0](?=\$?\d)")


def plain_characters(text: str) -> str:
    """Text with ordinary spaces, dashes, quotes and letters in place of their look-alikes."""
    if "(cid:" in text:
        text = _UNNAMED_GLYPH.sub(UNKNOWN_GLYPH, text)
    if text.isascii() and text.isprintable():
        return text
    return unicodedata.normalize("NFC", text).translate(_CHARACTERS)


def _rules_for(text: str) -> tuple[_Rule, ...]:
    return _SIGN_AND_UNIT_RULES + _RARE_RULES if _RARE.search(text) else _SIGN_AND_UNIT_RULES


def tidy(text: str) -> str:
    """A line without positions, as `Line` promises it."""
    cells = plain_characters(_LOOSE_MINUS.sub(_MINUS, text)).split("\t")
    text = "\t".join(" ".join(cell.split()) for cell in cells)
    for rule in _rules_for(text):
        if rule.hint in text:
            text = rule.pattern.sub(rule.replacement, text)
    return text.strip(" ")


def placed_line(pieces: Sequence[Piece], number: int, page: int | None, *, ocr: bool = False) -> Line:
    """A line with positions, as `Line` promises it."""
    if plain := _plain_words(pieces):
        return Line(plain[0], number, page, plain[1], ocr)
    text = ""
    boxes: list[Box] = []
    gap = before = ""
    for piece in pieces:
        gap = "\t" if "\t" in (gap, piece.gap) else gap or piece.gap
        gap, before = "" if _LOOSE_MINUS.match(before + gap + piece.text) else gap, piece.text
        if word := plain_characters(piece.text):
            text += gap + word
            boxes += [piece.box] * (len(text) - len(boxes))
            gap = ""
    for rule in _rules_for(text):
        if rule.hint in text:
            text, boxes = _rewrite(rule, text, boxes)
    start = len(text) - len(text.lstrip(" \t"))
    text, boxes = text.strip(" \t"), boxes[start:]
    words = tuple(
        Word(*word.span(), *box_around(boxes[word.start() : word.end()])) for word in _WORD.finditer(text)
    )
    return Line(text, number, page, words, ocr)


def _plain_words(pieces: Sequence[Piece]) -> tuple[str, tuple[Word, ...]] | None:
    """Most lines have a word to a piece, and nothing to respell."""
    text = "".join([gap + word for gap, word, _ in pieces])
    texts = [piece.text for piece in pieces]
    if not _PLAIN.fullmatch(text) or text.split() != texts or "(cid:" in text:
        return None
    if any(rule.hint in text and rule.pattern.search(text) for rule in _SIGN_AND_UNIT_RULES):
        return None
    ends = accumulate([len(gap) + len(word) for gap, word, _ in pieces])
    places = [(end - len(word), end, *box) for end, (_, word, box) in zip(ends, pieces, strict=True)]
    return text, tuple(map(new_word, places))


def box_around(boxes: Sequence[Box]) -> Box:
    if boxes[0] is boxes[-1]:
        return boxes[0]
    lefts, tops, rights, bottoms = zip(*boxes, strict=True)
    return min(lefts), min(tops), max(rights), max(bottoms)


def _rewrite(rule: _Rule, text: str, boxes: list[Box]) -> tuple[str, list[Box]]:
    """Apply a rule, keeping a box for each character."""
    parts: list[str] = []
    moved: list[Box] = []
    done = 0
    for match in rule.pattern.finditer(text):
        new = match.expand(rule.replacement) if isinstance(rule.replacement, str) else rule.replacement(match)
        inked = [boxes[index] for index in range(*match.span()) if text[index] not in " \t"]
        parts += text[done : match.start()], new
        moved += boxes[done : match.start()] + [box_around(inked)] * len(new)
        done = match.end()
    return ("".join(parts) + text[done:], moved + boxes[done:]) if parts else (text, boxes)
