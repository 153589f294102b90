"""Words whose ligatures a PDF dropped or gave as the wrong character, spelt out again."""

import re
from collections.abc import Iterable
from dataclasses import replace

from oeb_tariffs.parsing.vocabulary.ligatures import TELLTALES, WORDS
from oeb_tariffs.reading.document import Document, Line

_LIGATURE = re.compile("(ti|tt|ff|fi|fl|ft)")
# What stands in a ligature's place: nothing, or a character that no word has there.
_WITHIN_A_WORD = r"[^a-z\t\n]?"
_AT_ITS_START = r"[^a-z\s(\"]?"


def _damaged(word: str) -> str:
    """A pattern for the word with at least one ligature lost. A capital never begins a ligature."""
    pattern = f"(?!(?i:{word}))"
    for index, part in enumerate(filter(None, _LIGATURE.split(word))):
        stand_in = _WITHIN_A_WORD if index else _AT_ITS_START
        pattern += f"(?:{part}|{stand_in})" if _LIGATURE.fullmatch(part) else f"(?i:{part})"
    return pattern


def _any_damaged(words: Iterable[str]) -> re.Pattern[str]:
    either = "|".join(f"({_damaged(word)})" for word in words)
    return re.compile(rf"(?<![\w.,'])(?:{either})(?=[sd]?(?![^\W\d]))")


def with_ligatures_restored(document: Document) -> Document:
    if not _any_damaged(TELLTALES).search("\n".join(line.text for line in document.lines)):
        return document
    damaged = _any_damaged(WORDS)
    return replace(document, lines=tuple(_restored(line, damaged) for line in document.lines))


def _restored(line: Line, damaged: re.Pattern[str]) -> Line:
    # From the right, so that the offsets of the matches still to come hold.
    for match in reversed(list(damaged.finditer(line.text))):
        line = _respelt(line, *match.span(), _in_case_of(match[0], WORDS[(match.lastindex or 1) - 1]))
    return line


def _in_case_of(printed: str, word: str) -> str:
    return word.title() if printed[0].isupper() and not _LIGATURE.match(word) else word


def _respelt(line: Line, start: int, end: int, word: str) -> Line:
    def moved(offset: int) -> int:
        return offset if offset <= start else max(offset + len(word) - (end - start), start)

    words = tuple(each._replace(start=moved(each.start), end=moved(each.end)) for each in line.words)
    return replace(line, text=line.text[:start] + word + line.text[end:], words=words)
