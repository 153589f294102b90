"""What a bill is made from: who is billed, and what they used."""

import re
from collections.abc import Iterable, Mapping
from datetime import date
from decimal import Decimal
from typing import Annotated, Any, Literal, Self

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
_OF_THE_PERIOD = frozenset({"split", "daily", "deliveries", "opening_imbalance", "bill_date"})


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


def _each_within(allowed: values.Range) -> BeforeValidator:
    def check(given: object, info: ValidationInfo) -> tuple[Decimal, ...] | None:
        return _volumes(given, info.field_name or "", allowed)

    return BeforeValidator(check)


def _volumes(given: object, field: str, allowed: values.Range) -> tuple[Decimal, ...] | None:
    if given is None:
        return None
    if isinstance(given, str):
        given = given.replace(",", " ").split()
    if not isinstance(given, Iterable) or isinstance(given, Mapping):
        raise BillingError(f"{option_name(field)} takes a list of volumes, not {given!r}.")
    volumes = tuple(exact(volume, f"Each of {option_name(field)}", allowed) for volume in given)
    if not volumes:
        raise BillingError(f"{option_name(field)} has no volumes. Separate them by commas.")
    return volumes


def _rate_change(text: object) -> str | None:
    rule = keyword(str(text)) if text else None
    if rule not in (None, "split", "last_day"):
        raise BillingError(f"--rate-change must be split or last_day, not {text!r}.")
    return rule


def _service(text: str | None) -> str | None:
    return keyword(str(text)).removesuffix("_service") if text else None


def _elevation_zone(value: object) -> int | None:
    if value is not None and not re.fullmatch(r"\d{1,4}", str(value)):
        raise BillingError(f"--elevation-zone must be a zone's number, not {value!r}.")
    return None if value is None else int(str(value))


_Keyword = Annotated[str | None, BeforeValidator(lambda text: keyword(str(text)) if text else None)]
_Monthly = Annotated[Decimal | None, _within(values.MONTHLY)]
_Metered = Annotated[Decimal | None, _within(values.METERED)]
_Daily = Annotated[tuple[Decimal, ...] | None, _each_within(values.MONTHLY)]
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
    that the schedule prints. `rate_change` is the rule for a period in which the rates change, where the
    tariff states none.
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
    rate_change: Annotated[Literal["split", "last_day"] | None, BeforeValidator(_rate_change)] = None

    @model_validator(mode="after")
    def _one_elevation(self) -> Self:
        if self.elevation_zone is not None and self.elevation_factor is not None:
            raise BillingError("Give --elevation-zone or --elevation-factor, not both.")
        return self


class Usage(_Input):
    """The metered m³ of one `month` ('2026-11' or a date), or of the period from `start` to `end`.

    `charges` asks for conditional charges by name, each with its quantity, or None for the usual one.
    `split` is the volume of each part of a period in which the rates change. `daily` and `deliveries` have
    a volume for each day, and `opening_imbalance` is what had been delivered and not used before the first.
    `heat_content` is in MJ/m³.
    """

    volume: _Metered = None
    month: date = date.min
    start: date | None = None
    end: date | None = None
    storage_throughput: _Yearly = None
    charges: Annotated[dict[str, Decimal | None], _by_name("--charge", values.YEARLY)] = Field(
        default_factory=dict
    )
    split: Annotated[tuple[Decimal, ...] | None, _each_within(values.METERED)] = None
    daily: _Daily = None
    deliveries: _Daily = None
    opening_imbalance: _Metered = None
    interruptible_volume: _Monthly = None
    heat_content: Annotated[Decimal | None, _within(values.HEAT_CONTENT)] = None
    bill_date: date | None = None

    @property
    def days(self) -> tuple[date, date]:
        """The first and last day, both of which are billed."""
        return _days(self.month, self.start, self.end)

    @property
    def has_quantities(self) -> bool:
        """Whether it has any but its volume."""
        return bool(self.charges) or not (self.storage_throughput is self.interruptible_volume is None)

    @model_validator(mode="before")
    @classmethod
    def _dated(cls, given: dict[str, Any]) -> dict[str, Any]:
        month, start, end = (given.get(field) for field in ("month", "start", "end"))
        start = None if start is None else values.day_of(start, "--from")
        end = None if end is None else values.day_of(end, "--to")
        month = None if month is None else values.month_of(month)
        month = billing_month(month, start, end)
        dated = {**given, "month": month, "start": start, "end": end}
        return dated if _OF_THE_PERIOD.isdisjoint(given) else _fitted(dated, *_days(month, start, end))


def _days(month: date, start: date | None, end: date | None) -> tuple[date, date]:
    return (start, end) if start and end else (month, values.last_of_month(month))


def _fitted(given: dict[str, Any], first: date, last: date) -> dict[str, Any]:
    """The fields, held to the period and to each other, with the volume that the days or parts add up to."""
    daily, deliveries = (_volumes(given.get(name), name, values.MONTHLY) for name in ("daily", "deliveries"))
    split, days = _volumes(given.get("split"), "split", values.METERED), (last - first).days + 1
    for name, volumes in (("--daily", daily), ("--deliveries", deliveries)):
        if volumes and len(volumes) != days:
            raise BillingError(
                f"{name} has {len(volumes)} volumes, but {first} to {last} is {days} days. Give one a day."
            )
    for name, needed in (("deliveries", "daily"), ("opening_imbalance", "deliveries")):
        if given.get(name) is not None and given.get(needed) is None:
            raise BillingError(f"{option_name(name)} needs {option_name(needed)}. Give both, or neither.")
    if daily and split:
        raise BillingError("The daily volumes give the split. Leave --split out.")
    volume, rendered = given.get("volume"), given.get("bill_date")
    if volume is None and (pieces := daily or split):
        volume = sum(pieces)
    if daily and exact(volume, "--volume", values.METERED) != sum(daily):
        raise BillingError(f"--daily adds up to {sum(daily):,f} m³, not {volume}. Leave --volume out.")
    rendered = None if rendered is None else values.day_of(rendered, "--bill-date")
    if rendered and rendered < (given["end"] or first):
        raise BillingError(f"--bill-date is {rendered}, before the period ends on {last}. Check the dates.")
    lists = {"daily": daily, "deliveries": deliveries, "split": split}
    return {**given, **lists, "volume": volume, "bill_date": rendered}


def billing_month(month: date | None, start: date | None, end: date | None) -> date:
    """The calendar month that holds the period's last day."""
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
