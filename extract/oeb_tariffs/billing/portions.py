"""How a period's days turn into months, and how a quantity is shared among its parts."""

from collections.abc import Iterable
from datetime import date
from decimal import ROUND_HALF_UP, Decimal
from fractions import Fraction
from itertools import accumulate, pairwise
from typing import NamedTuple

from oeb_tariffs.billing.values import ONE, last_of_month

DAYS_A_MONTH = 30
# Real bills of 27 to 35 days cost one month, and one of six days cost 6/30. None between has been seen.
ONE_MONTH_DAYS = range(24, 37)


class Portion(NamedTuple):
    """Days `before` + 1 to `through` of a period of `whole` days."""

    before: int
    through: int
    whole: int

    @property
    def days(self) -> int:
        return self.through - self.before

    def of(self, total: Decimal) -> Decimal:
        """Its share, in whole m³. The running total is what is rounded, so that the shares add up."""
        if self.days == self.whole:
            return total
        share = self._so_far(abs(total), self.through) - self._so_far(abs(total), self.before)
        return share if total >= 0 else -share

    def _so_far(self, total: Decimal, days: int) -> Decimal:
        return total if days == self.whole else min(in_whole_m3(total, days, self.whole), total)


def portions(days: Iterable[int]) -> list[Portion]:
    edges = [0, *accumulate(days)]
    return [Portion(before, through, edges[-1]) for before, through in pairwise(edges)]


def apportioned(total: Decimal, days: Iterable[int]) -> list[Decimal]:
    return [portion.of(total) for portion in portions(days)]


def in_whole_m3(volume: Decimal, times: int, over: int) -> Decimal:
    """A fraction of a volume. The whole of it is left as it is."""
    return volume if times == over else (volume * times / over).quantize(ONE, ROUND_HALF_UP)


def days_charged(first: date, last: date) -> int:
    """The thirtieths of a month's fixed charges that a period costs."""
    if first.day == 1 and last == last_of_month(last):
        return DAYS_A_MONTH * (12 * (last.year - first.year) + last.month - first.month + 1)
    days = (last - first).days + 1
    return DAYS_A_MONTH if days in ONE_MONTH_DAYS else days


def months_in(first: date, last: date) -> Fraction:
    return Fraction(days_charged(first, last), DAYS_A_MONTH)
