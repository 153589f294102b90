"""One bill, in exact decimal arithmetic."""

from collections.abc import Iterator
from datetime import date
from decimal import ROUND_HALF_UP, Decimal

from oeb_tariffs.arithmetic import exactly
from oeb_tariffs.billing.charges import Charge, Tier
from oeb_tariffs.billing.doubts import bill_doubts
from oeb_tariffs.billing.eligibility import eligibility_notes
from oeb_tariffs.billing.inputs import Account, Usage
from oeb_tariffs.billing.plan import MONTHLY_MINIMUM, MONTHLY_MINIMUM_LABEL, Plan, make_plan
from oeb_tariffs.billing.pricing import price
from oeb_tariffs.billing.result import Bill, Line, LineBlock
from oeb_tariffs.billing.values import to_cent, trimmed
from oeb_tariffs.model import Edge, Tariff, units

ZERO = Decimal(0)
UNUSED_DEMAND_NOTE = "--contract-demand is not used: nothing on this bill is priced on it."
LONG_PERIOD_DAYS = 45
LONG_PERIOD_NOTE = (
    f"A period of over {LONG_PERIOD_DAYS} days is billed as one month: charges and blocks are not prorated."
)


@exactly
def bill(tariff: Tariff, account: Account, usage: Usage, *, riders: bool = True) -> Bill:
    """The itemised bill for one month or period."""
    return _priced(make_plan(tariff, account, usage, riders=riders), usage)


def _priced(plan: Plan, usage: Usage) -> Bill:
    terms, demand = plan.terms, plan.terms.account.contract_demand
    plan.require(volume=usage.volume is not None, demand=demand is not None)
    plan.require_band(demand or ZERO)
    volume = usage.volume
    if volume is not None and plan.elevation_factor is not None:
        volume = (volume * plan.elevation_factor).quantize(Decimal(1), ROUND_HALF_UP)
    plan.require_volume(volume or ZERO)
    lines = [_line(charge, volume or ZERO, demand or ZERO, plan.days_in_month) for charge in plan.charges]
    lines += _top_up(plan, lines)
    subtotal = sum((line.amount for line in lines), ZERO)
    tax = to_cent(subtotal * plan.tax.rate)
    return Bill(
        docket=terms.tariff.filing.docket,
        status=terms.tariff.status,
        rate=terms.schedule.rate,
        title=terms.schedule.title,
        rate_zone=terms.rate_zone,
        service=terms.service,
        option=terms.option,
        month=usage.month,
        start=usage.start,
        end=usage.end,
        metered_volume=usage.volume,
        elevation_factor=plan.elevation_factor,
        billed_volume=volume,
        contract_demand=demand if plan.needs_demand else None,
        lines=lines,
        subtotal=subtotal,
        tax_name=plan.tax.name,
        tax_rate=plan.tax.rate,
        tax=tax,
        total=subtotal + tax,
        notes=[*plan.notes, *_quantity_notes(plan, usage, volume or ZERO)],
        doubts=bill_doubts(plan.doubts, terms, lines, volume or ZERO),
    )


def _line(charge: Charge, volume: Decimal, demand: Decimal, days: int) -> Line:
    quantity = charge.fixed if charge.fixed is not None else demand if charge.on_demand else volume
    quantity = max(quantity - charge.less, ZERO)
    if charge.cap is not None:
        quantity = min(quantity, charge.cap)
    tiers = [tier for tier in charge.tiers if tier.figure.band is None or tier.figure.band.holds(demand)]
    blocks = [_block(tier, _share(tier, quantity, demand, days) * charge.scale) for tier in tiers]
    blocks = [block for block in blocks if block.quantity] or blocks[:1]
    unrounded = sum((block.unrounded for block in blocks), ZERO)
    figure = tiers[0].figure
    return Line(
        label=charge.label,
        component=figure.component,
        name=figure.name,
        schedule=charge.sheet.name,
        rider=charge.rider,
        basis=figure.basis,
        quantity=trimmed(quantity * charge.scale),
        rate=blocks[0].rate if len(blocks) == 1 else None,
        unit=figure.unit,
        unrounded=trimmed(unrounded),
        amount=to_cent(unrounded),
        source=blocks[0].source,
        blocks=blocks,
    )


def _share(tier: Tier, quantity: Decimal, demand: Decimal, days: int) -> Decimal:
    """How much of a quantity falls in a tier."""
    if tier.days_of_use:
        return quantity * tier.times(demand)
    top = quantity if tier.end is None else min(quantity, _position(tier.end, demand, days))
    return top if tier.start is None else max(top - _position(tier.start, demand, days), ZERO)


def _position(edge: Edge, demand: Decimal, days: int) -> Decimal:
    return edge.m3 + demand * days_of_demand(edge, days)


def days_of_demand(edge: Edge, days_in_month: int) -> Decimal:
    return (edge.demand_days or ZERO) + (edge.load_factor or ZERO) * days_in_month


def _block(tier: Tier, quantity: Decimal) -> LineBlock:
    figure, days = tier.figure, tier.days_of_use
    label = ", ".join(str(part) for part in (figure.band, figure.block) if part)
    if days:
        label = f"for {days.first} days" if days.last is None else f"m³ × days over {days.first}"
    return LineBlock(
        figure=figure.id,
        label=label,
        quantity=trimmed(quantity),
        rate=-figure.value if figure.credit and figure.value else figure.value,
        unrounded=trimmed(price(figure, quantity)) + 0,
        source=figure.source,
    )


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
            quantity=Decimal(1),
            rate=short,
            unit=units.PER_MONTH,
            unrounded=short,
            amount=short,
            source=schedule.source,
        )
    ]


def is_long(start: date | None, end: date | None) -> bool:
    return start is not None and end is not None and (end - start).days > LONG_PERIOD_DAYS


def _quantity_notes(plan: Plan, usage: Usage, volume: Decimal) -> Iterator[str]:
    terms, demand = plan.terms, plan.terms.account.contract_demand
    yield from eligibility_notes(terms, demand)
    days = (usage.end - usage.start).days + 1 if usage.start and usage.end else plan.days_in_month
    if is_long(usage.start, usage.end):
        yield LONG_PERIOD_NOTE
    if demand is not None and not plan.needs_demand:
        yield UNUSED_DEMAND_NOTE
    elif demand is not None and volume > demand * days:
        yield f"The volume is more than {days} days of contract demand, so overrun charges may be due."
    if volume and not any(charge.on_volume for charge in plan.charges):
        yield "--volume is not used: nothing on this bill is priced on it."
    ceiling = terms.value("max_annual_volume")
    if ceiling is not None and volume > ceiling:
        yield from eligibility_notes(terms, None, volume)
