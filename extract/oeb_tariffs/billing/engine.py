"""One bill: its period's parts, each priced on its share of the volume."""

from collections.abc import Iterator
from dataclasses import replace
from decimal import ROUND_HALF_UP, Decimal
from fractions import Fraction
from itertools import accumulate, pairwise

from oeb_tariffs.arithmetic import exactly
from oeb_tariffs.billing.daily import DailyCharges, daily_charges
from oeb_tariffs.billing.doubts import bill_doubts, merged
from oeb_tariffs.billing.eligibility import eligibility_notes
from oeb_tariffs.billing.inputs import Account, Usage
from oeb_tariffs.billing.lines import added_up, part_lines, shown
from oeb_tariffs.billing.lookup import Lookup
from oeb_tariffs.billing.periods import Part, Period, period_of, with_charges
from oeb_tariffs.billing.portions import DAYS_A_MONTH
from oeb_tariffs.billing.requested_charges import AUTHORIZED_OVERRUN
from oeb_tariffs.billing.result import Bill, BillPart, Line
from oeb_tariffs.billing.values import ONE, ZERO, to_cent
from oeb_tariffs.errors import BillingError
from oeb_tariffs.model import Doubt, Tariff
from oeb_tariffs.words import counted, listed

UNUSED_DEMAND_NOTE = "--contract-demand is not used: nothing on this bill is priced on it."
CREDIT_NOTE = (
    "The negative volume is credited from the first block up. The utility bills the estimated period "
    "again, so its credit can differ."
)
SPLIT_BY_DAYS_NOTE = "The volume is split by days, in whole m³. Give --split if the utility's bill differs."


@exactly
def bill(tariff: Tariff | Lookup, account: Account, usage: Usage, *, riders: bool = True) -> Bill:
    """The itemised bill for one month or period.

    `tariff` is one tariff, or a function of (day, account) that gives the tariff in force and notes on it.
    """
    if usage.daily is None:
        # No plan depends on contract demand, so accounts that differ only in that can share one.
        can_share = account.contract_demand is not None and isinstance(tariff, Tariff)
        planned = account.model_copy(update={"contract_demand": None}) if can_share else account
        return _priced(period_of(tariff, planned, usage, riders), account, usage, None)
    others = {name: quantity for name, quantity in usage.charges.items() if name != AUTHORIZED_OVERRUN}
    plain = usage.model_copy(update={"charges": others})
    period = period_of(tariff, account, plain, riders)
    daily = daily_charges(period.parts, usage)
    if any(daily.charges):
        period = with_charges(period, plain, daily.charges, riders)
    return _priced(period, account, usage, daily)


def _priced(period: Period, account: Account, usage: Usage, daily: DailyCharges | None) -> Bill:
    plan, demand = period.plan, account.contract_demand
    for part in period.parts:
        part.plan.require(volume=usage.volume is not None, demand=demand is not None)
    volume = billed_volume(usage.volume or ZERO, plan.elevation_factor)
    period = period.corrected if volume < 0 else period
    volumes = _volumes(period, usage, volume)
    priced = [
        (part, share, part_lines(part, share, demand or ZERO, amounts))
        for part, share, amounts in zip(period.parts, volumes, period.monthly_amounts, strict=True)
    ]
    is_split = len(priced) > 1
    lines = added_up([lines for _, _, lines in priced]) if is_split else priced[0][2]
    subtotal = sum([line.amount for line in lines], ZERO)
    tax = to_cent(subtotal * plan.tax.rate)
    terms, thirtieths = plan.terms, period.parts[0].thirtieths
    return Bill(
        docket=terms.tariff.filing.docket,
        status="failed" if period.failed else terms.tariff.status,
        rate=terms.schedule.rate,
        title=terms.schedule.title,
        rate_zone=terms.rate_zone,
        service=terms.service,
        option=terms.option,
        month=usage.month,
        start=usage.start,
        end=usage.end,
        rate_change=period.rule.name if usage.start or is_split else None,
        months=None if thirtieths == DAYS_A_MONTH else shown(Fraction(thirtieths, DAYS_A_MONTH)),
        metered_volume=usage.volume,
        elevation_factor=plan.elevation_factor,
        billed_volume=None if usage.volume is None else volume,
        contract_demand=demand if period.needs_demand else None,
        overrun_volume=daily.overrun if daily else None,
        closing_imbalance=daily.closing_imbalance if daily else None,
        lines=lines,
        parts=[_bill_part(*each, usage) for each in priced] if is_split else [],
        subtotal=subtotal,
        tax_name=plan.tax.name,
        tax_rate=plan.tax.rate,
        tax=tax,
        total=subtotal + tax,
        notes=[*period.notes, *_quantity_notes(period, usage, volume, demand, daily)],
        doubts=_doubts(period, account, priced) if period.doubts else [],
    )


def billed_volume(metered: Decimal, factor: Decimal | None) -> Decimal:
    return metered if factor is None else (metered * factor).quantize(ONE, ROUND_HALF_UP) + 0


def _volumes(period: Period, usage: Usage, billed: Decimal) -> list[Decimal]:
    """Each part's billed volume: as metered where that is known, and otherwise by days."""
    parts = period.parts
    if usage.daily is not None:
        metered = [sum(usage.daily[part.use.before : part.use.through], ZERO) for part in parts[:-1]]
    elif usage.split is not None:
        metered = _split_but_last(parts, usage.split, usage.volume or ZERO)
    else:
        return [part.use.of(billed) for part in parts]
    running = [billed_volume(so_far, period.plan.elevation_factor) for so_far in accumulate(metered)]
    return [after - before for before, after in pairwise([ZERO, *running, billed])]


def _split_but_last(parts: list[Part], split: tuple[Decimal, ...], volume: Decimal) -> list[Decimal]:
    given = sum(split, ZERO)
    if len(split) == len(parts) and given != volume:
        raise BillingError(f"--split adds up to {given:,f} m³, but the volume is {volume:,f} m³. Check both.")
    if len(split) not in (len(parts), len(parts) - 1):
        spans = listed(f"{part.start} to {part.end}" for part in parts)
        remedy = "Give one for each." if len(parts) > 1 else "Leave --split out, and give --volume."
        raise BillingError(
            f"--split has {counted(len(split), 'volume')}, but the period has "
            f"{counted(len(parts), 'part')}: {spans}. {remedy}"
        )
    if min(split) >= 0 and given > volume >= 0:
        raise BillingError(f"--split adds up to {given:,f} m³, more than the volume of {volume:,f} m³.")
    return list(split[: len(parts) - 1])


def _bill_part(part: Part, volume: Decimal, lines: list[Line], usage: Usage) -> BillPart:
    return BillPart(
        start=part.start,
        end=part.end,
        days=part.days,
        docket=part.plan.terms.tariff.filing.docket,
        billed_volume=None if usage.volume is None else volume,
        lines=lines,
    )


def _doubts(period: Period, account: Account, priced: list[tuple[Part, Decimal, list[Line]]]) -> list[Doubt]:
    doubts = [Doubt(finding=finding.id, message=finding.message) for finding in period.doubts_of_dates]
    for part, volume, lines in priced:
        months = Decimal(part.fixed.days * part.thirtieths) / (part.fixed.whole * DAYS_A_MONTH)
        doubts += bill_doubts(
            part.plan.doubts, replace(part.plan.terms, account=account), lines, volume, months
        )
    return merged(doubts) if len(priced) > 1 else doubts


def _quantity_notes(
    period: Period, usage: Usage, volume: Decimal, demand: Decimal | None, daily: DailyCharges | None
) -> Iterator[str]:
    terms = period.terms
    if daily:
        yield from daily.notes
    elif len(period.parts) > 1 and volume and usage.split is None:
        yield SPLIT_BY_DAYS_NOTE
    if volume < 0:
        yield CREDIT_NOTE
    if demand is not None:
        yield from eligibility_notes(terms, demand)
        days = period.parts[0].use.whole
        if not period.needs_demand and (daily is None or daily.overrun is None):
            yield UNUSED_DEMAND_NOTE
        elif daily is None and volume > demand * days:
            yield f"The volume is more than {days} days of contract demand, so overrun charges may be due."
    if volume and not period.needs_volume and daily is None:
        yield "--volume is not used: nothing on this bill is priced on it."
    ceiling = terms.most_annual_volume
    if ceiling is not None and volume > ceiling:
        yield from eligibility_notes(terms, None, volume)
