"""What every part of the tariff JSON shares."""

from decimal import Decimal
from typing import Annotated, Literal

from pydantic import BaseModel, BeforeValidator, ConfigDict, PlainSerializer, WithJsonSchema


def _refuse_float(value: object) -> object:
    if isinstance(value, float):
        raise ValueError('write figures as decimal strings, such as "8.1928"')
    return value


Number = Annotated[
    Decimal,
    BeforeValidator(_refuse_float),
    PlainSerializer(lambda number: f"{number:f}", return_type=str, when_used="json"),
    WithJsonSchema({"type": "string", "pattern": r"^-?\d+(\.\d+)?$"}),
]

Service = Literal["sales", "buy_sell", "western_t", "ontario_t", "dawn_t", "distribution", "transportation"]


class Model(BaseModel):
    # Validators are built on first use, which keeps start-up short.
    model_config = ConfigDict(extra="forbid", defer_build=True)


class Source(Model):
    """Where something is printed. A box is left, top, right, bottom in points on the upright page."""

    page: int | None = None
    line: int | None = None
    box: tuple[float, float, float, float] | None = None
    label: str = ""
    ocr: bool | None = None

    @property
    def place(self) -> str:
        if self.page is not None:
            return f"page {self.page}"
        return f"line {self.line}" if self.line is not None else ""
