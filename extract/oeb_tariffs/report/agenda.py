"""The work that a review has to do, with what matters most to a typical bill first."""

from collections import defaultdict
from contextlib import suppress
from decimal import Decimal
from typing import NamedTuple

from oeb_tariffs.billing import Year
from oeb_tariffs.billing.values import to_cent
from oeb_tariffs.diff.comparison import sheet_changes
from oeb_tariffs.diff.coverage import Coverage
from oeb_tariffs.diff.profiles import Profile, is_home_rate, price_zones
from oeb_tariffs.diff.result import FigureChange
from oeb_tariffs.diff.selection import Selection
from oeb_tariffs.errors import BillingError
from oeb_tariffs.model import Figure, Finding, Sheet, Tariff
from oeb_tariffs.model.units import DOLLARS_PER_UNIT
from oeb_tariffs.review.record import id_as_read, review_of
from oeb_tariffs.review.subjects import figures_of, sheet_of

NOTHING = Decimal(0)


class OpenDoubt(NamedTuple):
    """`stake` is dollars a year on the typical home's bills, in the zone where it is largest."""

    finding: Finding
    sheet: Sheet | None
    figures: list[Figure]
    on_typical_bill: bool
    stake: Decimal | None

    @property
    def effect(self) -> str:
        if self.stake is not None:
            return f"${self.stake:,f} a year at stake for a typical home"
        if self.finding.severity == "error":
            return "The tariff cannot be loaded until this is settled"
        if self.on_typical_bill:
            return "Could change a typical home's bill, by an amount that cannot be told"
        return "Not found on a typical home's bill"


class ChangedSheet(NamedTuple):
    sheet: Sheet
    rows: list[FigureChange]
    stake: Decimal


def typical_years(tariff: Tariff) -> list[Year]:
    """A year of the Board's typical home in each zone, where the tariff as it stands can bill one."""
    years = []
    for schedule in (schedule for schedule in tariff.schedules if is_home_rate(tariff, schedule)):
        for zone in price_zones(schedule, schedule.rate_zone):
            with suppress(BillingError):
                years.append(Profile().year(tariff, schedule.rate, zone))
    return years


def open_doubts(tariff: Tariff, years: list[Year]) -> list[OpenDoubt]:
    """An error of unknown size comes first, since it may be what stops the bill."""
    stakes: defaultdict[str, list[Decimal | None]] = defaultdict(list)
    for doubt in (doubt for year in years for doubt in year.doubts):
        stakes[doubt.finding].append(doubt.amount)
    doubts = []
    for finding in tariff.doubts:
        amounts = stakes.get(finding.id, [])
        stake = max((amount for amount in amounts if amount is not None), default=None)
        subject = sheet_of(tariff, finding), figures_of(tariff, finding)
        doubts.append(OpenDoubt(finding, *subject, bool(amounts), stake))

    def weight(doubt: OpenDoubt) -> tuple[bool, Decimal, bool]:
        return (
            doubt.finding.severity == "error" and doubt.stake is None,
            doubt.stake or NOTHING,
            doubt.on_typical_bill,
        )

    return sorted(doubts, key=weight, reverse=True)


def changed_sheets(tariff: Tariff, previous: Tariff, years: list[Year]) -> list[ChangedSheet]:
    """The figures that are new or have another value, but for those in doubt, checked or given already."""
    checked = review_of(tariff).corrections.get("checked")
    seen = {*(checked if isinstance(checked, list) else ())}
    questioned = {name for doubt in tariff.doubts if len(doubt.figures) == 1 for name in doubt.figures}
    held = {figure.id: (sheet, figure) for sheet, figure in tariff.figures()}
    rows: defaultdict[str, dict[str, FigureChange]] = defaultdict(dict)
    for change in sheet_changes(Coverage(previous), Coverage(tariff), Selection(None, None)):
        for row in change.figures:
            if row.new and row.outcome in ("changed", "added"):
                sheet, figure = held[row.new.id]
                if not (figure.is_vouched_for or id_as_read(figure) in seen or figure.id in questioned):
                    rows[sheet.key].setdefault(figure.id, row)
    quantities = list(map(_quantities, years))
    sheets = []
    for changed in rows.values():
        effects = [{name: _effect(row, used) for name, row in changed.items()} for used in quantities]
        largest = max(effects, key=lambda effect: sum(effect.values()), default={})
        names = sorted(changed, key=lambda name: -largest.get(name, NOTHING))
        stake = to_cent(sum(largest.values(), NOTHING))
        sheets.append(ChangedSheet(held[names[0]][0], [changed[name] for name in names], stake))
    return sorted(sheets, key=lambda sheet: -sheet.stake)


def _quantities(year: Year) -> dict[str, Decimal]:
    quantities: defaultdict[str, Decimal] = defaultdict(Decimal)
    for block in (block for bill in year.bills for line in bill.lines for block in line.blocks):
        quantities[block.figure] += block.quantity
    return quantities


def _effect(row: FigureChange, quantities: dict[str, Decimal]) -> Decimal:
    change = (row.values.new or NOTHING) - (row.values.old or NOTHING)
    quantity = quantities.get(row.new.id, NOTHING) if row.new else NOTHING
    return abs(change * quantity * DOLLARS_PER_UNIT.get(row.scope.unit, NOTHING))
