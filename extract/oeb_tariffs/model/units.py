"""The units that figures carry."""

from decimal import Decimal
from typing import Final

# What a figure's `inferred` says of a unit that was taken for granted.
NOT_PRINTED: Final = "its unit, which is not printed"

DOLLARS: Final = "$"
PER_MONTH: Final = "$/month"
PER_YEAR: Final = "$/year"
CENTS_PER_MONTH: Final = "cents/month"
PER_ACCOUNT: Final = "$/account/month"
PER_TRANSACTION: Final = "$/transaction"
PER_HOUR: Final = "$/hour"
CENTS_PER_M3: Final = "cents/m3"
CENTS_PER_M3_DAY: Final = "cents/m3/day"
DOLLARS_PER_M3: Final = "$/m3"
DOLLARS_PER_THOUSAND_M3: Final = "$/10^3m3"
DOLLARS_PER_GJ: Final = "$/GJ"
PERCENT: Final = "percent"
FACTOR: Final = "factor"
M3: Final = "m3"
DAYS: Final = "days"
HOURS: Final = "hours"
COUNT: Final = "count"
UNKNOWN: Final = "unknown"

PER_VOLUME: Final = (CENTS_PER_M3, DOLLARS_PER_M3, DOLLARS_PER_THOUSAND_M3)

# Dollars for one unit of the basis: a month, an account, a m³, a GJ or an occurrence.
DOLLARS_PER_UNIT: Final = {
    DOLLARS: Decimal(1),
    PER_MONTH: Decimal(1),
    PER_ACCOUNT: Decimal(1),
    PER_TRANSACTION: Decimal(1),
    PER_HOUR: Decimal(1),
    CENTS_PER_M3: Decimal("0.01"),
    CENTS_PER_M3_DAY: Decimal("0.01"),
    DOLLARS_PER_M3: Decimal(1),
    DOLLARS_PER_THOUSAND_M3: Decimal("0.001"),
    DOLLARS_PER_GJ: Decimal(1),
}


def converted(value: Decimal, unit: str, to: str) -> Decimal:
    """A price for a volume in another such unit, with its digits kept. Any other is left as it is."""
    if unit not in PER_VOLUME or to not in PER_VOLUME:
        return value
    return value.scaleb(DOLLARS_PER_UNIT[unit].adjusted() - DOLLARS_PER_UNIT[to].adjusted())


def unit_symbol(unit: str) -> str:
    """A unit as the filings print it: '¢/m³'."""
    if unit in (FACTOR, COUNT, UNKNOWN):
        return ""
    return unit.replace("cents", "¢").replace("10^3", "10³").replace("m3", "m³").replace(PERCENT, "%")
