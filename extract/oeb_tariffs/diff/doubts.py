"""The open doubts of two tariffs that could change what their comparison shows."""

from collections.abc import Iterator

from oeb_tariffs.diff.result import Diff, SheetChange, SideDoubt
from oeb_tariffs.model import Finding, Schedule, Scope, zones_overlap

IN_DOUBT = "in doubt"


def add_doubts(diff: Diff, rate: str | None) -> None:
    """List them, and mark the figures that they name."""
    diff.doubts = [*_of_side(diff, "old", rate), *_of_side(diff, "new", rate)]
    old, new = ({name for doubt in side.doubts for name in doubt.figures} for side in (diff.old, diff.new))
    for row in (row for sheet in diff.sheets for row in sheet.figures):
        if (row.old and row.old.id in old) or (row.new and row.new.id in new):
            row.note = "; ".join(filter(None, [row.note, IN_DOUBT]))


def _of_side(diff: Diff, side: str, rate: str | None) -> Iterator[SideDoubt]:
    tariff, name = (diff.old, diff.old_name) if side == "old" else (diff.new, diff.new_name)
    # What only one filing prints is not compared, whatever it should have read.
    sheets = [sheet for sheet in diff.sheets if sheet.absence not in ("not_in_old", "not_in_new")]
    rows = (row for sheet in sheets for row in sheet.figures if row.compared)
    shown = {figure.id for row in rows if (figure := getattr(row, side))}
    billed = [doubt for effect in diff.bills for doubt in effect.doubts if doubt.side == side]
    for finding in tariff.doubts:
        amounts = [doubt.amount for doubt in billed if doubt.finding == finding.id]
        if amounts or _bears_on(finding, shown, sheets, rate):
            amount = max((amount for amount in amounts if amount is not None), default=None)
            yield SideDoubt(side, name, finding.id, finding.message, amount)
    # Billing has doubts of its own, such as what the Board's feed lacks.
    known = {finding.id for finding in tariff.doubts}
    for doubt in {doubt.finding: doubt for doubt in billed if doubt.finding not in known}.values():
        yield SideDoubt(side, name, doubt.finding, doubt.message, doubt.amount)


def _bears_on(finding: Finding, shown: set[str], sheets: list[SheetChange], rate: str | None) -> bool:
    if not (finding.figures or finding.bears_on):
        return True
    scopes = (scope for scope in finding.bears_on or () if rate is None or scope.rate_class in (None, rate))
    return not shown.isdisjoint(finding.figures) or any(_holds(s, sheet) for s in scopes for sheet in sheets)


def _holds(scope: Scope, change: SheetChange) -> bool:
    sheet = change.sheet
    is_its_rate = not isinstance(sheet, Schedule) or scope.rate_class in (None, sheet.rate)
    return (
        is_its_rate and scope.sheet in (None, sheet.name) and zones_overlap(scope.rate_zone, change.rate_zone)
    )
