"""What the change of tariff does to a year's bills, by cause."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from decimal import Decimal

from oeb_tariffs.billing import Year
from oeb_tariffs.billing.result import YearLine
from oeb_tariffs.diff.coverage import Coverage
from oeb_tariffs.diff.profiles import Profile, assumptions, is_home_rate, price_zones
from oeb_tariffs.diff.result import BillEffect, Movement, SheetChange, SideDoubt
from oeb_tariffs.diff.splits import SPLIT
from oeb_tariffs.errors import BillingError
from oeb_tariffs.model import Schedule, Tariff, zone_covers
from oeb_tariffs.model.components import RATE_RIDER
from oeb_tariffs.presentation.names import label_of, name_of
from oeb_tariffs.words import listed

NOTHING = Decimal("0.00")
_STANDING = ("carbon_charges", "expansion_surcharge")


def bill_effects(
    old: Coverage, new: Coverage, sheets: list[SheetChange], profile: Profile, *, one_rate: bool
) -> tuple[list[BillEffect], list[str]]:
    """The effects, and why any was left out. A profile of the user's that cannot be billed is an error."""
    effects, notes = [], []
    for change in sheets:
        schedule = change.sheet
        if change.absence or not isinstance(schedule, Schedule):
            continue
        billed = _profile_for(schedule, profile, one_rate, [new.tariff, old.tariff])
        if billed is None:
            if one_rate:
                notes.append(
                    f"{schedule.name} has no typical bill. Give --annual-volume or --volumes for one."
                )
            continue
        for zone in price_zones(schedule, change.rate_zone or schedule.rate_zone):
            try:
                effects.append(_effect(old, new, change, schedule.rate, zone, billed))
            except BillingError as error:
                if profile != Profile():
                    raise
                notes.append(f"No typical bill for {schedule.name}: {error}")
    if profile != Profile() and not effects:
        remedy = "Give --annual-volume or --volumes" if notes else "Give --rate with a rate that both have"
        raise BillingError(f"There is no bill to compare for this profile. {remedy}.")
    return effects, list(dict.fromkeys(notes))


def _profile_for(
    schedule: Schedule, profile: Profile, one_rate: bool, tariffs: list[Tariff]
) -> Profile | None:
    """Volumes of the user's are a home's unless a rate is named. Others' come from the bill comparisons."""
    if is_home_rate(tariffs[0], schedule) or (one_rate and profile.has_volume):
        return profile
    compared = (bill for tariff in tariffs if tariff.papers for bill in tariff.papers.annual_bills)
    volume = next((b.volume for b in compared if b.customers and b.customers == schedule.customers), None)
    return None if profile.has_volume or volume is None else replace(profile, annual_volume=volume)


def _effect(
    old: Coverage, new: Coverage, change: SheetChange, rate: str, zone: str, profile: Profile
) -> BillEffect:
    either_start = new.tariff.filing.effective or old.tariff.filing.effective
    years = [profile.year(side.tariff, rate, zone, undated=either_start) for side in (old, new)]
    _require_whole_schedule(change, years)
    charges = _movements(*(_charges(year, change.split_out) for year in years))
    riders = _movements(*map(_riders, years))
    unknown = [*_riders_not_printed(old, years[1]), *_riders_not_printed(new, years[0])]
    notes = [*_cautions(old.tariff, years[0]), *_cautions(new.tariff, years[1])]
    if unknown:
        notes.append(f"Riders are left out: one side does not print the {listed(unknown).lower()}.")
    service = years[1].bills[0].service
    if change.split_out and not any(line.component == SPLIT for year in years for line in year.lines):
        notes.append(
            "This service pays no transportation, yet one tariff folds it into another charge. "
            "The credit that it gives in return is not on these bills."
        )
    return BillEffect(
        rate_zone=zone,
        rate=rate,
        service=service,
        annual_volume=years[1].volume,
        profile=profile.description,
        charges=charges,
        without_riders=_total(charges),
        riders={} if unknown else riders,
        with_riders=None if unknown else Movement(years[0].subtotal, years[1].subtotal),
        notes=list(dict.fromkeys(notes)),
        doubts=[
            SideDoubt(side, tariff.filing.docket, doubt.finding, doubt.message, doubt.amount)
            for side, tariff, year in zip(("old", "new"), (old.tariff, new.tariff), years, strict=True)
            for doubt in year.doubts
        ],
    )


def _require_whole_schedule(change: SheetChange, years: list[Year]) -> None:
    """A charge that one side does not print would pass for a cause of the change."""
    lines = (line for year in years for bill in year.bills for line in bill.lines)
    billed = {block.figure for line in lines for block in line.blocks if block.unrounded}
    for row in change.figures:
        if not row.compared and row.scope.id in billed:
            raise BillingError(
                f"Only one side prints this charge of {change.sheet.name}: {label_of(row.scope)}."
            )


def _charges(year: Year, host: str | None) -> dict[str, Decimal]:
    """A charge and what was split out of it are one cause."""
    causes: dict[str, Decimal] = defaultdict(Decimal)
    for line in (line for line in year.lines if not line.rider):
        together = host and line.component in (host, SPLIT)
        cause = line.label if line.component == "other" else name_of(line.component)
        causes[f"{name_of(host or '')} and {SPLIT}" if together else cause] += line.amount
    return causes


def _riders(year: Year) -> dict[str, Decimal]:
    causes: dict[str, Decimal] = defaultdict(Decimal)
    for line in year.lines:
        if line.rider:
            causes[_rider_name(line)] += line.amount
    return causes


def _rider_name(line: YearLine) -> str:
    return name_of(line.rider) if line.rider and line.rider != "other" else line.label


def _movements(old: dict[str, Decimal], new: dict[str, Decimal]) -> dict[str, Movement]:
    causes = (cause for cause in {**new, **old} if old.get(cause) or new.get(cause))
    return {cause: Movement(old.get(cause, NOTHING), new.get(cause, NOTHING)) for cause in causes}


def _total(causes: dict[str, Movement]) -> Movement:
    amounts = causes.values()
    return Movement(
        sum((a.old or NOTHING for a in amounts), NOTHING), sum((a.new or NOTHING for a in amounts), NOTHING)
    )


def _riders_not_printed(side: Coverage, other: Year) -> list[str]:
    """The riders on the other side's bills about which this side is silent."""
    if not side.tariff.filing.partial and not side.abridged:
        return []
    # A rider that is printed inside a schedule is held by any filing that has the whole of that schedule.
    lines = (line for line in other.lines if line.amount and (side.abridged or line.component != RATE_RIDER))
    return [_rider_name(line) for line in lines if line.rider and side.tariff.rider(line.rider) is None]


def _cautions(tariff: Tariff, year: Year) -> Iterator[str]:
    yield from assumptions(year)
    docket, first = tariff.filing.docket, year.bills[0]
    billed = {line.schedule for bill in year.bills for line in bill.lines if line.amount}
    for rider in tariff.riders:
        if rider.name in billed and rider.end is None and rider.kind not in _STANDING:
            yield f"{rider.name} of {docket} gives no end date, and is applied all year."
    for schedule in tariff.schedules:
        others = [figure for figure in schedule.charges_of("other") if not figure.billed]
        if others and schedule.rate == first.rate and zone_covers(schedule.rate_zone, first.rate_zone):
            names = listed(figure.name or figure.source.label for figure in others)
            yield f"Left out of the bills of {docket}, as not recognised: {names}."
