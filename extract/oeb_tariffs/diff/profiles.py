"""Whose year is billed: a typical home, or the user's own profile."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal

from oeb_tariffs.arithmetic import exactly
from oeb_tariffs.billing import Account, Year, bill_year, typical_volumes
from oeb_tariffs.billing.negotiation import AT_CEILING
from oeb_tariffs.billing.year import MONTHS, twelve
from oeb_tariffs.errors import BillingError
from oeb_tariffs.model import Schedule, Tariff, zones_overlap

Quantity = Decimal | int | str


@dataclass(frozen=True)
class Profile:
    """A year's use in m³: `volumes` from January to December, or an `annual_volume` spread as a home's is.

    With neither, it is the Board's typical home.
    """

    annual_volume: Quantity | None = None
    volumes: Sequence[Quantity] | None = None
    service: str | None = None
    contract_demand: Quantity | None = None
    option: str | None = None
    negotiated: Mapping[str, Quantity] = field(default_factory=dict)

    def __post_init__(self) -> None:
        if self.volumes is not None and self.annual_volume is not None:
            raise BillingError("Give --annual-volume or --volumes, not both.")
        if self.volumes is not None and len(self.volumes) != MONTHS:
            raise BillingError(
                f"--volumes needs {MONTHS} volumes, January to December, and {len(self.volumes)} were given."
            )

    @property
    def has_volume(self) -> bool:
        return self.annual_volume is not None or self.volumes is not None

    @property
    def description(self) -> str:
        if self.volumes is not None:
            return "your monthly volumes"
        return "spread as in a typical home" if self.has_volume else "the Board's typical home"

    @exactly
    def year(
        self, tariff: Tariff, rate: str, rate_zone: str, *, riders: bool = True, undated: date | None = None
    ) -> Year:
        """The twelve bills from the day the tariff takes effect, so that its riders run their course."""
        start = tariff.filing.effective or undated
        if start is None:
            raise BillingError(
                f"The date on which {tariff.filing.docket} takes effect is unknown. "
                "A corrections file can supply it."
            )
        volumes = list(self.volumes or typical_volumes(self.annual_volume, rate_zone=rate_zone))
        account = Account(
            rate=rate,
            rate_zone=rate_zone,
            service=self.service,
            option=self.option,
            contract_demand=self.contract_demand,
            annual_contract_volume=sum(twelve(volumes)),
            negotiated=self.negotiated,
        )
        first = start.month - 1
        return bill_year(tariff, account, volumes[first:] + volumes[:first], start, riders=riders)


def assumptions(year: Year) -> Iterator[str]:
    """What a year's amount rests on, beyond the volumes given."""
    components = {line.component for line in year.lines if line.amount}
    if components & {"seasonal_overrun", "days_use_discount"}:
        yield "The year's volume stands as the annual contract volume."
    if "minimum_bill" in components:
        yield "The year falls short of the rate's least minimum annual volume, and pays for that."
    yield from (note for note in year.notes if AT_CEILING in note)


def is_home_rate(tariff: Tariff, schedule: Schedule) -> bool:
    """The residential rate of its zone, or where there is none, the smallest general service."""
    zone = [s for s in tariff.schedules if zones_overlap(s.rate_zone, schedule.rate_zone)]
    if any(s.customers == "residential" for s in zone):
        return schedule.customers == "residential"
    general = [s for s in zone if _is_general_service(s)]
    return bool(general) and min(general, key=_customer_charge).rate == schedule.rate


def _is_general_service(schedule: Schedule) -> bool:
    by_contract = any(f.basis == "contract_demand" or f.band or f.bound for f in schedule.charges)
    supplied = bool(schedule.charges_of("gas_supply") and schedule.charges_of("customer"))
    return supplied and schedule.customers is None and not (by_contract or schedule.interruptible)


def _customer_charge(schedule: Schedule) -> Decimal:
    return schedule.charges_of("customer")[0].value or Decimal(0)


def price_zones(schedule: Schedule, rate_zone: str) -> list[str]:
    """The zones in which the schedule gives different bills."""
    within = (
        f.rate_zone for f in schedule.charges if f.rate_zone and f.rate_zone.startswith(f"{rate_zone}_")
    )
    return list(dict.fromkeys(within)) or [rate_zone]
