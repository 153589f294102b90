"""The rates that a year's usage is eligible for, cheapest first."""

import re
from collections.abc import Iterator, Sequence
from datetime import date
from decimal import Decimal

from pydantic import Field

from oeb_tariffs.arithmetic import exactly
from oeb_tariffs.billing.eligibility import unmet_conditions
from oeb_tariffs.billing.engine import UNUSED_DEMAND_NOTE
from oeb_tariffs.billing.inputs import Account
from oeb_tariffs.billing.lookup import Lookup, tariff_for
from oeb_tariffs.billing.result import Year
from oeb_tariffs.billing.terms import Terms, schedules_in, terms_of
from oeb_tariffs.billing.values import keyword, month_of
from oeb_tariffs.billing.year import bill_year, twelve
from oeb_tariffs.errors import BillingError
from oeb_tariffs.model import Doubt, Model, Number, Schedule, Tariff
from oeb_tariffs.words import either, listed

_CUSTOMERS = {
    "residential": "homes",
    "non_residential": "non-residential use",
    "container": "resale in containers",
    "distributor": "other distributors",
}
_END_USERS = ("residential", "non_residential")
_FOR_ONE_RATE = re.compile("--(negotiated|charge|minimum-annual-volume|storage)")
_LASTING_OPTIONS = ("firm", "interruptible")


class Ranked(Model):
    rate: str
    option: str | None = None
    conditions: list[str]
    extra: Number = Decimal(0)
    year: Year


class Excluded(Model):
    rate: str
    option: str | None = None
    reason: str


class Comparison(Model):
    """`extra` is how much more a rate's year costs than the cheapest.

    `doubts` has each doubt of the ranked years once, with the most that it puts at stake on one rate.
    """

    ranked: list[Ranked]
    excluded: list[Excluded]
    notes: list[str]
    doubts: list[Doubt] = Field(default_factory=list)


@exactly
def compare_rates(
    tariffs: Tariff | Lookup,
    site: Account,
    volumes: Sequence[Decimal | int | str],
    start: date | str,
    *,
    customer: str | None = None,
    firm_only: bool = False,
    riders: bool = True,
) -> Comparison:
    """Rank the rates of a site's zone, whatever its own rate, under the tariff of the year's first month.

    With no `customer`, rates for homes and for businesses are both ranked, and marked as such.
    """
    annual, first, kinds = sum(twelve(volumes), Decimal(0)), month_of(start), _customer_kinds(customer)
    contracted = site.annual_contract_volume or annual
    site = site.model_copy(update={"rate": "", "annual_contract_volume": contracted})
    tariff, notes = tariff_for(tariffs, first, site)
    ranked, excluded = [], []
    for schedule, option in _candidates(tariff, site):
        account = site.model_copy(update={"rate": schedule.rate.upper(), "option": option})
        try:
            terms = terms_of(tariff, account, first)
            if reason := next(_obstacles(terms, annual, kinds, firm_only), None):
                raise BillingError(f"{schedule.name} {reason}.")
            year = bill_year(tariff, account, volumes, first, riders=riders)
            ranked.append(
                Ranked(rate=schedule.rate, option=option, conditions=list(_conditions(terms)), year=year)
            )
        except BillingError as refusal:
            reason = str(refusal) if schedule.name in str(refusal) else f"{schedule.name}: {refusal}"
            excluded.append(Excluded(rate=schedule.rate, option=option, reason=reason))
    ranked.sort(key=lambda entry: entry.year.total)
    for entry in ranked:
        entry.extra = entry.year.total - ranked[0].year.total
    notes = list(dict.fromkeys([*notes, *_notes(ranked)]))
    if any(_FOR_ONE_RATE.search(text) for text in [*notes, *(entry.reason for entry in excluded)]):
        notes.append(
            "Options for one rate's contract, such as --negotiated, are those of `oeb-tariffs bill`."
        )
    return Comparison(ranked=ranked, excluded=excluded, notes=notes, doubts=list(_doubts(ranked)))


def _doubts(ranked: list[Ranked]) -> Iterator[Doubt]:
    held: dict[tuple[str, str], list[tuple[str, Decimal | None]]] = {}
    for entry in ranked:
        for doubt in entry.year.doubts:
            held.setdefault((doubt.finding, doubt.message), []).append((entry.rate, doubt.amount))
    for (finding, message), on in held.items():
        rates = "" if len(on) == len(ranked) else f"Rate {listed(rate for rate, _ in on)}: "
        amounts = [amount for _, amount in on if amount is not None]
        yield Doubt(
            finding=finding, message=rates + message, amount=max(amounts) if len(amounts) == len(on) else None
        )


def _notes(ranked: list[Ranked]) -> Iterator[str]:
    """Each note once, with its rates where it is not on them all."""
    for note in dict.fromkeys(note for entry in ranked for note in entry.year.notes):
        if note == UNUSED_DEMAND_NOTE:
            continue
        held = [entry.rate for entry in ranked if note in entry.year.notes]
        yield note if len(held) == len(ranked) else f"Rate {listed(held)}: {note}"


def _customer_kinds(customer: str | None) -> Sequence[str]:
    if customer is not None and keyword(customer) not in _CUSTOMERS:
        raise BillingError(f"--customer must be {either(_CUSTOMERS)}, not {customer!r}.")
    return _END_USERS if customer is None else [keyword(customer)]


def _candidates(tariff: Tariff, site: Account) -> Iterator[tuple[Schedule, str | None]]:
    schedules = schedules_in(tariff, site.rate_zone)
    if len({schedule.rate_zone for schedule in schedules}) > 1:
        raise BillingError(
            f"{tariff.filing.docket} has several rate zones, and a site is in only one. "
            f"Give --rate-zone {either(schedule.rate_zone for schedule in schedules)}."
        )
    for schedule in schedules:
        options: list[str | None] = [option for option in schedule.options if option in _LASTING_OPTIONS]
        yield from ((schedule, option) for option in (options if len(options) > 1 else [None]))


def _obstacles(terms: Terms, annual: Decimal, kinds: Sequence[str], firm_only: bool) -> Iterator[str]:
    schedule, demand = terms.schedule, terms.account.contract_demand
    if terms.account.service is None and terms.account.supply_price is None and terms.service != "sales":
        yield "offers no sales service"
    if not schedule.charges_of("customer") and not schedule.charges_of("delivery"):
        yield "does not deliver gas to a site"
    if schedule.customers and schedule.customers not in kinds:
        yield f"is for {_CUSTOMERS[schedule.customers]}"
    if firm_only and terms.is_interruptible:
        yield "is interruptible" + (" under one of its options" if terms.option else "")
    yield from (f"is for {condition}" for condition in unmet_conditions(terms, demand, annual))
    if demand is None and (terms.value("min_contract_demand") or terms.value("min_demand_days")):
        yield "depends on contract demand: give --contract-demand in m³ a day"


def _conditions(terms: Terms) -> Iterator[str]:
    """What the customer must be or accept, which volumes cannot show."""
    if terms.schedule.customers:
        yield f"for {_CUSTOMERS[terms.schedule.customers]}"
    if terms.is_interruptible:
        yield "interruptible"
    if terms.schedule.charges_of("seasonal_overrun"):
        yield "seasonal"
