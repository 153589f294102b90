"""The charges that a schedule puts on every bill."""

from dataclasses import replace
from decimal import Decimal

from oeb_tariffs.billing.charges import ON_VOLUME, Charge, DaysOfUse, Tier, by_charge, charge_of, missing
from oeb_tariffs.billing.inputs import Usage
from oeb_tariffs.billing.negotiation import settled
from oeb_tariffs.billing.terms import Terms
from oeb_tariffs.model import Figure, Sheet, units

STORAGE_BASES = ("storage_space", "storage_deliverability", "storage_throughput")
_REPLACED_BY_SEASONAL_OVERRUN = ("delivery", "load_balancing")
_DISCOUNTS = ("days_use_discount", "days_use_discount_step")
_REGULAR_BASES = ("month", "account", "contract_demand", *ON_VOLUME, *STORAGE_BASES)


def schedule_charges(terms: Terms, usage: Usage, notes: list[str]) -> list[Charge]:
    schedule = terms.schedule
    figures = [figure for figure in terms.own_charges if terms.in_season(figure)]
    regular = [f for f in figures if _is_due(terms, usage, f) and f.component not in _DISCOUNTS]
    charges = [
        charge_of(terms, schedule, settled(terms, group, notes), known_quantity(terms, usage, group[0]))
        for group in by_charge(regular)
    ]
    overrun = [figure for figure in figures if figure.component == "seasonal_overrun"]
    discounts = [figure for figure in figures if figure.component in _DISCOUNTS]
    if overrun:
        charges = _with_seasonal_overrun(terms, charges, overrun, notes)
    if discounts:
        charges += _days_of_use_discount(terms, discounts, notes)
    if terms.account.supply_price is not None:
        charges.append(_marketers_supply(terms.account.supply_price))
    return charges


def is_regular(figure: Figure) -> bool:
    is_understood = figure.component != "other" or bool(figure.billed)
    return is_understood and not figure.conditional and figure.basis in _REGULAR_BASES


def _is_due(terms: Terms, usage: Usage, figure: Figure) -> bool:
    """On a schedule that delivers gas, contracted storage is an extra, for those who give its quantity."""
    if (
        figure.basis in STORAGE_BASES
        and figure.component != "other"
        and terms.schedule.charges_of("delivery")
    ):
        return storage_quantity(terms, usage, figure.basis) is not None
    return is_regular(figure)


def storage_quantity(terms: Terms, usage: Usage, basis: str) -> Decimal | None:
    quantity: Decimal | None = getattr(usage if basis == "storage_throughput" else terms.account, basis)
    return quantity


def known_quantity(terms: Terms, usage: Usage, figure: Figure) -> Decimal | None:
    """The quantity of a figure's basis. None for volume and contract demand, which the engine supplies."""
    if figure.basis in STORAGE_BASES:
        quantity = storage_quantity(terms, usage, figure.basis)
        if quantity is None:
            raise missing(terms, figure.basis)
        return quantity
    return None if figure.basis in (*ON_VOLUME, "contract_demand") else Decimal(1)


def _with_seasonal_overrun(
    terms: Terms, charges: list[Charge], figures: list[Figure], notes: list[str]
) -> list[Charge]:
    annual, threshold = terms.account.annual_contract_volume, terms.value("seasonal_overrun_threshold")
    if threshold is None:
        notes.append("Seasonal overrun is left out: the volume at which it starts was not read.")
        return charges
    if annual is None:
        notes.append(
            f"Seasonal overrun, due on a month's volume over {threshold}% of the annual contract "
            "volume, is left out. Give --annual-contract-volume."
        )
        return charges
    allowed = annual * threshold / 100
    overrun = charge_of(terms, terms.schedule, figures, None)
    capped = [
        replace(charge, cap=allowed) if charge.figure.component in _REPLACED_BY_SEASONAL_OVERRUN else charge
        for charge in charges
    ]
    return [*capped, replace(overrun, less=allowed)]


def _days_of_use_discount(terms: Terms, figures: list[Figure], notes: list[str]) -> list[Charge]:
    annual = terms.account.annual_contract_volume
    first, last = terms.value("discount_from_days"), terms.value("discount_to_days")
    if first is None or last is None:
        notes.append("The days-of-use discount is left out: its range of days was not read.")
        return []
    if annual is None:
        notes.append("The days-of-use discount is left out. Give --annual-contract-volume.")
        return []
    parts = [charge_of(terms, terms.schedule, group, None) for group in by_charge(figures)]
    last_day = {"days_use_discount": None, "days_use_discount_step": last}
    tiers = tuple(
        Tier(part.figure, days_of_use=DaysOfUse(annual, first, last_day[part.figure.component]))
        for part in parts
    )
    return [replace(parts[0], tiers=tiers)]


def _marketers_supply(price: Decimal) -> Charge:
    figure = Figure(component="gas_supply", value=price, unit=units.CENTS_PER_M3, basis="volume")
    return Charge(Sheet(name="Marketer"), (Tier(figure),), "Gas supply (marketer)")
