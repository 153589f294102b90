"""The lines of one part of a bill, in exact decimal arithmetic, and those of its parts added up."""

from collections import Counter
from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from decimal import Decimal
from fractions import Fraction

from oeb_tariffs.billing.charges import Charge, Tier
from oeb_tariffs.billing.periods import Part
from oeb_tariffs.billing.plan import MONTHLY_MINIMUM, MONTHLY_MINIMUM_LABEL, Plan
from oeb_tariffs.billing.portions import DAYS_A_MONTH, in_whole_m3
from oeb_tariffs.billing.result import Line, LineBlock, unchecked
from oeb_tariffs.billing.values import ONE, PLACES, ZERO, to_cent, trimmed
from oeb_tariffs.model import Edge, units

# A thirtieth has no last decimal place. The amount is rounded from the exact value, and not from this.
_UNROUNDED_PLACES = 12
_Ratio = tuple[int, int]
_WHOLE = (1, 1)


def part_lines(
    part: Part, volume: Decimal, demand: Decimal, amounts: Mapping[int, Decimal] | None = None
) -> list[Line]:
    """`volume` is the part's own, `demand` the whole contract demand, and `amounts` those already known."""
    plan = part.plan
    plan.require_band(demand)
    plan.require_volume(volume)
    lines = [_line(charge, part, volume, demand) for charge in plan.charges]
    for index, amount in amounts.items() if amounts else ():
        lines[index].amount = amount
    return lines + _top_up(plan, lines) if plan.above_minimum and volume >= 0 else lines


def line_keys(lines: Iterable[Hashable]) -> Iterator[Hashable]:
    """What matches a line with its like in another part. Two periods of a rider can share a label."""
    seen: Counter[Hashable] = Counter()
    for line in lines:
        seen[line] += 1
        yield line, seen[line]


def added_up(parts: Sequence[list[Line]]) -> list[Line]:
    """One line for each charge, whose amount is the sum of its parts' rounded amounts."""
    alike: dict[Hashable, list[Line]] = {}
    for lines in parts:
        keys = line_keys((line.label, line.component, line.rider, line.basis, line.unit) for line in lines)
        for key, line in zip(keys, lines, strict=True):
            alike.setdefault(key, []).append(line)
    return [_sum_of(lines) for lines in alike.values()]


def shown(fraction: Fraction) -> Decimal:
    return trimmed(round(Decimal(fraction.numerator) / fraction.denominator, PLACES))


def _line(charge: Charge, part: Part, volume: Decimal, demand: Decimal) -> Line:
    quantity, of_blocks, share, factor = _quantity(charge, part, volume, demand)
    scale = -charge.scale if volume < ZERO and charge.on_volume else charge.scale
    multiple = factor if share is None else share if factor is None else share * factor
    blocks, exact = [], ZERO
    for tier, within in _slices(charge, quantity, demand, part.days, of_blocks):
        amount = tier.price * within * scale
        exact += amount
        block = {
            "figure": tier.figure.id,
            "label": tier.label,
            "quantity": _as_shown(within * scale, share, PLACES),
            "rate": tier.rate,
            "unrounded": _as_shown(amount, multiple, _UNROUNDED_PLACES),
            "source": tier.figure.source,
        }
        blocks.append(unchecked(LineBlock, block))
    figure, first = charge.figure, blocks[0]
    line: dict[str, object] = {
        "label": charge.label,
        "component": figure.component,
        "name": figure.name,
        "schedule": charge.sheet.name,
        "rider": charge.rider,
        "basis": figure.basis,
        "quantity": _as_shown(quantity * scale, share, PLACES),
        "rate": first.rate if len(blocks) == 1 else None,
        "unit": figure.unit,
        "factor": None if factor is None else shown(factor),
        "unrounded": first.unrounded if len(blocks) == 1 else _as_shown(exact, multiple, _UNROUNDED_PLACES),
        "amount": to_cent(exact if multiple is None else _times(exact, multiple)),
        "source": first.source,
        "blocks": blocks,
    }
    return unchecked(Line, line)


def _quantity(
    charge: Charge, part: Part, volume: Decimal, demand: Decimal
) -> tuple[Decimal, _Ratio, Fraction | None, Fraction | None]:
    """What a charge is priced on, the part's share of a month's blocks, and two multiples of the amount.

    A line shows the first multiple within its quantity, and the second as its factor.
    """
    if charge.on_volume:
        quantity, of_blocks = abs(volume), part.of_blocks
        of_limits = of_blocks if charge.has_monthly_limits else _WHOLE
        if charge.less:
            quantity = max(quantity - in_whole_m3(charge.less, *of_limits), ZERO)
        if charge.cap is not None:
            quantity = min(quantity, in_whole_m3(charge.cap, *of_limits))
        return quantity, of_blocks, None, charge.factor
    fixed = part.fixed
    months = None if part.thirtieths == DAYS_A_MONTH else Fraction(part.thirtieths, DAYS_A_MONTH)
    if charge.fixed is None:
        return fixed.of(demand), (fixed.days, fixed.whole), None, months
    if (months is None and fixed.days == fixed.whole) or not charge.is_monthly:
        return charge.fixed, _WHOLE, None, None
    share = Fraction(fixed.days, fixed.whole)
    if charge.is_counted:
        return charge.fixed, _WHOLE, share * (months or 1), None
    return charge.fixed, _WHOLE, share, months


def _slices(
    charge: Charge, quantity: Decimal, demand: Decimal, days: int, of_blocks: _Ratio
) -> list[tuple[Tier, Decimal]]:
    """How much of a quantity falls in each tier that has any. With none, the first that applies."""
    slices = []
    for tier in charge.tiers:
        if tier.figure.band is not None and not tier.figure.band.holds(demand):
            continue
        within = quantity * tier.times(demand) if tier.days_of_use else quantity
        if tier.end is not None:
            within = min(within, _position(tier.end, demand, days, of_blocks))
        if tier.start is not None:
            within = max(within - _position(tier.start, demand, days, of_blocks), ZERO)
        slices.append((tier, within))
    return slices if len(slices) == 1 else [each for each in slices if each[1]] or slices[:1]


def _position(edge: Edge, demand: Decimal, days: int, of_blocks: _Ratio) -> Decimal:
    monthly = edge.m3 + demand * edge.demand_days if edge.demand_days else edge.m3
    within = in_whole_m3(monthly, *of_blocks)
    return within + demand * edge.load_factor * days if edge.load_factor else within


def _times(number: Decimal, fraction: Fraction) -> Decimal:
    return number * fraction.numerator / fraction.denominator


def _as_shown(number: Decimal, fraction: Fraction | None, places: int) -> Decimal:
    # Adding zero turns -0 into 0.
    return trimmed(number if fraction is None else round(_times(number, fraction), places)) + ZERO


def _top_up(plan: Plan, lines: list[Line]) -> list[Line]:
    short = -sum((lines[index].amount for index in plan.above_minimum), ZERO)
    if short <= 0:
        return []
    schedule = plan.terms.schedule
    return [
        Line(
            label=MONTHLY_MINIMUM_LABEL,
            component=MONTHLY_MINIMUM,
            schedule=schedule.name,
            basis="month",
            quantity=ONE,
            rate=short,
            unit=units.PER_MONTH,
            unrounded=short,
            amount=short,
            source=schedule.source,
        )
    ]


def _sum_of(lines: list[Line]) -> Line:
    last = lines[-1]
    sums = {
        name: sum((getattr(line, name) for line in lines), ZERO)
        for name in ("quantity", "unrounded", "amount")
    }
    return last.model_copy(
        update={
            "quantity": trimmed(sums["quantity"]),
            "rate": last.rate if all(line.rate == last.rate for line in lines) else None,
            "unrounded": trimmed(sums["unrounded"]),
            "amount": sums["amount"],
            "blocks": [block for line in lines for block in line.blocks],
        }
    )
