"""How far a price can have moved since the witness, and which prices have changed places."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property
from itertools import combinations

from oeb_tariffs.checks.grouping import grouped
from oeb_tariffs.checks.witness.charges import Charge, amount
from oeb_tariffs.model import Figure, Witness, units
from oeb_tariffs.model.components import OTHER

# The utility's own costs are reset once a year. What it passes through follows pipeline tolls and gas prices.
OWN_COSTS = ("customer", "demand", "delivery")
OWN_FACTOR = Decimal("1.25")
PASSED_THROUGH_FACTOR = Decimal("1.5")
FACTOR_A_YEAR = Decimal("0.15")
# Fuel makes up much of a small price for a volume, which can double for a fraction of a cent.
SMALL_STEP = Decimal("0.005")
# No price has moved so far: it is what a slipped decimal point or a wrong unit does.
SLIP_FACTOR = 8
# Two prices have changed places if both moved by this ratio, and they fit twice as well the other way round.
SWAP_FACTOR = Decimal("1.1")
SWAP_FIT = 2


@dataclass(frozen=True)
class Limits:
    witness: Witness
    years: Decimal

    def factor(self, figure: Figure) -> Decimal:
        if figure.component.startswith("gas_supply"):
            return self.witness.supply_factor
        if figure.component == OTHER:
            # Nothing is known of how an unfamiliar charge moves.
            return Decimal(SLIP_FACTOR)
        base = OWN_FACTOR if figure.component in OWN_COSTS else PASSED_THROUGH_FACTOR
        return base + FACTOR_A_YEAR * self.years

    def allow(self, figure: Figure, before: Decimal, after: Decimal) -> bool:
        """Whether a standing price can have gone from one amount to the other. Any can start from nothing."""
        if not before:
            return True
        if before * after <= 0 or ratio(before, after) >= SLIP_FACTOR:
            return False
        has_fuel = figure.basis == "volume" and figure.end is None
        is_small = has_fuel and abs(after - before) <= SMALL_STEP
        return is_small or ratio(before, after) <= self.factor(figure)

    def allow_adjustment(self, figure: Figure, before: Decimal, after: Decimal) -> bool:
        """The Board's tables say nothing of an adjustment that is not for a volume."""
        step = self.witness.adjustment_step * units.DOLLARS_PER_UNIT[units.CENTS_PER_M3]
        return figure.basis != "volume" or abs(after - before) <= step


@dataclass(eq=False)
class Move:
    """One price in the witness and in the tariff, as amounts."""

    earlier: Charge
    charge: Charge
    old: Figure
    new: Figure
    before: Decimal
    after: Decimal

    @cached_property
    def is_free(self) -> bool:
        """Whether it is an adjustment that was set anew, and not one that is still running its course."""
        is_running = self.charge.end is not None and self.charge.end == self.earlier.end and bool(self.before)
        is_reset = self.charge.rider_kind == "gas_cost_adjustment" or not is_running
        return self.charge.is_temporary and is_reset


def moves_between(earlier: Charge, charge: Charge) -> Iterator[Move]:
    for key, old in earlier.slices.items():
        new = charge.slices.get(key)
        if new and (before := amount(old)) is not None and (after := amount(new)) is not None:
            yield Move(earlier, charge, old, new, before, after)


def ratio(one: Decimal, other: Decimal) -> Decimal:
    return max(one / other, other / one)


def swaps(moves: list[Move], limits: Limits) -> dict[Move, Move]:
    """Each price that stands in another's place, with the price whose place it is."""
    changed = [move for move in moves if move.before != move.after]
    return dict(_near_swaps(changed, limits)) | dict(_exact_swaps(changed))


def _exact_swaps(changed: list[Move]) -> Iterator[tuple[Move, Move]]:
    """Old values that have only moved about: two rows, two columns, or a table's columns turned round."""
    left = grouped(changed, lambda move: move.before)
    arrived = {move.after for move in changed}
    for move in changed:
        if move.after in left and move.before in arrived:
            yield move, max(left[move.after], key=lambda other: _closeness(move, other))


def _closeness(move: Move, other: Move) -> tuple[bool, ...]:
    one, two = move.charge, other.charge
    return other.after == move.before, one.sheet is two.sheet, one.rate == two.rate


def _near_swaps(changed: list[Move], limits: Limits) -> Iterator[tuple[Move, Move]]:
    """Two prices of a sheet that changed places in a quarter in which they also changed."""
    positive = (move for move in changed if move.before > 0 and move.after > 0 and not move.is_free)
    moved = (move for move in positive if ratio(move.before, move.after) > SWAP_FACTOR)
    for alike in grouped(
        moved, lambda move: (move.charge.sheet.key, move.charge.rate, move.new.unit)
    ).values():
        for one, other in combinations(alike, 2):
            if (one.before - other.before) * (one.after - other.after) >= 0:
                continue
            straight = _strain(one, one.after, limits) + _strain(other, other.after, limits)
            crossed = _strain(one, other.after, limits), _strain(other, one.after, limits)
            if max(crossed) <= 1 and sum(crossed) * SWAP_FIT < straight:
                yield from ((one, other), (other, one))


def _strain(move: Move, after: Decimal, limits: Limits) -> float:
    """The share of its allowed movement that a price would have used."""
    return math.log(ratio(move.before, after)) / math.log(limits.factor(move.new))
