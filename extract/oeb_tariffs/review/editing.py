"""Changing, adding and dropping figures, with each original kept in the tariff's review."""

from decimal import Decimal
from difflib import get_close_matches
from fnmatch import fnmatchcase

from oeb_tariffs.model import Correction, Figure, Rider, Schedule, Sheet, Tariff, zones_overlap
from oeb_tariffs.model.components import OFFERED_WITH, OTHER
from oeb_tariffs.model.identity import assign_ids, figure_id, without_aliases
from oeb_tariffs.model.review import Edit
from oeb_tariffs.model.units import unit_symbol
from oeb_tariffs.model.wording import letters_of
from oeb_tariffs.review.corrections_file import Addition, FigureCorrection, Removal
from oeb_tariffs.review.meaning import MisfitError, described, restated
from oeb_tariffs.review.record import id_as_read, ids_as_read, review_of
from oeb_tariffs.words import either, listed


class Editor:
    """Entries name figures by their ids as read, so the ids follow the new meanings only at `finish`."""

    def __init__(self, tariff: Tariff) -> None:
        self.tariff = tariff
        self.review = tariff.review = review_of(tariff)
        self._was_called = ids_as_read(tariff)
        self._ids_change = False

    def named(self, pattern: str) -> list[str]:
        """The ids as read of the figures that an id, or a pattern with `*`, stands for."""
        pattern = without_aliases(pattern, self.tariff.schedules)
        as_read = dict.fromkeys([*self._was_called.values(), *(edit.figure for edit in self.review.edits)])
        if found := [name for name in as_read if fnmatchcase(name, pattern)]:
            return found
        if pattern in self._was_called:
            return [self._was_called[pattern]]
        close = get_close_matches(pattern, self._was_called, n=1)
        raise MisfitError(f"no figure is {pattern}" + (f"; the closest is {close[0]}." if close else "."))

    def change(self, name: str, entry: FigureCorrection, decision: str | None = None) -> Edit:
        sheet, figures = self._row(name)
        original = self._original(name, figures[0])
        _require_as_expected(original, entry)
        new = restated(sheet, figures[0], entry)
        if entry.services is None:
            new += [restated(sheet, figure, entry)[0] for figure in figures[1:]]
        if entry.block_size is not None and not (new[0].block and new[0].block.end):
            raise MisfitError(f"{name} is not a block with an end, so it has no size.")
        self._replace(sheet, figures, new)
        if entry.block_size is not None:
            _resize_block(sheet, new[0], entry.block_size)
        changes = _changes(original, new, entry)
        vouched = figures[0].correction if figures[0].is_vouched_for else None
        for figure in new:
            figure.correction = changes[0]
            figure.correction = changes[0] if figure.is_vouched_for else vouched or changes[0]
        self._ids_change |= bool(entry.meaning) or entry.has_dates_or_blocks
        edit = Edit(action="figure", sheet=sheet.key, figure=name, original=original, changes=changes)
        return self._log(edit, decision)

    def drop(self, name: str, entry: Removal, decision: str | None = None) -> Edit:
        if done := next((e for e in self.review.edits if (e.action, e.figure) == ("drop", name)), None):
            return done
        sheet, figures = self._row(name)
        original = self._original(name, figures[0])
        _require_as_expected(original, entry)
        self._replace(sheet, figures, [])
        self._ids_change = True
        made = Correction(field="charge", original=_priced(original), value="dropped", reason=entry.reason)
        edit = Edit(action="drop", sheet=sheet.key, figure=name, original=original, changes=[made])
        return self._log(edit, decision)

    def add(self, entry: Addition) -> Edit:
        sheet = self._sheet(entry)
        blank = Figure(id=f"The charge for {sheet.name}", component=OTHER, unit="")
        new = restated(sheet, blank, entry)
        figure = new[0]
        if isinstance(sheet, Schedule) and figure.rate_zone == sheet.rate_zone:
            new = [each.model_copy(update={"rate_zone": None}) for each in new]
        slice_of = (f"from-{figure.block.start.m3:f}" if figure.block else None, figure.start)
        plain = figure_id(sheet, figure.model_copy(update={"block": None}))
        name = "/".join(["added", plain, *(str(part) for part in slice_of if part)])
        made = Correction(field="value", value=f"{entry.value:f}", reason=entry.reason)
        for each in new:
            each.id, each.read_as, each.correction = name, name, made
        sheet.charges = [charge for charge in sheet.charges if charge.read_as != name]
        place = _make_room(sheet, new[0])
        sheet.charges[place:place] = new
        if isinstance(sheet, Rider):
            sheet.empty = False
            if not any(sheet is held for held in self.tariff.sheets):
                self.tariff.riders.append(sheet)
        self._ids_change = True
        return self._log(Edit(action="add", sheet=sheet.key, figure=name, changes=[made]), None)

    def finish(self) -> None:
        if not self._ids_change:
            return
        figures = [figure for _, figure in self.tariff.figures()]
        as_read = list(map(id_as_read, figures))
        edited = {edit.sheet for edit in self.review.edits}
        for sheet in (sheet for sheet in self.tariff.sheets if sheet.key in edited):
            _number_blocks(sheet)
            if isinstance(sheet, Schedule):
                _offer_services(sheet, self.tariff.schedules)
        assign_ids(self.tariff.sheets)
        now: dict[str, list[str]] = {}
        for figure, name in zip(figures, as_read, strict=True):
            figure.read_as = None if figure.id == name else name
            now.setdefault(name, []).append(figure.id)
        for note in (note for note in self.tariff.notes if note.figures):
            note.figures = [new for old in note.figures or () for new in now.get(self._as_read(old), ())]
        # A note on nothing but dropped figures has gone with them.
        self.tariff.notes = [note for note in self.tariff.notes if note.figures != []]

    def _as_read(self, name: str) -> str:
        return self._was_called.get(name, name)

    def _row(self, name: str) -> tuple[Sheet, list[Figure]]:
        found = [(sheet, figure) for sheet, figure in self.tariff.figures() if id_as_read(figure) == name]
        if not found:
            raise MisfitError(f"{name} has been dropped.")
        return found[0][0], [figure for _, figure in found]

    def _original(self, name: str, figure: Figure) -> Figure:
        earlier = next((edit.original for edit in self.review.edits if edit.figure == name), None)
        return earlier or figure.model_copy(update={"confirmed_by": []}, deep=True)

    def _replace(self, sheet: Sheet, old: list[Figure], new: list[Figure]) -> None:
        held = sheet.charges if any(figure is old[0] for figure in sheet.charges) else sheet.terms
        place = next(index for index, figure in enumerate(held) if figure is old[0])
        held[place : place + len(old)] = new

    def _log(self, edit: Edit, decision: str | None) -> Edit:
        """A figure has one edit by the reviewer, which may stand on top of one by a decision."""
        edit.decision, edits = decision, self.review.edits
        edits[:] = [e for e in edits if (e.figure, e.decision) != (edit.figure, decision)] + [edit]
        return edit

    def _sheet(self, entry: Addition) -> Sheet:
        sheets, wanted = self.tariff.sheets, " ".join(entry.sheet.lower().split())
        found = [
            sheet
            for sheet in sheets
            if wanted in (sheet.name.lower(), sheet.key.lower())
            and (not entry.rate_zone or zones_overlap(sheet.rate_zone, entry.rate_zone))
        ]
        if len({sheet.key for sheet in found}) > 1:
            raise MisfitError(f"{entry.sheet} is in several zones: write {either(s.key for s in found)}.")
        if found:
            return found[0]
        if entry.rider:
            letter = entry.sheet.split()[-1]
            return Rider(name=entry.sheet, letter=letter if len(letter) == 1 else None, kind=entry.rider)
        raise MisfitError(
            f"there is no {entry.sheet} to add to; the tariff has {listed(s.key for s in sheets)}. "
            'For a rider that was missed altogether, give its kind, as in rider = "other".'
        )


def _require_as_expected(original: Figure, entry: FigureCorrection | Removal) -> None:
    if entry.label is not None and letters_of(entry.label) != letters_of(original.source.label):
        raise MisfitError(f"{original.id} is now labelled '{original.source.label}', not '{entry.label}'.")
    field, wanted = "value", None
    if isinstance(entry, FigureCorrection):
        is_size = entry.value is None and entry.block_size is not None
        field, wanted = ("block_size", entry.block_size) if is_size else ("value", entry.value)
    read = described([original]).get(field)
    if entry.was is not None and (read is None or Decimal(read) not in (entry.was, wanted)):
        raise MisfitError(f"{original.id} now reads {read or 'nothing'}, not {entry.was:f}.")


def _changes(original: Figure, new: list[Figure], entry: FigureCorrection) -> list[Correction]:
    """Every field that differs from the original. A number that the reviewer gave always counts."""
    before, after = described([original]), described(new)
    fields = [f for f in after | before if before.get(f) != after.get(f) and f not in ("value", "block_size")]
    numbers = [name for name in ("value", "block_size") if getattr(entry, name) is not None]
    fields = [*numbers, *(name for name in fields if name != "block" or entry.block_from is not None)]
    return [
        Correction(field=name, original=before.get(name), value=after.get(name, "none"), reason=entry.reason)
        for name in fields
    ] or [Correction(field="meaning", original="as read", value="confirmed", reason=entry.reason)]


def _priced(figure: Figure) -> str | None:
    return None if figure.value is None else f"{figure.value:f} {unit_symbol(figure.unit)}".strip()


def _ladder(sheet: Sheet, figure: Figure) -> list[Figure]:
    """The blocks of the charge that a figure belongs to."""

    def charge(f: Figure) -> tuple[object, ...]:
        return f.component, f.name, f.rate_zone, f.rate_class, f.service, f.months, f.option, f.band, f.start

    return [other for other in sheet.charges if other.block and charge(other) == charge(figure)]


def _move(figure: Figure, *, start: Decimal, end: Decimal) -> None:
    """Neighbouring blocks may share an edge, so each gets its own."""
    assert figure.block
    figure.block = block = figure.block.model_copy()
    block.start = block.start.model_copy(update={"m3": block.start.m3 + start})
    block.end = block.end and block.end.model_copy(update={"m3": block.end.m3 + end})


def _resize_block(sheet: Sheet, figure: Figure, size: Decimal) -> None:
    """Filings print sizes ('the next 55 m³'), so a change to one moves every later block."""
    assert figure.block and figure.block.end
    number, growth = figure.block.number, size - (figure.block.end.m3 - figure.block.start.m3)
    for other in _ladder(sheet, figure):
        if other.block and other.block.number >= number:
            _move(other, start=growth if other.block.number > number else Decimal(0), end=growth)


def _make_room(sheet: Sheet, figure: Figure) -> int:
    """Where a new charge goes. A missed block pushes on those that were read in its place, but not an open
    one, whose start is printed."""
    block = figure.block
    later = [f for f in _ladder(sheet, figure) if block and f.block and f.block.start.m3 >= block.start.m3]
    if not (block and later and later[0].block):
        return len(sheet.charges)
    overlap = block.end.m3 - later[0].block.start.m3 if block.end else Decimal(0)
    for other in later:
        if other.block and other.block.end and overlap > 0:
            _move(other, start=overlap, end=overlap)
    return next(index for index, other in enumerate(sheet.charges) if other is later[0])


def _number_blocks(sheet: Sheet) -> None:
    for figure in sheet.charges:
        if figure.block and figure.block.number == 0:
            blocks = [other.block for other in _ladder(sheet, figure) if other.block]
            for number, block in enumerate(sorted(blocks, key=lambda block: block.start.m3), 1):
                block.number = number


def _offer_services(schedule: Schedule, schedules: list[Schedule]) -> None:
    """They were worked out from the charges as read. With gas supply restored, it has those of its zone."""
    schedule.familiar |= any(charge.component != OTHER or charge.billed for charge in schedule.charges)
    has = {charge.component for charge in schedule.charges}
    if "gas_supply" not in has:
        return
    offered = list(schedule.services)
    if "sales" not in offered:
        peers = (s for s in schedules if s.rate_zone == schedule.rate_zone and "sales" in s.services)
        offered = ["sales", *(service for peer in peers for service in peer.services)]
    offered += OFFERED_WITH
    schedule.services = [
        each for each in dict.fromkeys(offered) if OFFERED_WITH.get(each, "gas_supply") in has
    ]
