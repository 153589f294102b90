"""The rows of a sheet: each amount paired with the labels, headings and column that it stands under."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

from oeb_tariffs.parsing.amounts import Amount, unit_in, unit_of_row, without_spare_dashes
from oeb_tariffs.parsing.layouts.description import Layout
from oeb_tariffs.parsing.passage import Passage
from oeb_tariffs.parsing.patterns import is_capitals
from oeb_tariffs.parsing.tables.columns import Heading, columns_by_cell, columns_under
from oeb_tariffs.parsing.tables.entries import Entry, entries_of, shared_out
from oeb_tariffs.parsing.tables.labels import Level, Match, Phrase, Vocabulary, squeezed
from oeb_tariffs.parsing.tables.meaning import Meaning
from oeb_tariffs.parsing.tables.placed import Placed
from oeb_tariffs.parsing.tables.unfamiliar import names_a_rate_rider, short_name
from oeb_tariffs.reading.document import Line

MAX_LABEL_LINES = 7
# An unknown line no longer than this, just above a label, may be the first half of that label.
MAX_FRAGMENT_WORDS = 6

# Charges that a table prints once, across its season or zone columns.
_ACROSS_COLUMNS = {"customer", "federal_carbon", "facility_carbon"}
_ACROSS_ZONES = {"delivery", "demand", "transportation_account", "minimum_bill"}
_SPANNING = Meaning()
_PERIOD = Phrase("", Level.SEASON)


@dataclass(frozen=True)
class _Slot:
    """A label that waits for its figure."""

    meaning: Meaning
    level: Level
    label: str
    line: Line
    under: str | None = None
    inferred: str | None = None
    astray: bool = False


def read_rows(passage: Passage, vocabulary: Vocabulary, layout: Layout) -> list[Placed]:
    """Every amount not yet claimed. One whose label is unknown has no component. What is read is claimed."""
    return _RowReader(passage, vocabulary, layout).read()


class _RowReader:
    def __init__(self, passage: Passage, vocabulary: Vocabulary, layout: Layout) -> None:
        self._passage, self._vocabulary, self._parts = passage, vocabulary, layout.parts
        self._entries = list(entries_of(passage, vocabulary, layout.columns))
        self._part_title = ""
        self._placed: list[Placed] = []
        self._part = Meaning()
        self._heading: Heading | None = None
        self._full_row: list[Amount] = []
        self._run_together: list[Amount] = []
        self._above: list[Match] = []
        self._slots: list[_Slot] = []
        self._unknown: list[str] = []
        # Amounts printed above their label, as a customer charge is when it slips into the heading.
        self._early: Entry | None = None

    def read(self) -> list[Placed]:
        index = 0
        while index < len(self._entries):
            index = self._step(index)
        self._give_up_slots()
        return self._placed

    def _step(self, index: int) -> int:
        entry = self._entries[index]
        if entry.heading:
            self._heading, self._full_row = entry.heading, []
            self._above, self._unknown = self._above if self._slots else [], []
            return index + 1
        if entry.period:
            self._open_slots([Match(_PERIOD, entry.period)], [entry])
            return index + 1
        is_heading = is_capitals(entry.label) or self._is_part(entry)
        if is_heading and not entry.amounts and self._begin_part(entry):
            return index + 1
        end, matches = self._label_from(index)
        if self._above and _is_dated_row(entry):
            end, matches = index + 1, (Match(_PERIOD, Meaning()),)
        if matches is None:
            self._unknown_entry(entry)
            return index + 1
        run = self._entries[index:end]
        self._open_slots(matches, run)
        amounts = [amount for each in run for amount in each.amounts]
        if self._early and self._slots and (len(self._slots) > 1 or not amounts):
            self._fill(self._slots.pop(0), self._early.amounts)
            self._early = None
        while len(amounts) < len(self._slots) * self._width and self._is_bare(end):
            amounts += self._entries[end].amounts
            end += 1
        for each in self._entries[index:end]:
            self._claim(each)
            if each.qualifier and each.amounts and self._slots:
                self._slots[-1] = replace(
                    self._slots[-1], meaning=self._slots[-1].meaning.refined(each.qualifier)
                )
        if amounts:
            self._take(amounts, run[-1])
        return end

    def _claim(self, entry: Entry) -> None:
        """A label with no figure may have been read without the rest of its line."""
        text = self._passage.unclaimed[entry.index][entry.start : entry.end]
        first_cell = text.lstrip().partition("\t")[0]
        has_rest = not entry.amounts and self._vocabulary.read(entry.label) is None
        end = entry.start + text.index(first_cell) + len(first_cell) if has_rest else entry.end
        self._passage.claim_in(entry.index, entry.start, end)

    def _is_part(self, entry: Entry) -> bool:
        """A heading in lower case may be a word of a table, unless it says nothing of the rows."""
        return self._parts.get(squeezed(entry.label)) == Meaning()

    def _is_bare(self, index: int) -> bool:
        return (
            index < len(self._entries)
            and not self._entries[index].label
            and bool(self._entries[index].amounts)
            and not _is_dated_row(self._entries[index])
        )

    @property
    def _width(self) -> int:
        return len(self._heading.columns) if self._heading else 1

    def _begin_part(self, entry: Entry) -> bool:
        """A heading in capitals ends the table before it. True if it is not also a label."""
        part = self._parts.get(squeezed(entry.label))
        matches = None if part else self._vocabulary.read(entry.label)
        if matches is not None and not any(match.phrase.heading for match in matches):
            return False
        self._give_up_slots()
        self._part, self._part_title = part or self._part, entry.label
        if part:
            self._claim(entry)
        self._heading, self._above, self._unknown = None, [], []
        return matches is None

    def _label_from(self, start: int, *, wraps: bool = True) -> tuple[int, tuple[Match, ...] | None]:
        """The run of entries that reads as a label: up to its amounts, or past them if the label wraps on."""
        best: tuple[int, tuple[Match, ...] | None] = (start + 1, None)
        text, first_cells, has_amounts = "", "", False
        priced: tuple[Match, ...] | None = None
        for end, entry in enumerate(self._entries[start : start + MAX_LABEL_LINES], start + 1):
            if (
                entry.heading
                or entry.period
                or (text and _is_dated_row(entry))
                or (has_amounts and entry.amounts)
                or (text and (is_capitals(entry.label) or self._is_part(entry)) and not entry.amounts)
            ):
                break
            text, has_amounts = f"{text}\n{entry.label}", has_amounts or bool(entry.amounts)
            # A line with no figure may have litter in the figure's cell.
            first_cells += "\n" + (entry.label if entry.amounts else entry.label.partition("\t")[0])
            matches = self._vocabulary.read(text)
            if matches is None and first_cells != text:
                matches = self._vocabulary.read(first_cells) or None
            ends_a_sentence = end == start + 1 and not has_amounts and entry.label.endswith(".")
            if matches is None or ends_a_sentence:
                continue
            if priced is None or self._wraps_on(priced, matches, end):
                best = (end, matches)
            if has_amounts and priced is None:
                priced = matches
                if not wraps:
                    break
        return best

    def _wraps_on(self, priced: Sequence[Match], longer: Sequence[Match], end: int) -> bool:
        """Whether lines under a label's figures are the rest of that label, and no part of the next row's."""
        levels = [match.phrase.level for match in longer[len(priced) - 1 :]]
        if not priced or len(longer) < len(priced) or any(a >= b for a, b in pairwise(levels)):
            return False
        if end == len(self._entries):
            return True
        after, following = self._label_from(end, wraps=False)
        if following:
            return following[0].phrase.level <= levels[-1]
        return not any(entry.amounts for entry in self._entries[end:after])

    def _open_slots(self, matches: Sequence[Match], run: Sequence[Entry]) -> None:
        label = " ".join(entry.label for entry in run if self._vocabulary.read(entry.label) != ())
        last = self._unknown[-1] if self._unknown else "."
        is_fragment = len(last.split()) <= MAX_FRAGMENT_WORDS and last.rstrip(")")[-1:].isalpha()
        matches, inferred = self._qualified(matches, run)
        for match in matches:
            level = match.phrase.level
            if self._slots and self._slots[-1].level < level:
                self._slots.pop()
            self._above = [above for above in self._above if above.phrase.level < level] + [match]
            if match.phrase.heading:
                continue
            meaning = self._part
            for above in self._above:
                meaning = meaning.refined(above.meaning)
            under_unknown = self._above[0].phrase.level is not Level.CHARGE and not self._heading
            if under_unknown:
                meaning = replace(
                    meaning, component=None, option=None, name="".join(self._unknown[-1:]) or None
                )
            whole = " ".join([*self._unknown[-1:], label]) if under_unknown else label
            under = last if is_fragment else None
            self._slots.append(
                _Slot(
                    meaning, level, whole, run[-1].line, under, inferred, under_unknown and not self._unknown
                )
            )
        if matches and self._above[0].phrase.level is Level.CHARGE:
            self._unknown = []

    def _qualified(self, matches: Sequence[Match], run: Sequence[Entry]) -> tuple[list[Match], str | None]:
        """A charge's label with its own period, and with that of a season or period that heads it."""
        if not matches:
            return [], None
        first, inferred = matches[0], None
        added = [entry.qualifier for entry in run if entry.qualifier and not entry.amounts]
        if first.phrase.level is Level.CHARGE and self._slots and self._slots[-1].level is Level.SEASON:
            lead = self._slots.pop().meaning
            added.append(Meaning(months=lead.months, start=lead.start, end=lead.end))
            inferred = "when it applies, from the heading above it"
        for meaning in added:
            first = first._replace(meaning=first.meaning.refined(meaning))
        return [first, *matches[1:]], inferred

    def _take(self, amounts: list[Amount], entry: Entry) -> None:
        slots, self._slots = self._slots, []
        if not slots:
            self._give_up_slots()
            self._early = replace(entry, label=" ".join([*self._unknown[-1:], entry.label]), amounts=amounts)
            return
        self._above = [above for above in self._above if above.phrase.level < slots[-1].level]
        shares = shared_out(amounts, len(slots), self._width, self._run_together)
        self._run_together = amounts if len(slots) > 1 else []
        inferred = "its label, by order: the rows ran together" if sum(map(bool, shares)) > 1 else None
        for slot, share in zip(slots, shares, strict=True):
            self._fill(slot, share, inferred)

    def _fill(self, slot: _Slot, amounts: Sequence[Amount], inferred: str | None = None) -> None:
        amounts = without_spare_dashes(amounts, self._width)
        placed = Placed(
            slot.meaning, slot.label, slot.line, None, None, inferred or slot.inferred, slot.under
        )
        placed = replace(placed, context=self._context(slot))
        columns = self._columns_for(slot, amounts)
        if any(column is _SPANNING for column in columns):
            placed = replace(placed, inferred="that it holds for every column, as it is printed once")
        if not any(columns):
            # The charge is there, and none of the amounts can be said to be its price.
            self._placed.append(placed)
        unit = unit_of_row(amounts) or unit_in(slot.label) or (self._heading.unit if self._heading else None)
        for amount, column in zip(amounts, columns, strict=True):
            meaning = slot.meaning.refined(column) if column else Meaning()
            astray = slot.astray or not column
            self._placed.append(
                replace(placed, meaning=meaning, amount=amount, unit=amount.unit or unit, astray=astray)
            )

    def _context(self, slot: _Slot) -> str:
        short = [line for line in self._unknown[-1:] if len(line.split()) <= MAX_FRAGMENT_WORDS]
        return "" if slot.meaning.component else " ".join([self._part_title, *short])

    def _columns_for(self, slot: _Slot, amounts: Sequence[Amount]) -> Sequence[Meaning | None]:
        columns = self._heading.columns if self._heading else (Meaning(),)
        if len(amounts) == len(columns):
            self._full_row = list(amounts)
            return columns
        across = _ACROSS_COLUMNS | (_ACROSS_ZONES if columns[0].rate_zone else set())
        if len(amounts) == 1 and (slot.meaning.component in across or amounts[0].refers_to):
            return [Meaning()]
        if 0 < len(amounts) < len(columns):
            places = columns_under(amounts, self._full_row) or columns_by_cell(amounts, self._full_row)
            if not self._full_row and self._heading:
                places = self._heading.columns_over(amounts)
            if places:
                return [columns[place] for place in places]
            may_span = columns[0].months or (columns[0].rate_zone and not slot.meaning.component)
            if len(amounts) == 1 and may_span and not slot.meaning.block:
                return [_SPANNING]
        return [None] * len(amounts)

    def _unknown_entry(self, entry: Entry) -> None:
        if not entry.amounts:
            self._give_up_slots()
            self._above = []
            self._unknown.append(entry.label)
            return
        wrapped = self._unknown[-1:] if not entry.label[:1].isupper() else []
        slot = _Slot(Meaning(), Level.CHARGE, " ".join([*wrapped, entry.label]).strip(), entry.line)
        if self._slots and not (entry.runs_on or names_a_rate_rider(slot.label)):
            slot = _under_heading(slot, self._slots.pop())
        self._give_up_slots()
        meaning = slot.meaning.refined(entry.qualifier) if entry.qualifier else slot.meaning
        meaning = meaning if slot.meaning.component else replace(meaning, component=None)
        self._fill(replace(slot, meaning=meaning, astray=entry.runs_on), entry.amounts)
        self._claim(entry)
        if wrapped:
            self._claim(
                next(
                    each
                    for each in reversed(self._entries[: self._entries.index(entry)])
                    if each.label == wrapped[0]
                )
            )
        self._unknown = []

    def _give_up_slots(self) -> None:
        # A period that heads nothing is doubted as wording.
        for slot in (each for each in self._slots if each.label or each.level is not Level.SEASON):
            self._fill(slot, [])
        if self._early:
            early = self._early
            meaning = replace(early.qualifier or Meaning(), component=None)
            self._fill(_Slot(meaning, Level.CHARGE, early.label.strip(), early.line), early.amounts)
        self._slots, self._early = [], None


def _is_dated_row(entry: Entry) -> bool:
    """A price with only a period for its label is one of several for the charge above it."""
    return bool(
        entry.amounts
        and not entry.label
        and entry.qualifier
        and (entry.qualifier.start or entry.qualifier.end)
    )


def _under_heading(row: _Slot, heading: _Slot) -> _Slot:
    """An unknown row straight under a charge that has no figure of its own is that charge's price."""
    if "demand" in row.label.lower() and not heading.meaning.on_demand:
        return row
    inferred = f"its meaning: '{row.label}' is unfamiliar, and stands under '{heading.label}'"
    return replace(row, meaning=replace(heading.meaning, name=short_name(row.label)), inferred=inferred)
