"""How a utility gathers charges into the lines of a bill, and how near a line must be to agree."""

import re
from collections.abc import Iterator
from decimal import Decimal
from itertools import chain, combinations
from typing import NamedTuple

from oeb_tariffs.audit.labels import ADJUSTMENT, GAS_SUPPLY, OTHER
from oeb_tariffs.audit.prices import NAMED, PART, Expected
from oeb_tariffs.audit.statements import Charged, Statement
from oeb_tariffs.billing.values import CENT, ZERO
from oeb_tariffs.usage.units import plain_words
from oeb_tariffs.words import in_words, listed

# Enbridge's delivery line takes these in, where they have no line of their own.
_WITHIN_DELIVERY = ("storage", "facility_carbon", "load_balancing")
# Where else a charge with no line of its own may be, since whoever keeps a spreadsheet may add lines up.
_MAY_HOLD = {
    "delivery": ("transportation", "federal_carbon", "customer", "demand", NAMED),
    "transportation": ("storage",),
    "federal_carbon": ("facility_carbon",),
    GAS_SUPPLY: (ADJUSTMENT, "transportation"),
    ADJUSTMENT: (NAMED,),
    "customer": (NAMED,),
}
_MOST_CHOICES = 8
# One line for all the riders that have none of their own.
_RIDERS = "riders"
_NOT_OF_GAS = re.compile(r"transp|deliver|storage", re.IGNORECASE)
_FILLERS = {"charge", "charges", "rate", "rider", "riders", "the", "recovery", "adjustment", "other"}


class Match(NamedTuple):
    """What a line should be, and the kinds of charge that make it up. `is_usual` unless regrouped."""

    amount: Decimal
    kinds: tuple[str, ...]
    tolerance: Decimal
    is_usual: bool = True

    def fits(self, billed: Decimal) -> bool:
        return abs(billed - self.amount) <= self.tolerance

    @property
    def makeup(self) -> str | None:
        """In words, where it is more than the one charge."""
        names = [
            in_words(kind.removeprefix(NAMED)).replace(PART, "the adjustment to ")
            for kind in self.kinds
            if kind != _RIDERS
        ]
        return f"Taken as {listed(names)}." if len(names) > 1 or not self.is_usual else None


def grouped(statement: Statement, expected: Expected) -> dict[str, list[Charged]]:
    """The bill's charges by the kind that each is priced as. One not in the tariff keeps its label."""
    groups: dict[str, list[Charged]] = {}
    for line in statement.charges:
        # The price table has the adjustment to the gas alone.
        is_beyond_table = line.kind == ADJUSTMENT and not expected.is_whole and _NOT_OF_GAS.search(line.label)
        kind = _named(line.label, expected) if line.kind == OTHER or is_beyond_table else line.kind
        groups.setdefault(kind, []).append(line)
    return groups


def _named(label: str, expected: Expected) -> str:
    def words(text: str) -> set[str]:
        return set(plain_words(text).split()) - _FILLERS

    named = [kind for kind in expected.pieces if kind.startswith(NAMED)]
    alike = [kind for kind in named if set() < words(label) <= words(kind.removeprefix(NAMED))]
    if named and not words(label) and "rider" in label.lower():
        return _RIDERS
    return alike[0] if len(alike) == 1 else f"{OTHER}:{label}"


def is_in_tariff(label: str, expected: Expected) -> bool:
    return not _named(label, expected).startswith(OTHER)


def billed_amounts(statement: Statement, expected: Expected) -> dict[str, Decimal]:
    return {
        kind: sum((line.amount for line in lines), ZERO)
        for kind, lines in grouped(statement, expected).items()
    }


def best_match(kind: str, billed: dict[str, Decimal], expected: Expected) -> Match | None:
    """The usual makeup of a line, or another if only that fits. None if its price is not known."""
    if kind.startswith(OTHER) or not expected.knows(kind):
        return None
    matches = _matches(kind, billed, expected)
    usual = next(matches)
    return next((match for match in chain([usual], matches) if match.fits(billed[kind])), usual)


def _matches(kind: str, billed: dict[str, Decimal], expected: Expected) -> Iterator[Match]:
    homeless = [each for each in expected.charges if not billed.get(each) and expected.amount(each)]
    if kind in _WITHIN_DELIVERY and kind in homeless and "delivery" in billed:
        yield Match(Decimal("0.00"), ("delivery",), ZERO)
        return
    usual = [each for each in homeless if kind == "delivery" and each in _WITHIN_DELIVERY]
    usual += [each for each in homeless if kind == _RIDERS and each.startswith(NAMED)]
    optional = [each for each in homeless if each not in billed and each.startswith(_MAY_HOLD.get(kind, ()))]
    # Union's bills have printed each part of the adjustment beside the charge that it adjusts.
    parts = [each for each in expected.pieces if each.startswith(PART)]
    if abs(billed.get(ADJUSTMENT, ZERO) - expected.amount(ADJUSTMENT)) > CENT * len(expected.days):
        optional += [each for each in parts if each == PART + kind and kind != GAS_SUPPLY]
    taken_out = [each for each in parts if kind == ADJUSTMENT and each != PART + GAS_SUPPLY]
    choices = [*usual, *optional, *taken_out][:_MOST_CHOICES]
    for count in range(len(choices) + 1):
        for changed in combinations(choices, count):
            kinds = (kind, *(each for each in (*usual, *optional) if (each in changed) != (each in usual)))
            less = [each for each in changed if each in taken_out]
            amount = expected.together(kinds) - sum(map(expected.amount, less), ZERO)
            # Each piece may have been rounded on its own, or not at all.
            pieces = sum(len(expected.pieces.get(each, ())) for each in (*kinds, *less))
            yield Match(amount, kinds, CENT * max(pieces, 1), not changed)
