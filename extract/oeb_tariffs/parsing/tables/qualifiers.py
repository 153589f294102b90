"""Words beside a row that are not its label: a period, a sign, a basis, or where its price is printed."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field

from oeb_tariffs.parsing.amounts import Amount, without_footnote_marks
from oeb_tariffs.parsing.passage import Passage
from oeb_tariffs.parsing.patterns import wording
from oeb_tariffs.parsing.periods import periods_in
from oeb_tariffs.parsing.tables.meaning import Meaning

_ENUMERATOR = re.compile(r"\s*(?:\(?(?:[a-z]|[ivx]{2,4})\)|\d{1,2}\.(?=\s+[A-Z])|[•·▪])(?=\s|$)")
_REFERENCE = re.compile(r"(?:(?:(?:[Ss]ee|[Pp]er)\s+)?(?<!\S)Schedule\s+\"?(?P<letter>[A-Z])\"?\s*)+$")
_OPENS_AN_ASIDE = re.compile(r"[(-][ \t]*$")
_CLOSES_AN_ASIDE = re.compile(r"[ \t]*[).:]*")
_HANGS_FROM_A_ROW = re.compile(r"[(a-z-]|Effective\s+(?:for|until|to|through)")
_SPEAKS_OF_THE_ROW = re.compile(r"\s*(?:[(-]|It\b|(?:This|The above) (?:charge|rider|levy|fee|credit))")
_AFTER_A_PRICE = (
    (wording(r"\(?(?:credit|refund|rebate)\)?"), Meaning(credit=True)),
    (
        wording(
            r"(?:(?:per m³ )?of|per) (?:daily |firm )*contract(?:ed)? (?:daily |firm )*demand"
            r"(?: m³)?(?: per month)?"
        ),
        Meaning("demand"),
    ),
)


@dataclass
class Qualifiers:
    """By the index of the line whose row they qualify."""

    of_rows: dict[int, Meaning] = field(default_factory=dict)
    # Periods on a line of their own, which head the rows after them.
    headings: dict[int, Meaning] = field(default_factory=dict)

    def add(self, index: int, meaning: Meaning) -> None:
        self.of_rows[index] = self.of_rows.get(index, Meaning()).refined(meaning)


def claim_qualifiers(passage: Passage, is_label: Callable[[str], bool]) -> Qualifiers:
    for index, text in enumerate(passage.unclaimed):
        if match := _ENUMERATOR.match(text):
            passage.claim_in(index, *match.span())
    qualifiers = Qualifiers()
    _claim_periods(passage, qualifiers, is_label)
    for index in range(len(passage.lines)):
        _claim_words_after(passage, index, qualifiers)
    return qualifiers


def references_in(passage: Passage, index: int) -> list[Amount]:
    """'Schedule A' in the place of a price."""
    text = passage.unclaimed[index]
    match = _REFERENCE.search(text) if "Schedule" in text else None
    if match is None:
        return []
    return [Amount(passage.lines[index], *match.span(), None, refers_to=f"Schedule {match['letter']}")]


def _claim_periods(passage: Passage, qualifiers: Qualifiers, is_label: Callable[[str], bool]) -> None:
    text = passage.without_amounts()
    for period, (start, end) in list(periods_in(text)):
        aside = _OPENS_AN_ASIDE.search(text, max(start - 4, 0), start)
        closing = _CLOSES_AN_ASIDE.match(text, end)
        start, end = aside.start() if aside else start, closing.end() if closing else end
        first, last = passage.index_at(start), passage.index_at(end - 1)
        before, after = text[:start].rpartition("\n")[2], text[end:].partition("\n")[0]
        rest = without_footnote_marks(f"{before} {after}").strip()
        meaning = Meaning(start=period.start, end=period.end)
        priced = [index for index in range(first, last + 1) if passage.amounts(index)]
        # A second period for one row is that of a row which is lost.
        row = _row_above(passage, first, is_label)
        hangs = _SPEAKS_OF_THE_ROW.match(before) if rest else _HANGS_FROM_A_ROW.match(text, start)
        if priced or (rest and is_label(rest)):
            qualifiers.add(priced[0] if priced else first, meaning)
        elif hangs and row not in (-1, *qualifiers.of_rows):
            qualifiers.add(row, meaning)
        elif rest:
            for index in _rows_headed(passage, last, is_label) if passage.text[:end].endswith(":") else ():
                qualifiers.add(index, meaning)
            continue
        else:
            qualifiers.headings[first] = meaning
            passage.loose_periods.add(first)
            continue
        passage.claim_period(
            start, end, keeping=[each for index in priced for each in passage.amounts(index)]
        )


def _rows_headed(passage: Passage, heading: int, is_label: Callable[[str], bool]) -> Iterator[int]:
    """The unfamiliar rows straight under a heading that has a period among other words."""
    for index in range(heading + 1, len(passage.lines)):
        amounts = passage.amounts(index)
        if not amounts or is_label(passage.unclaimed[index][: amounts[0].start]):
            return
        yield index


def _row_above(passage: Passage, index: int, is_label: Callable[[str], bool]) -> int:
    """The line that an aside belongs to, or -1. A label may wrap on under its price, or end before it."""
    if index > 0 and (passage.amounts(index - 1) or is_label(passage.unclaimed[index - 1])):
        return index - 1
    below = passage.amounts(index + 1) if index + 1 < len(passage.lines) else []
    if below and not passage.unclaimed[index + 1][: below[0].start].strip():
        return index + 1
    return index - 2 if index > 1 and passage.amounts(index - 2) else -1


def _claim_words_after(passage: Passage, index: int, qualifiers: Qualifiers) -> None:
    """They may wrap, in a narrow cell. On a line of their own they must not look like the next label."""
    amounts = passage.amounts(index)
    if not amounts:
        return
    lines = [passage.unclaimed[index][amounts[-1].end :], *passage.unclaimed[index + 1 : index + 3]]
    for count in range(len(lines), 0, -1):
        words = " ".join(lines[:count]).strip()
        may_follow = words and (lines[0].strip() or words[0].islower() or words[0] == "(")
        for pattern, meaning in _AFTER_A_PRICE if may_follow else ():
            if pattern.fullmatch(words):
                qualifiers.add(index, meaning)
                for line in range(index, index + count):
                    passage.claim_in(
                        line, amounts[-1].end if line == index else 0, len(passage.unclaimed[line])
                    )
                return
