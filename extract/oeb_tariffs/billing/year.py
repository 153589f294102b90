"""A year's bills, with the annual volume deficiency on the last of them."""

from collections.abc import Mapping, Sequence
from datetime import date
from decimal import Decimal

from oeb_tariffs.arithmetic import exactly
from oeb_tariffs.billing.doubts import merged
from oeb_tariffs.billing.eligibility import eligibility_notes
from oeb_tariffs.billing.engine import bill
from oeb_tariffs.billing.inputs import Account, Usage
from oeb_tariffs.billing.lookup import Lookup, tariff_for
from oeb_tariffs.billing.notes import DEFICIENCY_NOTE
from oeb_tariffs.billing.result import Bill, Year, YearLine
from oeb_tariffs.billing.terms import Terms, terms_of
from oeb_tariffs.billing.values import MONTHLY, ZERO, exact, month_of, months_later, trimmed
from oeb_tariffs.errors import BillingError
from oeb_tariffs.model import Tariff
from oeb_tariffs.model.figure import month_names

MONTHS = 12
_ONCE_ONLY = ("occurrence", "annual_deficiency", "overrun_volume", "imbalance")


@exactly
def bill_year(
    tariffs: Tariff | Lookup,
    account: Account,
    volumes: Sequence[Decimal | int | str],
    start: date | str,
    *,
    riders: bool = True,
    charges: Mapping[str, Decimal | int | str | None] | None = None,
) -> Year:
    """Bills for twelve volumes, the first being that of the month `start`. They are one contract year.

    `tariffs` is one tariff, or a function of (day, account) that gives the tariff in force and notes on it.
    `charges` are conditional charges to bill in every month.
    """
    usages = [
        Usage(volume=volume, month=months_later(month_of(start), index), charges=charges or {})
        for index, volume in enumerate(twelve(volumes))
    ]
    bills = [bill(tariffs, account, usage, riders=riders) for usage in usages]
    _refuse_one_off_charges(bills)
    volume = trimmed(sum((each.billed_volume or ZERO for each in bills), ZERO))
    last = usages[-1]
    terms = terms_of(tariff_for(tariffs, last.month, account)[0], account, last.month)
    notes = eligibility_notes(terms, account.contract_demand, volume)
    if deficiency := _deficiency_charges(terms, volume, notes):
        settling = last.model_copy(update={"charges": {**last.charges, **deficiency}})
        bills[-1] = bill(tariffs, account, settling, riders=riders)
    return Year(
        bills=bills,
        volume=volume,
        lines=_summed_lines(bills),
        subtotal=sum(each.subtotal for each in bills),
        tax=sum(each.tax for each in bills),
        total=sum(each.total for each in bills),
        notes=list(dict.fromkeys([*_monthly_notes(bills), *notes])),
        doubts=merged(doubt for each in bills for doubt in each.doubts),
    )


def twelve(volumes: Sequence[object]) -> list[Decimal]:
    if len(volumes) != MONTHS:
        raise BillingError(
            f"--volumes needs {MONTHS} monthly volumes, and has {len(volumes)}. "
            "Separate them by commas, with no commas inside a number."
        )
    return [exact(volume, "Each of --volumes", MONTHLY) for volume in volumes]


def _refuse_one_off_charges(bills: list[Bill]) -> None:
    for line in (line for each in bills for line in each.lines):
        if (
            line.basis in _ONCE_ONLY and line.component != "seasonal_overrun"
        ) or line.rider == "one_time_adjustment":
            raise BillingError(
                f"{line.label} is not a monthly charge, and a year would repeat it. Ask for it on one month."
            )


def _deficiency_charges(terms: Terms, volume: Decimal, notes: list[str]) -> dict[str, Decimal]:
    figures = [f for f in terms.own_charges if f.basis == "annual_deficiency"]
    agreed, floor = terms.account.minimum_annual_volume, _least_minimum(terms)
    if not figures:
        if agreed is not None:
            notes.append(f"--minimum-annual-volume is not used: {terms.schedule.name} has no charge for it.")
        return {}
    if agreed is not None and agreed < floor:
        raise BillingError(
            f"--minimum-annual-volume is {agreed:,f} m³, but {terms.schedule.name} allows no less than "
            f"{floor:,f} m³ for this contract."
        )
    minimum = floor if agreed is None else agreed
    if agreed is None and not floor:
        notes.append("Any annual volume deficiency is left out. Give --minimum-annual-volume.")
    elif agreed is None:
        notes.append(
            f"The minimum annual volume is taken as {floor:,f} m³, the least that the schedule allows. "
            "Give --minimum-annual-volume if the contract's is higher."
        )
    if volume >= minimum:
        return {}
    notes.append(f"The year is {minimum - volume:,f} m³ short of its minimum, which the last bill charges.")
    return {figure.component: minimum - volume for figure in figures}


def _least_minimum(terms: Terms) -> Decimal:
    days = terms.value("minimum_bill_days") or ZERO
    volumes = (terms.value(name) or ZERO for name in ("minimum_bill_volume", "min_annual_volume"))
    return max(days * (terms.account.contract_demand or ZERO), *volumes)


def _summed_lines(bills: list[Bill]) -> list[YearLine]:
    sums: dict[tuple[str, str | None], YearLine] = {}
    for line in (line for each in bills for line in each.lines):
        empty = YearLine(label=line.label, component=line.component, rider=line.rider, amount=ZERO)
        sums.setdefault((line.label, line.rider), empty).amount += line.amount
    return list(sums.values())


def _monthly_notes(bills: list[Bill]) -> list[str]:
    """Each note once, with its months where it is not on every bill."""
    months: dict[str, list[int]] = {}
    for each in bills:
        for note in each.notes:
            months.setdefault(note, []).append(each.month.month)
    months.pop(DEFICIENCY_NOTE, None)
    return [note if len(held) == MONTHS else f"{month_names(held)}: {note}" for note, held in months.items()]
