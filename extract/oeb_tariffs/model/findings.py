"""What the parser and the checks have to say about a filing."""

from datetime import date
from typing import Literal

from pydantic import Field

from oeb_tariffs.model.base import Model, Number, Service, Source
from oeb_tariffs.model.figure import Figure, Month

Severity = Literal["error", "warning"]


class Scope(Model):
    """The bills that a doubt could change. A field that is left out narrows nothing."""

    rate_zone: str | None = None
    sheet: str | None = Field(None, description="The name of a schedule or rider.")
    rate_class: str | None = None
    component: str | None = Field(None, description="Only the services that pay it.")
    service: Service | None = None
    option: str | None = None
    months: tuple[Month, ...] | None = None
    start: date | None = None
    end: date | None = None


class Note(Model):
    """Something that could not be read, or was read with doubt. The checks raise each as a finding."""

    severity: Severity = "warning"
    message: str
    sheet: str | None = None
    source: Source | None = None
    doubt: bool | None = None
    figures: list[str] | None = None
    bears_on: list[Scope] | None = None
    quote: str | None = None
    key: str | None = None


class Finding(Model):
    """An error means the tariff cannot be trusted; a warning is a flaw that leaves its figures standing.

    A doubt shows on the bills that use its `figures` or lie in `bears_on`, and on all if it has neither.
    """

    id: str = Field("", description="Stable between runs; a corrections file accepts a finding by it.")
    check: str
    severity: Severity
    message: str
    figures: list[str] = Field(default_factory=list, description="The ids of the figures in question.")
    expected: str | None = None
    found: str | None = None
    tolerance: str | None = None
    expected_source: Source | None = None
    found_source: Source | None = None
    accepted: str | None = Field(None, description="The reason for which a reviewer accepted it.")
    doubt: bool | None = Field(None, description="It could change an amount on a bill.")
    bears_on: list[Scope] | None = None
    absent: list[Figure] | None = Field(None, description="Charges that the tariff may lack.")
    quote: str | None = Field(None, description="The wording in question.")
    key: str | None = Field(
        None, description="A fingerprint of that label or wording, by which a decision carries forward."
    )

    @property
    def is_open_doubt(self) -> bool:
        return bool(self.doubt) and self.accepted is None


class Doubt(Model):
    """An open reason to think that an amount may be wrong, as a bill, a diff or an export carries it."""

    finding: str = Field(description="The id of the finding.")
    message: str
    amount: Number | None = Field(None, description="The dollars at stake, where they can be told.")


class CheckResult(Model):
    name: str
    description: str
    outcome: Literal["passed", "warning", "failed", "not checked"]
    compared: int = 0


class Reconciliation(Model):
    """One rate class's filed revenue against the same recomputed from its schedule, in $000."""

    rate: str
    filed: Number
    recomputed: Number
    tolerance: Number
    reconciled: bool
    source: Source | None = None
