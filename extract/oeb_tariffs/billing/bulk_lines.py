"""One charge on many bills, in scaled integers. Each step mirrors one of `lines`."""

from collections.abc import Sequence
from decimal import Decimal
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from oeb_tariffs.billing.charges import Charge, Tier
from oeb_tariffs.billing.periods import Part
from oeb_tariffs.billing.portions import DAYS_A_MONTH
from oeb_tariffs.billing.scaled import Integers, Scaled, divided, rounded, shifted
from oeb_tariffs.billing.values import ZERO, places, trimmed
from oeb_tariffs.errors import BillingError
from oeb_tariffs.model import Edge

CENT_PLACES = 2
# A trillion dollars: a thousand such lines and their tax still fit in 64 bits.
MAX_LINE_CENTS = 10**14
Cents = NDArray[np.int64]
# One for all rows, or one for each.
Count = Integers | int


class Ratio(NamedTuple):
    times: Count
    over: Count

    @property
    def is_one(self) -> bool:
        return bool(np.all(self.times == self.over))

    @property
    def most(self) -> int:
        """The most by which applying it can enlarge a number on the way."""
        return 1 if self.is_one else 2 * int(max(np.max(self.times), np.max(self.over)))

    def by(self, other: "Ratio") -> "Ratio":
        return Ratio(self.times * other.times, self.over * other.over)


class Portions(NamedTuple):
    before: Count
    through: Count
    whole: Count

    @property
    def ratio(self) -> Ratio:
        return Ratio(self.through - self.before, self.whole)


class Days(NamedTuple):
    """The same part of each row's period."""

    use: Portions
    fixed: Portions
    months: Ratio

    @classmethod
    def of(cls, parts: Sequence[Part], part_of: Count) -> "Days":
        columns = zip(*((*part.use, *part.fixed, part.thirtieths) for part in parts), strict=True)
        each = [column[0] if len(set(column)) == 1 else np.array(column)[part_of] for column in columns]
        return cls(Portions(*each[:3]), Portions(*each[3:6]), Ratio(each[6], DAYS_A_MONTH))


class Quantities(NamedTuple):
    """`volume` is the part's own, and `demand` the whole contract demand."""

    volume: Scaled
    demand: Scaled
    days: Days


_WHOLE = Ratio(1, 1)


def portion_of(total: Scaled, portion: Portions) -> Scaled:
    if portion.ratio.is_one:
        return total
    size = np.abs(total.digits)
    before, through = (
        np.minimum(_in_whole_m3(size, Ratio(days, portion.whole), total.places), size) for days in portion[:2]
    )
    return Scaled((through - before) * np.sign(total.digits), total.places)


def charge_cents(charge: Charge, given: Quantities) -> Cents:
    base, of_blocks, of_amount = _quantity(charge, given)
    demand, days = given.demand, given.days.use.ratio.times
    edges = [edge for tier in charge.tiers for edge in (tier.start, tier.end) if edge]
    limits = [charge.less, charge.cap or ZERO, *(edge.m3 for edge in edges)]
    moving = [each for edge in edges for each in (edge.demand_days, edge.load_factor) if each]
    kept = max(base.places, *map(places, limits), *(demand.places + places(each) for each in moving))
    prices = [trimmed(tier.price * charge.scale) for tier in charge.tiers]
    price_places = max(CENT_PLACES, *map(places, prices))
    rates = [shifted(each, price_places) for each in prices]
    counts = [_count(tier, demand) for tier in charge.tiers]
    dropped = kept + price_places - CENT_PLACES

    # The most that any step below can reach, worked out in Python's unbounded integers.
    weight = sum(abs(rate) * max(int(np.max(n, initial=0)), 1) for rate, n in zip(rates, counts, strict=True))
    furthest = shifted(max(map(abs, limits)), kept) + 10**kept
    furthest += sum((demand.largest(kept) + 10**kept) * (int(abs(each)) + 1) for each in moving)
    reach = ((base.largest(kept) + 1) * (weight + 1) + 10**dropped) * 2 * of_amount.most
    reach += furthest * 2 * (of_blocks.most + int(np.max(days, initial=0)))
    quantity = base.magnitude.at(kept, reach)

    def volume_of(m3: Decimal) -> Integers:
        return np.array([shifted(m3, kept)], dtype=quantity.dtype)

    def of_demand(multiple: Decimal) -> Integers:
        return demand.at(demand.places, reach) * shifted(multiple, kept - demand.places)

    def position(edge: Edge) -> Integers:
        monthly = volume_of(edge.m3) + of_demand(edge.demand_days) if edge.demand_days else volume_of(edge.m3)
        within = _in_whole_m3(monthly, of_blocks, kept)
        return within + of_demand(edge.load_factor) * days if edge.load_factor else within

    of_limits = of_blocks if charge.has_monthly_limits else _WHOLE
    if charge.less:
        quantity = np.maximum(quantity - _in_whole_m3(volume_of(charge.less), of_limits, kept), 0)
    if charge.cap is not None:
        quantity = np.minimum(quantity, _in_whole_m3(volume_of(charge.cap), of_limits, kept))
    amounts = []
    for tier, rate, count in zip(charge.tiers, rates, counts, strict=True):
        within = quantity if tier.end is None else np.minimum(quantity, position(tier.end))
        within = within if tier.start is None else np.maximum(within - position(tier.start), 0)
        amounts.append(within * rate if isinstance(count, int) else within * rate * count)
    total = sum(amounts[1:], amounts[0])
    if of_amount.is_one:
        cents = rounded(total, dropped)
    else:
        over = np.atleast_1d(of_amount.over).astype(total.dtype) * 10**dropped
        cents = divided(total * of_amount.times, over)
    if reach // 10**dropped > MAX_LINE_CENTS:
        _require_within_limit(charge, cents)
    cents = cents.astype(np.int64, copy=False)
    return np.where(base.digits < 0, -cents, cents) if base.has_negatives else cents


def _quantity(charge: Charge, given: Quantities) -> tuple[Scaled, Ratio, Ratio]:
    """What a charge is priced on, the part's share of a month's blocks, and what multiplies the amount."""
    days = given.days
    if charge.on_volume:
        factor = _WHOLE if charge.factor is None else Ratio(*charge.factor.as_integer_ratio())
        return given.volume, days.use.ratio.by(days.months), factor
    if charge.fixed is None:
        return portion_of(given.demand, days.fixed), days.fixed.ratio, days.months
    return Scaled.of(charge.fixed), _WHOLE, days.fixed.ratio.by(days.months) if charge.is_monthly else _WHOLE


def _in_whole_m3(volumes: Integers, ratio: Ratio, kept: int) -> Integers:
    if ratio.is_one:
        return volumes
    over = np.atleast_1d(ratio.over).astype(volumes.dtype) * 10**kept
    return np.where(ratio.times == ratio.over, volumes, divided(volumes * ratio.times, over) * 10**kept)


def _count(tier: Tier, demand: Scaled) -> Count:
    """How many times a tier counts for each contract demand: never outside its band."""
    if tier.figure.band is None and tier.days_of_use is None:
        return 1
    distinct, where = np.unique(demand.digits, return_inverse=True)
    counts = [tier.times(demand.decimal(digits)) for digits in distinct]
    return np.array(counts, dtype=np.int64)[where]


def _require_within_limit(charge: Charge, cents: Integers) -> None:
    if max(cents.max(initial=0), -cents.min(initial=0)) > MAX_LINE_CENTS:
        raise BillingError(
            f"{charge.label} comes to over a trillion dollars. Check the quantities and price."
        )
