"""Arrays of exact decimals, held as integers that cannot overflow unnoticed."""

from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from oeb_tariffs.billing.values import PLACES, Range, exact, places, trimmed
from oeb_tariffs.errors import BillingError

Integers = NDArray[Any]
MILLION = 10**PLACES
_LARGEST = int(np.iinfo(np.int64).max)
# A few units in the last place of a float, relative to its size.
_FLOAT_DOUBT = 1e-15


@dataclass(frozen=True)
class Scaled:
    """Numbers, each `digits` ÷ 10 to the power of `places`."""

    digits: Integers
    places: int

    @classmethod
    def of_millionths(cls, millionths: Integers) -> "Scaled":
        """With places to spare dropped, which keeps most products within 64 bits."""
        for kept in (0, 3):
            step = 10 ** (PLACES - kept)
            digits = millionths // step
            if np.array_equal(digits * step, millionths):
                return cls(digits, kept)
        return cls(millionths, PLACES)

    @classmethod
    def of(cls, number: Decimal) -> "Scaled":
        kept = places(trimmed(number))
        return cls(np.array([shifted(number, kept)], dtype=np.int64), kept)

    def decimal(self, digits: int) -> Decimal:
        """The number that one element of `digits` stands for."""
        return trimmed(Decimal(int(digits)).scaleb(-self.places))

    @cached_property
    def lowest(self) -> int:
        return int(self.digits.min()) if len(self.digits) else 0

    @property
    def has_negatives(self) -> bool:
        return self.lowest < 0

    @property
    def magnitude(self) -> "Scaled":
        return Scaled(np.abs(self.digits), self.places) if self.has_negatives else self

    @cached_property
    def _top(self) -> int:
        return max(int(self.digits.max(initial=0)), -self.lowest)

    def largest(self, at_places: int) -> int:
        return int(self._top * 10 ** (at_places - self.places))

    def at(self, at_places: int, reach: int) -> Integers:
        """The digits at more places, in a type that holds every result up to `reach`."""
        digits = self.digits if reach <= _LARGEST else self.digits.astype(object)
        return digits if at_places == self.places else digits * 10 ** (at_places - self.places)


def shifted(number: Decimal, by_places: int) -> int:
    numerator, denominator = number.as_integer_ratio()
    return int(numerator * 10**by_places // denominator)


def rounded(digits: Integers, dropped_places: int) -> Integers:
    """Half away from zero, as a single bill rounds."""
    step = 10**dropped_places
    if step == 1:
        return digits
    result: Integers = digits + step // 2
    result -= digits < 0
    result //= step
    return result


def divided(digits: Integers, by: Integers) -> Integers:
    """Half away from zero, too."""
    result: Integers = (2 * digits + by - (digits < 0)) // (2 * by)
    return result


def millionths(values: ArrayLike, what: str, allowed: Range) -> Integers:
    """A caller's numbers as the single bill would take each, or the same refusal for the first bad one."""
    array = np.asarray(values)
    if array.ndim != 1:
        raise BillingError(f"{what} must be a flat sequence of numbers.")

    def one(index: int) -> int:
        return shifted(exact(array[index], f"{what}[{index}]", allowed), PLACES)

    if array.dtype.kind not in "iu" and array.dtype != np.float64:
        return np.array([one(index) for index in range(len(array))], dtype=np.int64)
    inside = (array >= float(allowed.low)) & (array <= float(allowed.high))
    if not inside.all():
        one(int(inside.argmin()))
    if array.dtype.kind in "iu":
        return np.asarray(array.astype(np.int64) * MILLION)
    scaled = array * MILLION
    nearest = np.rint(scaled)
    result: Integers = nearest.astype(np.int64)
    for index in np.flatnonzero(0.5 - np.abs(scaled - nearest) <= np.abs(scaled) * _FLOAT_DOUBT):
        result[index] = one(int(index))
    return result
