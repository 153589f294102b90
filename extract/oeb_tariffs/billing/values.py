"""Numbers and months as a caller gives them, made exact or refused."""

import calendar
import re
from contextlib import suppress
from datetime import date, timedelta
from decimal import ROUND_HALF_UP, Decimal, InvalidOperation
from typing import NamedTuple

from oeb_tariffs.arithmetic import EXACT
from oeb_tariffs.errors import BillingError

PLACES = 6
ZERO, ONE, CENT = Decimal(0), Decimal(1), Decimal("0.01")
ONE_DAY = timedelta(days=1)
FIRST_YEAR, LAST_YEAR = 1991, 2099


class Range(NamedTuple):
    low: Decimal
    high: Decimal


# All of Ontario burns some 30 billion m³ a year, and no one account comes near these limits.
MONTHLY = Range(Decimal(0), Decimal(10**9))
# A bill that corrects an estimate has a negative volume.
METERED = Range(Decimal(-(10**9)), Decimal(10**9))
YEARLY = Range(Decimal(0), Decimal(10**10))
FACTOR = Range(Decimal("0.5"), Decimal(2))
HEAT_CONTENT = Range(Decimal(30), Decimal(50))
SUPPLY_PRICE = Range(Decimal(0), Decimal(1000))
NEGOTIATED = Range(Decimal(-(10**6)), Decimal(10**6))


def exact(value: object, what: str, allowed: Range) -> Decimal:
    """A finite number in its range, to at most six decimal places."""
    try:
        number = Decimal(str(value))
    except InvalidOperation:
        raise BillingError(
            f"{what} must be a number, not {value!r}. Write it without separators or units, as in 1250.5."
        ) from None
    if not number.is_finite():
        raise BillingError(f"{what} must be a finite number, not {value}.")
    if number < 0 <= allowed.low:
        raise BillingError(f"{what} cannot be negative, and is {value}.")
    if not allowed.low <= number <= allowed.high:
        raise BillingError(
            f"{what} is {value}, outside the plausible range of {allowed.low:,} to {allowed.high:,}. "
            "Check the figure and its unit."
        )
    kept = min(places(number), PLACES)
    return EXACT.plus(number.quantize(Decimal(1).scaleb(-kept), ROUND_HALF_UP, EXACT))


def places(number: Decimal) -> int:
    return max(0, -int(number.as_tuple().exponent))


def trimmed(number: Decimal) -> Decimal:
    """The same number with no zeros at the end of its fraction."""
    return number.normalize() if number % ONE else number.quantize(ONE)


def to_cent(dollars: Decimal) -> Decimal:
    # Adding zero turns -0.00 into 0.00.
    return dollars.quantize(CENT, ROUND_HALF_UP) + ZERO


def day_of(value: object, what: str) -> date:
    if isinstance(value, date):
        return plausible_day(date(value.year, value.month, value.day), what)
    with suppress(ValueError):
        return plausible_day(date.fromisoformat(str(value).strip()), what)
    raise BillingError(f"{what} must be a date such as 2026-11-18, not {value!r}.")


def month_of(value: object, what: str = "--month") -> date:
    """The first day of the month named by a date or by '2026-11'."""
    if isinstance(value, date):
        return day_of(value, what).replace(day=1)
    if found := re.fullmatch(r"(\d{4})-(\d\d?)(?:-(\d\d?))?", str(value).strip()):
        with suppress(ValueError):
            return month_of(date(int(found[1]), int(found[2]), int(found[3] or 1)), what)
    raise BillingError(f"{what} must be a year and month such as 2026-11, not {value!r}.")


def plausible_day(day: date, what: str) -> date:
    if not FIRST_YEAR <= day.year <= LAST_YEAR:
        raise BillingError(f"{what} is {day}, outside the years {FIRST_YEAR} to {LAST_YEAR}. Check the year.")
    return day


def last_of_month(day: date) -> date:
    return day.replace(day=calendar.monthrange(day.year, day.month)[1])


def months_later(month: date, count: int) -> date:
    years, index = divmod(month.month - 1 + count, 12)
    return date(month.year + years, index + 1, 1)


def rate_number(value: object) -> str:
    """'rate m1' as 'M1'."""
    return re.sub(r"^RATE\s*", "", str(value).strip().upper())


def keyword(text: str) -> str:
    """'Western T' and 'western-t' as 'western_t'."""
    return re.sub(r"[\W_]+", "_", text.lower()).strip("_")


def option_name(field: str) -> str:
    return "--" + field.replace("_", "-")
