"""The charges that riders put on a bill, and the elevation factor."""

from decimal import Decimal

from oeb_tariffs.billing.charges import Charge, by_charge, charge_of
from oeb_tariffs.billing.inputs import Usage
from oeb_tariffs.billing.schedule_charges import STORAGE_BASES, is_regular, known_quantity, storage_quantity
from oeb_tariffs.billing.terms import Terms
from oeb_tariffs.errors import BillingError
from oeb_tariffs.model import Figure, Rider

_TEMPORARY = ("gas_cost_adjustment", "revenue_adjustment", "deferral_clearance")


def rider_charges(terms: Terms, usage: Usage, notes: list[str]) -> list[Charge]:
    charges = []
    for rider in terms.tariff.riders:
        figures = [figure for figure in terms.select(rider, rider.charges) if _is_billed(terms, figure)]
        if not figures or not _in_period(terms, rider, notes):
            continue
        for group in by_charge(figures):
            if group[0].value is None:
                notes.append(f"{rider.name} is left out for {group[0].title}: its price was not read.")
            elif _has_storage_for(terms, usage, group[0]):
                charges.append(charge_of(terms, rider, group, known_quantity(terms, usage, group[0])))
            else:
                notes.append(f"{rider.name} is left out for {group[0].title}: it is for storage service.")
    return charges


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
    exempt = figure.component == "federal_carbon" and terms.account.carbon_exempt
    wanted = is_regular(figure) and terms.in_season(figure)
    return wanted and figure.value != 0 and not exempt and not figure.is_part


def _has_storage_for(terms: Terms, usage: Usage, figure: Figure) -> bool:
    return figure.basis not in STORAGE_BASES or storage_quantity(terms, usage, figure.basis) is not None


def _in_period(terms: Terms, rider: Rider, notes: list[str]) -> bool:
    """Whether a rider runs in the month. One with unread dates runs from the day its tariff takes effect."""
    filing, temporary = terms.tariff.filing, rider.kind in _TEMPORARY
    start = rider.start or (filing.effective if temporary else None)
    if (start and terms.month < start.replace(day=1)) or (rider.end and terms.month > rider.end):
        if rider.start and rider.end:
            notes.append(f"{rider.name} is not applied: it runs from {rider.start} to {rider.end}.")
        else:
            notes.append(f"{rider.name} is not applied: the month is outside what is known of its period.")
        return False
    unread = [name for name, day in (("start", rider.start), ("end", rider.end)) if day is None]
    if unread and temporary and filing.kind != "feed":
        notes.append(
            f"{rider.name} is applied, though the {' and '.join(unread)} of its period could not be read. "
            "A corrections file can supply the dates."
        )
    return True
