"""Seasonal and curtailment credits against the papers' calculation of them."""

import re
from decimal import Decimal

from oeb_tariffs.checks.ledger import Ledger, Side
from oeb_tariffs.checks.rounding import Estimate, has_price, priced, printed, total
from oeb_tariffs.checks.scopes import of_schedule
from oeb_tariffs.model import Figure, Schedule, Tariff
from oeb_tariffs.model.figure import month_names
from oeb_tariffs.model.papers import CreditCalculation, CreditRate

CREDITS = ("seasonal_credit", "curtailment_credit")


def credits_of(schedule: Schedule) -> list[Figure]:
    return [charge for charge in schedule.charges if charge.component in CREDITS and has_price(charge)]


def check_credits(tariff: Tariff, ledger: Ledger) -> None:
    for calculation in tariff.papers.credits if tariff.papers else ():
        schedule = next((s for s in tariff.schedules if s.rate == calculation.rate), None)
        if schedule is None:
            continue
        for credit in calculation.credits:
            _check_credit(schedule, credit, ledger)


def _check_credit(schedule: Schedule, credit: CreditRate, ledger: Ledger) -> None:
    figure = _figure(schedule, credit)
    months = month_names(credit.months)
    if figure and figure.value == credit.value:
        detail = f"The calculation of seasonal credits has {credit.value} a month for {months}."
        ledger.agree([figure], detail, credit.source)
    elif figure:
        ledger.fault(
            "error",
            figure.id,
            f"{ledger.name(figure)} is {figure.value}, "
            f"but the calculation of seasonal credits has {credit.value}.",
            [figure],
            expected=Side(credit.value, credit.source),
            found=Side(figure.value, figure.source),
        )
    # A withdrawn credit keeps its row in the papers, with no volume.
    elif credit.mean_daily_volume:
        ledger.fault(
            "error",
            f"{schedule.name}/credit {credit.notice_hours or ''}",
            f"The working papers pay {schedule.name} a credit of {credit.value} for {months}, "
            "but the schedule as read has no such credit.",
            expected=Side(credit.value, credit.source),
            found=Side("none", schedule.source),
            bears_on=of_schedule(schedule),
        )


def _figure(schedule: Schedule, credit: CreditRate) -> Figure | None:
    """The credit for the same period of notice, and of those the one paid in the most of the same months."""
    figures = [
        f for f in credits_of(schedule) if credit.notice_hours in (None, _hours(f) or credit.notice_hours)
    ]
    return max(figures, key=lambda f: len(set(f.months or credit.months) & set(credit.months)), default=None)


def _hours(figure: Figure) -> int | None:
    match = re.search(r"(\d+)\W?hour", figure.name or "", re.IGNORECASE)
    return int(match[1]) if match else None


def yearly_credit(figure: Figure, mean_daily_volume: Estimate) -> Estimate:
    return priced(figure, mean_daily_volume) * len(figure.months or ())


def recomputed_credits(
    schedule: Schedule, calculation: CreditCalculation
) -> tuple[Estimate, list[Figure]] | None:
    """A year's credits in $000 at the schedule's prices, and the figures used."""
    paid = [(_figure(schedule, c), c.mean_daily_volume) for c in calculation.credits if c.mean_daily_volume]
    known: list[tuple[Figure, Decimal]] = [
        (figure, volume) for figure, volume in paid if figure and figure.months
    ]
    if not known or len(known) < len(paid):
        return None
    return total(yearly_credit(figure, printed(volume)) for figure, volume in known), [f for f, _ in known]
