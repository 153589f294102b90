"""What a bill is made from: who is billed, and what they used."""

import re
from collections.abc import Mapping
from datetime import date
from decimal import Decimal
from typing import Annotated, Any, Self

from pydantic import (
    BeforeValidator,
    ConfigDict,
    Field,
    ModelWrapValidatorHandler,
    ValidationError,
    ValidationInfo,
    model_validator,
)

from oeb_tariffs.arithmetic import exactly
from oeb_tariffs.billing import values
from oeb_tariffs.billing.values import exact, keyword, option_name
from oeb_tariffs.errors import BillingError
from oeb_tariffs.model import Model

LONGEST_PERIOD_DAYS = 366


def _within(allowed: values.Range) -> BeforeValidator:
    def check(value: object, info: ValidationInfo) -> Decimal | None:
        return None if value is None else exact(value, option_name(info.field_name or ""), allowed)

    return BeforeValidator(check)


def _by_name(option: str, allowed: values.Range) -> BeforeValidator:
    def check(given: object) -> dict[str, Decimal | None]:
        if not isinstance(given, Mapping):
            raise BillingError(f"{option} takes a mapping of names to values, not {given!r}.")
        return {
            keyword(str(name)): None if value is None else exact(value, f"{option} {name}", allowed)
            for name, value in given.items()
        }

    return BeforeValidator(check)


def _service(text: str | None) -> str | None:
    return keyword(str(text)).removesuffix("_service") if text else None


def _elevation_zone(value: object) -> int | None:
    if value is not None and not re.fullmatch(r"\d{1,4}", str(value)):
        raise BillingError(f"--elevation-zone must be a zone's number, not {value!r}.")
    return None if value is None else int(str(value))


_Keyword = Annotated[str | None, BeforeValidator(lambda text: keyword(str(text)) if text else None)]
_Monthly = Annotated[Decimal | None, _within(values.MONTHLY)]
_Yearly = Annotated[Decimal | None, _within(values.YEARLY)]


class _Input(Model):
    model_config = ConfigDict(frozen=True)

    @model_validator(mode="wrap")
    @classmethod
    @exactly
    def _refused_clearly(cls, given: object, validate: ModelWrapValidatorHandler[Self]) -> Self:
        try:
            return validate(given)
        except ValidationError as error:
            first = error.errors()[0]
            field = ".".join(map(str, first["loc"]))
            raise BillingError(f"{cls.__name__} cannot take {field}: {first['msg']}.") from error


class Account(_Input):
    """A customer's rate and contract. Volumes are m³, and daily volumes m³ a day.

    `supply_price` is a marketer's, in ¢/m³. `negotiated` gives prices by component, each in the unit
    that the schedule prints.
    """

    rate: Annotated[str, BeforeValidator(values.rate_number)]
    rate_zone: _Keyword = None
    service: Annotated[str | None, BeforeValidator(_service)] = None
    option: _Keyword = None
    contract_demand: _Monthly = None
    annual_contract_volume: _Yearly = None
    minimum_annual_volume: _Yearly = None
    storage_space: _Yearly = None
    storage_deliverability: _Monthly = None
    elevation_zone: Annotated[int | None, BeforeValidator(_elevation_zone)] = None
    elevation_factor: Annotated[Decimal | None, _within(values.FACTOR)] = None
    supply_price: Annotated[Decimal | None, _within(values.SUPPLY_PRICE)] = None
    negotiated: Annotated[dict[str, Decimal], _by_name("--negotiated", values.NEGOTIATED)] = Field(
        default_factory=dict
    )
    tax_exempt: bool = False
    carbon_exempt: bool = False

    @model_validator(mode="after")
    def _one_elevation(self) -> Self:
        if self.elevation_zone is not None and self.elevation_factor is not None:
            raise BillingError("Give --elevation-zone or --elevation-factor, not both.")
        return self


class Usage(_Input):
    """The metered m³ of one `month` ('2026-11' or a date), or of the period from `start` to `end`.

    `charges` asks for conditional charges by name, each with its quantity, or None for the usual one.
    """

    volume: _Monthly = None
    month: date = date.min
    start: date | None = None
    end: date | None = None
    storage_throughput: _Yearly = None
    charges: Annotated[dict[str, Decimal | None], _by_name("--charge", values.YEARLY)] = Field(
        default_factory=dict
    )

    @model_validator(mode="before")
    @classmethod
    def _dated(cls, given: dict[str, Any]) -> dict[str, Any]:
        month, start, end = (given.get(field) for field in ("month", "start", "end"))
        start = None if start is None else values.day_of(start, "--from")
        end = None if end is None else values.day_of(end, "--to")
        month = None if month is None else values.month_of(month)
        return {**given, "month": billing_month(month, start, end), "start": start, "end": end}


def billing_month(month: date | None, start: date | None, end: date | None) -> date:
    """The calendar month whose rates apply: the one that holds the period's last day."""
    if end is None:
        if month is None:
            raise BillingError("A bill needs its month or the period's last day: give --month or --to.")
        return month
    if start is not None and start > end:
        raise BillingError(f"The period ends on {end}, before it starts on {start}. Check the dates.")
    if start is not None and (end - start).days > LONGEST_PERIOD_DAYS:
        raise BillingError(f"The period from {start} to {end} is longer than a year. Check the dates.")
    if month not in (None, end.replace(day=1)):
        raise BillingError(
            f"A period that ends on {end} is billed in {end:%Y-%m}, not {month:%Y-%m}. Leave the month out."
        )
    return end.replace(day=1)
