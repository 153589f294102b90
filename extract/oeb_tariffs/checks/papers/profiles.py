"""The least and the most that a year's volume can cost under monthly blocks, whatever its profile."""

from decimal import Decimal
from itertools import pairwise

from oeb_tariffs.checks.grouping import MONTHS, in_month
from oeb_tariffs.checks.rounding import Estimate, priced, total
from oeb_tariffs.model import Figure


def cost_range(charges: list[Figure], volume: Decimal) -> tuple[Estimate, Estimate]:
    months = [in_month(charges, month) for month in MONTHS]
    slices = [figure for ladder in months for figure in ladder]
    # No profile costs more than filling the dearest blocks of the year first, or less than the cheapest.
    most = _filled(sorted(slices, key=_price, reverse=True), volume)
    if all(_price(later) <= _price(block) for ladder in months for block, later in pairwise(ladder)):
        # With falling prices the cheap blocks lie behind the dear ones, so one month's use is the cheapest.
        seasons = [ladder for index, ladder in enumerate(months) if ladder not in months[:index]]
        return min((_filled(ladder, volume) for ladder in seasons), key=lambda cost: cost.value), most
    return _filled(sorted(slices, key=_price), volume), most


def _price(figure: Figure) -> Decimal:
    return figure.value or Decimal(0)


def _filled(blocks: list[Figure], volume: Decimal) -> Estimate:
    costs = []
    for figure in blocks:
        block = figure.block
        taken = max(Decimal(0), min(volume, block.end.m3 - block.start.m3)) if block and block.end else volume
        costs.append(priced(figure, Estimate(taken)))
        volume -= taken
        if not volume:
            break
    return total(costs)
