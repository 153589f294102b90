"""The ways in which a utility could rightly have worked a bill out, and the one that explains most of it."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from decimal import ROUND_HALF_UP, Decimal
from functools import cache
from itertools import pairwise

from oeb_tariffs.audit.grouping import Match, best_match, billed_amounts
from oeb_tariffs.audit.prices import Expected, Prices
from oeb_tariffs.audit.statements import Statement
from oeb_tariffs.billing import Account, Usage
from oeb_tariffs.billing.portions import apportioned
from oeb_tariffs.billing.values import ONE, ONE_DAY, ZERO
from oeb_tariffs.errors import TariffError

# Real splits have been up to 4 m³, or 2% of the volume, from the days' share.
USUAL_M3, USUAL_SHARE = Decimal(4), Decimal("0.025")
# Weather could take it further, but not to a third or three times a part's share.
_POSSIBLE_SHARE, _WIDEST_RATIO = Decimal("0.10"), 3
# The same, in a zone where no split bill has been seen.
_POSSIBLE_UNSEEN = Decimal("0.20")
# A split that no other line confirms may account for no more than this.
MOST_UNCONFIRMED = Decimal("0.50")
# The most time between the end of a period and the date of its bill.
TO_RENDER = 15 * ONE_DAY


@dataclass(frozen=True)
class Explanation:
    """`could_be` has, for a line that it does not explain, the unconfirmed split that would."""

    expected: Expected
    billed: dict[str, Decimal]
    matches: dict[str, Match]
    note: str | None = None
    could_be: tuple[tuple[str, str], ...] = ()

    @property
    def explained(self) -> set[str]:
        return {kind for kind, match in self.matches.items() if match.fits(self.billed[kind])}

    @property
    def merit(self) -> tuple[int, Decimal]:
        """The lines that it explains, and then how closely."""
        return len(self.explained), -sum((self.error(kind) for kind in self.explained), ZERO)

    @property
    def is_exact(self) -> bool:
        return self.merit == (len(self.matches), ZERO)

    def error(self, kind: str) -> Decimal:
        return abs(self.billed[kind] - self.matches[kind].amount)


@dataclass(frozen=True)
class Earlier:
    """A bill that a later one may cancel: its usage, and what it charged for each kind."""

    usage: Usage
    amounts: dict[str, Decimal]


def explanation(statement: Statement, expected: Expected, note: str | None = None) -> Explanation:
    billed = billed_amounts(statement, expected)
    matches = {kind: match for kind in billed if (match := best_match(kind, billed, expected))}
    return Explanation(expected, billed, matches, note)


def best_explanation(
    statement: Statement, account: Account, usage: Usage, prices: Prices, earlier: list[Earlier]
) -> Explanation:
    """Of equals the first holds, so the likeliest come first."""
    found = [_rebilled(statement, account, usage, prices, earlier)] if earlier else []
    if found and (usage.volume or ZERO) < 0:
        return found[0]
    plain = prices.expected(account, usage)
    found.append(_with_best_split(statement, account, usage, prices, plain))
    if not plain.rule_is_known and not found[-1].is_exact and usage.start and usage.end:
        others = {
            "The whole period has the prices of its last day.": (
                account.model_copy(update={"rate_change": "last_day"}),
                usage.model_copy(update={"split": None}),
            ),
            "The period is split where the prices change.": (
                account.model_copy(update={"rate_change": "split"}),
                usage,
            ),
        }
        for note, terms in others.items():
            with suppress(TariffError):
                other = explanation(statement, prices.expected(*terms), note)
                # A rule that leaves fewer prices unknown is not for that the likelier.
                if other.matches.keys() == found[0].matches.keys() or len(other.explained) == len(
                    other.matches
                ):
                    found.append(other)
    if account.elevation_factor is not None and not found[-1].is_exact:
        bare = account.model_copy(update={"elevation_factor": None})
        other = _with_best_split(statement, bare, usage, prices, prices.expected(bare, usage))
        found.append(replace(other, note="The volume is taken to have the elevation factor in it already."))
    if usage.volume and usage.volume % 1 and not usage.split and not found[-1].is_exact:
        whole = usage.model_copy(update={"volume": usage.volume.quantize(ONE, ROUND_HALF_UP)})
        other = _with_best_split(statement, account, whole, prices, prices.expected(account, whole))
        found.append(
            replace(other, note=f"The volume is rounded to {whole.volume:,f} m³. {other.note or ''}".strip())
        )
    if plain.goes_by_bill_date and usage.end:
        with suppress(TariffError):
            later = usage.model_copy(update={"bill_date": usage.end + TO_RENDER})
            note = "The prices are those of a bill rendered some days after the period."
            found.append(explanation(statement, prices.expected(account, later), note))
    return max(found, key=lambda each: each.merit)


def _with_best_split(
    statement: Statement, account: Account, usage: Usage, prices: Prices, plain: Expected
) -> Explanation:
    volume = usage.volume or ZERO
    if len(plain.days) != 2 or usage.split or volume <= 0:
        return explanation(statement, plain)

    def split_at(first: Decimal) -> Explanation:
        expected = prices.expected(account, usage.model_copy(update={"split": (first,)}))
        note = f"The volume is split at the change of prices into {first:,f} and {volume - first:,f} m³."
        return explanation(statement, expected, note)

    possible = _POSSIBLE_SHARE if plain.rule_is_known else _POSSIBLE_UNSEEN
    return _best_split(split_at, volume, plain.days, ONE if plain.is_contract else possible)


def _rebilled(
    statement: Statement, account: Account, usage: Usage, prices: Prices, earlier: list[Earlier]
) -> Explanation:
    """A correction bills the earlier days again, adds the new days, and takes off what was paid."""
    first, last = usage.days
    edges = sorted({first, last + ONE_DAY, *(each.usage.days[1] + ONE_DAY for each in earlier)})
    spans = [(start, after - ONE_DAY) for start, after in pairwise(edges)]
    days = [(end - start).days + 1 for start, end in spans]
    volume = sum((each.usage.volume or ZERO for each in earlier), usage.volume or ZERO)
    note = (
        f"It bills the days from {first} to {spans[-2][1]} again, so it is checked as {volume:,f} m³ "
        "for the whole period, less what was billed before."
    )

    def split_at(again: Decimal) -> Explanation:
        volumes = [*apportioned(again, days[:-1]), volume - again]
        bills = [
            prices.expected(account, Usage(volume=share, start=start, end=end))
            for (start, end), share in zip(spans, volumes, strict=True)
        ]
        found = explanation(statement, _together(bills), note)
        matches = {
            kind: match._replace(
                amount=match.amount - sum((each.amounts[kind] for each in earlier), ZERO),
                tolerance=2 * match.tolerance,
            )
            for kind, match in found.matches.items()
            if all(kind in each.amounts for each in earlier)
        }
        return replace(found, matches=matches)

    if volume <= 0:
        return split_at(apportioned(volume, [sum(days[:-1]), days[-1]])[0])
    return _best_split(split_at, volume, [sum(days[:-1]), days[-1]], _POSSIBLE_UNSEEN)


def _together(bills: list[Expected]) -> Expected:
    kinds = [kind for each in bills for kind in each.pieces if all(other.knows(kind) for other in bills)]
    return replace(
        bills[-1],
        pieces={kind: [piece for each in bills for piece in each.pieces.get(kind, ())] for kind in kinds},
        is_whole=all(each.is_whole for each in bills),
        is_correction=True,
        sources=list(dict.fromkeys(source for each in bills for source in each.sources)),
        by_part={},
        unrounded={},
        doubts={kind: reason for each in bills for kind, reason in each.doubts.items()},
        unknown={kind: reason for each in bills[::-1] for kind, reason in each.unknown.items()},
    )


def _best_split(
    split_at: Callable[[Decimal], Explanation], volume: Decimal, days: list[int], possible: Decimal
) -> Explanation:
    """One split for all. Any one line can be made to fit, so a split far from the days' share needs two.

    `possible` is the share of the volume by which it could be out. A contract's gas can fall on any days.
    """
    at = cache(split_at)
    share = apportioned(volume, days)[0]
    by_days = at(share)
    if by_days.is_exact:
        return by_days
    least, most = ZERO, volume
    if possible < 1:
        least = max(share / _WIDEST_RATIO, volume - (volume - share) * _WIDEST_RATIO) - USUAL_M3
        most = min(share * _WIDEST_RATIO, volume - (volume - share) / _WIDEST_RATIO) + USUAL_M3
    wanted = {
        first for first in _splits_wanted(at, volume, share) if max(least, ZERO) <= first <= min(most, volume)
    }
    accepted = [by_days]
    could_be: dict[str, str] = {}
    for first in sorted(wanted, key=lambda first: abs(first - share)):
        gained, distance = at(first).explained - by_days.explained, abs(first - share)
        is_slight = all(by_days.error(kind) < MOST_UNCONFIRMED for kind in gained)
        if len(gained) > 1 or (is_slight and distance <= max(USUAL_M3, volume * USUAL_SHARE)):
            accepted.append(at(first))
        elif by_days.explained <= at(first).explained and distance <= volume * possible:
            for kind in gained:
                could_be.setdefault(
                    kind,
                    f"It fits only if {first:,f} m³ came before the change of prices, "
                    f"where the days give {share:,f}, and no other line confirms that. "
                    "Give the two volumes as Volume 1 and Volume 2.",
                )
    best = max(accepted, key=lambda each: each.merit)
    return replace(best, could_be=tuple(could_be.items()) if best.explained == by_days.explained else ())


def _splits_wanted(
    at: Callable[[Decimal], Explanation], volume: Decimal, share: Decimal
) -> Iterator[Decimal]:
    """Those beside the days' share, and beside the one that each line asks for if taken as linear."""
    near = [share]
    for kind, match in at(share).matches.items():
        swing = at(volume).matches[kind].amount - at(ZERO).matches[kind].amount
        if abs(swing) > match.tolerance:
            short = at(share).billed[kind] - match.amount
            near.append((share + short * volume / swing).quantize(ONE, ROUND_HALF_UP))
    return (first + step for first in near for step in range(-2, 3))
