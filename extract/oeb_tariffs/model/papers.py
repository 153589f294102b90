"""The working papers of a filing: the tables that repeat its rates and do arithmetic with them."""

from typing import Literal

from pydantic import Field

from oeb_tariffs.model.base import Model, Number, Service, Source
from oeb_tariffs.model.figure import Block, Month
from oeb_tariffs.model.findings import Note

Coverage = Literal["distribution", "load_balancing", "gas_supply", "all", "adjusted"]


class PaperCharge(Model):
    """A charge as the papers print it, in the unit of the schedule's own figure."""

    rate: str
    component: str
    heading: str | None = Field(None, description="The service under which it stands, such as `firm`.")
    months: tuple[Month, ...] | None = None
    block: Block | None = None
    bound: Literal["minimum", "maximum"] | None = None
    previous: Number | None = None
    change: Number | None = None
    value: Number | None = None
    source: Source


class RevenueLine(PaperCharge):
    """A line of a detailed revenue calculation."""

    quantity: Number | None = Field(None, description="Bills, or 10³m³.")
    revenue: Number | None = Field(None, description="In $000.")


class RevenueTotal(Model):
    """A total of a detailed revenue calculation, in $000."""

    rate: str
    covers: Coverage
    months: tuple[Month, ...] | None = None
    factor: Number | None = Field(None, description="Takes the class total to its `adjusted` revenue.")
    revenue: Number
    source: Source


class ClassRevenue(Model):
    """A row of the revenue by rate class, in $000."""

    kind: Literal["rate", "subtotal", "other", "total"]
    name: str
    parts: list[Number] = Field(description="The revenue by component, in the order printed.")
    revenue: Number
    source: Source


class CreditRate(Model):
    """A credit in dollars for each m³ of mean daily volume, paid in each of its months."""

    notice_hours: int | None = None
    mean_daily_volume: Number | None = Field(None, description="In 10³m³.")
    months: tuple[Month, ...]
    value: Number
    source: Source


class CreditCalculation(Model):
    """A rate's seasonal or curtailment credits."""

    rate: str
    revenue: Number = Field(description="In $000, negative.")
    credits: list[CreditRate] = Field(default_factory=list)
    source: Source


class AnnualBill(Model):
    """One customer of an annual bill comparison, in dollars. The paper names a rate or a kind of customer."""

    rate: str | None = None
    customers: Literal["residential", "non_residential"] | None = None
    load_factor: Number | None = Field(None, description="In percent.")
    volume: Number
    customer: Number | None = None
    distribution: Number | None = None
    load_balancing: Number | None = Field(None, description="With transportation, less credits.")
    gas_supply: Number | None = None
    total: Number | None = None
    previous_total: Number | None = None
    source: Source


class RiderSummary(Model):
    """A total or a part of the gas cost adjustment. A part holds for every service that pays it."""

    rate: str
    component: str
    service: Service | None = None
    value: Number
    source: Source


class WorkingPapers(Model):
    """Only the tables of this filing's docket are kept."""

    previous_docket: str | None = Field(None, description="The docket of the `previous` rates.")
    rate_changes: list[PaperCharge] = Field(default_factory=list)
    revenue_lines: list[RevenueLine] = Field(default_factory=list)
    revenue_totals: list[RevenueTotal] = Field(default_factory=list)
    class_revenues: list[ClassRevenue] = Field(default_factory=list)
    credits: list[CreditCalculation] = Field(default_factory=list)
    annual_bills: list[AnnualBill] = Field(default_factory=list)
    rider_summaries: list[RiderSummary] = Field(default_factory=list)
    unread: list[Note] = Field(default_factory=list, description="Rows that could not be read.")
