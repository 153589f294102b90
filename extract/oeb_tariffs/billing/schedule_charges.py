"""The charges that a schedule puts on every bill."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import date
from decimal import Decimal
from fractions import Fraction

from oeb_tariffs.billing.charges import (
    ON_VOLUME,
    Charge,
    DaysOfUse,
    Tier,
    by_charge,
    charge_of,
    missing,
    names_of,
)
from oeb_tariffs.billing.inputs import Usage
from oeb_tariffs.billing.negotiation import settled
from oeb_tariffs.billing.terms import COMBINED, Terms
from oeb_tariffs.billing.unread import unread
from oeb_tariffs.model import Figure, Finding, Sheet, units
from oeb_tariffs.model.components import RATE_RIDER

STORAGE_BASES = ("storage_space", "storage_deliverability", "storage_throughput")
_REPLACED_BY_SEASONAL_OVERRUN = ("delivery", "load_balancing")
_FIRST = ("customer", "demand", "delivery")
_DISCOUNTS = ("days_use_discount", "days_use_discount_step")
_REGULAR_BASES = ("month", "account", "contract_demand", *ON_VOLUME, *STORAGE_BASES)


def schedule_charges(terms: Terms, usage: Usage, notes: list[str], doubts: list[Finding]) -> list[Charge]:
    figures = [f for f in terms.own_charges if terms.in_season(f) and not terms.is_exempt_from(f)]
    regular = [f for f in figures if _is_due(terms, usage, f) and f.component not in _DISCOUNTS]
    if regular and regular[0].component == RATE_RIDER:
        # Prices that are stated in sentences are read after a schedule's rows.
        regular.sort(key=lambda f: _FIRST.index(f.component) if f.component in _FIRST else len(_FIRST))
    charges = [
        charge
        for group in _latest(terms, by_charge(regular), doubts)
        if (charge := _charge(terms, usage, group, notes))
    ]
    overrun = [figure for figure in figures if figure.component == "seasonal_overrun"]
    discounts = [figure for figure in figures if figure.component in _DISCOUNTS]
    if overrun:
        charges = _with_seasonal_overrun(terms, charges, overrun, notes, doubts)
    if discounts:
        charges += _days_of_use_discount(terms, discounts, notes, doubts)
    if usage.heat_content is not None:
        charges = _at_heat_content(terms, charges, usage.heat_content, notes)
    if terms.account.supply_price is not None:
        charges.append(_marketers_supply(terms.account.supply_price))
    return charges


def of_its_service(terms: Terms, usage: Usage, charge: Charge) -> Charge:
    """Under combined service, a charge on firm or on interruptible gas takes only that gas."""
    kind, interruptible = _kind_of_gas(terms, charge.figure), usage.interruptible_volume or Decimal(0)
    if kind is None:
        return charge
    named = charge if charge.figure.name == kind else replace(charge, label=f"{charge.label}: {kind}")
    return replace(named, less=interruptible) if kind == "firm" else replace(named, cap=interruptible)


def _kind_of_gas(terms: Terms, figure: Figure) -> str | None:
    if terms.option != COMBINED or figure.basis not in ON_VOLUME:
        return None
    return next((kind for kind in ("firm", "interruptible") if kind in (figure.option, figure.name)), None)


def _charge(terms: Terms, usage: Usage, group: list[Figure], notes: list[str]) -> Charge | None:
    first = group[0]
    is_priced = any(name in terms.account.negotiated for name in names_of(first))
    if _kind_of_gas(terms, first) == "interruptible" and usage.interruptible_volume is None:
        if is_priced:
            settled(terms, group, [])
        notes.append("All the gas is billed as firm. Give --interruptible-volume for the part that was not.")
        return None
    charge = charge_of(
        terms, terms.schedule, settled(terms, group, notes), known_quantity(terms, usage, first)
    )
    return of_its_service(terms, usage, charge)


def _latest(terms: Terms, groups: list[list[Figure]], doubts: list[Finding]) -> Iterator[list[Figure]]:
    """Where two periods of one charge overlap, the later price replaces the earlier. Riders add up."""
    alike: dict[object, list[list[Figure]]] = {}
    for group in groups:
        first = group[0]
        adds = first.component in ("other", RATE_RIDER)
        key = id(group) if adds else (first.component, first.name, first.basis, _kind_of_gas(terms, first))
        alike.setdefault(key, []).append(group)
    for rivals in alike.values():
        chosen = max(rivals, key=lambda group: (group[0].start or date.min, group[0].end is not None))
        if len(rivals) > 1 and (chosen[0].end or not chosen[0].start):
            message = (
                f"{terms.schedule.name} has two prices for {chosen[0].title} on these days. The one with the "
                "shorter period is billed, though it may be meant as an addition."
            )
            doubts += unread(terms, chosen, message)
        yield chosen


def _at_heat_content(terms: Terms, charges: list[Charge], content: Decimal, notes: list[str]) -> list[Charge]:
    base = terms.heat_content_base
    if not base or all(charge.figure.component != "gas_supply" for charge in charges):
        notes.append("No charge on this bill is adjusted for heat content.")
        return charges
    notes.append(f"Gas supply is adjusted for heat content, by {content} over {base} MJ/m³.")
    factor = Fraction(content) / Fraction(base)
    return [replace(c, factor=factor) if c.figure.component == "gas_supply" else c for c in charges]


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
    terms: Terms, charges: list[Charge], figures: list[Figure], notes: list[str], doubts: list[Finding]
) -> list[Charge]:
    annual, threshold = terms.account.annual_contract_volume, terms.value("seasonal_overrun_threshold")
    if threshold is None:
        notes.append("Seasonal overrun is left out: the volume at which it starts was not read.")
        doubts += unread(terms, figures, notes[-1])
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
        replace(charge, cap=allowed, has_monthly_limits=True)
        if charge.figure.component in _REPLACED_BY_SEASONAL_OVERRUN
        else charge
        for charge in charges
    ]
    return [*capped, replace(overrun, less=allowed, has_monthly_limits=True)]


def _days_of_use_discount(
    terms: Terms, figures: list[Figure], notes: list[str], doubts: list[Finding]
) -> list[Charge]:
    annual = terms.account.annual_contract_volume
    first, last = terms.value("discount_from_days"), terms.value("discount_to_days")
    if first is None or last is None:
        notes.append("The days-of-use discount is left out: its range of days was not read.")
        doubts += unread(terms, figures, notes[-1])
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
