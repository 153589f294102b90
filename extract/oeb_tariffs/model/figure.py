"""One printed figure: what it is, what it multiplies, when it applies and what confirms it."""

import re
from collections.abc import Iterable
from datetime import date
from decimal import Decimal
from typing import Annotated, Literal

from pydantic import ConfigDict, Field

from oeb_tariffs.model.base import Model, Number, Service, Source
from oeb_tariffs.words import in_words, short_month

Basis = Literal[
    "month",
    "account",
    "volume",
    "contract_demand",
    "annual_deficiency",
    "mean_daily_volume",
    "overrun_volume",
    "imbalance",
    "energy",
    "storage_space",
    "storage_deliverability",
    "storage_throughput",
    "occurrence",
    "none",
]
Month = Annotated[int, Field(ge=1, le=12)]

_NOT_READ = re.compile(r"legible|unreadable|could not|lost|missing", re.IGNORECASE)


class Edge(Model):
    """A block boundary: `m3`, plus contract demand times `demand_days`, plus contract demand
    times the days in the billing month times `load_factor`."""

    m3: Number
    demand_days: Number | None = None
    load_factor: Number | None = None

    @property
    def is_fixed(self) -> bool:
        return self.demand_days is None and self.load_factor is None

    def __str__(self) -> str:
        parts = [f"{self.m3:,f}"] if self.m3 or self.is_fixed else []
        if self.demand_days is not None:
            parts.append(f"{self.demand_days} days of demand")
        if self.load_factor is not None:
            parts.append(f"{self.load_factor} of the month's demand")
        return " + ".join(parts)


class Block(Model):
    """The slice of a month's quantity that a price applies to. The last block has no end."""

    number: int
    start: Edge
    end: Edge | None = None

    def __str__(self) -> str:
        if self.end is None:
            return f"over {self.start}" + (" m³" if self.start.is_fixed else "")
        return f"{self.start} to {self.end}" + (" m³" if self.end.is_fixed else "")


class Band(Model):
    """The contract demands (m³ a day) for which a price applies to the whole volume."""

    model_config = ConfigDict(frozen=True)

    start: Number
    end: Number | None = None
    end_included: bool = False

    def holds(self, demand: Decimal) -> bool:
        below_end = self.end is None or demand < self.end or (self.end_included and demand == self.end)
        return demand >= self.start and below_end

    def __str__(self) -> str:
        end = "and up" if self.end is None else f"to {self.end:,f}"
        return f"contract demand {self.start:,f} {end}"


class Reading(Model):
    """The same figure met again: printed elsewhere in the filing, or read by the second reader."""

    kind: Literal["repeat", "second_reading"]
    value: Number
    source: Source


class Confirmation(Model):
    """A check that agrees with a figure, with the arithmetic in words."""

    check: str
    detail: str
    source: Source | None = None


class Correction(Model):
    """A reviewer's change, with what the filing gave."""

    field: str
    original: str | None = None
    value: str
    reason: str


class Figure(Model):
    """A price, factor or threshold. Each block, season, zone and negotiable bound is a figure of its own."""

    id: str = Field(
        "", description="Unique in the tariff, and the same for the same figure in another filing."
    )
    component: str
    name: str | None = Field(None, description="Tells apart figures of one component.")
    value: Number | None = Field(None, description="Absent where the filing prints no number: see `note`.")
    unit: str
    basis: Basis = "none"
    rate_zone: str | None = Field(None, description="Set where narrower than the zone of the sheet.")
    rate_class: str | None = None
    service: Service | None = None
    elevation_zone: int | None = None
    months: tuple[Month, ...] | None = None
    start: date | None = Field(None, description="The first day of a period of the charge's own.")
    end: date | None = Field(None, description="The last day of that period.")
    block: Block | None = None
    band: Band | None = None
    option: str | None = Field(None, description="Applies only under this option of the schedule.")
    bound: Literal["minimum", "maximum"] | None = Field(None, description="A limit of a negotiable charge.")
    credit: bool | None = Field(None, description="Printed as a positive number and paid to the customer.")
    conditional: bool | None = Field(None, description="Billed only when asked for.")
    billed: bool | None = Field(None, description="An `other` charge that goes on bills under its own name.")
    note: str | None = None
    inferred: str | None = Field(None, description="What about the figure was worked out and not read.")
    source: Source = Field(default_factory=Source)
    readings: list[Reading] = Field(default_factory=list)
    confirmed_by: list[Confirmation] = Field(default_factory=list)
    correction: Correction | None = None
    read_as: str | None = Field(None, description="The id that it had before a review.")

    @property
    def is_part(self) -> bool:
        """Whether it only explains a rider's total."""
        return self.component.endswith("_part")

    @property
    def is_illegible(self) -> bool:
        """Whether its value could not be read. A charge that is quoted on request has none to read."""
        return self.value is None and (self.note is None or bool(_NOT_READ.search(self.note)))

    @property
    def is_vouched_for(self) -> bool:
        """Whether a reviewer gave its number. To say what a row means is not to have checked its digits."""
        return self.correction is not None and self.correction.field in ("value", "block_size")

    def runs_between(self, first: date, last: date) -> bool:
        """Whether its own period, if it has one, holds any of these days."""
        return (self.start is None or self.start <= last) and (self.end is None or first <= self.end)

    @property
    def trust(self) -> Literal["corrected", "inferred", "confirmed", "unconfirmed"]:
        """The first of these that is true, findings aside."""
        if self.correction:
            return "corrected"
        if self.inferred:
            return "inferred"
        return "confirmed" if self.confirmed_by else "unconfirmed"

    @property
    def title(self) -> str:
        """The figure in words, without its sheet: 'delivery, Dec-Mar, 0 to 14,000 m³'."""
        parts = [
            self.rate_zone,
            self.rate_class and f"Rate {self.rate_class}",
            self.component,
            self.name,
            self.option,
            self.service,
            self.elevation_zone and f"zone {self.elevation_zone}",
            self.months and month_names(self.months),
            self.band,
            self.block,
            self.bound,
        ]
        return ", ".join(in_words(str(part)) for part in parts if part)


def month_span(first: int, last: int) -> tuple[int, ...]:
    """The months from `first` to `last`, over the new year if need be."""
    return tuple((first - 1 + step) % 12 + 1 for step in range((last - first) % 12 + 1))


def month_runs(months: Iterable[int]) -> list[tuple[int, int]]:
    """Months as (first, last) runs, in the order given."""
    runs: list[tuple[int, int]] = []
    for month in months:
        if runs and month == runs[-1][1] % 12 + 1:
            runs[-1] = (runs[-1][0], month)
        else:
            runs.append((month, month))
    return runs


def month_numbers(months: Iterable[int] | None) -> str:
    """'12-3', or '12,3' for months apart. Empty for all year."""
    return ",".join(str(a) if a == b else f"{a}-{b}" for a, b in month_runs(months or ()))


def month_names(months: Iterable[int]) -> str:
    runs = month_runs(months)
    return " and ".join(short_month(a) if a == b else f"{short_month(a)}-{short_month(b)}" for a, b in runs)
