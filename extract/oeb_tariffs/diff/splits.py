"""A charge that one tariff lists apart and the other folds into a neighbour."""

from oeb_tariffs.diff.alignment import align
from oeb_tariffs.diff.result import FigureChange, Movement, SheetChange, StructureChange
from oeb_tariffs.diff.values import value_in
from oeb_tariffs.model import Figure, Schedule, zone_covers
from oeb_tariffs.presentation.names import name_of

SPLIT = "transportation"
SPLIT_KINDS = {True: "split_out", False: "folded_in"}
# It lies in the first of these that a schedule has.
_HOSTS = ("load_balancing", "delivery")


def holds_split(schedule: Schedule, component: str) -> bool:
    """Whether the component is where the charge would lie, in a schedule that does not list it apart."""
    host = next((host for host in _HOSTS if schedule.charges_of(host)), None)
    return component == host and not schedule.charges_of(SPLIT)


def find_splits(sheets: list[SheetChange]) -> dict[str | None, bool]:
    """The zones where the charge was split out (True) or folded in (False).

    That shows when no schedule has the charge on one side, and a host is dearer on that side. One schedule
    that gains or loses the charge, while others have it throughout, has changed its price.
    """
    compared = [sheet for sheet in sheets if _could_be_split(sheet)]
    splits = {}
    for zone in {sheet.rate_zone for sheet in compared}:
        schedules = [sheet for sheet in compared if sheet.rate_zone == zone]
        outcomes = {row.outcome for sheet in schedules for row in _rows(sheet, SPLIT)}
        split = outcomes == {"added"}
        changes = [row.values.change for sheet in schedules for row in _host_rows(sheet)]
        if (split or outcomes == {"withdrawn"}) and any(c and (c < 0) == split for c in changes):
            splits[zone] = split
    return splits


def _could_be_split(sheet: SheetChange) -> bool:
    return isinstance(sheet.sheet, Schedule) and not sheet.absence and bool(_rows(sheet, SPLIT))


def _rows(sheet: SheetChange, component: str) -> list[FigureChange]:
    return [row for row in sheet.figures if row.scope.component == component and row.scope.basis == "volume"]


def _host_rows(sheet: SheetChange) -> list[FigureChange]:
    hosts = ([row for row in _rows(sheet, host) if row.values.change is not None] for host in _HOSTS)
    return next(filter(None, hosts), [])


def mark_split(sheet: SheetChange, splits: dict[str | None, bool]) -> None:
    """Give the host charge its like-for-like movement, and say what was split out of it."""
    split = next((split for zone, split in splits.items() if zone_covers(zone, sheet.rate_zone)), None)
    hosts = _host_rows(sheet)
    if split is None or not hosts or not _could_be_split(sheet):
        return
    parts = [figure for row in _rows(sheet, SPLIT) if (figure := row.new or row.old)]
    for row in hosts:
        row.like_for_like = _with_part(row, parts, split)
    sheet.split_out = hosts[0].scope.component
    relation = "split out of" if split else "folded into"
    message = f"{name_of(SPLIT)} {relation} {name_of(sheet.split_out).lower()}"
    sheet.structure.append(StructureChange(SPLIT_KINDS[split], message))


def _with_part(row: FigureChange, parts: list[Figure], split: bool) -> Movement | None:
    as_host = [part.model_copy(update={"component": row.scope.component}) for part in parts]
    prices = {value_in(pair.old, row.scope.unit) for pair in align(as_host, [row.scope]) if pair.new}
    price, old, new = prices.pop(), row.values.old, row.values.new
    if prices or price is None or old is None or new is None:
        return None
    return Movement(old, new + price) if split else Movement(old + price, new)
