"""One charge, or a year's bills, through every tariff of the library."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal

from oeb_tariffs.arithmetic import exactly
from oeb_tariffs.billing import Year
from oeb_tariffs.billing.notes import TRANSPORTATION_INCLUDED
from oeb_tariffs.billing.values import keyword
from oeb_tariffs.board.past_prices import CREDIT, RATES, PastPrice, past_prices
from oeb_tariffs.diff.alignment import SERVICE_PARTS
from oeb_tariffs.diff.profiles import Profile, assumptions, is_home_rate, price_zones
from oeb_tariffs.diff.selection import Selection
from oeb_tariffs.diff.sheets import has_zone, in_zone
from oeb_tariffs.diff.splits import SPLIT, holds_split
from oeb_tariffs.diff.values import common_unit, value_in
from oeb_tariffs.errors import BillingError, LibraryError
from oeb_tariffs.library.periods import ONE_DAY, Span
from oeb_tariffs.model import Figure, Rider, Schedule, Sheet, Tariff, units, zones_overlap
from oeb_tariffs.model.components import CARBON
from oeb_tariffs.model.sheet import is_default_zone
from oeb_tariffs.presentation.names import facets, name_of
from oeb_tariffs.words import listed

BILL = "bill"
# The charges that the Board's price tables give, and the field of each.
_RECORDED = {
    "gas_supply": "gas_supply",
    "commodity_part": "commodity_adjustment",
    "gas_cost_adjustment": "whole_adjustment",
}


@dataclass
class Step:
    """The values under one tariff, or from the Board's price table. A gap has neither."""

    start: date
    end: date
    tariff: Tariff | None = None
    values: dict[str, Decimal] = field(default_factory=dict)
    remarks: list[str] = field(default_factory=list)
    from_table: bool = False

    @property
    def source(self) -> str | None:
        if self.tariff:
            return "feed" if self.tariff.filing.kind == "feed" else "filing"
        return "price_table" if self.from_table else None

    @property
    def origin(self) -> str:
        """Where its values are from, in a few words."""
        return self.tariff.filing.docket if self.tariff else "Price table" if self.from_table else ""


@dataclass
class History:
    title: str
    rate: str
    rate_zone: str
    unit: str
    steps: list[Step]

    @property
    def series(self) -> list[str]:
        return list(dict.fromkeys(name for step in self.steps for name in step.values))

    @property
    def credit(self) -> str | None:
        return CREDIT if any(step.from_table for step in self.steps) else None


@exactly
def history(
    timeline: Sequence[Span],
    subject: str = BILL,
    *,
    rate: str,
    rate_zone: str | None = None,
    profile: Profile | None = None,
    price_tables: bool = False,
) -> History:
    """`subject` is 'bill', a component such as 'gas_supply', or a kind of rider.

    With `price_tables`, the Board's record fills in the quarters for which it has that charge.
    """
    tariffs = [span.tariff for span in timeline]
    selection = Selection.of(tariffs, rate_zone, rate)
    rate, profile, subject = selection.rate or rate, profile or Profile(), keyword(subject)
    zone = _one_zone(tariffs, rate, selection.rate_zone)
    timeline = [span for span in timeline if has_zone(span.tariff, zone)]
    steps = [Step(span.start, span.end, span.tariff, remarks=list(_remarks(span))) for span in timeline]
    if subject == BILL:
        title, unit = _fill_bills(steps, rate, zone, profile), "$/year"
    else:
        is_sales = keyword(profile.service or "sales") == "sales"
        recorded = _recorded(subject, rate, zone) if price_tables and is_sales else []
        unit = _fill_charge(
            steps, subject, rate, zone, profile.service, units.CENTS_PER_M3 if recorded else None
        )
        title, steps = name_of(subject), _merged(steps, recorded)
    return History(f"{name_of(zone)} Rate {rate}: {title}", rate, zone, unit, list(_with_gaps(steps)))


def home_rate(rate_zone: str | None) -> str:
    """The rate that is meant when none is given."""
    zone = keyword(rate_zone or "egd")
    return next((rates[0] for each, rates in RATES.items() if zones_overlap(each, zone)), "1")


def _schedule(tariff: Tariff, rate: str, zone: str | None, *, by_alias: bool = False) -> Schedule | None:
    named = (s for s in tariff.schedules if s.rate == rate or (by_alias and s.answers_to(rate)))
    return next((schedule for schedule in named if zones_overlap(schedule.rate_zone, zone)), None)


def _one_zone(tariffs: list[Tariff], rate: str, wanted: str | None) -> str:
    schedules = (s for tariff in tariffs for s in tariff.schedules if s.rate == rate)
    every = (zone for schedule in schedules for zone in price_zones(schedule, schedule.rate_zone))
    zones = list(dict.fromkeys(zone for zone in every if zones_overlap(zone, wanted)))
    zones = [zone for zone in zones if is_default_zone(zone)] or zones
    if len(zones) > 1:
        raise LibraryError(f"Rate {rate} has prices for {listed(zones)}. Give --rate-zone with one of them.")
    return max([*zones, wanted or ""], key=len)


def _remarks(span: Span) -> Iterator[str]:
    if span.tariff.status == "failed":
        yield "FAILED its checks"
    if span.tariff.filing.edited:
        yield "edited after it was extracted"
    if not span.billed:
        yield "never billed"
    if span.tariff.filing.kind == "application":
        yield span.tariff.filing.standing


def _holders(steps: list[Step], rate: str, zone: str) -> Iterator[tuple[Step, Tariff, Schedule]]:
    """The steps whose tariff has the rate. The rest are told why they are empty."""
    for step in steps:
        assert step.tariff is not None
        if schedule := _schedule(step.tariff, rate, zone):
            yield step, step.tariff, schedule
        else:
            step.remarks = [_absence(step.tariff)]


def _absence(tariff: Tariff) -> str:
    return "not in this filing" if tariff.filing.partial else "no such rate"


def _fill_bills(steps: list[Step], rate: str, zone: str, profile: Profile) -> str:
    refusals: list[BillingError] = []
    year: Year | None = None
    holders = list(_holders(steps, rate, zone))
    if not (profile.has_volume or any(is_home_rate(tariff, schedule) for _, tariff, schedule in holders)):
        raise BillingError(
            f"Rate {rate} has no typical bill. Give --annual-volume or --volumes, or name a charge."
        )
    for step, tariff, _ in holders:
        try:
            year = profile.year(tariff, rate, zone)
        except BillingError as error:
            refusals.append(error)
            step.remarks.append(f"cannot be billed: {error}")
            continue
        step.values = {"Without riders": _without_riders(year), "With riders": year.subtotal}
        step.remarks += assumptions(year)
        step.remarks += [f"in doubt: {doubt.message}" for doubt in year.doubts]
        if any(TRANSPORTATION_INCLUDED in note for note in year.notes):
            step.remarks.append("includes transportation, without the credit that gives it back")
    if year is None:
        raise refusals[-1]
    service = name_of(year.bills[0].service)
    return f"A year's bills before tax, {service} service, {year.volume:,f} m³ ({profile.description})"


def _without_riders(year: Year) -> Decimal:
    """No other line depends on a rider, so the year need not be billed again."""
    return year.subtotal - sum(line.amount for line in year.lines if line.rider or line.component in CARBON)


def _fill_charge(
    steps: list[Step], subject: str, rate: str, zone: str, service: str | None, unit: str | None
) -> str:
    # A partial filing may lack a rate's schedule and still have its rows in the riders.
    bare = Schedule(name=f"Rate {rate}", rate=rate, rate_zone=zone)
    # The feed has one of Aylmer's two Rates 1, and they share a price for gas and no other.
    holders = [
        (step, step.tariff, _schedule(step.tariff, rate, zone, by_alias=subject == "gas_supply") or bare)
        for step in steps
        if step.tariff
    ]
    offers = [list(_offered(tariff, schedule, zone, service)) for _, tariff, schedule in holders]
    found = [[(sheet, f) for sheet, f in offer if subject in _names(sheet, f)] for offer in offers]
    figures = [figure for held in found for _, figure in held]
    if not (figures or unit):
        choices = dict.fromkeys(_names(*entry)[0] for offer in offers for entry in offer)
        raise LibraryError(f"Rate {rate} has no {subject}. Name one of: {', '.join([BILL, *choices])}.")
    unit = unit or common_unit(figures)
    split_later = any(schedule.charges_of(SPLIT) for _, _, schedule in holders)
    for (step, tariff, schedule), held in zip(holders, found, strict=True):
        for sheet, figure in held:
            if (value := value_in(figure, unit)) is not None:
                step.values[_series(sheet, figure, subject)] = value
            elif figure.value is not None and (remark := _left_out(figure)) not in step.remarks:
                step.remarks.append(remark)
        if not step.values and schedule is bare:
            step.remarks = [_absence(tariff)]
        elif not step.values:
            step.remarks.append("not in this filing" if tariff.filing.kind == "feed" else "no such figure")
        elif split_later and holds_split(schedule, subject):
            step.remarks.append(f"includes {SPLIT}")
        ids = {figure.id for _, figure in held}
        step.remarks += [f"in doubt: {f.message}" for f in tariff.doubts if not ids.isdisjoint(f.figures)]
    return unit


def _left_out(figure: Figure) -> str:
    if figure.name:
        return f"{figure.name} is in {figure.unit}, and left out: follow it as {keyword(figure.name)}"
    return f"one figure is in {figure.unit}, and left out"


def _recorded(subject: str, rate: str, zone: str) -> list[Step]:
    prices = past_prices(zone, rate) if subject in _RECORDED else ()
    return [
        Step(price.start, price.end, None, {name_of(subject): value}, _flaws(price, subject), from_table=True)
        for price in prices
        if (value := getattr(price, _RECORDED[subject])) is not None
    ]


def _flaws(price: PastPrice, subject: str) -> list[str]:
    """A flaw that was mended is in the adjustment."""
    return [price.flaw] if price.flaw and (price.in_doubt or subject != "gas_supply") else []


def _merged(steps: list[Step], recorded: list[Step]) -> list[Step]:
    """The table stands beside a tariff that gives another value or none."""

    def covers(step: Step, other: Step) -> bool:
        return step.start <= other.start and other.end <= step.end

    added = [row for row in recorded if not any(covers(s, row) and s.values == row.values for s in steps)]
    return sorted([*steps, *added], key=lambda step: step.start)


def _offered(
    tariff: Tariff, schedule: Schedule, zone: str, service: str | None
) -> Iterator[tuple[Sheet, Figure]]:
    """The schedule's figures, and the riders' for its rate and one service."""
    yield from ((schedule, figure) for figure in in_zone(schedule.figures, zone))
    wanted = keyword(service or next(iter(schedule.services), "sales"))
    for rider in tariff.all_riders:
        for figure in in_zone(rider.figures, zone) if zones_overlap(rider.rate_zone, zone) else ():
            for_service = figure.service in (None, wanted) or wanted in SERVICE_PARTS.get(
                figure.service or "", ()
            )
            if figure.rate_class == schedule.rate and for_service:
                yield rider, figure.model_copy(update={"rate_class": None, "service": None})


def _names(sheet: Sheet, figure: Figure) -> list[str]:
    if isinstance(sheet, Rider) and figure.component == "adjustment":
        return [sheet.kind, figure.component]
    return [figure.component, *([keyword(figure.name)] if figure.name else [])]


def _series(sheet: Sheet, figure: Figure, subject: str) -> str:
    name = _names(sheet, figure)[0]
    details = [word for facet, word in facets(figure).items() if facet != "component"]
    return ", ".join(details if details and name == subject else [name_of(name), *details])


def _with_gaps(steps: list[Step]) -> Iterator[Step]:
    covered: date | None = None
    for step in steps:
        if covered and step.start > covered + ONE_DAY:
            yield Step(covered + ONE_DAY, step.start - ONE_DAY, remarks=["gap: no tariff in the library"])
        yield step
        covered = max(covered or step.end, step.end)
