"""The Board's record of each quarter's residential gas price, bundled for the quarters that have no tariff.

It gives gas supply and the commodity part of the gas cost adjustment, so it never makes a whole bill.
"""

import csv
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from functools import cache
from pathlib import Path

from oeb_tariffs.arithmetic import EXACT
from oeb_tariffs.library.periods import quarter_end

SOURCE = "the Board's price table"
CREDIT = "Ontario Energy Board, historical natural gas rates, as collected by ryanfobel/ontario-grid-data"

# The rates that each zone's table speaks for. Aylmer has one gas supply charge for both.
RATES = {
    "egd": ("1",),
    "epcor_aylmer": ("1", "1-GS"),
    "epcor_south_bruce": ("1",),
    "union_north_east": ("01",),
    "union_north_west": ("01",),
    "union_south": ("M1",),
}
# Elsewhere the adjustment on a bill has transportation and load balancing parts too.
_COMMODITY_IS_WHOLE_ADJUSTMENT = ("union_south",)
_UNEXPLAINED = "does_not_add_up"
_FLAWS = {
    "sign_restored": "the table omits the adjustment's minus sign, which its effective price shows",
    _UNEXPLAINED: "the table's price and adjustment do not add up to its effective price",
}


@dataclass(frozen=True)
class PastPrice:
    """One zone's prices for one quarter, in ¢/m³. EPCOR's tables have no adjustment.

    `flaw` says what is wrong with the Board's row. If it could not be mended, the row is `in_doubt`.
    """

    rate_zone: str
    start: date
    end: date
    gas_supply: Decimal
    commodity_adjustment: Decimal | None
    flaw: str | None = None
    in_doubt: bool = False

    @property
    def whole_adjustment(self) -> Decimal | None:
        """The gas cost adjustment of a sales bill, where the table gives all of it."""
        return self.commodity_adjustment if self.rate_zone in _COMMODITY_IS_WHOLE_ADJUSTMENT else None


def past_prices(rate_zone: str, rate: str | None = None) -> tuple[PastPrice, ...]:
    """A zone's quarters, earliest first. There are none for a rate that its table does not speak for."""
    spoken_for = rate is None or rate.upper() in RATES.get(rate_zone, ())
    return _tables().get(rate_zone, ()) if spoken_for else ()


def past_price(rate_zone: str, day: date, rate: str | None = None) -> PastPrice | None:
    """The prices billed on a day. A quarter that the table lacks is not filled from the one before."""
    return next((row for row in past_prices(rate_zone, rate) if row.start <= day <= row.end), None)


@cache
def widest_moves(quarters: int) -> tuple[Decimal, Decimal]:
    """The most that any zone's prices have moved within so many quarters.

    That is a ratio for gas supply, up or down, and a step in ¢/m³ for the adjustment.
    """
    pairs = [
        (earlier, later)
        for rows in _tables().values()
        for index, earlier in enumerate(rows, 1)
        for later in rows[index : index + quarters]
    ]
    supplies = [sorted(row.gas_supply for row in pair) for pair in pairs]
    steps = (
        EXACT.subtract(earlier.commodity_adjustment, later.commodity_adjustment).copy_abs()
        for earlier, later in pairs
        if earlier.commodity_adjustment is not None and later.commodity_adjustment is not None
    )
    return max(EXACT.divide(high, low) for low, high in supplies), max(steps)


@cache
def _tables() -> Mapping[str, tuple[PastPrice, ...]]:
    lines = Path(__file__).with_suffix(".csv").read_text(encoding="utf-8").splitlines()
    rows = [_price(row) for row in csv.DictReader(line for line in lines if not line.startswith("#"))]
    return {zone: tuple(row for row in rows if row.rate_zone == zone) for zone in RATES}


def _price(row: dict[str, str]) -> PastPrice:
    start, adjustment = date.fromisoformat(row["from"]), row["commodity_adjustment"]
    return PastPrice(
        row["rate_zone"],
        start,
        quarter_end(start),
        Decimal(row["gas_supply"]),
        Decimal(adjustment) if adjustment else None,
        _FLAWS.get(row["flaw"]),
        row["flaw"] == _UNEXPLAINED,
    )
