"""Elevation factors are plausible, in order, and all there."""

from decimal import Decimal
from itertools import pairwise

from oeb_tariffs.checks.grouping import grouped, with_values
from oeb_tariffs.checks.ledger import Ledger, Side, scope_of
from oeb_tariffs.model import Figure, Rider, Tariff
from oeb_tariffs.words import some_of

# Air pressure anywhere in Ontario is within a tenth of the standard.
LOWEST, HIGHEST = Decimal("0.9"), Decimal("1.1")


def check_elevation(tariff: Tariff, ledger: Ledger) -> None:
    for rider in tariff.riders:
        for factors in grouped(rider.charges_of("elevation_factor"), lambda f: f.rate_zone).values():
            factors.sort(key=lambda figure: figure.elevation_zone or 0)
            _check_numbering(rider, factors, ledger)
            _check_order([pair for pair in with_values(factors) if _is_in_range(*pair, ledger)], ledger)


def _check_numbering(rider: Rider, factors: list[Figure], ledger: Ledger) -> None:
    zones = {figure.elevation_zone for figure in factors}
    if absent := [zone for zone in range(1, factors[-1].elevation_zone or 0) if zone not in zones]:
        message = f"{ledger.sheet_name(rider)} has no factor for elevation zone {some_of(absent)}."
        ledger.fault("error", f"{rider.key}/zones", message, source=rider.source, bears_on=scope_of(rider))


def _is_in_range(figure: Figure, value: Decimal, ledger: Ledger) -> bool:
    if LOWEST <= value <= HIGHEST:
        ledger.agree()
        return True
    ledger.fault(
        "error",
        figure.id,
        f"{ledger.name(figure)} is {value}, which no elevation in Ontario gives.",
        [figure],
        expected=Side(f"{LOWEST} to {HIGHEST}"),
        found=Side(value, figure.source),
    )
    return False


def _check_order(factors: list[tuple[Figure, Decimal]], ledger: Ledger) -> None:
    for (before, lower), (figure, value) in pairwise(factors):
        if value < lower:
            ledger.fault(
                "error",
                f"{figure.id}/order",
                f"{ledger.name(figure)} is {value}, below the {lower} of {ledger.name(before)}. "
                "Factors rise with the zone, so one of the two is wrong.",
                [figure, before],
                expected=Side(f"at least {lower}", before.source),
                found=Side(value, figure.source),
            )
