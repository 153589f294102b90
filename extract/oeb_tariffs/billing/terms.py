"""Which schedule, zone, service and option an account is billed under, and which figures that selects."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from functools import cached_property

from oeb_tariffs.billing.inputs import Account
from oeb_tariffs.billing.values import last_of_month
from oeb_tariffs.errors import BillingError
from oeb_tariffs.model import Figure, Schedule, Service, Sheet, Tariff, zone_covers, zones_overlap
from oeb_tariffs.model.sheet import is_default_zone
from oeb_tariffs.words import either, listed

SUPPLIED_BY_UTILITY = ("sales", "buy_sell")
# Firm and interruptible service at once. A charge with no price of its own there has those of both.
COMBINED, _IN_COMBINED = "combined", ("firm", "interruptible")
_CARRIED_BY_UTILITY = (*SUPPLIED_BY_UTILITY, "western_t", "transportation")
_PAID_BY = {
    "gas_supply": SUPPLIED_BY_UTILITY,
    "gas_supply_buy_sell": ("buy_sell",),
    "minimum_bill_supply": SUPPLIED_BY_UTILITY,
    "transportation": _CARRIED_BY_UTILITY,
    "transportation_demand": _CARRIED_BY_UTILITY,
    "transportation_dawn": ("dawn_t",),
}
# The column that serves where a rider has none of the service's own.
SHARED_COLUMN: dict[Service, Service] = {
    "buy_sell": "sales",
    "western_t": "transportation",
    "ontario_t": "transportation",
    "dawn_t": "transportation",
    "distribution": "transportation",
}
_ADJUSTS = re.compile(r"\b(above|below)\b", re.IGNORECASE)


@dataclass(frozen=True)
class Terms:
    """`month` sets the season, and `day` which dated charges are in force."""

    tariff: Tariff
    account: Account
    month: date
    day: date
    schedule: Schedule
    rate_zone: str
    service: Service
    option: str | None

    def pays(self, component: str) -> bool:
        """Whether the account's service takes a component from the utility."""
        own_price = self.service == "buy_sell" and self.schedule.charges_of("gas_supply_buy_sell")
        if component == "gas_supply" and own_price:
            return False
        return self.service in _PAID_BY.get(component, (self.service,))

    @property
    def is_interruptible(self) -> bool:
        return self.option == "interruptible" if self.option else self.schedule.interruptible

    @property
    def is_contract(self) -> bool:
        """Whether the schedule holds a customer to a contract demand."""
        signs = ("demand", "min_contract_demand", "demand_overrun", "market_overrun", "unauthorized_overrun")
        return any(figure.component in signs for figure in self.schedule.figures)

    def is_exempt_from(self, figure: Figure) -> bool:
        return figure.component == "federal_carbon" and self.account.carbon_exempt

    def in_season(self, figure: Figure) -> bool:
        """Whether the month is in the figure's season, and the day in its period if it has one."""
        in_months = not figure.months or self.month.month in figure.months
        return in_months and figure.runs_between(self.day, self.day)

    @property
    def last_day(self) -> date:
        return last_of_month(self.month)

    def select(self, sheet: Sheet, figures: Iterable[Figure]) -> list[Figure]:
        """The figures that are for this account, in any month."""
        option = self.option or ("interruptible" if self.is_interruptible else "firm")
        options = (None, option, *(_IN_COMBINED if option == COMBINED else ()))
        chosen = [
            figure
            for figure in figures
            if figure.rate_class in (None, self.schedule.rate)
            and figure.option in options
            and self.pays(figure.component.removesuffix("_adjustment"))
            and zones_overlap(figure.rate_zone or sheet.rate_zone, self.rate_zone)
        ]
        if option == COMBINED:
            own = {figure.component for figure in chosen if figure.option == COMBINED}
            chosen = [figure for figure in chosen if figure.option == COMBINED or figure.component not in own]
        has_own_column = any(figure.service == self.service for figure in chosen)
        column = self.service if has_own_column else SHARED_COLUMN.get(self.service)
        return [figure for figure in chosen if figure.service in (None, column)]

    @cached_property
    def own_charges(self) -> tuple[Figure, ...]:
        """The schedule's charges that are for this account, in any month."""
        return tuple(self.select(self.schedule, self.schedule.charges))

    def require_one_zone(self, figures: Iterable[Figure]) -> None:
        zones = sorted(
            {f.rate_zone for f in figures if not zone_covers(f.rate_zone, self.rate_zone)}, key=str
        )
        if zones:
            raise BillingError(
                f"{self.schedule.name} has prices that differ within {self.rate_zone}. "
                f"Give --rate-zone {either(map(str, zones))}."
            )

    def value(self, component: str) -> Decimal | None:
        """One of the schedule's thresholds or ratios."""
        terms = [term for term in self.schedule.terms if term.component == component]
        return next((term.value for term in self.select(self.schedule, terms)), None)

    @cached_property
    def most_annual_volume(self) -> Decimal | None:
        return self.value("max_annual_volume")

    @property
    def heat_content_base(self) -> Decimal | None:
        """The MJ per m³ above or below which the schedule adjusts gas supply. Others only assume one."""
        term = self.schedule.term("energy_content")
        return term.value if term and _ADJUSTS.search(term.source.label) else None

    @property
    def energy_content(self) -> Decimal | None:
        """MJ per m³: the schedule's own, or else the filing's."""
        return self.value("energy_content") or self.tariff.filing.energy_content


def terms_of(tariff: Tariff, account: Account, month: date, day: date | None = None) -> Terms:
    schedule = _schedule(tariff, account)
    narrower = account.rate_zone if zone_covers(schedule.rate_zone, account.rate_zone) else None
    zone = narrower or schedule.rate_zone
    service, option = _service(schedule, account), _option(schedule, account)
    return Terms(tariff, account, month, day or month, schedule, zone, service, option)


def schedules_in(tariff: Tariff, rate_zone: str | None) -> list[Schedule]:
    zones = {schedule.rate_zone for schedule in tariff.schedules}
    if rate_zone is not None and rate_zone not in zones:
        zones |= {figure.rate_zone for _, figure in tariff.figures() if figure.rate_zone}
        if not any(zone == rate_zone or zone.rpartition("_")[0] == rate_zone for zone in zones):
            raise BillingError(
                f"{tariff.filing.docket} has no rate zone {rate_zone!r}. "
                f"Give --rate-zone {either(sorted(zones))}."
            )
    return [schedule for schedule in tariff.schedules if zones_overlap(schedule.rate_zone, rate_zone)]


def _schedule(tariff: Tariff, account: Account) -> Schedule:
    offered = schedules_in(tariff, account.rate_zone)
    found = [schedule for schedule in offered if schedule.answers_to(account.rate)]
    found = [schedule for schedule in found if is_default_zone(schedule.rate_zone)] or found
    docket = tariff.filing.docket
    if not found:
        where = f" in {account.rate_zone}" if account.rate_zone else ""
        partial = ", a partial filing," if tariff.filing.partial else ""
        raise BillingError(
            f"{docket}{partial} has no Rate {account.rate}{where}. "
            f"Its rates{where} are: {listed(schedule.rate for schedule in offered)}."
        )
    if len(found) > 1:
        raise BillingError(
            f"{docket} has a Rate {account.rate} in more than one zone. "
            f"Give --rate-zone {either(schedule.rate_zone for schedule in found)}."
        )
    if not found[0].familiar and not any(figure.billed for figure in found[0].charges):
        raise BillingError(
            f"{found[0].name} of {docket} cannot be billed: its rows were not understood. "
            "`oeb-tariffs show` lists its figures."
        )
    return found[0]


def _service(schedule: Schedule, account: Account) -> Service:
    offered: list[Service] = [*schedule.services] or ["sales"]
    asked = next((service for service in offered if service == account.service), None)
    if account.service is not None and asked is None:
        raise BillingError(
            f"{schedule.name} offers no {account.service} service. Give --service {either(offered)}."
        )
    if account.supply_price is None:
        return asked or offered[0]
    direct = [service for service in offered if service not in SUPPLIED_BY_UTILITY]
    if not direct or account.service in SUPPLIED_BY_UTILITY:
        remedy = (
            f"Give --service {either(direct)}" if direct else f"{schedule.name} has no other service here"
        )
        raise BillingError(
            f"--supply-price is for gas bought from a marketer, but on {account.service or offered[0]} "
            f"service the utility supplies it. {remedy}."
        )
    return asked or direct[0]


def _option(schedule: Schedule, account: Account) -> str | None:
    if account.option is None:
        return next(iter(schedule.options), None)
    if account.option not in schedule.options:
        remedy = f"Give --option {either(schedule.options)}" if schedule.options else "Leave --option out"
        raise BillingError(f"{schedule.name} has no option {account.option!r}. {remedy}.")
    return account.option
