"""Arithmetic on printed numbers, each of which may be off by half a unit in its last place."""

from collections.abc import Iterable
from dataclasses import dataclass
from decimal import ROUND_UP, Decimal

from oeb_tariffs.billing.pricing import price
from oeb_tariffs.billing.values import places
from oeb_tariffs.model import Figure
from oeb_tariffs.model.units import DOLLARS_PER_UNIT


@dataclass(frozen=True, slots=True)
class Estimate:
    """A value, and the most by which rounding can have moved it."""

    value: Decimal
    error: Decimal = Decimal(0)

    def __add__(self, other: "Estimate") -> "Estimate":
        return Estimate(self.value + other.value, self.error + other.error)

    def __sub__(self, other: "Estimate") -> "Estimate":
        return Estimate(self.value - other.value, self.error + other.error)

    def __mul__(self, other: "Estimate | Decimal | int") -> "Estimate":
        by = other if isinstance(other, Estimate) else Estimate(Decimal(other))
        error = abs(self.value) * by.error + abs(by.value) * self.error + self.error * by.error
        return Estimate(self.value * by.value, error)

    def tolerance(self, number: Decimal) -> Decimal:
        """How far a printed number may lie from this value."""
        return self.error + half_unit(number)

    def allows(self, number: Decimal) -> bool:
        return abs(self.value - number) <= self.tolerance(number)


def half_unit(number: Decimal) -> Decimal:
    return Decimal("0.5").scaleb(-places(number))


def printed(number: Decimal) -> Estimate:
    return Estimate(number, half_unit(number))


def total(estimates: Iterable[Estimate]) -> Estimate:
    return sum(estimates, Estimate(Decimal(0)))


def has_price(figure: Figure) -> bool:
    return figure.value is not None and figure.unit in DOLLARS_PER_UNIT


def priced(figure: Figure, quantity: Estimate) -> Estimate:
    """Dollars by the bill engine's own pricing."""
    step = figure.model_copy(
        update={"value": half_unit(Decimal(0) if figure.value is None else figure.value)}
    )
    return Estimate(price(figure, Decimal(1)), abs(price(step, Decimal(1)))) * quantity


def rounded(number: Decimal, decimals: int) -> Decimal:
    return Decimal(f"{number:.{decimals}f}") + 0


def rounded_up(tolerance: Decimal, decimals: int) -> Decimal:
    return rounded(tolerance.scaleb(decimals).to_integral_value(ROUND_UP).scaleb(-decimals), decimals)
