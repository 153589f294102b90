"""Many bills at once in scaled integers, each equal to the single bill to the cent."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from oeb_tariffs.arithmetic import exactly
from oeb_tariffs.billing import values
from oeb_tariffs.billing.charges import Charge, Tier
from oeb_tariffs.billing.eligibility import eligibility_notes
from oeb_tariffs.billing.engine import days_of_demand
from oeb_tariffs.billing.inputs import Account, Usage
from oeb_tariffs.billing.plan import MONTHLY_MINIMUM, MONTHLY_MINIMUM_LABEL, Plan, make_plan
from oeb_tariffs.billing.pricing import price
from oeb_tariffs.billing.scaled import MILLION, Integers, Scaled, millionths, rounded, shifted
from oeb_tariffs.billing.values import places, trimmed
from oeb_tariffs.errors import BillingError
from oeb_tariffs.model import Edge, RiderKind, Tariff

CENT_PLACES = 2
# A trillion dollars: a thousand such lines and their tax still fit in 64 bits.
MAX_LINE_CENTS = 10**14
Cents = NDArray[np.int64]


class BulkLine(NamedTuple):
    label: str
    component: str
    rider: RiderKind | None
    cents: Cents


@dataclass(frozen=True)
class Bills:
    """One bill for each volume. Amounts are whole cents; billed volumes are millionths of a m³."""

    lines: list[BulkLine]
    billed_millionths: NDArray[np.int64]
    subtotal: Cents
    tax: Cents
    total: Cents
    notes: list[str]


@exactly
def bill_many(
    tariff: Tariff,
    account: Account,
    month: date | str,
    volumes: ArrayLike,
    *,
    contract_demands: ArrayLike | None = None,
    elevation_factors: ArrayLike | None = None,
    riders: bool = True,
) -> Bills:
    """A month's bills for many volumes. Demands and factors, one a volume, replace the account's."""
    plan = make_plan(tariff, account, Usage(month=month), riders=riders)
    metered = millionths(volumes, "volumes", values.MONTHLY)

    def one_a_volume(given: ArrayLike | None, what: str, allowed: values.Range) -> Integers | None:
        array = None if given is None else millionths(given, what, allowed)
        if array is not None and len(array) != len(metered):
            raise BillingError(f"There are {len(metered)} volumes but {len(array)} {what}. Give one of each.")
        return array

    demands = one_a_volume(contract_demands, "contract_demands", values.MONTHLY)
    factors = one_a_volume(elevation_factors, "elevation_factors", values.FACTOR)
    return price_many(plan, metered, demands, factors)


@exactly
def price_many(plan: Plan, volumes: Integers, demands: Integers | None, factors: Integers | None) -> Bills:
    """Bills under one plan, from quantities in millionths that are known to be in range."""
    demand = _each_or_all(demands, plan.terms.account.contract_demand)
    plan.require(volume=True, demand=demand is not None)
    notes = [*plan.notes, *_demand_notes(plan, demand)]
    demand = demand or Scaled.of(Decimal(0))
    if any(tier.figure.band for charge in plan.charges for tier in charge.tiers):
        for digits in np.unique(demand.digits):
            plan.require_band(_decimal(digits, demand))
    volume = _billed(Scaled.of_millionths(volumes), _each_or_all(factors, plan.elevation_factor))
    if len(volumes):
        plan.require_volume(_decimal(volume.digits.min(), volume))
    amounts = [_cents(charge, volume, demand, plan.days_in_month) for charge in plan.charges]
    lines = [
        BulkLine(charge.label, charge.figure.component, charge.rider, np.broadcast_to(cents, volumes.shape))
        for charge, cents in zip(plan.charges, amounts, strict=True)
    ]
    short = np.maximum(-_summed([lines[index] for index in plan.above_minimum], len(volumes)), 0)
    if short.any():
        lines.append(BulkLine(MONTHLY_MINIMUM_LABEL, MONTHLY_MINIMUM, None, short))
    subtotal = _summed(lines, len(volumes))
    tax_places = places(plan.tax.rate)
    tax = rounded(subtotal * shifted(plan.tax.rate, tax_places), tax_places)
    billed = volume.digits * (MILLION // 10**volume.places)
    return Bills(lines, billed, subtotal, tax, subtotal + tax, notes)


def _each_or_all(each: Integers | None, for_all: Decimal | None) -> Scaled | None:
    if each is not None:
        return Scaled.of_millionths(each)
    return None if for_all is None else Scaled.of(for_all)


def _decimal(digits: int, of: Scaled) -> Decimal:
    return trimmed(Decimal(int(digits)).scaleb(-of.places))


def _demand_notes(plan: Plan, demand: Scaled | None) -> list[str]:
    if demand is None or not len(demand.digits):
        return []
    extremes = {_decimal(demand.digits.min(), demand), _decimal(demand.digits.max(), demand)}
    return [note for extreme in sorted(extremes) for note in eligibility_notes(plan.terms, extreme)]


def _summed(lines: list[BulkLine], count: int) -> Cents:
    total = np.zeros(count, dtype=np.int64)
    for line in lines:
        total += line.cents
    return total


def _billed(volume: Scaled, factor: Scaled | None) -> Scaled:
    if factor is None:
        return volume
    dropped = volume.places + factor.places
    reach = volume.largest(volume.places) * factor.largest(factor.places) + 10**dropped
    product = volume.at(volume.places, reach) * factor.at(factor.places, reach)
    return Scaled(rounded(product, dropped).astype(np.int64), 0)


def _cents(charge: Charge, volume: Scaled, demand: Scaled, days: int) -> Cents:
    base = Scaled.of(charge.fixed) if charge.fixed is not None else demand if charge.on_demand else volume
    edges = [edge for tier in charge.tiers for edge in (tier.start, tier.end) if edge]
    limits = [charge.less, charge.cap or Decimal(0), *(edge.m3 for edge in edges)]
    moving = [days_of_demand(edge, days) for edge in edges if not edge.is_fixed]
    kept = max(base.places, *map(places, limits), *(demand.places + places(each) for each in moving))
    prices = [trimmed(price(tier.figure, charge.scale)) for tier in charge.tiers]
    price_places = max(CENT_PLACES, *map(places, prices))
    rates = [shifted(each, price_places) for each in prices]
    counts = [_count(tier, demand) for tier in charge.tiers]
    dropped = kept + price_places - CENT_PLACES

    # The most that any step below can reach, worked out in Python's unbounded integers.
    weight = sum(abs(rate) * max(int(np.max(n, initial=0)), 1) for rate, n in zip(rates, counts, strict=True))
    reach = (base.largest(kept) + 1) * (weight + 1) + 10**dropped + 10**kept
    reach += shifted(max(map(abs, limits)), kept)
    reach += sum((demand.largest(kept) + 10**kept) * (int(abs(each)) + 1) for each in moving)

    def position(edge: Edge) -> Integers | int:
        if edge.is_fixed:
            return shifted(edge.m3, kept)
        per_unit = shifted(days_of_demand(edge, days), kept - demand.places)
        return np.asarray(demand.at(demand.places, reach) * per_unit + shifted(edge.m3, kept))

    quantity = base.at(kept, reach)
    if charge.less:
        quantity = np.maximum(quantity - shifted(charge.less, kept), 0)
    if charge.cap is not None:
        quantity = np.minimum(quantity, shifted(charge.cap, kept))
    total = np.zeros(1, dtype=quantity.dtype)
    for tier, rate, count in zip(charge.tiers, rates, counts, strict=True):
        amount = _share(tier, quantity, position) * rate
        total = total + (amount if isinstance(count, int) else amount * count)
    return _within_limit(charge, rounded(total, dropped))


def _share(tier: Tier, quantity: Integers, position: Callable[[Edge], Integers | int]) -> Integers:
    top = quantity if tier.end is None else np.minimum(quantity, position(tier.end))
    return top if tier.start is None else np.maximum(top - position(tier.start), 0)


def _count(tier: Tier, demand: Scaled) -> Integers | int:
    """How many times a tier counts for each contract demand: never outside its band."""
    if tier.figure.band is None and tier.days_of_use is None:
        return 1
    distinct, where = np.unique(demand.digits, return_inverse=True)
    counts = np.array([tier.times(_decimal(digits, demand)) for digits in distinct], dtype=np.int64)
    return counts[where]


def _within_limit(charge: Charge, cents: Integers) -> Cents:
    if max(cents.max(initial=0), -cents.min(initial=0)) > MAX_LINE_CENTS:
        raise BillingError(
            f"{charge.label} comes to over a trillion dollars. Check the quantities and price."
        )
    return cents.astype(np.int64, copy=False)
