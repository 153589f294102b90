"""The lines of one part of a bill, in exact decimal arithmetic, and those of its parts added up."""

from collections import Counter
from collections.abc import Hashable, Iterable, Iterator, Sequence
from decimal import Decimal
from fractions import Fraction

from oeb_tariffs.billing.charges import Charge, Tier
from oeb_tariffs.billing.periods import Part
from oeb_tariffs.billing.plan import MONTHLY_MINIMUM, MONTHLY_MINIMUM_LABEL, Plan
from oeb_tariffs.billing.portions import DAYS_A_MONTH, in_whole_m3
from oeb_tariffs.billing.result import Line, LineBlock
from oeb_tariffs.billing.values import ONE, PLACES, ZERO, to_cent, trimmed
from oeb_tariffs.model import Edge, units

# A thirtieth has no last decimal place. The amount is rounded from the exact value, and not from this.
_UNROUNDED_PLACES = 12


def part_lines(part: Part, volume: Decimal, demand: Decimal) -> list[Line]:
    """`volume` is the part's own, and `demand` the whole contract demand."""
    plan = part.plan
    plan.require_band(demand)
    plan.require_volume(volume)
    lines = [_line(charge, part, volume, demand) for charge in plan.charges]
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
    # The share of a month's blocks that the part has.
    times, over = part.days * part.thirtieths, part.use.whole * DAYS_A_MONTH
    # The fractions that multiply the quantity, and then the amount.
    share, factor = None, charge.factor
    months = None if part.thirtieths == DAYS_A_MONTH else Fraction(part.thirtieths, DAYS_A_MONTH)
    if charge.on_volume:
        quantity = abs(volume)
        if charge.less or charge.cap is not None:
            less, cap = _limits(charge, times, over)
            quantity = max(quantity - less, ZERO)
            quantity = quantity if cap is None else min(quantity, cap)
    elif charge.fixed is None:
        quantity, times, over = part.fixed.of(demand), part.fixed.days, part.fixed.whole
        factor = months
    else:
        quantity, times, over = charge.fixed, 1, 1
        if charge.is_monthly and (months or part.fixed.days != part.fixed.whole):
            share = Fraction(part.fixed.days, part.fixed.whole)
            share, factor = (share * (months or 1), None) if charge.is_counted else (share, months)

    def position(edge: Edge) -> Decimal:
        monthly = edge.m3 + demand * edge.demand_days if edge.demand_days else edge.m3
        within = in_whole_m3(monthly, times, over)
        return within + demand * edge.load_factor * part.days if edge.load_factor else within

    scale = -charge.scale if charge.on_volume and volume < 0 else charge.scale
    slices = []
    for tier in charge.tiers:
        if tier.figure.band is not None and not tier.figure.band.holds(demand):
            continue
        if tier.days_of_use:
            within = quantity * tier.times(demand)
        else:
            within = quantity if tier.end is None else min(quantity, position(tier.end))
            within = within if tier.start is None else max(within - position(tier.start), ZERO)
        slices.append((tier, within * scale))
    slices = [each for each in slices if each[1]] or slices[:1]
    multiple = share * factor if share is not None and factor else factor if share is None else share
    exact = _times(sum((tier.price * within for tier, within in slices), ZERO), multiple)
    blocks = [_block(tier, within, share, multiple) for tier, within in slices]
    figure = slices[0][0].figure
    return Line(
        label=charge.label,
        component=figure.component,
        name=figure.name,
        schedule=charge.sheet.name,
        rider=charge.rider,
        basis=figure.basis,
        quantity=_as_shown(quantity * scale, share, PLACES),
        rate=blocks[0].rate if len(blocks) == 1 else None,
        unit=figure.unit,
        factor=None if factor is None else shown(factor),
        unrounded=trimmed(exact if multiple is None else round(exact, _UNROUNDED_PLACES)) + 0,
        amount=to_cent(exact),
        source=figure.source,
        blocks=blocks,
    )


def _limits(charge: Charge, times: int, over: int) -> tuple[Decimal, Decimal | None]:
    if not charge.has_monthly_limits:
        return charge.less, charge.cap
    cap = None if charge.cap is None else in_whole_m3(charge.cap, times, over)
    return in_whole_m3(charge.less, times, over), cap


def _block(tier: Tier, quantity: Decimal, share: Fraction | None, multiple: Fraction | None) -> LineBlock:
    return LineBlock(
        figure=tier.figure.id,
        label=tier.label,
        quantity=_as_shown(quantity, share, PLACES),
        rate=tier.rate,
        unrounded=_as_shown(tier.price * quantity, multiple, _UNROUNDED_PLACES),
        source=tier.figure.source,
    )


def _times(number: Decimal, fraction: Fraction | None) -> Decimal:
    return number if fraction is None else number * fraction.numerator / fraction.denominator


def _as_shown(number: Decimal, fraction: Fraction | None, places: int) -> Decimal:
    return trimmed(number if fraction is None else round(_times(number, fraction), places)) + 0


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
