"""Figures that are printed, or read, more than once."""

from decimal import Decimal

from oeb_tariffs.checks.grouping import apart_from, grouped, majority, ordinary, with_values
from oeb_tariffs.checks.ledger import Ledger, Side
from oeb_tariffs.model import Figure, Reading, Severity, Tariff
from oeb_tariffs.words import in_words

# Where every rate class pays one price for transportation. Union North's classes each have their own.
UNIFORM_TRANSPORTATION_ZONES = ("egd",)
TRANSPORTATION = ("transportation", "transportation_dawn")
# What a zone's sheets have always stated alike, though nothing says that they must.
SHARED = (
    "balancing_fee",
    "direct_purchase_admin",
    "direct_purchase_account",
    "energy_content",
    "fuel_ratio",
    "unaccounted_for_gas",
    "market_overrun",
    "market_underrun",
    "demand_overrun",
)


def check_repeats(tariff: Tariff, ledger: Ledger) -> None:
    for figure, reading in _readings(tariff, "repeat"):
        if reading.value == figure.value:
            ledger.agree([figure], f"Printed again as {reading.value}.", reading.source)
        else:
            message = f"{ledger.name(figure)} is {figure.value}, but is printed again as {reading.value}."
            _disagree(figure, reading, message, ledger)


def check_second_reading(tariff: Tariff, ledger: Ledger) -> None:
    for figure, reading in _readings(tariff, "second_reading"):
        if reading.value == figure.value:
            ledger.agree([figure], f"A second reader also finds {reading.value}.", reading.source)
        elif not figure.is_vouched_for:
            message = (
                f"{ledger.name(figure)} was read as {figure.value}, "
                f"but by a second reader as {reading.value}."
            )
            _disagree(figure, reading, message, ledger)


def _readings(tariff: Tariff, kind: str) -> list[tuple[Figure, Reading]]:
    figures = (figure for _, figure in tariff.figures() if figure.value is not None)
    return [(figure, reading) for figure in figures for reading in figure.readings if reading.kind == kind]


def _disagree(figure: Figure, reading: Reading, message: str, ledger: Ledger) -> None:
    """Another check can show which reading is right, but not settle a handbook at odds with itself."""
    may_be_misread = reading.kind == "second_reading" or reading.source.ocr
    is_upheld = figure.is_vouched_for or (
        may_be_misread and any(c.check != ledger.check for c in figure.confirmed_by)
    )
    ledger.fault(
        "warning" if is_upheld else "error",
        figure.id,
        message,
        [figure],
        expected=Side(reading.value, reading.source),
        found=Side(figure.value, figure.source),
    )


def check_transportation(tariff: Tariff, ledger: Ledger) -> None:
    for zone in UNIFORM_TRANSPORTATION_ZONES:
        for component in TRANSPORTATION:
            figures = [f for s in tariff.schedules if s.rate_zone == zone for f in ordinary(s, component)]
            if figures and component == "transportation":
                figures += [f for rider in tariff.riders for f in rider.charges_of("average_transportation")]
            for alike in grouped(
                with_values(figures), lambda pair: (pair[0].unit, pair[0].start, pair[0].end)
            ).values():
                if len(alike) > 1:
                    _check_one_value(
                        alike, "error", f"The zone has one price for {in_words(component)}.", ledger
                    )


def _check_one_value(
    prices: list[tuple[Figure, Decimal]], severity: Severity, reason: str, ledger: Ledger
) -> None:
    usual = majority(value for _, value in prices)
    for figure, value in prices:
        others = [pair for pair in prices if pair[0] is not figure]
        other, expected = next(
            (p for p in others if p[1] == usual or (usual is None and p[1] != value)), others[0]
        )
        if value == usual:
            ledger.agree([figure], f"{ledger.title(other)} is also {value}.", other.source)
        else:
            ledger.fault(
                severity,
                figure.id,
                f"{ledger.name(figure)} is {value}, but {ledger.title(other)} is {expected}. {reason}",
                [figure],
                expected=Side(expected, other.source),
                found=Side(value, figure.source),
                doubt=not figure.is_vouched_for,
            )


def check_shared(tariff: Tariff, ledger: Ledger) -> None:
    shared = [(sheet, figure) for sheet, figure in tariff.figures() if figure.component in SHARED]
    # Storage is measured in the gas of the pipeline that it comes from.
    shared = [(s, f) for s, f in shared if f.component != "energy_content" or s.charges_of("delivery")]
    for alike in grouped(
        shared, lambda pair: (pair[0].rate_zone, pair[1].unit, apart_from(pair[1]))
    ).values():
        if len(values := with_values(figure for _, figure in alike)) > 1:
            _check_one_value(values, "warning", "They are usually the same.", ledger)
