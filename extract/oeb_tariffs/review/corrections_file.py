"""A reviewer's corrections, as written in TOML or JSON."""

import datetime
import json
import re
import tomllib
from collections import Counter
from contextlib import suppress
from decimal import Decimal
from difflib import get_close_matches
from pathlib import Path
from typing import Annotated, Any, Literal, Self, TypeVar

from pydantic import (
    AfterValidator,
    BeforeValidator,
    ConfigDict,
    Field,
    PlainSerializer,
    ValidationError,
    model_validator,
)

from oeb_tariffs.errors import UnreadableFileError
from oeb_tariffs.files import read_text
from oeb_tariffs.model import Basis, Model, RiderKind, Service
from oeb_tariffs.model.components import COMPONENTS, OTHER
from oeb_tariffs.model.figure import Month, month_span
from oeb_tariffs.model.units import DOLLARS_PER_UNIT, unit_symbol
from oeb_tariffs.words import either

MAX_CORRECTIONS_MB = 1
EXAMPLE = """A corrections file looks like this, and `oeb-tariffs review FILING` writes one to fill in:
  [[figure]]
  id = "egd/rate-1/delivery/block-2"
  value = "7.7356"
  reason = "Smudged in the scan; read from the paper copy."
  [[date]]
  of = "Rider C"
  field = "end"
  value = 2013-09-30
  reason = "Given in the application."
  [[accept]]
  id = "<a finding's id>"
  reason = "A misprint in the working papers.\""""

Written = TypeVar("Written", bound=Model)


def _written_date(value: object) -> object:
    if isinstance(value, datetime.date):
        return value
    with suppress(ValueError):
        if isinstance(value, str):
            return datetime.date.fromisoformat(value.strip())
    raise ValueError(f"{value} is not a date here: write a date as 2013-09-30")


def _written_months(value: object) -> object:
    if not isinstance(value, str):
        return value
    if not (span := re.fullmatch(r"\s*(1[0-2]|[1-9])\s*-\s*(1[0-2]|[1-9])\s*", value)):
        raise ValueError('write months as "12-3" or as [12, 1, 2, 3]')
    return month_span(int(span[1]), int(span[2]))


def _known_unit(written: str) -> str:
    for unit in DOLLARS_PER_UNIT:
        if written in (unit, unit_symbol(unit)):
            return unit
    raise ValueError(f"write the unit as {either(DOLLARS_PER_UNIT)}")


def _known_component(written: str) -> str:
    if written in COMPONENTS or written == OTHER:
        return written
    close = get_close_matches(written, COMPONENTS, n=3)
    raise ValueError(f"{written!r} is not a component. Write {either([*close, OTHER])}")


Text = Annotated[str, Field(min_length=1)]
Amount = Annotated[Decimal, Field(max_digits=20), PlainSerializer("{:f}".format, when_used="json")]
Day = Annotated[datetime.date, BeforeValidator(_written_date)]


class _Written(Model):
    model_config = ConfigDict(str_strip_whitespace=True)


class Meaning(_Written):
    """What a row is, apart from its numbers and dates: all that can carry forward to a later filing."""

    component: Annotated[str, AfterValidator(_known_component)] | None = None
    name: str | None = None
    unit: Annotated[str, AfterValidator(_known_unit)] | None = None
    basis: Basis | None = None
    sign: Literal["charge", "credit"] | None = None
    conditional: bool | None = None
    months: Annotated[tuple[Month, ...], BeforeValidator(_written_months)] | None = None
    services: tuple[Service, ...] | None = None
    option: str | None = None
    rate_class: str | None = None
    rate_zone: str | None = None

    @property
    def meaning(self) -> dict[str, Any]:
        return self.model_dump(mode="json", include=set(Meaning.model_fields), exclude_none=True)


class Entry(_Written):
    """`settles` names the findings that the entry answers. `carry = false` keeps it to this filing."""

    reason: Text
    settles: list[Text] | None = None
    carry: bool | None = None


class Priced(Meaning, Entry):
    value: Amount | None = None
    start: Day | None = None
    end: Day | None = None
    block_from: Annotated[Amount, Field(ge=0)] | None = None
    block_to: Amount | None = None

    @model_validator(mode="after")
    def _in_order(self) -> Self:
        if self.start and self.end and self.end < self.start:
            raise ValueError("its end is before its start")
        if self.block_to is not None and (self.block_from is None or self.block_to <= self.block_from):
            raise ValueError("block_to needs a block_from that is below it")
        return self

    @property
    def has_dates_or_blocks(self) -> bool:
        return any(given is not None for given in (self.start, self.end, self.block_from))


class FigureCorrection(Priced):
    """`was` and `label` are what the filing is expected to read there."""

    id: Text
    block_size: Annotated[Amount, Field(gt=0)] | None = None
    was: Amount | None = None
    label: str | None = None

    @model_validator(mode="after")
    def _changes_something(self) -> Self:
        if self.value is None and not (self.block_size or self.meaning or self.has_dates_or_blocks):
            raise ValueError("give either value or block_size, or say what the row means")
        if self.block_size is not None and self.block_from is not None:
            raise ValueError("give either block_size or block_from")
        return self


class Addition(Priced):
    """`rider` is the kind of a rider that the tariff lacks altogether, and that the entry brings in."""

    sheet: Text
    rider: RiderKind | None = None

    @model_validator(mode="after")
    def _is_whole(self) -> Self:
        if self.value is None or self.unit is None or not (self.name or self.component not in (None, OTHER)):
            raise ValueError("give its value, its unit, and a component or a name")
        return self


class Removal(Entry):
    id: Text
    was: Amount | None = None
    label: str | None = None


class DateCorrection(Entry):
    of: Text
    field: Literal["start", "end", "filed", "effective", "implemented", "superseded"]
    value: Day

    @model_validator(mode="after")
    def _field_belongs(self) -> Self:
        if (self.of.lower() == "filing") == (self.field in ("start", "end")):
            raise ValueError(
                'a rider has start and end; "filing" has filed, effective, implemented and superseded'
            )
        return self


class Acceptance(_Written):
    id: Text
    reason: Text
    carry: bool | None = None


class EnergyContent(_Written):
    value: Annotated[Amount, Field(gt=0)]
    reason: Text


class Signature(_Written):
    """`checksum` is the corrected tariff's. A page cannot know that, so it gives what goes to make it."""

    checksum: str | None = None
    reading: str | None = None
    decisions: list[str] = Field(default_factory=list)
    entries: str | None = None

    @model_validator(mode="after")
    def _names_what_was_signed(self) -> Self:
        if not (self.checksum or self.reading):
            raise ValueError("give the tariff's checksum, as `oeb-tariffs show` prints it")
        return self


class Corrections(_Written):
    docket: str | None = None
    reviewer: Text | None = None
    reviewed: Day | None = None
    checked: list[str] = Field(default_factory=list)
    energy_content: EnergyContent | None = None
    drop: list[Removal] = Field(default_factory=list)
    figure: list[FigureCorrection] = Field(default_factory=list)
    add: list[Addition] = Field(default_factory=list)
    date: list[DateCorrection] = Field(default_factory=list)
    accept: list[Acceptance] = Field(default_factory=list)
    sign_off: Signature | None = None

    @model_validator(mode="after")
    def _each_once(self) -> Self:
        targets = Counter(item.id for item in self.figure) + Counter(item.id for item in self.drop)
        targets.update(f"{item.of} {item.field}".lower() for item in self.date)
        if twice := next((target for target, count in targets.items() if count > 1), None):
            raise ValueError(f"{twice} is corrected twice")
        if self.sign_off and not (self.reviewer and self.reviewed):
            raise ValueError("a sign-off needs the lines reviewer and reviewed at the top of the file")
        return self

    def is_for(self, docket: str) -> bool:
        return self.docket is None or self.docket.strip().upper() == docket.upper()

    @property
    def entries(self) -> dict[str, Any]:
        """What it says of the tariff, as plain JSON."""
        about = {"docket", "reviewer", "reviewed", "sign_off"}
        return self.model_dump(mode="json", exclude=about, exclude_defaults=True)


def read_corrections(path: Path) -> Corrections:
    return read_written(Corrections, path, EXAMPLE)


def read_written(form: type[Written], path: Path, remedy: str) -> Written:
    """A TOML or JSON file that a person may have written."""
    try:
        return form.model_validate(_parsed(read_text(path, MAX_CORRECTIONS_MB), path, remedy))
    except ValidationError as error:
        first = error.errors()[0]
        where = " ".join(str(part + 1 if isinstance(part, int) else part) for part in first["loc"])
        problem = first["msg"].removeprefix("Value error, ")
        raise UnreadableFileError(f"{path}: {where or 'the file'}: {problem}. {remedy}") from error


def is_json(text: str) -> bool:
    return text.lstrip().startswith("{")


def _parsed(text: str, path: Path, remedy: str) -> Any:
    """Numbers are read as decimals, so that an unquoted 14.2200 keeps its zeros."""
    form, loads = ("JSON", json.loads) if is_json(text) else ("TOML", tomllib.loads)
    try:
        return loads(text, parse_float=Decimal)
    except (ValueError, RecursionError) as error:
        raise UnreadableFileError(f"{path} is not valid {form}: {error}. {remedy}") from error
