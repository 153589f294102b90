"""The rows of a sheet: each amount paired with the labels, headings and column that it stands under."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from oeb_tariffs.model.units import DOLLARS
from oeb_tariffs.parsing.amounts import Amount, unit_in, unit_of_row, without_spare_dashes
from oeb_tariffs.parsing.layouts.description import Layout
from oeb_tariffs.parsing.passage import Passage
from oeb_tariffs.parsing.tables.entries import Entry, entries_of, shared_out
from oeb_tariffs.parsing.tables.grid import SPANNING, Grid
from oeb_tariffs.parsing.tables.label_runs import LabelRuns
from oeb_tariffs.parsing.tables.labels import Level, Match, Phrase, Vocabulary, squeezed
from oeb_tariffs.parsing.tables.meaning import Meaning
from oeb_tariffs.parsing.tables.placed import Placed
from oeb_tariffs.parsing.tables.unfamiliar import names_a_rate_rider, short_name
from oeb_tariffs.reading.document import Line

# An unknown line no longer than this, just above a label, may be the first half of that label.
MAX_FRAGMENT_WORDS = 6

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
        self._runs = LabelRuns(self._entries, vocabulary, layout.parts)
        self._part_title = ""
        self._placed: list[Placed] = []
        self._part = Meaning()
        self._grid = Grid()
        self._run_together: list[Amount] = []
        self._above: list[Match] = []
        self._slots: list[_Slot] = []
        # The last line, since a charge or a heading, that was no known label and had no figure.
        self._unknown: Entry | None = None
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
            self._grid = Grid(entry.heading)
            self._above, self._unknown = self._above if self._slots else [], None
            return index + 1
        if entry.period:
            self._open_slots([Match(_PERIOD, entry.period)], [entry])
            return index + 1
        if self._runs.is_heading(entry) and self._begin_part(entry):
            return index + 1
        end, matches = self._runs.label_from(index)
        if self._above and entry.is_dated_row:
            end, matches = index + 1, (Match(_PERIOD, Meaning()),)
        if matches is None or self._prices_the_line_above(index):
            if not entry.amounts and self._begins_blocks(index + 1):
                # The charge above is priced by those blocks, under a heading that is not known.
                self._slots = self._slots[:-1]
            self._unknown_entry(entry)
            return index + 1
        run = self._entries[index:end]
        self._open_slots(matches, run)
        amounts = [amount for each in run for amount in each.amounts]
        if self._early and self._slots and (len(self._slots) > 1 or not amounts):
            self._fill(self._slots.pop(0), self._early.amounts)
            self._early = None
        while len(amounts) < len(self._slots) * self._grid.width and self._is_bare(end):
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

    @property
    def _words_above(self) -> list[str]:
        return [self._unknown.label] if self._unknown else []

    def _claim(self, entry: Entry) -> None:
        """A label with no figure may have been read without the rest of its line."""
        text = self._passage.unclaimed[entry.index][entry.start : entry.end]
        first_cell = text.lstrip().partition("\t")[0]
        has_rest = not entry.amounts and self._vocabulary.read(entry.label) is None
        end = entry.start + text.index(first_cell) + len(first_cell) if has_rest else entry.end
        self._passage.claim_in(entry.index, entry.start, end)

    def _prices_the_line_above(self, index: int) -> bool:
        """A price with its unit, alone under an unknown label. Bare dollars may be the next label's."""
        entry, above = self._entries[index], self._unknown
        is_alone = entry.amounts and not entry.label and entry.amounts[0].unit not in (None, DOLLARS)
        is_label = above is self._entries[index - 1] and above.label[-1:] not in ".:"
        return bool(is_alone and is_label and not self._slots)

    def _begins_blocks(self, index: int) -> bool:
        matches = self._runs.label_from(index)[1] if self._slots and index < len(self._entries) else None
        return bool(matches and matches[0].meaning.block)

    def _is_bare(self, index: int) -> bool:
        return (
            index < len(self._entries)
            and not self._entries[index].label
            and bool(self._entries[index].amounts)
            and not self._entries[index].is_dated_row
        )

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
        self._grid, self._above, self._unknown = Grid(), [], None
        return matches is None

    def _open_slots(self, matches: Sequence[Match], run: Sequence[Entry]) -> None:
        label = " ".join(entry.label for entry in run if self._vocabulary.read(entry.label) != ())
        last = self._unknown.label if self._unknown else "."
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
            under_unknown = self._above[0].phrase.level is not Level.CHARGE and not self._grid.heading
            if under_unknown:
                meaning = replace(
                    meaning, component=None, option=None, name="".join(self._words_above) or None
                )
            whole = " ".join([*self._words_above, label]) if under_unknown else label
            under = last if is_fragment else None
            self._slots.append(
                _Slot(
                    meaning, level, whole, run[-1].line, under, inferred, under_unknown and not self._unknown
                )
            )
        if matches and self._above[0].phrase.level is Level.CHARGE:
            self._unknown = None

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
            self._early = replace(entry, label=" ".join([*self._words_above, entry.label]), amounts=amounts)
            return
        self._above = [above for above in self._above if above.phrase.level < slots[-1].level]
        shares = shared_out(amounts, len(slots), self._grid.width, self._run_together)
        self._run_together = amounts if len(slots) > 1 else []
        inferred = "its label, by order: the rows ran together" if sum(map(bool, shares)) > 1 else None
        for slot, share in zip(slots, shares, strict=True):
            self._fill(slot, share, inferred)

    def _fill(self, slot: _Slot, amounts: Sequence[Amount], inferred: str | None = None) -> None:
        amounts = without_spare_dashes(amounts, self._grid.width)
        placed = Placed(
            slot.meaning, slot.label, slot.line, None, None, inferred or slot.inferred, slot.under
        )
        placed = replace(placed, context=self._context(slot))
        columns = self._grid.columns_for(slot.meaning, amounts)
        if any(column is SPANNING for column in columns):
            placed = replace(placed, inferred="that it holds for every column, as it is printed once")
        if not any(columns):
            # The charge is there, and none of the amounts can be said to be its price.
            self._placed.append(placed)
        heading = self._grid.heading
        unit = unit_of_row(amounts) or unit_in(slot.label) or (heading.unit if heading else None)
        for amount, column in zip(amounts, columns, strict=True):
            meaning = slot.meaning.refined(column) if column else Meaning()
            astray = slot.astray or not column
            self._placed.append(
                replace(placed, meaning=meaning, amount=amount, unit=amount.unit or unit, astray=astray)
            )

    def _context(self, slot: _Slot) -> str:
        short = [line for line in self._words_above if len(line.split()) <= MAX_FRAGMENT_WORDS]
        return "" if slot.meaning.component else " ".join([self._part_title, *short])

    def _unknown_entry(self, entry: Entry) -> None:
        if not entry.amounts:
            self._give_up_slots()
            self._above = []
            self._unknown = entry
            return
        wrapped = self._words_above if not entry.label[:1].isupper() else []
        slot = _Slot(Meaning(), Level.CHARGE, " ".join([*wrapped, entry.label]).strip(), entry.line)
        if self._slots and not (entry.runs_on or names_a_rate_rider(slot.label)):
            slot = _under_heading(slot, self._slots.pop())
        self._give_up_slots()
        meaning = slot.meaning.refined(entry.qualifier) if entry.qualifier else slot.meaning
        meaning = meaning if slot.meaning.component else replace(meaning, component=None)
        self._fill(replace(slot, meaning=meaning, astray=entry.runs_on), entry.amounts)
        self._claim(entry)
        if wrapped and self._unknown:
            self._claim(self._unknown)
        self._unknown = None

    def _give_up_slots(self) -> None:
        for slot in self._slots:
            if slot.meaning.component and slot.label:
                self._fill(slot, [])
            else:
                # A season, period or block that belongs to no charge has not been read after all.
                self._passage.release(slot.line)
        if self._early:
            early = self._early
            meaning = replace(early.qualifier or Meaning(), component=None)
            self._fill(_Slot(meaning, Level.CHARGE, early.label.strip(), early.line), early.amounts)
        self._slots, self._early = [], None


def _under_heading(row: _Slot, heading: _Slot) -> _Slot:
    """An unknown row straight under a charge that has no figure of its own is that charge's price."""
    if "demand" in row.label.lower() and not heading.meaning.on_demand:
        return row
    inferred = f"its meaning: '{row.label}' is unfamiliar, and stands under '{heading.label}'"
    return replace(row, meaning=replace(heading.meaning, name=short_name(row.label)), inferred=inferred)
