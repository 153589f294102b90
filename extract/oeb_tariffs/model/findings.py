"""What the parser and the checks have to say about a filing."""

from typing import Literal

from pydantic import Field

from oeb_tariffs.model.base import Model, Number, Source

Severity = Literal["error", "warning"]


class Note(Model):
    """Something that could not be read, or was read with doubt. The checks raise each as a finding."""

    severity: Severity = "warning"
    message: str
    sheet: str | None = None
    source: Source | None = None


class Finding(Model):
    """An error means the tariff cannot be trusted; a warning is a flaw that leaves its figures standing."""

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
