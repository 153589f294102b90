"""A month's bill as a fixed amount and prices by block, which is all that other calculators can hold."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal
from itertools import pairwise
from typing import NamedTuple

from oeb_tariffs.billing.charges import Charge
from oeb_tariffs.billing.inputs import Account, Usage
from oeb_tariffs.billing.lines import part_lines
from oeb_tariffs.billing.periods import Part, plan_period
from oeb_tariffs.billing.plan import Plan
from oeb_tariffs.billing.portions import DAYS_A_MONTH, Portion
from oeb_tariffs.billing.values import last_of_month, trimmed
from oeb_tariffs.model import Tariff

ZERO = Decimal(0)
# Notes that send the user to these are about charges that only a bill can add.
BILL_OPTIONS = ("--charge", "--list-charges", "--volumes", "--heat-content", "--interruptible-volume")


class Step(NamedTuple):
    """The $/m³ from a monthly volume of `start` up to the next step."""

    start: Decimal
    price: Decimal


class FlatCharge(NamedTuple):
    charge: Charge
    fixed: Decimal
    steps: tuple[Step, ...]


@dataclass(frozen=True)
class FlatMonth:
    plan: Plan
    charges: list[FlatCharge]

    @property
    def month(self) -> date:
        return self.plan.terms.month

    @property
    def notes(self) -> list[str]:
        return [note for note in self.plan.notes if not any(option in note for option in BILL_OPTIONS)]

    @property
    def fixed(self) -> Decimal:
        return sum((flat.fixed for flat in self.charges), ZERO)


def flatten(tariff: Tariff, account: Account, month: date, *, riders: bool = True) -> FlatMonth:
    """Prices are the slopes of the bill engine's own lines, so that its rules are not written twice."""
    parts = plan_period(tariff, account, Usage(month=month), riders=riders).parts
    longest, last = max(parts, key=lambda part: part.days), last_of_month(month)
    plan, whole = longest.plan, Portion(0, last.day, last.day)
    if len(parts) > 1:
        note = f"Prices change within {month:%Y-%m}. Those of {longest.start} stand for the whole month."
        plan = replace(plan, notes=[*plan.notes, note])
    plan.require(volume=True, demand=account.contract_demand is not None)
    part = Part(month, last, plan, whole, whole, DAYS_A_MONTH)
    edges = [_edges(charge, plan) for charge in plan.charges]
    volumes = {ZERO, *(volume for points in edges for volume in points)}
    lines = {v: part_lines(part, v, account.contract_demand or ZERO) for v in volumes}
    charges = []
    for index, charge in enumerate(plan.charges):
        cost = {volume: lines[volume][index].unrounded for volume in volumes}
        steps = (Step(a, trimmed((cost[b] - cost[a]) / (b - a))) for a, b in pairwise(edges[index]))
        charges.append(FlatCharge(charge, cost[ZERO], tuple(steps)))
    return FlatMonth(plan, charges)


def price_at(charges: Iterable[FlatCharge], volume: Decimal) -> Decimal:
    """What the charges together ask for the next m³."""
    reached = ([step.price for step in flat.steps if step.start <= volume] for flat in charges)
    return sum((prices[-1] for prices in reached if prices), ZERO)


def step_starts(charges: Iterable[FlatCharge]) -> list[Decimal]:
    return sorted({ZERO, *(step.start for flat in charges for step in flat.steps)})


def _edges(charge: Charge, plan: Plan) -> list[Decimal]:
    """The volumes at which a charge's price may change, and one beyond them all."""
    if not charge.on_volume:
        return []
    within = {ZERO, *(edge for edge in _block_edges(charge, plan) if charge.cap is None or edge < charge.cap)}
    if charge.cap is not None:
        within.add(charge.cap)
    edges = sorted({ZERO, *(trimmed(round(edge + charge.less, 6)) for edge in within)})
    return [*edges, edges[-1] + 1]


def _block_edges(charge: Charge, plan: Plan) -> Iterator[Decimal]:
    demand = plan.terms.account.contract_demand or ZERO
    for tier in charge.tiers:
        for edge in filter(None, (tier.start, tier.end)):
            days = (edge.demand_days or ZERO) + (edge.load_factor or ZERO) * plan.terms.last_day.day
            yield edge.m3 + demand * days
