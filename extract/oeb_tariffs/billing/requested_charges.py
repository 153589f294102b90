"""Conditional charges, which a bill has only when they are asked for by name."""

from dataclasses import replace
from decimal import Decimal
from typing import NamedTuple

from oeb_tariffs.billing.charges import (
    ON_VOLUME,
    OWN_VOLUME,
    Charge,
    by_charge,
    charge_of,
    label_of,
    names_of,
)
from oeb_tariffs.billing.inputs import Usage
from oeb_tariffs.billing.negotiation import settled
from oeb_tariffs.billing.pricing import price
from oeb_tariffs.billing.rider_charges import runs
from oeb_tariffs.billing.schedule_charges import STORAGE_BASES
from oeb_tariffs.billing.terms import Terms
from oeb_tariffs.billing.values import PLACES, keyword, to_cent
from oeb_tariffs.errors import BillingError
from oeb_tariffs.model import Figure, Sheet, units
from oeb_tariffs.model.figure import month_names
from oeb_tariffs.words import either, in_words

AUTHORIZED_OVERRUN = "authorized_overrun"
_CAP = "direct_purchase_cap"
_COUNTED = ("month", "account", "occurrence")
_DELIVERED_AS_OVERRUN = (AUTHORIZED_OVERRUN, "unauthorized_overrun", "noncompliance_overrun")


class Offer(NamedTuple):
    """A conditional charge that an account can ask for."""

    name: str
    sheet: Sheet
    figures: list[Figure]

    @property
    def needs_quantity(self) -> bool:
        figure = self.figures[0]
        has_usual = figure.basis in (*_COUNTED, *ON_VOLUME, "contract_demand")
        return not has_usual or (figure.component in OWN_VOLUME and figure.basis not in _COUNTED)

    @property
    def request(self) -> str:
        return f"{self.name}=QUANTITY" if self.needs_quantity else self.name


def offers(terms: Terms) -> list[Offer]:
    """The schedule's own conditional charges, then the riders', each under its shortest distinct name."""
    sheets = [terms.schedule, *terms.tariff.all_riders]
    found: list[Offer] = []
    for sheet in sheets:
        figures = [
            f for f in sheet.charges if f.conditional and can_be_asked_for(f) and f.basis not in STORAGE_BASES
        ]
        figures += _overrun_by_formula(terms) if sheet is terms.schedule else []
        groups = by_charge(terms.select(sheet, figures))
        for group in groups:
            alone = sum(other[0].component == group[0].component for other in groups) == 1
            name = group[0].component if alone else names_of(group[0])[0]
            name = keyword(group[0].name or "") if group[0].component == "other" else name
            namesake = next((offer for offer in found if offer.name == name), None)
            if namesake is None and not _is_other_arrangement(terms, sheet):
                found.append(Offer(name, sheet, group))
            elif namesake and namesake.sheet is sheet and namesake.figures[0].option == group[0].option:
                namesake.figures.extend(group)
    return found


def can_be_asked_for(figure: Figure) -> bool:
    if figure.component == "other":
        return bool(figure.name) and figure.basis != "none" and figure.unit in units.DOLLARS_PER_UNIT
    return figure.component != _CAP


def _overrun_by_formula(terms: Terms) -> list[Figure]:
    """The schedules with daily balancing price authorized overrun at a day's worth of the demand charge."""
    demands = [figure for figure in terms.own_charges if figure.component == "demand"]
    printed = terms.schedule.charges_of(AUTHORIZED_OVERRUN)
    if printed or len(demands) != 1 or demands[0].value is None or not terms.value("maximum_imbalance"):
        return []
    daily = round(demands[0].value * 12 / 365, PLACES)
    overrun = {"component": AUTHORIZED_OVERRUN, "basis": "overrun_volume", "conditional": True}
    return [demands[0].model_copy(update={**overrun, "value": daily})]


def requested_charges(terms: Terms, usage: Usage, notes: list[str]) -> list[Charge]:
    charges = []
    offered = offers(terms) if usage.charges else []
    for name, quantity in usage.charges.items():
        offer = _offer_named(terms, offered, name)
        first = offer.figures[0]
        if quantity is None and offer.needs_quantity:
            raise BillingError(
                f"{label_of(offer.sheet, first)} needs the quantity that it is priced on "
                f"({in_words(first.basis)}): give --charge {offer.request}."
            )
        if figures := [figure for figure in offer.figures if terms.in_season(figure)]:
            figures = _in_shortest_season(offer.sheet, figures, notes)
            fixed = Decimal(1) if quantity is None and first.basis in _COUNTED else quantity
            charge = charge_of(terms, offer.sheet, settled(terms, figures, notes), fixed)
            charges.append(replace(charge, asked_as=name))
        elif any(figure.runs_between(terms.day, terms.day) for figure in offer.figures):
            months = month_names(month for figure in offer.figures for month in figure.months or ())
            notes.append(f"{label_of(offer.sheet, first)} applies in {months} only.")
        else:
            notes.append(f"{label_of(offer.sheet, first)} is not applied: it {runs(first.start, first.end)}.")
    return [*charges, *_above_cap(terms, charges)]


def _above_cap(terms: Terms, charges: list[Charge]) -> list[Charge]:
    """A credit for what direct purchase administration comes to beyond its rider's monthly maximum."""
    capped = [
        c for c in charges if c.figure.component.startswith("direct_purchase") and c.sheet.charges_of(_CAP)
    ]
    if not capped:
        return []
    sheet, cap = capped[0].sheet, capped[0].sheet.charges_of(_CAP)[0]
    due = sum(to_cent(price(charge.figure, charge.fixed or Decimal(0))) for charge in capped)
    excess = due - price(cap, Decimal(1))
    credit = cap.model_copy(update={"value": excess, "credit": True})
    return [charge_of(terms, sheet, [credit], Decimal(1))] if excess > 0 else []


def less_overrun(charges: list[Charge], requested: list[Charge]) -> list[Charge]:
    """Overrun gas is part of the month's volume, and pays its own charge in place of delivery."""
    overruns = [charge for charge in requested if charge.figure.component in _DELIVERED_AS_OVERRUN]
    overrun = sum(
        (charge.fixed for charge in overruns if charge.fixed and "m3" in charge.figure.unit), Decimal(0)
    )
    return [
        replace(charge, less=charge.less + overrun)
        if overrun and charge.figure.component in ("delivery", "days_use_discount")
        else charge
        for charge in charges
    ]


def _in_shortest_season(sheet: Sheet, figures: list[Figure], notes: list[str]) -> list[Figure]:
    """Where printed seasons overlap, the shorter is the exception to the longer."""
    seasons = sorted({figure.months for figure in figures if figure.months}, key=len)
    if len(seasons) < 2 or len(seasons[0]) == len(seasons[1]):
        return figures
    notes.append(
        f"{label_of(sheet, figures[0])} has seasons that overlap in this month. "
        f"The price for {month_names(seasons[0])} is used."
    )
    return [figure for figure in figures if figure.months == seasons[0]]


def _is_other_arrangement(terms: Terms, sheet: Sheet) -> bool:
    """Two riders price direct purchase under the same names: one for buy/sell, one for the other services."""
    other = "transportation_service" if terms.service == "buy_sell" else "buy_sell_service"
    return getattr(sheet, "kind", None) == other


def _offer_named(terms: Terms, offered: list[Offer], name: str) -> Offer:
    found = [offer for offer in offered if offer.name == name]
    found = found or [offer for offer in offered if name in names_of(offer.figures[0])]
    if len(found) > 1:
        raise BillingError(f"--charge {name} could mean {either(offer.name for offer in found)}. Name one.")
    if not found:
        raise BillingError(
            f"{terms.schedule.name} on {terms.service} service has no conditional charge {name!r} in "
            f"{terms.tariff.filing.docket}. --list-charges shows those that it has."
        )
    return found[0]
