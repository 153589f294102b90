"""An itemised bill. Amounts are dollars, and their JSON is decimal strings."""

from datetime import date
from decimal import Decimal
from functools import cache
from typing import TypeVar

from pydantic import Field

from oeb_tariffs.arithmetic import exactly
from oeb_tariffs.model import Basis, Doubt, Model, Number, RiderKind, Source, Status
from oeb_tariffs.model.tariff import RateChange

_Result = TypeVar("_Result", bound=Model)
_set = object.__setattr__


@cache
def _all_fields(kind: type[Model]) -> set[str]:
    """Results can share it: pydantic only adds to the set, and it is already full."""
    return set(kind.model_fields)


def unchecked(kind: type[_Result], fields: dict[str, object]) -> _Result:
    """A result from all its fields, in order.

    Validating what we have just made takes a third of a bill's time, and `model_construct` takes longer.
    """
    made = object.__new__(kind)
    _set(made, "__dict__", fields)
    _set(made, "__pydantic_fields_set__", _all_fields(kind))
    _set(made, "__pydantic_extra__", None)
    _set(made, "__pydantic_private__", None)
    return made


class LineBlock(Model):
    """The part of a line that one figure prices."""

    figure: str = Field(description="The figure's id in the tariff.")
    label: str
    quantity: Number
    rate: Number
    unrounded: Number
    source: Source


class Line(Model):
    """One charge. `rate` is in `unit`, negative for a credit, and absent where the blocks' rates differ."""

    label: str
    component: str
    name: str | None = None
    schedule: str = Field(description="The schedule or rider behind the line.")
    rider: RiderKind | None = None
    basis: Basis
    quantity: Number
    rate: Number | None = None
    unit: str
    factor: Number | None = Field(None, description="Multiplies the amount: proration, or heat content.")
    unrounded: Number
    amount: Number
    source: Source = Field(default_factory=Source)
    blocks: list[LineBlock] = Field(default_factory=list)


class BillPart(Model):
    """The days of a split period that have one set of prices."""

    start: date
    end: date
    days: int
    docket: str
    billed_volume: Number | None = None
    lines: list[Line]


class Bill(Model):
    """Where the period is split, each of `lines` is the sum of that charge in the `parts`."""

    docket: str
    status: Status
    rate: str
    title: str | None = None
    rate_zone: str
    service: str
    option: str | None = None
    month: date = Field(description="The first day of the month that holds the period's last day.")
    start: date | None = None
    end: date | None = None
    rate_change: RateChange | None = Field(None, description="The rule used for a change of rates.")
    months: Number | None = Field(None, description="The months of fixed charges, where that is not one.")
    metered_volume: Number | None = None
    elevation_factor: Number | None = None
    billed_volume: Number | None = None
    contract_demand: Number | None = None
    overrun_volume: Number | None = Field(None, description="What the daily volumes took over the contract.")
    closing_imbalance: Number | None = Field(None, description="Delivered and not used, at the period's end.")
    lines: list[Line]
    parts: list[BillPart] = Field(default_factory=list)
    subtotal: Number
    tax_name: str
    tax_rate: Number
    tax: Number
    total: Number
    notes: list[str]
    doubts: list[Doubt] = Field(default_factory=list)

    @property
    @exactly
    def unrounded(self) -> Decimal:
        """The subtotal before any line is rounded."""
        return sum((line.unrounded for line in self.lines), Decimal(0))


class YearLine(Model):
    """One charge, summed over a year's bills."""

    label: str
    component: str
    rider: RiderKind | None = None
    amount: Number


class Year(Model):
    """Twelve monthly bills, and their sums."""

    bills: list[Bill]
    volume: Number
    lines: list[YearLine]
    subtotal: Number
    tax: Number
    total: Number
    notes: list[str]
    doubts: list[Doubt] = Field(default_factory=list)

    @property
    @exactly
    def unrounded(self) -> Decimal:
        return sum((bill.unrounded for bill in self.bills), Decimal(0))
