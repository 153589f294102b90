"""Changes in the shape of a sheet, as against its prices."""

from collections.abc import Callable, Iterable, Iterator

from oeb_tariffs.diff.result import FigureChange, SheetChange, StructureChange
from oeb_tariffs.diff.splits import SPLIT
from oeb_tariffs.model import Figure, Rider, Schedule, Sheet
from oeb_tariffs.model.figure import month_names
from oeb_tariffs.presentation.names import facets, name_of, period
from oeb_tariffs.words import listed


def structure_changes(change: SheetChange, old: Sheet, new: Sheet, *, whole: bool) -> list[StructureChange]:
    """`whole` is false where a side prints only part of the sheet, so that its silence means nothing."""
    found = [*_charges_on_one_side(change), *_reshaped_charges(change.figures)]
    if whole and isinstance(old, Rider) and isinstance(new, Rider):
        found = [*_rider_changes(old, new), *([] if old.empty or new.empty else found)]
    if whole and isinstance(old, Schedule) and isinstance(new, Schedule):
        found += _schedule_changes(old, new)
    return list(dict.fromkeys(found))


def _detail(figure: Figure) -> str:
    return facets(figure).get("name", "")


def _charge_name(figure: Figure) -> str:
    return name_of(figure.component) + (f" ({detail})" if (detail := _detail(figure)) else "")


def _grouped(rows: Iterable[FigureChange], key: Callable[[Figure], str]) -> dict[str, list[FigureChange]]:
    groups: dict[str, list[FigureChange]] = {}
    for row in rows:
        groups.setdefault(key(row.scope), []).append(row)
    return groups


def _charges_on_one_side(change: SheetChange) -> Iterator[StructureChange]:
    rows = [r for r in change.figures if not (r.term or (change.split_out and r.scope.component == SPLIT))]
    components = _grouped(rows, lambda f: "Breakdown into parts" if f.is_part else name_of(f.component))
    classes = _grouped((row for row in rows if row.scope.rate_class), lambda f: f"Rate {f.rate_class}")
    for outcome, verb in (("added", "introduced"), ("withdrawn", "withdrawn")):
        for component, held in components.items():
            if names := _wholly(_grouped(held, _detail), outcome):
                details = f" ({'; '.join(filter(None, names))})" if any(names) else ""
                yield StructureChange(f"charge_{outcome}", f"{component}{details} {verb}")
        if rates := _wholly(classes, outcome):
            yield StructureChange(f"rate_classes_{outcome}", f"Rows for {listed(rates)} {outcome}")


def _wholly(groups: dict[str, list[FigureChange]], outcome: str) -> list[str]:
    return [name for name, rows in groups.items() if all(row.outcome == outcome for row in rows)]


def _edges(figures: list[Figure]) -> str:
    blocks = [figure.block for figure in figures if figure.block]
    ends = {str(b.end): None for b in sorted(blocks, key=lambda b: b.number) if b.end}
    fixed = all(block.end is None or block.end.is_fixed for block in blocks)
    return f"stepped at {listed(ends)}{' m³' if fixed else ''}" if ends else "one price for any volume"


def _seasons(figures: list[Figure]) -> str:
    seasons = sorted({figure.months for figure in figures if figure.months}, reverse=True)
    return " / ".join(map(month_names, seasons)) or "all year"


def _bands(figures: list[Figure]) -> str:
    bands = sorted((figure.band for figure in figures if figure.band), key=lambda band: band.start)
    return " / ".join(dict.fromkeys(map(str, bands))) or "one price for any contract"


def _bounds(figures: list[Figure]) -> str:
    bounds = sorted({figure.bound for figure in figures if figure.bound}, reverse=True)
    return f"negotiable with a {listed(bounds)}" if bounds else "fixed"


def _periods(figures: list[Figure]) -> str:
    return " / ".join(dict.fromkeys(period(figure) or "without a period" for figure in figures))


_SHAPES = (
    ("period_changed", "period changed", _periods),
    ("blocks_resized", "blocks resized", _edges),
    ("seasons_changed", "seasons changed", _seasons),
    ("bands_changed", "bands changed", _bands),
    ("bounds_changed", "limits changed", _bounds),
)


def _reshaped_charges(rows: list[FigureChange]) -> Iterator[StructureChange]:
    compared = (row for row in rows if row.compared)
    for name, held in _grouped(compared, _charge_name).items():
        old, new = [row.old for row in held if row.old], [row.new for row in held if row.new]
        for kind, words, shape in _SHAPES:
            if old and new and shape(old) != shape(new):
                yield StructureChange(kind, f"{name} {words}: was {shape(old)}, now {shape(new)}")


def _rider_changes(old: Rider, new: Rider) -> Iterator[StructureChange]:
    if old.name != new.name:
        yield StructureChange("relettered", f"Was {old.name}")
    if old.empty != new.empty:
        yield StructureChange("blank", "Now blank" if new.empty else "Was blank, now has figures")
    # A date that one filing lost in conversion has not changed.
    if any(a and b and a != b for a, b in ((old.start, new.start), (old.end, new.end))):
        yield StructureChange("period_changed", f"Period changed: was {period(old)}, now {period(new)}")
    yield from _changed_list("services_changed", "Service types", old.services, new.services)


def _schedule_changes(old: Schedule, new: Schedule) -> Iterator[StructureChange]:
    yield from _changed_list("services_changed", "Service types", old.services, new.services)
    yield from _changed_list("options_changed", "Options", old.options, new.options)
    yield from _changed_list("riders_changed", "Riders named", old.riders, new.riders)
    yield from _changed_list("minimum_changed", "Monthly minimum", old.monthly_minimum, new.monthly_minimum)


def _changed_list(
    kind: str, subject: str, old: Iterable[str], new: Iterable[str]
) -> Iterator[StructureChange]:
    before, after = [name_of(item) for item in old], [name_of(item) for item in new]
    if not (before and after) or set(before) == set(after):
        return
    gained, lost = [item for item in after if item not in before], [i for i in before if i not in after]
    parts = [f"{listed(items)} {verb}" for items, verb in ((gained, "added"), (lost, "dropped")) if items]
    yield StructureChange(kind, f"{subject}: {'; '.join(parts)}")
