"""Many bills at once in scaled integers, each equal to the single bill to the cent."""

from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from itertools import accumulate, pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from oeb_tariffs.arithmetic import exactly
from oeb_tariffs.billing import values
from oeb_tariffs.billing.bulk_lines import CENT_PLACES, Cents, Days, Quantities, charge_cents, portion_of
from oeb_tariffs.billing.eligibility import eligibility_notes
from oeb_tariffs.billing.engine import CREDIT_NOTE
from oeb_tariffs.billing.inputs import Account, Usage
from oeb_tariffs.billing.lines import line_keys
from oeb_tariffs.billing.lookup import Lookup
from oeb_tariffs.billing.periods import Period, plan_period
from oeb_tariffs.billing.plan import MONTHLY_MINIMUM, MONTHLY_MINIMUM_LABEL, Plan
from oeb_tariffs.billing.scaled import MILLION, Integers, Scaled, millionths, rounded, shifted
from oeb_tariffs.billing.values import places
from oeb_tariffs.errors import BillingError
from oeb_tariffs.model import Doubt, RiderKind, Tariff, units
from oeb_tariffs.words import counted


class BulkLine(NamedTuple):
    label: str
    component: str
    rider: RiderKind | None
    cents: Cents


@dataclass(frozen=True)
class Bills:
    """One bill for each volume. Amounts are whole cents; billed volumes are millionths of a m³.

    The doubts are those of every bill, and have no amounts.
    """

    lines: list[BulkLine]
    billed_millionths: NDArray[np.int64]
    subtotal: Cents
    tax: Cents
    total: Cents
    notes: list[str]
    doubts: list[Doubt] = field(default_factory=list)


@exactly
def bill_many(
    tariff: Tariff | Lookup,
    account: Account,
    month: date | str | Usage,
    volumes: ArrayLike,
    *,
    contract_demands: ArrayLike | None = None,
    elevation_factors: ArrayLike | None = None,
    splits: Sequence[ArrayLike] | None = None,
    riders: bool = True,
) -> Bills:
    """Bills for many volumes in one month, or in the period of a `Usage` that has no volume of its own.

    Demands and factors, one a volume, replace the account's. `splits` has the volumes of each part of a
    split period but the last.
    """
    usage = month if isinstance(month, Usage) else Usage(month=month)
    if usage.volume is not None:
        raise BillingError("bill_many takes only the period from a Usage. Leave its volumes out.")
    period = plan_period(tariff, account, usage, riders=riders)
    metered = millionths(volumes, "volumes", values.METERED)

    def one_a_volume(given: ArrayLike, what: str, allowed: values.Range) -> Integers:
        array = millionths(given, what, allowed)
        if len(array) != len(metered):
            raise BillingError(f"There are {len(metered)} volumes but {len(array)} {what}. Give one of each.")
        return array

    demands, factors = (
        None if given is None else one_a_volume(given, what, allowed)
        for given, what, allowed in (
            (contract_demands, "contract_demands", values.MONTHLY),
            (elevation_factors, "elevation_factors", values.FACTOR),
        )
    )
    by_part = None if splits is None else [one_a_volume(each, "splits", values.METERED) for each in splits]
    return price_periods([period], 0, metered, demands, factors, by_part)


@exactly
def price_periods(
    periods: Sequence[Period],
    period_of: Integers | int,
    volumes: Integers,
    demands: Integers | None,
    factors: Integers | None,
    splits: Sequence[Integers] | None = None,
) -> Bills:
    """Bills for periods of one `shape`, from quantities in millionths that are known to be in range.

    `period_of` is each row's index among the periods.
    """
    period, count = periods[0], len(volumes)
    if any(other.shape != period.shape for other in periods[1:]):
        raise ValueError("Periods that are priced together must have one shape.")
    demand = _each_or_all(demands, period.terms.account.contract_demand)
    for part in period.parts:
        part.plan.require(volume=True, demand=demand is not None)
    notes = [*(note for each in periods for note in each.notes), *_demand_notes(period.plan, demand)]
    demand = demand or Scaled.of(Decimal(0))
    factor = _each_or_all(factors, period.plan.elevation_factor)
    volume = _billed(Scaled.of_millionths(volumes), factor)
    if volume.has_negatives:
        notes += [CREDIT_NOTE, *(note for each in periods for note in each.corrected.notes)]
        period_of = period_of + len(periods) * (volume.digits < 0)
        periods = [*periods, *(each.corrected for each in periods)]
    days = [Days.of([each.parts[index] for each in periods], period_of) for index in range(len(period.parts))]
    if splits is None:
        shares = [portion_of(volume, each.use) for each in days]
    else:
        shares = _as_split(period, volumes, volume, splits, factor)
    parts = []
    for index, (part, share) in enumerate(zip(period.parts, shares, strict=True)):
        known = {
            line: np.array([shifted(each.monthly_amounts[index][line], CENT_PLACES) for each in periods])[
                period_of
            ]
            for line in period.monthly_amounts[index]
        }
        parts.append(list(_part_lines(part.plan, Quantities(share, demand, days[index]), known, count)))
    lines = _added_up(parts)
    subtotal = _summed(lines, count)
    tax_places = places(period.plan.tax.rate)
    tax = rounded(subtotal * shifted(period.plan.tax.rate, tax_places), tax_places)
    billed = volume.digits * (MILLION // 10**volume.places)
    findings = dict.fromkeys((finding.id, finding.message) for each in periods for finding in each.doubts)
    doubts = [Doubt(finding=name, message=message) for name, message in findings]
    return Bills(lines, billed, subtotal, tax, subtotal + tax, list(dict.fromkeys(notes)), doubts)


def _as_split(
    period: Period, metered: Integers, billed: Scaled, splits: Sequence[Integers], factor: Scaled | None
) -> list[Scaled]:
    if len(splits) != len(period.parts) - 1:
        raise BillingError(
            f"The period has {counted(len(period.parts), 'part')}, and {len(splits)} were given volumes. "
            "Give those of each part but the last."
        )
    so_far = list(accumulate(splits))
    if so_far and ((np.min(splits, axis=0) >= 0) & (so_far[-1] > metered) & (metered >= 0)).any():
        raise BillingError("A split adds up to more than its volume. Check both.")
    running = [*(_billed(Scaled.of_millionths(each), factor) for each in so_far), billed]
    edges = [np.zeros_like(metered), *(each.digits * (MILLION // 10**each.places) for each in running)]
    return [Scaled.of_millionths(after - before) for before, after in pairwise(edges)]


def _part_lines(
    plan: Plan, given: Quantities, known: dict[int, Cents], count: int
) -> Iterator[tuple[Hashable, BulkLine]]:
    volume, demand = given.volume, given.demand
    if plan.banded:
        for digits in np.unique(demand.digits):
            plan.require_band(demand.decimal(digits))
    if count:
        plan.require_volume(volume.decimal(volume.lowest))
    lines = []
    for index, charge in enumerate(plan.charges):
        cents = np.broadcast_to(known[index] if index in known else charge_cents(charge, given), count)
        figure = charge.figure
        lines.append(BulkLine(charge.label, figure.component, charge.rider, cents))
        yield (*lines[-1][:3], figure.basis, figure.unit), lines[-1]
    if plan.above_minimum:
        short = np.maximum(-_summed([lines[index] for index in plan.above_minimum], count), 0)
        short *= volume.digits >= 0
        if short.any():
            line = BulkLine(MONTHLY_MINIMUM_LABEL, MONTHLY_MINIMUM, None, short)
            yield (*line[:3], "month", units.PER_MONTH), line


def _added_up(parts: list[list[tuple[Hashable, BulkLine]]]) -> list[BulkLine]:
    sums: dict[Hashable, BulkLine] = {}
    for lines in parts:
        for key, (_, line) in zip(line_keys(key for key, _ in lines), lines, strict=True):
            sums[key] = line._replace(cents=sums[key].cents + line.cents) if key in sums else line
    return list(sums.values())


def _each_or_all(each: Integers | None, for_all: Decimal | None) -> Scaled | None:
    if each is not None:
        return Scaled.of_millionths(each)
    return None if for_all is None else Scaled.of(for_all)


def _demand_notes(plan: Plan, demand: Scaled | None) -> list[str]:
    if demand is None or not len(demand.digits):
        return []
    extremes = {demand.decimal(demand.digits.min()), demand.decimal(demand.digits.max())}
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
