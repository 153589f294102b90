"""Regularities that the utility's rate design keeps but no filing states. A break is only a doubt."""

from collections.abc import Callable
from decimal import Decimal
from itertools import pairwise
from statistics import median
from typing import NamedTuple

from oeb_tariffs.billing.values import places
from oeb_tariffs.checks.grouping import (
    MONTHS,
    apart_from,
    grouped,
    in_month,
    is_borne_out,
    is_enbridge,
    ordinary,
    with_values,
)
from oeb_tariffs.checks.handbook.blocks import ladders
from oeb_tariffs.checks.ledger import Ledger, Side
from oeb_tariffs.checks.rounding import Estimate, printed, rounded, rounded_up, total
from oeb_tariffs.model import Figure, Schedule, Tariff

FIRST_UNIT_CHARGES = ("delivery", "load_balancing", "transportation")
# Fewer rates than this cannot show which of them is the odd one out.
MIN_RATES = 3
# Classes differ in bad debt only: by at most 3% in the sample filings.
SUPPLY_SPREAD = Decimal("0.05")


class Offset(NamedTuple):
    """A figure that stands at a distance from others, the distance being the same in every rate."""

    figure: Figure
    value: Decimal
    base: Estimate
    operands: list[Figure]

    @property
    def gap(self) -> Estimate:
        return self.base - printed(self.value)


def check_habits(tariff: Tariff, ledger: Ledger) -> None:
    for zone, schedules in grouped(tariff.schedules, lambda schedule: schedule.rate_zone).items():
        if is_enbridge(zone):
            first_unit = "the first m³'s delivery, load balancing and transportation"
            _check_offsets(schedules, _minimum_bills, first_unit, ledger)
            _check_offsets(schedules, _buy_sell_prices, "the system gas supply charge", ledger)
            for schedule in schedules:
                _check_declining(schedule, ledger)
        _check_supply_spread(schedules, ledger)


def _minimum_bills(schedule: Schedule) -> list[Offset]:
    operands = [
        figure
        for component in FIRST_UNIT_CHARGES
        for figure in ordinary(schedule, component)
        if figure.block is None or figure.block.number == 1
    ]
    bills = with_values(schedule.charges_of("minimum_bill"))
    if len(bills) != 1 or not operands or any(f.band or f.rate_zone or f.start or f.end for f in operands):
        return []
    year = total(printed(value) for month in MONTHS for _, value in with_values(in_month(operands, month)))
    return [Offset(*bills[0], year * (Decimal(1) / len(MONTHS)), operands)]


def _buy_sell_prices(schedule: Schedule) -> list[Offset]:
    return [
        Offset(figure, value, printed(price), [system])
        for figure, value in with_values(ordinary(schedule, "gas_supply_buy_sell"))
        for system, price in with_values(ordinary(schedule, "gas_supply"))
        if system.months == figure.months
    ]


def _check_offsets(
    schedules: list[Schedule], offsets_of: Callable[[Schedule], list[Offset]], base: str, ledger: Ledger
) -> None:
    offsets = [offset for schedule in schedules for offset in offsets_of(schedule)]
    if len(offsets) < MIN_RATES:
        return
    typical = sorted(offsets, key=lambda offset: offset.gap.value)[len(offsets) // 2]
    expectations = [(offset, offset.base - typical.gap) for offset in offsets]
    if sum(expected.allows(offset.value) for offset, expected in expectations) * 2 <= len(offsets):
        return
    for (figure, value, start, operands), expected in expectations:
        decimals = places(value)
        working = (
            f"{base} ({rounded(start.value, decimals)}) less the {rounded(typical.gap.value, decimals)} "
            f"that the other rates take off is {rounded(expected.value, decimals)}"
        )
        if expected.allows(value):
            ledger.agree([figure, *operands], f"{ledger.title(figure)} is {value}, and {working}.")
        elif not ledger.any_faulted([figure, *operands]):
            ledger.fault(
                "warning",
                figure.id,
                f"{ledger.name(figure)} is {value}, but {working}.",
                [figure, *operands],
                expected=Side(rounded(expected.value, decimals), operands[0].source),
                found=Side(value, figure.source),
                tolerance=rounded_up(expected.tolerance(value), decimals),
                doubt=not all(map(is_borne_out, [figure, *operands])),
            )


def _check_supply_spread(schedules: list[Schedule], ledger: Ledger) -> None:
    prices = [
        p for s in schedules if s.charges_of("delivery") for p in with_values(ordinary(s, "gas_supply"))
    ]
    for alike in grouped(prices, lambda pair: (pair[0].rate_zone, pair[0].unit, pair[0].start)).values():
        usual = median(value for _, value in alike)
        for figure, value in alike if len(alike) >= MIN_RATES else ():
            tolerance = rounded_up(abs(usual) * SUPPLY_SPREAD, places(value))
            if abs(value - usual) <= tolerance:
                ledger.agree()
            elif not figure.confirmed_by and figure.id not in ledger.faulted:
                ledger.fault(
                    "warning",
                    figure.id,
                    f"{ledger.name(figure)} is {value}, far from the {usual} that is usual in its zone.",
                    [figure],
                    expected=Side(usual),
                    found=Side(value, figure.source),
                    tolerance=tolerance,
                    doubt=not figure.is_vouched_for,
                )


def _check_declining(schedule: Schedule, ledger: Ledger) -> None:
    bands = grouped((figure for figure in schedule.charges if figure.band), lambda f: apart_from(f, "band"))
    for steps in [*([figure for figure, _ in ladder] for ladder in ladders(schedule)), *bands.values()]:
        for (before, higher), (figure, value) in pairwise(with_values(steps)):
            if value <= higher:
                ledger.agree()
            elif not (figure.confirmed_by and before.confirmed_by) and not ledger.any_faulted(
                [figure, before]
            ):
                ledger.fault(
                    "warning",
                    f"{figure.id}/order",
                    f"{ledger.name(figure)} is {value}, above the {higher} of the block before it. "
                    "Later blocks are usually cheaper.",
                    [figure, before],
                    expected=Side(f"at most {higher}", before.source),
                    found=Side(value, figure.source),
                    doubt=not (figure.is_vouched_for and before.is_vouched_for),
                )
