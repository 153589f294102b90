"""The charges that riders put on a bill, and the elevation factor."""

from datetime import date
from decimal import Decimal

from oeb_tariffs.billing.charges import Charge, by_charge, charge_of
from oeb_tariffs.billing.inputs import Usage
from oeb_tariffs.billing.schedule_charges import (
    STORAGE_BASES,
    is_regular,
    known_quantity,
    of_its_service,
    storage_quantity,
)
from oeb_tariffs.billing.terms import Terms
from oeb_tariffs.billing.unread import unread
from oeb_tariffs.errors import BillingError
from oeb_tariffs.model import Figure, Finding, Rider

_TEMPORARY = ("gas_cost_adjustment", "revenue_adjustment", "deferral_clearance")


def rider_charges(terms: Terms, usage: Usage, notes: list[str], doubts: list[Finding]) -> list[Charge]:
    charges = []
    for rider in terms.tariff.riders:
        figures = [figure for figure in terms.select(rider, rider.charges) if _is_billed(terms, figure)]
        # A row's own dates stand in place of its rider's.
        undated = [figure for figure in figures if not (figure.start and figure.end)]
        if undated and not _in_period(terms, rider, undated, notes):
            figures = [figure for figure in figures if figure.start and figure.end]
        for group in by_charge(figures):
            if group[0].value is None:
                notes.append(f"{rider.name} is left out for {group[0].title}: its price was not read.")
                doubts += unread(terms, group, notes[-1])
            elif _has_storage_for(terms, usage, group[0]):
                charge = charge_of(terms, rider, group, known_quantity(terms, usage, group[0]))
                charges.append(of_its_service(terms, usage, charge))
            else:
                notes.append(f"{rider.name} is left out for {group[0].title}: it is for storage service.")
    return charges


def runs(start: date | None, end: date | None) -> str:
    if start and end:
        return f"runs from {start} to {end}"
    return f"starts on {start}" if start else f"ended on {end}"


def elevation_factor(terms: Terms) -> Decimal | None:
    zone = terms.account.elevation_zone
    if zone is None:
        return terms.account.elevation_factor
    rider = terms.tariff.rider("elevation_factors")
    figures = terms.select(rider, rider.figures) if rider else []
    factors = {f.elevation_zone: f.value for f in figures if f.elevation_zone and f.value is not None}
    if zone not in factors:
        has = f"factors for zones {min(factors)} to {max(factors)}" if factors else "no elevation factors"
        raise BillingError(
            f"There is no factor for elevation zone {zone}: {terms.tariff.filing.docket} has {has}. "
            "Check --elevation-zone, or give the factor printed on your bill as --elevation-factor."
        )
    return factors[zone]


def _is_billed(terms: Terms, figure: Figure) -> bool:
    wanted = is_regular(figure) and terms.in_season(figure)
    return wanted and figure.value != 0 and not terms.is_exempt_from(figure) and not figure.is_part


def _has_storage_for(terms: Terms, usage: Usage, figure: Figure) -> bool:
    return figure.basis not in STORAGE_BASES or storage_quantity(terms, usage, figure.basis) is not None


def _in_period(terms: Terms, rider: Rider, figures: list[Figure], notes: list[str]) -> bool:
    """Whether a rider runs on the day. One with unread dates runs from the day its tariff takes effect."""
    filing, temporary = terms.tariff.filing, rider.kind in _TEMPORARY
    start = rider.start or (filing.effective if temporary else None)
    start = None if all(figure.start for figure in figures) else start
    end = None if all(figure.end for figure in figures) else rider.end
    if (start and terms.day < start) or (end and terms.day > end):
        if rider.start and rider.end:
            notes.append(f"{rider.name} is not applied: it {runs(rider.start, rider.end)}.")
        else:
            notes.append(f"{rider.name} is not applied: the month is outside what is known of its period.")
        return False
    lacking = [name for name, day in (("start", rider.start), ("end", rider.end)) if day is None]
    if lacking and temporary and filing.kind != "feed":
        notes.append(
            f"{rider.name} is applied, though the {' and '.join(lacking)} of its period could not be read. "
            "A corrections file can supply the dates."
        )
    return True
