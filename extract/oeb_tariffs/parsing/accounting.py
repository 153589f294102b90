"""What is left of a sheet once its rows and headings are read: known wording, or wording to doubt."""

import re
from collections.abc import Container, Iterator, Sequence
from itertools import groupby, pairwise
from typing import NamedTuple

from oeb_tariffs.model.wording import DATED, digest
from oeb_tariffs.parsing.amounts import blanked, without_footnote_marks
from oeb_tariffs.parsing.passage import Passage
from oeb_tariffs.parsing.patterns import DOCKET, blank_matches, is_capitals, wording
from oeb_tariffs.parsing.vocabulary.bearing import could_bear_on_a_price, is_plain_heading
from oeb_tariffs.reading.document import Line

MAX_PIECES = 40
NEIGHBOURS = 3
MAX_LETTERS = 1500
# In a text of fewer letters, each number and date is part of the wording.
SHORT = 19
# A line shorter than this was not ended by its margin.
WRAPS_FROM = 62
MAX_HEADING_WORDS = 6

_BOUNDARY = re.compile(r"[\n\t]|(?<=[.:;]) |(?<=[.:;][\")]) ")
# All but letters, and the letters of ligatures too, which a PDF may lose.
_NOT_COMPARED = re.compile("[^a-z]+|[filt]+")
_FOOTNOTE = re.compile(r"\s*(?:\(\d\)|\*+|[†‡¹²]|\d\))\s*")
_DOCKET = wording(DOCKET)
_NUMBER = re.compile(r"\d[\d,.]*")
_BEGINS = re.compile(r"[A-Z(\"]|\(?[a-z]{1,3}\)|\d{1,2}[.)]\s")
_ABBREVIATION = re.compile(r"\b(?:[A-Za-z]|Inc|Ltd|No|Avg|St|\d{1,2})\.$")
# The words before a period, which may be left blank, and a multiplication sign.
_NOT_WORDING = wording(r"during the period(?: of)?|\bx\b")


class Wording(NamedTuple):
    """A sentence, heading or cell that gave no figure."""

    text: str
    fingerprint: str
    line: Line
    is_doubted: bool
    # The fingerprints of its words, on a sheet that is known word by word.
    words: Sequence[str] = ()

    @property
    def identity(self) -> tuple[str, ...]:
        """Two sentences that differ only in a figure or a date are two things to ask about."""
        return self.fingerprint, *DATED.findall(self.text), *_NUMBER.findall(self.text)


class _Piece(NamedTuple):
    """The text between two places where a sentence might end, however it is typeset."""

    text: str
    letters: str
    # Without the periods that were read.
    rest: str
    # A word for each unread number and date.
    marks: str
    row: int
    is_read: bool
    after: str


def account_for(passage: Passage, known: Container[str], *, by_word: bool = False) -> list[Wording]:
    pieces = list(_pieces(passage))
    found: list[Wording] = []
    for run, is_known in _runs(pieces, passage, known):
        for unit in [run] if is_known else _sentences(run, passage):
            if not all(piece.is_read for piece in unit):
                text = " ".join(word for piece in unit for word in piece.text.split())
                # No earlier filing can vouch for a period that belongs to no row.
                is_period = any(piece.row in passage.loose_periods for piece in unit)
                words = _words(text) if by_word else []
                is_new = not is_known and not (words and all(word in known for word in words))
                is_doubted = is_period or (is_new and _bears(text, unit, passage))
                found.append(Wording(text, digest(_key(unit)), passage.lines[unit[0].row], is_doubted, words))
    return found


def _words(text: str) -> list[str]:
    return [digest(f" {kept}") for word in text.lower().split() if (kept := _NOT_COMPARED.sub("", word))]


def _pieces(passage: Passage) -> Iterator[_Piece]:
    text = passage.text
    dates = [match.start() for match in DATED.finditer(text)]
    rest = blanked(text, passage.periods)
    words = blank_matches(DATED, blank_matches(_NOT_WORDING, rest))
    unclaimed = without_footnote_marks(blank_matches(_DOCKET, "\n".join(passage.unclaimed)))
    cuts = [-1, *(match.start() for match in _BOUNDARY.finditer(text)), len(text)]
    for before, end in pairwise(cuts):
        start = before + 1
        if not text[start:end].strip():
            continue
        left = unclaimed[start:end]
        is_read = not any(character.isalnum() for character in left)
        dated = sum(start <= at < end and unclaimed[at] != " " for at in dates)
        marks = "" if is_read else "date" * dated or "number" * len(_NUMBER.findall(left))
        letters = _NOT_COMPARED.sub("", words[start:end].lower())
        yield _Piece(
            text[start:end],
            letters,
            rest[start:end],
            marks,
            passage.index_at(start),
            is_read,
            text[end : end + 1],
        )


def _key(unit: Sequence[_Piece]) -> str:
    letters = "".join(piece.letters for piece in unit)
    return letters if len(letters) >= SHORT else letters + "".join(piece.marks for piece in unit)


def _runs(
    pieces: Sequence[_Piece], passage: Passage, known: Container[str]
) -> Iterator[tuple[Sequence[_Piece], bool]]:
    """Most sentences are known as they stand. Around one that is not, the lines may only break elsewhere."""
    units = list(_sentences(pieces, passage))
    fits = [all(piece.is_read for piece in unit) or digest(_key(unit)) in known for unit in units]
    is_sure = [all(fits[max(at - NEIGHBOURS, 0) : at + NEIGHBOURS + 1]) for at in range(len(units))]
    for sure, stretch in groupby(zip(is_sure, units, strict=True), lambda pair: pair[0]):
        if sure:
            yield from ((unit, True) for _, unit in stretch)
        else:
            yield from _covered([piece for _, unit in stretch for piece in unit], known)


def _covered(pieces: Sequence[_Piece], known: Container[str]) -> Iterator[tuple[Sequence[_Piece], bool]]:
    """The pieces in runs, each one known unit or unknown, with as little unknown as can be."""
    count = len(pieces)
    unknown, ends = [0] * (count + 1), [0] * count
    for start in reversed(range(count)):
        first = pieces[start]
        unknown[start] = unknown[start + 1] + (0 if first.is_read else len(first.letters) + 1)
        letters = 0
        for end in range(start + 1, min(start + MAX_PIECES, count) + 1):
            letters += len(pieces[end - 1].letters)
            if letters > MAX_LETTERS:
                break
            if unknown[end] < unknown[start] and digest(_key(pieces[start:end])) in known:
                unknown[start], ends[start] = unknown[end], end
    start = 0
    while start < count:
        end = ends[start] or next((at for at in range(start + 1, count) if ends[at]), count)
        yield pieces[start:end], bool(ends[start])
        start = end


def _sentences(run: Sequence[_Piece], passage: Passage) -> Iterator[Sequence[_Piece]]:
    start = 0
    for end, (piece, following) in enumerate(pairwise(run), 1):
        is_row = piece.is_read and end == start + 1
        if is_row or _ends_a_unit(piece, following, passage):
            yield run[start:end]
            start = end
    yield run[start:]


def _ends_a_unit(piece: _Piece, following: _Piece, passage: Passage) -> bool:
    text, begins = piece.text.rstrip(' ")'), _BEGINS.match(following.text.lstrip())
    if piece.after == "\t" or (begins and (piece.is_read or following.is_read)):
        return True
    if text.endswith((".", ":", ";")) and not (piece.after == " " and _ABBREVIATION.search(text)):
        return bool(begins) or piece.after == "\n"
    line = passage.lines[piece.row].text
    stands_alone = len(line) < WRAPS_FROM or is_capitals(line) or is_capitals(following.text)
    return piece.after == "\n" and stands_alone and bool(begins)


def _bears(text: str, unit: Sequence[_Piece], passage: Passage) -> bool:
    """Any words beside a price bear on it, and so do a footnote and a heading within a table."""
    priced, index = passage.priced, unit[-1].row
    is_heading = len(text.split()) <= MAX_HEADING_WORDS and not text.endswith(".")
    in_table = index in priced or (is_heading and index + 1 in priced)
    first = unit[0].row
    is_footnote = _FOOTNOTE.match(passage.lines[first].text) or _FOOTNOTE.fullmatch(
        passage.lines[first - 1].text
    )
    return not is_plain_heading(text) and bool(
        in_table or is_footnote or could_bear_on_a_price(" ".join(piece.rest for piece in unit))
    )
