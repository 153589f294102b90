"""What a run of `update` has to tell."""

from datetime import date
from decimal import Decimal
from pathlib import Path
from typing import Literal

from pydantic import BaseModel, Field, computed_field

from oeb_tariffs.model import Doubt
from oeb_tariffs.pipeline.updating.memory import WRITTEN, SourceName, Verdict


class BillChange(BaseModel):
    """A typical home's year before tax, in dollars, against the tariff `previous` if there is one."""

    rate_zone: str
    rate: str
    annual_volume: Decimal
    new: Decimal
    previous: str | None = None
    old: Decimal | None = None
    change: Decimal | None = None
    percent: Decimal | None = None
    in_doubt: bool


class Arrival(BaseModel):
    """One file. `path` is the library's copy of it, and `commands` are what a person may run next."""

    source: SourceName
    title: str
    address: str
    outcome: Verdict | Literal["to_download", "to_load"]
    path: Path | None = None
    docket: str | None = None
    standing: str | None = None
    effective: date | None = None
    remarks: list[str] = Field(default_factory=list)
    bills: list[BillChange] = Field(default_factory=list)
    doubts: list[Doubt] = Field(default_factory=list)
    needs_person: bool = False
    commands: list[list[str]] = Field(default_factory=list)


class Failure(BaseModel):
    """A source, or one document of it, that could not be got."""

    source: SourceName
    title: str
    address: str
    message: str


class Update(BaseModel):
    """`waiting` are files of earlier runs that still need a person."""

    library: Path
    dry_run: bool
    since: date | None = None
    arrived: list[Arrival] = Field(default_factory=list)
    waiting: list[Arrival] = Field(default_factory=list)
    failures: list[Failure] = Field(default_factory=list)
    unknown_dockets: list[str] = Field(default_factory=list)
    notes: list[str] = Field(default_factory=list)

    @computed_field  # type: ignore[prop-decorator]
    @property
    def outcome(self) -> Literal["source_failed", "needs_person", "stored", "found", "nothing_new"]:
        if self.failures:
            return "source_failed"
        if self.unknown_dockets or any(each.needs_person for each in (*self.arrived, *self.waiting)):
            return "needs_person"
        if any(each.outcome in WRITTEN for each in self.arrived):
            return "stored"
        return "found" if self.dry_run and self.arrived else "nothing_new"
