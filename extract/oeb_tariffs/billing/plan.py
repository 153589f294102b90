"""Everything about a month's bill that does not depend on its volume or contract demand."""

import calendar
from dataclasses import dataclass
from decimal import Decimal

from oeb_tariffs.billing.charges import Charge, missing
from oeb_tariffs.billing.doubts import open_doubts
from oeb_tariffs.billing.inputs import Account, Usage
from oeb_tariffs.billing.negotiation import refuse_unknown_prices
from oeb_tariffs.billing.notes import omissions, tariff_notes
from oeb_tariffs.billing.requested_charges import less_overrun, requested_charges
from oeb_tariffs.billing.rider_charges import elevation_factor, rider_charges
from oeb_tariffs.billing.schedule_charges import schedule_charges
from oeb_tariffs.billing.tax import EXEMPT, Tax, tax_in
from oeb_tariffs.billing.terms import Terms, terms_of
from oeb_tariffs.errors import BillingError
from oeb_tariffs.model import Finding, Tariff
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

    @property
    def days_in_month(self) -> int:
        return calendar.monthrange(self.terms.month.year, self.terms.month.month)[1]

    @property
    def needs_demand(self) -> bool:
        return any(charge.needs_demand for charge in self.charges)

    @property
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
            and charge.figure.basis not in schedule.monthly_minimum
        ]

    def require(self, *, volume: bool, demand: bool) -> None:
        """Refuse a bill that lacks a quantity on which it is priced."""
        if not volume and any(charge.on_volume for charge in self.charges):
            raise missing(self.terms, "volume")
        if not demand and self.needs_demand:
            raise missing(self.terms, "contract_demand")

    def require_volume(self, least: Decimal) -> None:
        overrun = max(
            (charge.less for charge in self.charges if charge.figure.component == "delivery"), default=0
        )
        if overrun > least:
            raise BillingError(
                f"Overrun gas is part of the month's volume, but {overrun:,f} m³ is more than {least:,f} m³. "
                "Include it in --volume."
            )

    def require_band(self, demand: Decimal) -> None:
        for charge in self.charges:
            bands = [tier.figure.band for tier in charge.tiers if tier.figure.band]
            if bands and not any(band.holds(demand) for band in bands):
                raise BillingError(
                    f"{charge.sheet.name} has no price for a contract demand of {demand:,f} m³ a day, "
                    f"only for {either(map(str, bands))}. Check --contract-demand."
                )


def make_plan(tariff: Tariff, account: Account, usage: Usage, *, riders: bool = True) -> Plan:
    terms = terms_of(tariff, account, usage.month)
    refuse_unknown_prices(terms)
    notes = list(tariff_notes(terms))
    regular = schedule_charges(terms, usage, notes)
    if not regular:
        raise BillingError(
            f"{terms.schedule.name} has no charge that applies to this service "
            f"in {month_name(usage.month.month)}. "
            "`oeb-tariffs show` lists what was read of it."
        )
    from_riders = rider_charges(terms, usage, notes) if riders else []
    requested = requested_charges(terms, usage, notes)
    charges = [*less_overrun(regular, requested), *from_riders, *requested]
    notes += omissions(terms, usage, charges)
    if not riders:
        notes.append("Riders are left out, as asked.")
    tax = EXEMPT if account.tax_exempt else tax_in(usage.month)
    return Plan(terms, charges, elevation_factor(terms), tax, notes, open_doubts(terms, charges))
