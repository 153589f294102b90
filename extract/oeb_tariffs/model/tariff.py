"""The tariff: one filing's schedules and riders, with the verdict of the checks."""

from collections.abc import Iterator
from datetime import date
from decimal import Decimal
from typing import Final, Literal

from pydantic import Field, model_validator

from oeb_tariffs.model.base import Model, Number, Source
from oeb_tariffs.model.figure import Correction, Figure
from oeb_tariffs.model.findings import CheckResult, Finding, Note, Reconciliation
from oeb_tariffs.model.migration import migrated
from oeb_tariffs.model.papers import WorkingPapers
from oeb_tariffs.model.review import Review, SignOff
from oeb_tariffs.model.sheet import Rider, RiderKind, Schedule, Sheet

FORMAT_VERSION: Final = 2

Status = Literal["reconciled", "consistent", "failed"]
RateChange = Literal["split", "last_day", "bill_date"]


class Order(Model):
    """Another docket that a filing refers to."""

    docket: str | None = None
    effective: date | None = None


class Filing(Model):
    utility: str | None = None
    layout: str | None = Field(None, description="The family of documents that it was read as.")
    docket: str
    kind: Literal["order", "application", "feed"]
    filed: date | None = Field(None, description="The day an application was filed or an order issued.")
    effective: date | None = None
    implemented: date | None = None
    replaces: Order | None = None
    superseded_by: Order | None = None
    energy_content: Number | None = Field(None, description="MJ per m³.")
    rate_change: RateChange | None = Field(
        None, description="The filing's own rule for a billing period in which the rates change."
    )
    tax_rate: Number | None = Field(None, description="A sales tax that the source states, as a fraction.")
    partial: bool = Field(False, description="Holds only some of the handbook's schedules and riders.")
    missing: list[str] = Field(
        default_factory=list, description="Schedules and riders referred to but absent."
    )
    edited: bool | None = Field(None, description="The JSON was changed by hand after it was extracted.")
    sources: dict[str, Source] = Field(default_factory=dict, description="Where each field is printed.")
    inferred: list[str] = Field(default_factory=list)
    corrections: list[Correction] = Field(default_factory=list)

    @property
    def standing(self) -> str:
        return {"order": "approved", "application": "as filed", "feed": "Board feed"}[self.kind]

    @property
    def caveats(self) -> list[str]:
        """What a user of these rates should know of their standing."""
        as_filed = f"The rates are as filed in {self.docket}: the Board may have approved others."
        return [as_filed] if self.kind == "application" else []

    @property
    def edit_warning(self) -> str | None:
        message = (
            f"The JSON of {self.docket} was edited after it was extracted, and may differ from the filing."
        )
        return f"{message} Extract it again, with a corrections file for any change." if self.edited else None


class DocumentInfo(Model):
    name: str
    sha256: str
    format: Literal["pdf", "text", "feed"]
    pages: int | None = None
    stamps: list[str] = Field(default_factory=list, description="Exhibit stamps from the margins.")


class Witness(Model):
    """An earlier tariff that this one was compared with. Its sheets are kept for the rates in question."""

    docket: str
    kind: Literal["order", "application", "feed"]
    effective: date | None = None
    same_filing: bool | None = Field(None, description="Another copy of this filing: nothing may differ.")
    supply_factor: Number = Field(description="The most that gas supply could have moved since, as a ratio.")
    adjustment_step: Number = Field(description="The most that an adjustment could have moved, in ¢/m³.")
    agreed: int = Field(0, description="Charges that raised no question, on the sheets that are not kept.")
    schedules: list[Schedule] = Field(default_factory=list)
    riders: list[Rider] = Field(default_factory=list)


class Tariff(Model):
    format_version: Literal[2] = FORMAT_VERSION
    status: Status = "failed"
    filing: Filing
    document: DocumentInfo
    findings: list[Finding] = Field(default_factory=list)
    checks: list[CheckResult] = Field(default_factory=list)
    reconciliation: list[Reconciliation] = Field(default_factory=list)
    schedules: list[Schedule] = Field(default_factory=list)
    riders: list[Rider] = Field(default_factory=list)
    one_time_adjustments: list[Rider] = Field(default_factory=list)
    notes: list[Note] = Field(default_factory=list)
    papers: WorkingPapers | None = None
    witnesses: list[Witness] = Field(default_factory=list)
    review: Review | None = None
    checksum: str | None = Field(None, description="Of the figures, dates and status, as last checked.")

    @model_validator(mode="before")
    @classmethod
    def _in_this_format(cls, given: object) -> object:
        return migrated(given) if isinstance(given, dict) else given

    @property
    def all_riders(self) -> list[Rider]:
        """The handbook's riders, then the one-time adjustments."""
        return [*self.riders, *self.one_time_adjustments]

    @property
    def sheets(self) -> list[Sheet]:
        return [*self.schedules, *self.all_riders]

    @property
    def errors(self) -> list[Finding]:
        return [f for f in self.findings if f.severity == "error" and f.accepted is None]

    @property
    def warnings(self) -> list[Finding]:
        return [f for f in self.findings if f.severity == "warning" and f.accepted is None]

    @property
    def doubts(self) -> list[Finding]:
        """The findings, still open, that could change a bill."""
        return [finding for finding in self.findings if finding.is_open_doubt]

    @property
    def sign_off(self) -> SignOff | None:
        """The sign-off, unless a figure has changed since."""
        signed = self.review.sign_off if self.review else None
        return signed if signed and signed.checksum == self.checksum else None

    @property
    def sign_off_remark(self) -> str | None:
        """Who signed it off and when, or that their sign-off has lapsed."""
        signed = self.review.sign_off if self.review else None
        if signed is None:
            return None
        by = f"by {signed.reviewer} on {signed.date}"
        return f"signed off {by}" if self.sign_off else f"sign-off {by} has lapsed"

    def figures(self) -> Iterator[tuple[Sheet, Figure]]:
        return ((sheet, figure) for sheet in self.sheets for figure in sheet.figures)

    def tax_rate_of(self, schedule: Schedule) -> Decimal | None:
        """The sales tax that the source states. A feed's service areas may each have their own."""
        term = schedule.term("sales_tax")
        is_own = self.filing.tax_rate is None or (term is not None and term.correction is not None)
        return schedule.stated_tax_rate if is_own else self.filing.tax_rate

    def rider(self, kind: RiderKind) -> Rider | None:
        return next((rider for rider in self.riders if rider.kind == kind), None)
