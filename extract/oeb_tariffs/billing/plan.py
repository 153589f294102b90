"""All of a bill, at one day's prices, that does not depend on its volume or contract demand."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from functools import cached_property

from oeb_tariffs.billing.charges import Charge, missing
from oeb_tariffs.billing.doubts import open_doubts
from oeb_tariffs.billing.inputs import Account, Usage
from oeb_tariffs.billing.negotiation import refuse_unknown_prices
from oeb_tariffs.billing.notes import omissions, tariff_notes
from oeb_tariffs.billing.requested_charges import less_overrun, requested_charges
from oeb_tariffs.billing.rider_charges import elevation_factor, rider_charges
from oeb_tariffs.billing.schedule_charges import schedule_charges
from oeb_tariffs.billing.tax import EXEMPT, Tax, tax_in
from oeb_tariffs.billing.terms import COMBINED, Terms, terms_of
from oeb_tariffs.billing.unread import unread
from oeb_tariffs.billing.values import trimmed
from oeb_tariffs.errors import BillingError
from oeb_tariffs.model import Finding, Tariff
from oeb_tariffs.model.components import CARBON
from oeb_tariffs.words import either, month_name

MONTHLY_MINIMUM = "monthly_minimum"
MONTHLY_MINIMUM_LABEL = "Up to the monthly minimum"


@dataclass(frozen=True)
class Plan:
    terms: Terms
    charges: list[Charge]
    elevation_factor: Decimal | None
    tax: Tax
    notes: list[str]
    doubts: list[Finding]

    @cached_property
    def needs_demand(self) -> bool:
        return any(charge.needs_demand for charge in self.charges)

    @cached_property
    def needs_volume(self) -> bool:
        return any(charge.on_volume for charge in self.charges)

    @cached_property
    def prices(self) -> list[object]:
        """Equal for two plans that come to the same amounts on any usage."""
        return [
            (c.label, c.fixed, c.less, c.cap, [(t.price, t.start, t.end, t.figure.band) for t in c.tiers])
            for c in self.charges
        ]

    @cached_property
    def banded(self) -> list[Charge]:
        return [charge for charge in self.charges if any(tier.figure.band for tier in charge.tiers)]

    @cached_property
    def _set_apart(self) -> Decimal:
        """The part of the volume that is not ordinary delivery."""
        deliveries = (
            c for c in self.charges if c.figure.component == "delivery" and not c.has_monthly_limits
        )
        return max((charge.less for charge in deliveries), default=Decimal(0))

    @cached_property
    def above_minimum(self) -> list[int]:
        """The charges that may not sum below zero, where the schedule has a minimum monthly bill.

        They are the schedule's own, less those that make up the minimum. Riders are outside it, or the
        minimum would take back their refunds.
        """
        schedule = self.terms.schedule
        return [
            index
            for index, charge in enumerate(self.charges)
            if schedule.monthly_minimum
            and charge.sheet is schedule
            and charge.rider is None
            and charge.figure.basis not in schedule.monthly_minimum
        ]

    def require(self, *, volume: bool, demand: bool) -> None:
        """Refuse a bill that lacks a quantity on which it is priced."""
        if not volume and self.needs_volume:
            raise missing(self.terms, "volume")
        if not demand and self.needs_demand:
            raise missing(self.terms, "contract_demand")

    def require_volume(self, least: Decimal) -> None:
        if self._set_apart and self._set_apart > least:
            kind = "Interruptible" if self.terms.option == COMBINED else "Overrun"
            raise BillingError(
                f"{kind} gas is part of the month's volume, but {self._set_apart:,f} m³ is more than "
                f"{least:,f} m³. Include it in --volume."
            )

    def require_band(self, demand: Decimal) -> None:
        for charge in self.banded:
            bands = [tier.figure.band for tier in charge.tiers if tier.figure.band]
            if not any(band.holds(demand) for band in bands):
                raise BillingError(
                    f"{charge.sheet.name} has no price for a contract demand of {demand:,f} m³ a day, "
                    f"only for {either(map(str, bands))}. Check --contract-demand."
                )


def make_plan(
    tariff: Tariff, account: Account, usage: Usage, *, riders: bool = True, day: date | None = None
) -> Plan:
    """In the season of the usage's month, with the charges in force on its first day or on `day`."""
    terms = terms_of(tariff, account, usage.month, day)
    refuse_unknown_prices(terms)
    notes, doubts = list(tariff_notes(terms)), list[Finding]()
    regular = schedule_charges(terms, usage, notes, doubts)
    if not regular:
        raise BillingError(
            f"{terms.schedule.name} has no charge that applies to this service "
            f"in {month_name(usage.month.month)}. `oeb-tariffs show` lists what was read of it."
        )
    from_riders = rider_charges(terms, usage, notes, doubts) if riders else []
    regular = [c for c in regular if riders or not (c.rider or c.figure.component in CARBON)]
    regular = [charge for charge in regular if not _is_in_a_rider(terms, charge, from_riders, doubts)]
    requested = requested_charges(terms, usage, notes)
    charges = [*less_overrun(regular, requested), *from_riders, *requested]
    notes += omissions(terms, usage, charges, doubts)
    if not riders:
        notes.append("Riders are left out, as asked.")
    tax = _tax(terms, notes)
    return Plan(terms, charges, elevation_factor(terms), tax, notes, open_doubts(terms, charges) + doubts)


def _is_in_a_rider(terms: Terms, charge: Charge, from_riders: list[Charge], doubts: list[Finding]) -> bool:
    """A schedule may repeat its carbon rider's price, and the charge is then due once."""
    component = charge.figure.component
    twin = next((each for each in from_riders if each.figure.component == component), None)
    if twin is None or component not in CARBON:
        return False
    if twin.tiers[0].price != charge.tiers[0].price:
        message = f"{charge.label} has one price on {charge.sheet.name}, and another on {twin.sheet.name}."
        doubts += unread(terms, [twin.figure], f"{message} The rider's is billed.")
    return True


def _tax(terms: Terms, notes: list[str]) -> Tax:
    if terms.account.tax_exempt:
        return EXEMPT
    usual, tax = tax_in(terms.month), tax_in(terms.month, terms.tariff.tax_rate_of(terms.schedule))
    if tax != usual:
        stated, expected = (f"{trimmed(each.rate * 100):f}%" for each in (tax, usual))
        docket = terms.tariff.filing.docket
        notes.append(f"Tax is the {stated} that {docket} states, and not {usual.name} of {expected}.")
    return tax
