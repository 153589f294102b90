"""Arithmetic that the handbook itself states: a rider's parts, and the seasonal overrun."""

from decimal import Decimal

from oeb_tariffs.checks.grouping import grouped, in_month, ordinary, with_values
from oeb_tariffs.checks.ledger import Ledger, Side, signed_sum
from oeb_tariffs.checks.rounding import printed, total
from oeb_tariffs.model import Figure, Schedule, Tariff
from oeb_tariffs.model.units import converted

OVERRUN_BASE = ("delivery", "load_balancing", "transportation")


def check_rider_parts(tariff: Tariff, ledger: Ledger) -> None:
    # The feed prints no totals: its tariff's are our own sums.
    for rider in tariff.riders if tariff.filing.kind != "feed" else ():
        cells = grouped(
            rider.charges, lambda f: (f.rate_zone, f.rate_class, f.service, f.basis, f.start, f.end)
        )
        for figures in cells.values():
            parts = [figure for figure in figures if figure.is_part]
            priced = with_values(parts)
            if not parts or len(priced) < len(parts):
                continue
            for figure in figures:
                if figure.component == "adjustment":
                    values = [converted(value, part.unit, figure.unit) for part, value in priced]
                    _check_total(figure, parts, values, ledger)


def _check_total(figure: Figure, parts: list[Figure], values: list[Decimal], ledger: Ledger) -> None:
    """Filings round each part on its own, so a total that is off by that much is no flaw."""
    summed, working = total(map(printed, values)), f"its parts are {signed_sum(values)}"
    if figure.value is not None and figure.value != summed.value and summed.allows(figure.value):
        ledger.approximate.update(each.id for each in [figure, *parts])
        detail = f"{ledger.title(figure)} is {figure.value}, and {working} = {summed.value}, within rounding."
        ledger.agree([figure, *parts], detail)
    else:
        ledger.follows(figure, summed, working, parts)


def check_seasonal_overrun(tariff: Tariff, ledger: Ledger) -> None:
    for schedule in tariff.schedules:
        multipliers = [term for term in schedule.terms if term.component == "seasonal_overrun_multiplier"]
        for overrun in schedule.charges_of("seasonal_overrun"):
            month = (overrun.months or (1,))[0]
            base = _highest_prices(schedule, month)
            for multiplier, times in with_values(in_month(multipliers, month)) if base else ():
                values = [value for _, value in base]
                working = f"the schedule's formula gives {times} × ({signed_sum(values)})"
                operands = [multiplier, *(figure for figure, _ in base)]
                ledger.follows(overrun, total(map(printed, values)) * times, working, operands)


def _highest_prices(schedule: Schedule, month: int) -> list[tuple[Figure, Decimal]]:
    by_component = (with_values(in_month(ordinary(schedule, name), month)) for name in OVERRUN_BASE)
    return [max(prices, key=lambda pair: pair[1]) for prices in by_component if prices]


def check_supply_parts(tariff: Tariff, ledger: Ledger) -> None:
    """The parts of a gas supply schedule add up to its total, which is the price in the rate schedules."""
    for sheet in tariff.riders:
        parts = sheet.charges_of("gas_supply_part")
        values = [-part.value if part.credit else part.value for part in parts if part.value is not None]
        for whole in sheet.charges_of("gas_supply_total") if parts and len(values) == len(parts) else ():
            prices = [
                price
                for schedule in tariff.schedules
                for price in schedule.charges_of("gas_supply")
                if (price.source.page, price.source.line) == (whole.source.page, whole.source.line)
            ]
            working = f"the parts in {sheet.name}, {signed_sum(values)}, come to {sum(values)}"
            for figure in (whole, *prices):
                if figure.value == sum(values):
                    ledger.agree([figure, *parts], f"{working[0].upper()}{working[1:]}.", whole.source)
                elif figure.value is not None and (figure is whole or figure.value != whole.value):
                    message = f"{ledger.name(figure)} is {figure.value}, but {working}."
                    named = [whole, *prices, *parts] if figure is whole else [figure]
                    expected, found = Side(sum(values), parts[0].source), Side(figure.value, figure.source)
                    ledger.fault("error", figure.id, message, named, expected=expected, found=found)
