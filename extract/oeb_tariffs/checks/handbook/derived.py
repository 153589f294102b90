"""Storage, balancing and overrun prices that the utility has always worked out from other prices."""

import re
from collections.abc import Iterator
from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple

from oeb_tariffs.billing.values import places
from oeb_tariffs.checks.grouping import grouped, with_values
from oeb_tariffs.checks.ledger import Ledger, Side, signed_sum
from oeb_tariffs.checks.rounding import Estimate, printed, rounded, rounded_up, total
from oeb_tariffs.model import Figure, Schedule, Tariff

Prices = dict[str, tuple[Figure, Decimal]]


class Rule(NamedTuple):
    """`figure` is `factor` times the sum of `bases`. Both are ids less their zone and sheet."""

    figure: str
    factor: str
    bases: tuple[str, ...]


_POOLS = (r"\1/transmission-and-compression", r"\1/pool-storage")
_SHORT_CYCLE = (r"short_cycle/storage_commodity/maximum",)
RULES = (
    Rule(r"firm/(storage_\w+)/minimum", "1", _POOLS),
    Rule(r"interruptible/(storage_space|storage_commodity)/minimum", "1", _POOLS),
    Rule(r"interruptible/(storage_deliverability)/minimum", "0.8", _POOLS),
    Rule(r"((?:firm|interruptible)/storage_\w+)/maximum", "5", (r"\1/minimum",)),
    Rule(r"excess_volume/(.+)-authorized", "13.2", (r"storage_space/\1",)),
    Rule(r"storage_overrun/(.+)-authorized", "12/365", (r"storage_deliverability/\1",)),
    Rule(r"storage_overrun/(.+)-unauthorized", "13.2", (r"storage_deliverability/\1",)),
    Rule(r"\w+/storage_overrun/(authorized-.+|unauthorized-.+/months-12-\d+)", "1", _SHORT_CYCLE),
    Rule(r"\w+/storage_overrun/unauthorized-.+/months-\d+-11", "10", _SHORT_CYCLE),
    Rule(r"balancing_fee/tier-2", "1.2", (r"balancing_fee/tier-1",)),
    Rule(r"authorized_overrun", "12/365", (r"demand",)),
)


class Derivation(NamedTuple):
    figure: Figure
    value: Decimal
    factor: str
    bases: list[tuple[Figure, Decimal]]

    @property
    def expected(self) -> Estimate:
        factor = Fraction(self.factor)
        return total(printed(value) for _, value in self.bases) * (
            Decimal(factor.numerator) / factor.denominator
        )

    @property
    def holds(self) -> bool:
        return self.expected.allows(self.value)


def check_derived(tariff: Tariff, ledger: Ledger) -> None:
    for zone in grouped(tariff.schedules, lambda schedule: schedule.rate_zone).values():
        everywhere = _by_meaning(zone)
        derivations = [found for schedule in zone for found in _derivations(schedule, everywhere)]
        # Where most fail, the handbook is of another design and the rules say nothing of it.
        if sum(derivation.holds for derivation in derivations) * 2 > len(derivations):
            for derivation in derivations:
                _record(derivation, ledger)


def _by_meaning(schedules: list[Schedule]) -> Prices:
    figures = with_values(figure for schedule in schedules for figure in schedule.charges)
    return {figure.id.split("/", 2)[-1]: (figure, value) for figure, value in figures}


def _derivations(schedule: Schedule, everywhere: Prices) -> Iterator[Derivation]:
    own = _by_meaning([schedule])
    for meaning, (figure, value) in own.items():
        for rule in RULES:
            if match := re.fullmatch(rule.figure, meaning):
                within = everywhere if rule.bases is _POOLS else own
                names = [match.expand(base) for base in rule.bases]
                if all(name in within for name in names):
                    yield Derivation(figure, value, rule.factor, [within[name] for name in names])


def _record(derivation: Derivation, ledger: Ledger) -> None:
    figure, value, factor, bases = derivation
    figures = [figure, *(base for base, _ in bases)]
    expected = rounded(derivation.expected.value, places(value))
    terms = signed_sum(base for _, base in bases)
    formula = terms if factor == "1" else f"{factor} × ({terms})" if bases[1:] else f"{factor} × {terms}"
    working = f"it is usually worked out from {ledger.title(figures[1])}: {formula} gives {expected}"
    if derivation.holds:
        ledger.agree(figures, f"{ledger.title(figure)} is {value}, and {working}.")
    elif not ledger.any_faulted(figures):
        ledger.fault(
            "warning",
            figure.id,
            f"{ledger.name(figure)} is {value}, but {working}.",
            figures,
            expected=Side(expected, figures[1].source),
            found=Side(value, figure.source),
            tolerance=rounded_up(derivation.expected.tolerance(value), places(value) + 1),
            doubt=True,
        )
