"""The sheets of a handbook: rate schedules and riders."""

from datetime import date
from decimal import Decimal
from typing import Literal

from pydantic import Field

from oeb_tariffs.arithmetic import EXACT
from oeb_tariffs.model.base import Model, Service, Source
from oeb_tariffs.model.figure import Correction, Figure

HIGHEST_TAX_PERCENT = 30
# Enbridge serves nearly all of Ontario, so its rate is meant where another distributor's has the number.
DEFAULT_ZONES = ("egd", "union")

RiderKind = Literal[
    "transportation_service",
    "buy_sell_service",
    "gas_cost_adjustment",
    "revenue_adjustment",
    "deferral_clearance",
    "periodic_contribution",
    "elevation_factors",
    "service_charges",
    "balancing_service",
    "expansion_surcharge",
    "carbon_charges",
    "one_time_adjustment",
    "gas_supply",
    "other",
]


class Footer(Model):
    """What a page's footer box, or a sheet's effective-date sentence, says of the order."""

    kind: Literal["footer", "sentence"] = "footer"
    effective: date | None = None
    implemented: date | None = None
    docket: str | None = None
    replaces_effective: date | None = None
    source: Source


class Sheet(Model):
    name: str = Field(description="'Rate 1', 'Rider C' or 'One-time adjustment'.")
    title: str | None = None
    rate_zone: str | None = None
    charges: list[Figure] = Field(default_factory=list)
    terms: list[Figure] = Field(default_factory=list, description="Thresholds and ratios: not prices.")
    footers: list[Footer] = Field(default_factory=list)
    inferred: list[str] = Field(default_factory=list, description="What was worked out and not read.")
    source: Source = Field(default_factory=Source)
    wording: str | None = Field(None, description="A fingerprint of each sentence, with spaces between.")

    @property
    def key(self) -> str:
        """'egd/Rate 1': a name alone can stand in two zones."""
        return f"{self.rate_zone}/{self.name}" if self.rate_zone else self.name

    @property
    def figures(self) -> list[Figure]:
        return [*self.charges, *self.terms]

    def charges_of(self, component: str) -> list[Figure]:
        return [charge for charge in self.charges if charge.component == component]

    def term(self, component: str) -> Figure | None:
        return next((term for term in self.terms if term.component == component), None)


class Schedule(Sheet):
    rate: str = Field(description="'1', '01', 'M1': unique only within a rate zone.")
    alias: str | None = Field(None, description="The number that its source gives it, if that is another.")
    rate_zone: str
    familiar: bool = Field(True, description="False if its rows were not understood: all are `other`.")
    customers: Literal["residential", "non_residential", "container", "distributor"] | None = None
    interruptible: bool = False
    services: list[Service] = Field(default_factory=list)
    options: list[str] = Field(
        default_factory=list, description="Alternative services; the first is the default."
    )
    riders: list[str] = Field(
        default_factory=list, description="The letters of the riders that the sheet names."
    )
    negotiable: list[str] = Field(
        default_factory=list, description="Components whose printed price a contract may replace."
    )
    monthly_minimum: list[str] = Field(
        default_factory=list, description="The bases whose charges make up the minimum monthly bill."
    )

    def answers_to(self, rate: str) -> bool:
        """Whether it is the one meant by a rate number in capitals."""
        return rate in (self.rate.upper(), self.alias)

    @property
    def stated_tax_rate(self) -> Decimal | None:
        """The sales tax that the sheet gives, as a fraction, if it could be one."""
        term = self.term("sales_tax")
        if term is None or term.value is None or not 0 <= term.value <= HIGHEST_TAX_PERCENT:
            return None
        return EXACT.divide(term.value, 100).normalize(EXACT)


class Rider(Sheet):
    letter: str | None = None
    kind: RiderKind
    start: date | None = None
    end: date | None = None
    empty: bool = Field(False, description="The filing has the rider, with no figure on it.")
    exempt: list[str] = Field(
        default_factory=list, description="Rates given only dashes where others have figures: 'egd/6'."
    )
    corrections: list[Correction] = Field(default_factory=list)

    @property
    def is_conditional(self) -> bool:
        """Whether it is on a bill only when asked for."""
        return bool(self.charges) and all(charge.conditional for charge in self.charges)

    @property
    def services(self) -> list[Service]:
        return list(dict.fromkeys(charge.service for charge in self.charges if charge.service))


def zone_covers(wide: str | None, narrow: str | None) -> bool:
    """Whether `narrow` lies in `wide`: union_north covers union_north_west, and no zone covers all."""
    return wide is None or narrow == wide or (narrow or "").startswith(f"{wide}_")


def zones_overlap(one: str | None, other: str | None) -> bool:
    return zone_covers(one, other) or zone_covers(other, one)


def is_default_zone(rate_zone: str | None) -> bool:
    return any(zone_covers(zone, rate_zone) for zone in DEFAULT_ZONES)
