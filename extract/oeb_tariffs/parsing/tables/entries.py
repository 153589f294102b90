"""The lines of a sheet as labels, each with the amounts printed after it."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace

from oeb_tariffs.parsing.amounts import Amount, without_footnote_marks
from oeb_tariffs.parsing.passage import Passage
from oeb_tariffs.parsing.patterns import MONTH, wording
from oeb_tariffs.parsing.tables.columns import MAX_HEADING_LINES, ColumnSet, Heading, heading_at
from oeb_tariffs.parsing.tables.labels import Vocabulary, squeezed
from oeb_tariffs.parsing.tables.meaning import Meaning
from oeb_tariffs.parsing.tables.qualifiers import claim_qualifiers, references_in
from oeb_tariffs.reading.document import Line

MIN_COLUMNS = 2
MAX_WRAPS = 3

_STRAY_DIGITS = re.compile(r"\s[\d.,]{1,12}$")
_MONTH = wording(rf"\b{MONTH}\b")
_ENDS_IN_A_DAY = wording(rf"{MONTH} \d\d?$")


@dataclass
class Entry:
    """A label and the amounts after it. A line has more than one where rows have run together."""

    line: Line
    label: str
    amounts: list[Amount] = field(default_factory=list)
    heading: Heading | None = None
    # A period that heads the rows after it, and what the words beside this row add to its label.
    period: Meaning | None = None
    qualifier: Meaning | None = None
    # More words follow on its line.
    runs_on: bool = False
    # Its line in the passage, and its characters there.
    index: int = 0
    start: int = 0
    end: int = 0

    @property
    def is_dated_row(self) -> bool:
        """A price with only a period for its label is one of several for the charge above it."""
        is_dated = self.qualifier is not None and bool(self.qualifier.start or self.qualifier.end)
        return is_dated and bool(self.amounts) and not self.label


def entries_of(passage: Passage, vocabulary: Vocabulary, column_sets: Sequence[ColumnSet]) -> Iterator[Entry]:
    qualifiers = claim_qualifiers(passage, lambda text: bool(vocabulary.read(text)))
    index = 0
    while index < len(passage.lines):
        line = passage.lines[index]
        if heading := heading_at(passage.lines[index : index + MAX_HEADING_LINES], column_sets):
            yield Entry(line, "", heading=heading)
            for each in passage.lines[index : index + heading.length]:
                passage.claim_line(each)
            index += heading.length
            continue
        if split := _label_and_seasons(line, vocabulary):
            passage.claim_line(line)
            yield from split
        elif index in qualifiers.headings:
            yield Entry(line, "", period=qualifiers.headings[index])
        else:
            for entry in _entries_on(passage, index, vocabulary):
                entry.qualifier = qualifiers.of_rows.get(index)
                yield _mended(entry, vocabulary)
        index += 1


def _label_and_seasons(line: Line, vocabulary: Vocabulary) -> list[Entry]:
    """A charge's name may share its line with the headings of its columns."""
    month = _MONTH.search(line.text)
    if not (month and month.start() and vocabulary.read(line.text[: month.start()])):
        return []
    heading = heading_at([replace(line, text=" " * month.start() + line.text[month.start() :])], ())
    return (
        [Entry(line, "", heading=heading), Entry(line, line.text[: month.start()].strip())] if heading else []
    )


def _entries_on(passage: Passage, index: int, vocabulary: Vocabulary) -> list[Entry]:
    line, text = passage.lines[index], passage.unclaimed[index]
    entries: list[Entry] = []
    position = 0
    for amount in passage.amounts(index) or _references(passage, index, vocabulary):
        label = without_footnote_marks(text[position : amount.start]).strip()
        if label or not entries:
            entries.append(Entry(line, label, index=index, start=position))
        entries[-1].amounts.append(amount)
        entries[-1].end = position = amount.end
    if squeezed(text[position:]):
        for entry in entries:
            entry.runs_on = True
        entries.append(Entry(line, text[position:].strip(), index=index, start=position, end=len(text)))
    return entries


def _references(passage: Passage, index: int, vocabulary: Vocabulary) -> list[Amount]:
    """A sentence may end in the name of a sheet too."""
    references = references_in(passage, index)
    if not references:
        return []
    label = passage.unclaimed[index][: references[0].start]
    texts, reach = passage.unclaimed, range(MAX_WRAPS + 1)
    labels = (
        [*texts[max(index - above, 0) : index], label, *texts[index + 1 : index + 1 + below]]
        for above in reach
        for below in reach
    )
    return references if any(vocabulary.read("\n".join(lines)) for lines in labels) else []


def _mended(entry: Entry, vocabulary: Vocabulary) -> Entry:
    """An entry whose label and amounts were parted in the wrong place, put right."""
    only_dashes = entry.amounts and all(amount.is_dash and not amount.unit for amount in entry.amounts)
    if only_dashes and vocabulary.read(entry.label) is None:
        # The dash is that of a label which wraps.
        return replace(entry, amounts=[])
    if _ends_in_a_dash(entry):
        entry = replace(entry, amounts=entry.amounts[1:])
    return _with_split_figure_marked(entry, vocabulary)


def _ends_in_a_dash(entry: Entry) -> bool:
    """A dash in the label's own cell, before several columns: the label wraps there."""
    cells = [amount.cell for amount in entry.amounts]
    is_in_label = bool(entry.label) and cells[:1] == [0] and entry.amounts[0].is_dash
    return is_in_label and len(set(cells)) == len(cells) > MIN_COLUMNS


def _with_split_figure_marked(entry: Entry, vocabulary: Vocabulary) -> Entry:
    """'1 4.2200' is not 4.2200: digits between a known label and its amount make the amount illegible."""
    stray = _STRAY_DIGITS.search(entry.label) if entry.amounts else None
    if stray and _ENDS_IN_A_DAY.search(entry.label):
        return entry
    label = entry.label[: stray.start()] if stray else ""
    if not stray or vocabulary.read(entry.label) is not None or not vocabulary.read(label):
        return entry
    first = entry.amounts[0]
    start = first.line.text.rfind(stray[0].strip(), 0, first.start)
    if "\t" in first.line.text[start : first.start]:
        return entry
    split = replace(first, start=start, value=None, illegible=True)
    return replace(entry, label=label, amounts=[split, *entry.amounts[1:]])


def shared_out(amounts: list[Amount], slots: int, width: int, like: Sequence[Amount]) -> list[list[Amount]]:
    """The amounts of each of several labels that ran together. Failing a sure share, the last has all.

    Rows that ran into one line keep their columns: the line has all of one column, then all of the next.
    `like` is the last such line, whose dashes this one may have lost.
    """
    one_line = len({id(amount.line) for amount in amounts if not amount.is_dash}) == 1
    if len(amounts) == slots * width:
        return [amounts[row::slots] if one_line else amounts[row * width :][:width] for row in range(slots)]
    filled = [place for place, amount in enumerate(like) if not amount.is_dash]
    if one_line and len(like) == slots * width and len(amounts) == len(filled) > width:
        own = dict(zip(filled, amounts, strict=True))
        return shared_out([own.get(place, dash) for place, dash in enumerate(like)], slots, width, ())
    return [*([] for _ in range(slots - 1)), amounts]
