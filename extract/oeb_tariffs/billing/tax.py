"""Sales tax on gas in Ontario."""

from datetime import date
from decimal import Decimal
from typing import NamedTuple


class Tax(NamedTuple):
    name: str
    rate: Decimal


EXEMPT = Tax("Tax exempt", Decimal(0))
_TAXES_FROM = (
    (date(2010, 7, 1), Tax("HST", Decimal("0.13"))),
    (date(2008, 1, 1), Tax("GST", Decimal("0.05"))),
    (date(2006, 7, 1), Tax("GST", Decimal("0.06"))),
    (date.min, Tax("GST", Decimal("0.07"))),
)


def tax_in(month: date, stated: Decimal | None = None) -> Tax:
    """Ontario's, unless the tariff's source states another rate."""
    usual = next(tax for start, tax in _TAXES_FROM if month >= start)
    if stated is None or stated == usual.rate:
        return usual
    return Tax(next((tax.name for _, tax in _TAXES_FROM if tax.rate == stated), "Sales tax"), stated)
