"""What a file leaves open about a bill, and so which of its differences cannot be relied on."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from oeb_tariffs.audit.explanations import (
    MOST_UNCONFIRMED,
    TO_RENDER,
    USUAL_M3,
    USUAL_SHARE,
    Explanation,
    explanation,
)
from oeb_tariffs.audit.grouping import best_match
from oeb_tariffs.audit.labels import ADJUSTMENT, GAS_SUPPLY
from oeb_tariffs.audit.prices import Expected, Prices, in_month
from oeb_tariffs.audit.statements import Statement
from oeb_tariffs.billing import Account, Usage
from oeb_tariffs.billing.portions import DAYS_A_MONTH, ONE_MONTH_DAYS, apportioned, months_in
from oeb_tariffs.billing.values import ONE_DAY, ZERO, last_of_month, to_cent
from oeb_tariffs.errors import TariffError
from oeb_tariffs.usage.units import Unit

_FIXED = ("customer", "demand")
_BY_SERVICE = (GAS_SUPPLY, ADJUSTMENT, "transportation")
_ATTESTED_DAYS = range(27, 36)
# Ontario's gas has run from under 38 to over 39 MJ/m³.
_HEAT_CONTENT_SPREAD = Decimal("0.05")
_ELEVATION_FACTORS = Decimal("0.96"), Decimal("1.02")
_HEATING_MONTH_M3 = 2000


@dataclass(frozen=True)
class Unknowns:
    """`units` are those that volumes were converted from. `follows_a_bill` if the bill before is there."""

    statement: Statement
    account: Account
    usage: Usage
    prices: Prices
    found: Explanation
    units: list[Unit]
    follows_a_bill: bool

    def doubt(self, kind: str) -> str | None:
        doubts = self.found.expected.doubts
        kinds = (*self.found.matches[kind].kinds, kind, "")
        return next((f"Its price is in doubt. {doubts[each]}" for each in kinds if each in doubts), None)

    def excuse(self, kind: str) -> str | None:
        """Why a line that does not fit might still be right, though its price is not in doubt."""
        slack, why = self.found.expected.slack.get(kind, (ZERO, ""))
        if self.found.error(kind) <= slack:
            return why
        if kind in _BY_SERVICE and self._may_be_marketed:
            return "The utility billed no gas supply. If a marketer sells you the gas, give --service."
        if kind in _FIXED and (why_not := self._months_counted(kind)):
            return why_not
        within = (why for why, usages in self._ranges(kind) if self._is_within(kind, usages))
        return next(within, None) or self._other_volume(kind)

    def of_whole(self, kinds: list[str]) -> tuple[str | None, Decimal | None]:
        """Why the sum of these charges may be out, and by how much at most. None if by any amount."""
        expected, volume = self.found.expected, self.usage.volume or ZERO
        first, last = self.usage.days
        if expected.doubts:
            return f"A price is in doubt. {next(iter(expected.doubts.values()))}", None
        if volume < 0 or (last - first).days + 1 not in _ATTESTED_DAYS:
            return "Without its lines, a correction or a period of this length cannot be checked.", None
        ranges = [(why, usages or []) for why, usages in self._ranges("")]
        if len(expected.days) == 2 and not self.usage.split:
            share = apportioned(volume, expected.days)[0]
            reach = (
                volume
                if expected.is_contract or not expected.rule_is_known
                else volume * USUAL_SHARE + USUAL_M3
            )
            splits = [(min(max(share + way * reach, ZERO), volume),) for way in (-1, 1)]
            usages = [self.usage.model_copy(update={"split": split}) for split in splits]
            ranges.append(("The split of the volume at the change of prices is not given.", usages))
        plays = [expected.slack[kind] for kind in kinds if kind in expected.slack]
        for why, usages in ranges:
            others = [self._priced(usage) for usage in usages]
            gaps = [
                abs(sum((other.amount(kind) - expected.amount(kind) for kind in kinds), ZERO))
                for other in others
                if other and other.is_whole
            ]
            if len(gaps) < len(others):
                return why, None
            plays.append((max(gaps, default=ZERO), why))
        return max(plays, default=(ZERO, None))[1], sum((play for play, _ in plays), ZERO)

    @property
    def _may_be_marketed(self) -> bool:
        is_unsupplied = self.statement.is_marketed or self.found.billed.get(GAS_SUPPLY) == 0
        return is_unsupplied and bool(self.usage.volume) and self.account.service is None

    def _other_volume(self, kind: str) -> str | None:
        """A file may give the metered volume, where the bill is for that times an elevation factor."""
        volume, supply = self.usage.volume, self.found.matches.get(GAS_SUPPLY)
        if self.statement.volume_is_billed or self.account.elevation_factor or not (volume and supply):
            return None
        factor = self.found.billed[GAS_SUPPLY] / supply.amount if supply.amount else ZERO
        billed = Decimal(round(volume * factor))
        low, high = sorted(volume * each for each in _ELEVATION_FACTORS)
        expected = self._priced(self.usage.model_copy(update={"volume": billed, "split": None}))
        if expected is None or not round(low) <= billed <= round(high):
            return None
        other = explanation(self.statement, expected)
        is_confirmed = (
            len(other.explained - self.found.explained) > 1 or self.found.error(kind) < MOST_UNCONFIRMED
        )
        if kind in other.explained and other.explained >= self.found.explained and is_confirmed:
            return (
                f"It fits {billed:,f} m³, so the volume may lack an elevation factor. "
                "Give the volume that was billed, or --elevation-factor."
            )
        return None

    def _priced(self, usage: Usage) -> Expected | None:
        try:
            return self.prices.expected(self.account, usage)
        except TariffError:
            return None

    def _months_counted(self, kind: str) -> str | None:
        first, last = self.usage.days
        days = (last - first).days + 1
        if days in _ATTESTED_DAYS or self.found.expected.is_correction:
            return None
        months, match = months_in(first, last), self.found.matches[kind]
        is_credit = (self.usage.volume or ZERO) < 0 and months > 1
        monthly = match.amount if is_credit else match.amount * months.denominator / months.numerator
        whole = range(max(days // DAYS_A_MONTH - 1, 0), days // DAYS_A_MONTH + 2)
        for count in (*map(Decimal, whole), Decimal(days) / DAYS_A_MONTH, Decimal(days) * 12 / 365):
            if abs(monthly * count - self.found.billed[kind]) <= 5 * match.tolerance:
                return (
                    f"It counts {days} days as {to_cent(count).normalize():f} of a month's charge. "
                    "How the utility prorates a period of that length is not known."
                )
        return None

    def _ranges(self, kind: str) -> Iterator[tuple[str, list[Usage] | None]]:
        """Each thing that is not known, with the usages at its extremes, or None if it has no bounds."""
        usage, volume, expected = self.usage, self.usage.volume or ZERO, self.found.expected
        first, last = usage.days
        days = (last - first).days + 1
        if usage.start is None or self.statement.is_dated_loosely:
            months = [in_month(usage, day) for day in self._possible_days()]
            yield (
                "The period's dates are not given, and prices changed near it. Add From and To columns.",
                months,
            )
        if expected.goes_by_bill_date and last_of_month(last) < last + TO_RENDER:
            later = self._priced(in_month(usage, last + TO_RENDER))
            if later is None or not later.knows(kind):
                yield "The rates go by the date of the bill, and the next are not held.", None
        if self.units:
            spread = max(self._spread(unit) for unit in self.units)
            volumes = [
                usage.model_copy(update={"volume": volume + way * spread, "split": None}) for way in (-1, 1)
            ]
            yield "The volume is converted from another unit, so the m³ billed are not known.", volumes
        extremes = [in_month(usage, first), in_month(usage, last)]
        may_correct = volume < 0 or (days > ONE_MONTH_DAYS[-1] and not self.follows_a_bill)
        if may_correct and not expected.is_correction:
            why = "It may correct an earlier bill that is not in the file."
            months = (
                [in_month(usage, first - ONE_MONTH_DAYS[-1] * ONE_DAY), *extremes] if volume < 0 else extremes
            )
            has_moved = len({self._amount(kind, each) for each in months}) > 1
            yield why, None if has_moved or (kind == "delivery" and self._has_blocks()) else []
        if len(expected.days) > 2:
            yield (
                "Prices change more than once in the period, and the split of the volume is not given.",
                extremes,
            )
        if kind == "delivery" and days not in _ATTESTED_DAYS and not expected.is_correction:
            yield "How the utility sizes the blocks for a period of this length is not known.", extremes

    def _possible_days(self) -> tuple[date, date]:
        """A month may name the period's end, its start or its bill."""
        first, last = self.usage.days
        longest = ONE_MONTH_DAYS[-1] * ONE_DAY
        if self.statement.is_dated_loosely:
            return (self.usage.end or first) - longest - TO_RENDER, last
        return (last - longest, last) if self.usage.end else (first - ONE_DAY, last + ONE_DAY)

    def _spread(self, unit: Unit) -> Decimal:
        """What may have been lost in a conversion, in m³: the rounding of a volume, or the heat content."""
        volume = abs(self.usage.volume or ZERO)
        if unit.is_energy:
            return 1 + volume * (
                _HEAT_CONTENT_SPREAD if self.usage.heat_content is None else Decimal("0.002")
            )
        is_whole = abs(volume / unit.size - round(volume / unit.size)) < Decimal("0.001")
        return 1 + unit.size / (2 if is_whole else 20)

    def _has_blocks(self) -> bool:
        few, many = (Usage(month=self.usage.month, volume=volume) for volume in (10, _HEATING_MONTH_M3))
        small, large = self._amount("delivery", few), self._amount("delivery", many)
        return small is None or large is None or abs(small * _HEATING_MONTH_M3 / 10 - large) > 2

    def _amount(self, kind: str, usage: Usage) -> Decimal | None:
        expected = self._priced(usage)
        match = best_match(kind, self.found.billed, expected) if expected else None
        return match.amount if match else None

    def _is_within(self, kind: str, usages: list[Usage] | None) -> bool:
        match = self.found.matches[kind]
        amounts = [self._amount(kind, usage) for usage in usages or ()]
        known = [match.amount, *(amount for amount in amounts if amount is not None)]
        if usages is None or None in amounts:
            return True
        return min(known) - match.tolerance <= self.found.billed[kind] <= max(known) + match.tolerance
