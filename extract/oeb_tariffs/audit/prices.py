"""What a bill's charges should be: by the tariffs in force, or else by the Board's price table."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from functools import partial

from oeb_tariffs.audit.labels import ADJUSTMENT, GAS_SUPPLY
from oeb_tariffs.billing import Account, Bill, Line, Usage, bill
from oeb_tariffs.billing.engine import billed_volume
from oeb_tariffs.billing.periods import RATES_NOT_HELD, Period, plan_period
from oeb_tariffs.billing.portions import apportioned
from oeb_tariffs.billing.pricing import price
from oeb_tariffs.billing.rate_changes import is_split_attested
from oeb_tariffs.billing.terms import SUPPLIED_BY_UTILITY, Terms, terms_of
from oeb_tariffs.billing.values import CENT, ONE_DAY, ZERO, to_cent
from oeb_tariffs.board.past_prices import RATES, SOURCE, past_price
from oeb_tariffs.errors import BillingError, LibraryError
from oeb_tariffs.library import Library
from oeb_tariffs.library.periods import quarter_end
from oeb_tariffs.model import Tariff, zone_covers
from oeb_tariffs.usage.pricing import column_of, remembering
from oeb_tariffs.words import either, listed

# A key for a charge that is known only by its label, and one for a part of the gas cost adjustment.
NAMED, PART = "named:", "part:"
_THE_GAS = (GAS_SUPPLY, ADJUSTMENT)
# The Board has approved prices, and Enbridge has moved them within a quarter, by less than this in $/m³.
_TRIFLE, _MOST_TRIFLE = Decimal("0.0005"), Decimal("0.50")
_MANY_M3 = Decimal(10**6)


@dataclass
class Expected:
    """Each kind of charge, as its rounded pieces. A kind that is absent is zero only if this `is_whole`.

    `days` are those of each part. `doubts` says why a kind's
    price is in doubt, and `slack` by how much it could be out, and why.
    """

    pieces: dict[str, list[Decimal]]
    is_whole: bool
    sources: list[str]
    days: list[int]
    rule_is_known: bool = True
    goes_by_bill_date: bool = False
    is_contract: bool = False
    is_correction: bool = False
    by_part: dict[str, list[Decimal]] = field(default_factory=dict)
    unrounded: dict[str, list[Decimal]] = field(default_factory=dict)
    doubts: dict[str, str] = field(default_factory=dict)
    slack: dict[str, tuple[Decimal, str]] = field(default_factory=dict)
    unknown: dict[str, str] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)

    def knows(self, kind: str) -> bool:
        return self.is_whole or kind in self.pieces

    def amount(self, kind: str) -> Decimal:
        return sum(self.pieces.get(kind, ()), Decimal("0.00"))

    def together(self, kinds: Sequence[str]) -> Decimal:
        """Charges that share a line are added up in each part of the period, and only then rounded."""
        if len(kinds) == 1 or not self.unrounded.keys() >= set(kinds):
            return sum(map(self.amount, kinds), ZERO)
        parts = zip(*(self.unrounded[kind] for kind in kinds), strict=True)
        return sum((to_cent(sum(part, ZERO)) for part in parts), ZERO)

    def why_unknown(self, kind: str) -> str:
        return self.unknown.get(kind) or self.unknown.get("", "No price is held for it.")

    @property
    def charges(self) -> list[str]:
        return [kind for kind in self.pieces if not kind.startswith(PART)]


class Prices:
    def __init__(self, library: Library) -> None:
        self._library = library
        self.lookup, self._nearest = (remembering(partial(self._in_force, each)) for each in (False, True))

    def _in_force(self, nearest: bool, day: date, account: Account) -> tuple[Tariff, Sequence[str]]:
        return self._library.in_force(day, rate=account.rate, rate_zone=account.rate_zone, nearest=nearest)

    def expected(self, account: Account, usage: Usage) -> Expected:
        """Raises BillingError if the account cannot be priced, and LibraryError if its rate is unheard of."""
        try:
            period = plan_period(self.lookup, account, usage)
        except LibraryError:
            return self._of_the_gas(account, usage)
        if any(finding.id == RATES_NOT_HELD for finding in period.doubts):
            return self._of_the_gas(account, usage)
        if usage.split and len(period.parts) != 2:
            usage = usage.model_copy(update={"split": None})
        stand_in = period.needs_demand and account.contract_demand is None
        if stand_in and not any(
            t.needs_demand for p in period.parts for c in p.plan.charges for t in c.tiers
        ):
            # The other lines do not depend on it.
            account = account.model_copy(update={"contract_demand": ZERO})
        found = _from_tariffs(bill(self.lookup, account, usage), period)
        if stand_in:
            found.is_whole = False
            found.pieces.pop("demand", None)
            found.unknown[""] = "The contract demand is not given. Add its column, or give --contract-demand."
        return found

    def others(self, account: Account, day: date) -> Iterator[Account]:
        """The same customer on each other rate and in each other zone that has prices on the day."""
        pairs = [(rate, zone) for zone, rates in RATES.items() for rate in rates]
        with suppress(LibraryError):
            pairs += [(each.rate, each.rate_zone) for each in self._library.in_force(day).tariff.schedules]
        narrow = [(r, z) for r, wide in pairs for z in [n for n in RATES if zone_covers(wide, n)] or [wide]]
        for rate, zone in sorted(dict.fromkeys(narrow), key=lambda pair: pair[0] != account.rate):
            yield account.model_copy(update={"rate": rate, "rate_zone": zone, "option": None})

    def _of_the_gas(self, account: Account, usage: Usage) -> Expected:
        """Gas supply and its adjustment, quarter by quarter: all that can be told without tariffs."""
        first, last = usage.days
        starts = [first]
        while quarter_end(starts[-1]) < last:
            starts.append(quarter_end(starts[-1]) + ONE_DAY)
        days = [(min(quarter_end(start), last) - start).days + 1 for start in starts]
        zone = self._zone(account, first, last)
        quarters = [self._quarter(account, zone, start) for start in starts]
        volume = billed_volume(usage.volume or ZERO, account.elevation_factor)
        volumes = apportioned(volume, days)
        if usage.split and len(days) == 2:
            volumes = [usage.split[0], volume - usage.split[0]]
        if usage.bill_date:
            starts, quarters = [usage.bill_date], [self._quarter(account, zone, usage.bill_date)]
        if account.rate_change == "last_day" or usage.bill_date:
            volumes, quarters, days = [volume], quarters[-1:], [sum(days)]
        found = Expected({}, False, [], days, bool(account.rate_change) or is_split_attested(zone, False))
        found.goes_by_bill_date = zone_covers("epcor", zone)
        lacking = [s for s, each in zip(starts[-len(days) :], quarters, strict=True) if not each.is_whole]
        no_tariff = f"The library has no tariff for Rate {account.rate} on {(lacking or [first])[0]}"
        found.unknown[""] = f"{no_tariff}."
        for kind in _THE_GAS if usage.volume is not None and account.elevation_zone is None else ():
            if all(each.knows(kind) for each in quarters):
                amounts = [
                    each.amount(kind) * part / _MANY_M3 for each, part in zip(quarters, volumes, strict=True)
                ]
                found.pieces[kind] = found.by_part[kind] = list(map(to_cent, amounts))
                found.slack[kind] = _trifle(
                    volume, f"{SOURCE} gives only the price at the start of a quarter"
                )
                found.sources = list(dict.fromkeys(name for each in quarters for name in each.sources))
            elif reason := next((each.unknown[kind] for each in quarters if kind in each.unknown), None):
                found.unknown[kind] = f"{no_tariff}, and {reason}."
        found.doubts = {kind: reason for each in quarters for kind, reason in each.doubts.items()}
        return found

    def _zone(self, account: Account, first: date, last: date) -> str:
        zones = [zone for zone, rates in RATES.items() if account.rate in rates]
        if account.rate_zone in zones:
            return account.rate_zone
        tariff = self._nearest(last, account)[0]
        named = account.rate_zone or ""
        with suppress(BillingError):
            named = terms_of(tariff, Account(rate=account.rate, rate_zone=account.rate_zone), last).rate_zone
        zones = [zone for zone in zones if not named or zone_covers(named, zone)]
        if len(zones) > 1 and any(past_price(zone, first) for zone in zones):
            raise BillingError(f"Rate {account.rate} has prices by zone. Give --rate-zone {either(zones)}.")
        return zones[0] if len(zones) == 1 else named

    def _quarter(self, account: Account, zone: str, day: date) -> Expected:
        """The cost of a great volume, from which the price follows."""
        plain = account.model_copy(update={"elevation_factor": None, "elevation_zone": None})
        usage = Usage(volume=_MANY_M3, month=day)
        with suppress(LibraryError, BillingError):
            return _from_tariffs(bill(self.lookup, plain, usage), plan_period(self.lookup, plain, usage))
        found = Expected({}, False, [SOURCE], [])
        row = past_price(zone, day, account.rate)
        if account.supply_price is not None:
            return Expected({GAS_SUPPLY: [account.supply_price * CENT * _MANY_M3]}, False, [], [])
        if row is None or account.service not in (None, *SUPPLIED_BY_UTILITY):
            return found
        for kind, cents in zip(_THE_GAS, (row.gas_supply, row.whole_adjustment), strict=True):
            if cents is None:
                found.unknown[kind] = f"{SOURCE} does not give the whole adjustment in this zone"
            else:
                found.pieces[kind] = [cents * CENT * _MANY_M3]
        if row.in_doubt:
            found.doubts = dict.fromkeys(_THE_GAS, f"For the quarter from {row.start}, {row.flaw}.")
        return found


def in_month(usage: Usage, day: date) -> Usage:
    """The same volume, as if it had been used in the month of that day."""
    return usage.model_copy(update={"month": day.replace(day=1), "start": None, "end": None, "split": None})


def kind_of_line(line: Line) -> str:
    column = column_of(line.component, line.rider)
    return NAMED + line.label if column.startswith("other") else column


def _from_tariffs(priced: Bill, period: Period) -> Expected:
    parts = [(part.lines, part.billed_volume) for part in priced.parts] or [
        (priced.lines, priced.billed_volume)
    ]
    pieces: dict[str, list[Decimal]] = defaultdict(list)
    for (lines, volume), part in zip(parts, period.parts, strict=True):
        for line in lines:
            pieces[kind_of_line(line)].append(line.amount)
        for kind, amount in _parts_of_adjustment(part.plan.terms, lines, volume or ZERO):
            pieces[PART + kind].append(amount)
    found = Expected(dict(pieces), True, period.dockets, [part.days for part in period.parts])
    for kind in found.charges:
        own = [[line for line in lines if kind_of_line(line) == kind] for lines, _ in parts]
        found.by_part[kind] = [sum((line.amount for line in lines), ZERO) for lines in own]
        found.unrounded[kind] = [sum((line.unrounded for line in lines), ZERO) for lines in own]
    found.rule_is_known, found.is_contract = period.rule.is_known, period.needs_demand
    found.goes_by_bill_date = period.rule.name == "bill_date"
    found.doubts = _doubts(period, [line for lines, _ in parts for line in lines])
    filings = [part.plan.terms.tariff.filing for part in period.parts]
    if filed := [filing.docket for filing in filings if filing.kind == "application"]:
        found.notes.append(f"The prices of {listed(filed)} are as filed: the Board may have approved others.")
        why = f"the prices of {listed(filed)} are as filed"
        found.slack = dict.fromkeys(_THE_GAS, _trifle(priced.billed_volume or ZERO, why))
    return found


def _parts_of_adjustment(terms: Terms, lines: list[Line], volume: Decimal) -> Iterator[tuple[str, Decimal]]:
    riders = {line.schedule for line in lines if line.rider == ADJUSTMENT}
    for rider in (rider for rider in terms.tariff.riders if rider.name in riders):
        for figure in terms.select(rider, rider.figures):
            if figure.is_part and figure.value and figure.basis == "volume":
                yield (
                    column_of(figure.component.replace("commodity", GAS_SUPPLY), None),
                    to_cent(price(figure, volume)),
                )


def _doubts(period: Period, lines: list[Line]) -> dict[str, str]:
    """By kind. A doubt that names no figure on the bill could change any line, and is kept under ''."""
    found = {}
    for finding in period.doubts:
        named = [line for line in lines if any(block.figure in finding.figures for block in line.blocks)]
        found.update(dict.fromkeys(list(map(kind_of_line, named)) or [""], finding.message))
    if period.failed and not found:
        found[""] = "The tariff failed its checks."
    return found


def _trifle(volume: Decimal, why: str) -> tuple[Decimal, str]:
    return min(abs(volume) * _TRIFLE, _MOST_TRIFLE), f"The difference is slight, and {why}."
