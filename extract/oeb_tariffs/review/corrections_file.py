"""A reviewer's corrections, as written in TOML or JSON."""

import json
import tomllib
from datetime import date
from decimal import Decimal
from pathlib import Path
from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, ConfigDict, Field, ValidationError, model_validator

from oeb_tariffs.errors import UnreadableFileError
from oeb_tariffs.files import read_text
from oeb_tariffs.model import Model

MAX_CORRECTIONS_MB = 1
EXAMPLE = """A corrections file looks like this, with ids as `oeb-tariffs show TARIFF --ids` gives them:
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


def _written_date(value: object) -> object:
    if not isinstance(value, str | date):
        raise ValueError("write a date as 2013-09-30")
    return date.fromisoformat(value.strip()) if isinstance(value, str) else value


Text = Annotated[str, Field(min_length=1)]
Amount = Annotated[Decimal, Field(max_digits=20)]


class _Item(Model):
    model_config = ConfigDict(str_strip_whitespace=True)

    reason: Text


class FigureCorrection(_Item):
    id: Text
    value: Amount | None = None
    block_size: Annotated[Amount, Field(gt=0)] | None = None
    was: Amount | None = None

    @model_validator(mode="after")
    def _one_change(self) -> Self:
        if (self.value is None) == (self.block_size is None):
            raise ValueError("give either value or block_size")
        return self


class DateCorrection(_Item):
    of: Text
    field: Literal["start", "end", "filed", "effective", "implemented", "superseded"]
    value: Annotated[date, BeforeValidator(_written_date)]

    @model_validator(mode="after")
    def _field_belongs(self) -> Self:
        if (self.of.lower() == "filing") == (self.field in ("start", "end")):
            raise ValueError(
                'a rider has start and end; "filing" has filed, effective, implemented and superseded'
            )
        return self


class Acceptance(_Item):
    id: Text


class EnergyContent(_Item):
    value: Annotated[Amount, Field(gt=0)]


class Corrections(Model):
    docket: str | None = None
    energy_content: EnergyContent | None = None
    figure: list[FigureCorrection] = Field(default_factory=list)
    date: list[DateCorrection] = Field(default_factory=list)
    accept: list[Acceptance] = Field(default_factory=list)

    @model_validator(mode="after")
    def _each_once(self) -> Self:
        targets = [item.id for item in self.figure] + [f"{d.of} {d.field}".lower() for d in self.date]
        if twice := next((target for target in targets if targets.count(target) > 1), None):
            raise ValueError(f"{twice} is corrected twice")
        return self

    def is_for(self, docket: str) -> bool:
        return self.docket is None or self.docket.strip().upper() == docket.upper()


def read_corrections(path: Path) -> Corrections:
    try:
        return Corrections.model_validate(_parsed(read_text(path, MAX_CORRECTIONS_MB), path))
    except ValidationError as error:
        first = error.errors()[0]
        where = " ".join(str(part + 1 if isinstance(part, int) else part) for part in first["loc"])
        problem = first["msg"].removeprefix("Value error, ")
        raise UnreadableFileError(f"{path}: {where or 'the file'}: {problem}. {EXAMPLE}") from error


def is_json(text: str) -> bool:
    return text.lstrip().startswith("{")


def _parsed(text: str, path: Path) -> Any:
    """Numbers are read as decimals, so that an unquoted 14.2200 keeps its zeros."""
    form, loads = ("JSON", json.loads) if is_json(text) else ("TOML", tomllib.loads)
    try:
        return loads(text, parse_float=Decimal)
    except (ValueError, RecursionError) as error:
        raise UnreadableFileError(f"{path} is not valid {form}: {error}. {EXAMPLE}") from error
