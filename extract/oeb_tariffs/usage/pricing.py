"""Pricing the rows of a usage file: those with the same prices go through the engine together."""

from collections import Counter
from collections.abc import Hashable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from oeb_tariffs.billing.bulk import price_periods
from oeb_tariffs.billing.engine import SPLIT_BY_DAYS_NOTE, bill
from oeb_tariffs.billing.inputs import Account, Usage
from oeb_tariffs.billing.lookup import Lookup
from oeb_tariffs.billing.periods import Period, plan_period
from oeb_tariffs.billing.scaled import Integers, shifted
from oeb_tariffs.billing.values import ONE_DAY, PLACES
from oeb_tariffs.errors import BillingError, LibraryError, TariffError
from oeb_tariffs.model import Doubt, Tariff
from oeb_tariffs.usage.numbers import BLANK
from oeb_tariffs.usage.reading import Dates, Terms, UsageReader, Usages, decimal_of

# A file's columns are fixed before its rows are seen, so every possible line is summed into one of these.
CHARGE_COLUMNS = (
    "customer",
    "demand",
    "delivery",
    "load_balancing",
    "storage",
    "transportation",
    "gas_supply",
    "gas_cost_adjustment",
    "federal_carbon",
    "facility_carbon",
    "other_riders",
    "other_charges",
)
AMOUNT_COLUMNS = (*CHARGE_COLUMNS, "subtotal", "tax", "total")
_MOST_PLANS_KEPT = 65_536
_ON_EACH_ROW = ("volume", "contract_demand", "elevation_factor")
_BY_DAYS_NOTE = "The volume is split by days, in whole m³. Columns Volume 1 and Volume 2 give another split."
_ELEVATION = ("elevation_zone", "elevation_factor")


@dataclass(frozen=True)
class Defaults:
    """What holds for every row that does not say otherwise: fields of `Account`, and of `Usage`."""

    account: Mapping[str, object] = field(default_factory=dict)
    usage: Mapping[str, object] = field(default_factory=dict)
    riders: bool = True

    def applied(self, row: Mapping[str, object], used: Mapping[str, object]) -> tuple[Account, Usage]:
        """The account and usage of a row that gives these fields of either, and `used` of its usage."""
        return self.account_of(row), Usage.model_validate({**self.usage_fields(row), **used})

    def usage_fields(self, row: Mapping[str, object]) -> dict[str, object]:
        return {**self.usage, **{name: value for name, value in row.items() if name in Usage.model_fields}}

    def account_of(self, row: Mapping[str, object]) -> Account:
        given = {name: value for name, value in row.items() if name in Account.model_fields}
        if "elevation_factor" in given:
            given.pop("elevation_zone", None)
        replaced = _ELEVATION if given.keys() & _ELEVATION else ()
        fields = {**{name: value for name, value in self.account.items() if name not in replaced}, **given}
        if "rate" not in fields:
            raise BillingError("The row has no rate. Fill one in, or give --rate.")
        return Account.model_validate(fields)


class Outcome(NamedTuple):
    """What is said of a bill. `tariff` is its docket, zone, rate, service and earlier dockets."""

    tariff: tuple[str, ...]
    doubts: tuple[tuple[str, str], ...]
    notes: tuple[str, ...]
    failed: bool


@dataclass
class Priced:
    """`cents` has a row for each of AMOUNT_COLUMNS. A row in `usages.errors` has no outcome or amounts."""

    usages: Usages
    outcomes: list[Outcome]
    outcome_of: Integers
    billed: Integers
    cents: Integers


class _Planned(NamedTuple):
    """A period, with the index of its outcome and that of the periods with which it can be priced."""

    period: Period
    outcome: int
    group: int


class Pricer:
    """Prices one batch after another, and counts the bills that each note and doubt is for."""

    def __init__(self, tariffs: Tariff | Lookup, defaults: Defaults, reader: UsageReader) -> None:
        self._defaults, self._reader = defaults, reader
        self._tariffs = remembering(tariffs) if callable(tariffs) else tariffs
        self._planned = lru_cache(_MOST_PLANS_KEPT)(self._plan_or_refusal)
        self._account = lru_cache(_MOST_PLANS_KEPT)(self._account_of)
        self._outcomes: dict[Outcome, int] = {}
        self._groups: dict[Hashable, int] = {}
        self._bills: Counter[Outcome] = Counter()
        self._notes: Counter[str] = Counter()
        self._imbalances: dict[tuple[str, date], Decimal] = {}

    @property
    def notes(self) -> Counter[str]:
        return (
            sum((Counter(dict.fromkeys(each.notes, n)) for each, n in self._bills.items()), Counter())
            + self._notes
        )

    @property
    def doubts(self) -> list[tuple[Doubt, int]]:
        counts: Counter[tuple[str, str]] = Counter()
        for outcome, bills in self._bills.items():
            counts.update(dict.fromkeys(outcome.doubts, bills))
        return [(Doubt(finding=name, message=message), bills) for (name, message), bills in counts.items()]

    @property
    def used_failed_tariff(self) -> bool:
        return any(outcome.failed for outcome in self._bills)

    def price(self, usages: Usages) -> Priced:
        count = len(usages.lines)
        cents = np.zeros((len(AMOUNT_COLUMNS), count), dtype=np.int64)
        priced = Priced(usages, [], np.zeros(count, dtype=np.int64), np.full(count, BLANK), cents)
        plans, plan_of = self._plans(usages)
        refused = np.array([isinstance(plan, str) for plan in plans])[plan_of]
        for row in np.flatnonzero(refused).tolist():
            usages.errors.setdefault(row, str(plans[plan_of[row]]))
        usable = {index: plan for index, plan in enumerate(plans) if not isinstance(plan, str)}
        indexes = [(0, 0) if isinstance(plan, str) else (plan.outcome, plan.group) for plan in plans]
        outcomes, groups = np.array(indexes).T
        priced.outcome_of[:] = outcomes[plan_of]
        alone = sorted(
            {*usages.daily, *np.flatnonzero(usages["later_volume"] != BLANK).tolist()} - {*usages.errors}
        )
        for row in alone:
            self._price_alone(usable[plan_of[row]].period, row, priced)
        for rows in _grouped(usages, groups[plan_of], [*usages.errors, *alone]):
            used, period_of = _renumbered(plan_of[rows])
            self._price_rows([usable[index].period for index in used.tolist()], period_of, rows, priced)
        priced.outcomes = list(self._outcomes)
        counts = np.bincount(np.delete(priced.outcome_of, list(usages.errors)))
        self._bills.update({priced.outcomes[index]: int(counts[index]) for index in np.flatnonzero(counts)})
        return priced

    def _plans(self, usages: Usages) -> tuple[list[_Planned | str], Integers]:
        """One for each distinct set of terms, dates and heat content, and each row's index among them."""
        has_factor, contents = usages["elevation_factor"] != BLANK, usages["heat_content"]
        keys = (usages.terms_of * len(usages.periods) + usages.period_of) * 2 + has_factor
        if "heat_content" in usages.quantities:
            keys = keys * len(keys) + np.unique(contents, return_inverse=True)[1]
        distinct, plan_of = _renumbered(keys)
        rows = np.empty(len(distinct), dtype=np.int64)
        rows[plan_of] = np.arange(len(keys))
        columns = (
            column[rows].tolist() for column in (usages.terms_of, usages.period_of, has_factor, contents)
        )
        plans = [
            self._planned(usages.terms[terms], usages.periods[dates], factor, content)
            for terms, dates, factor, content in zip(*columns, strict=True)
        ]
        return plans, plan_of

    def _account_of(self, terms: Terms, has_factor: bool) -> tuple[Account, dict[str, object]]:
        """With the fields of its usage that the terms give. The row's own factor replaces the one here."""
        given = {**self._reader.given(terms), **({"elevation_factor": "1"} if has_factor else {})}
        return self._defaults.account_of(given), self._defaults.usage_fields(given)

    def _usage(self, terms: Terms, dates: Dates, content: int, **more: object) -> Usage:
        heat = {} if content == BLANK else {"heat_content": decimal_of(content)}
        days = {"month": dates.month, "start": dates.start, "end": dates.end}
        return Usage.model_validate({**self._account(terms, False)[1], **heat, **days, **more})

    def _plan_or_refusal(self, terms: Terms, dates: Dates, has_factor: bool, content: int) -> _Planned | str:
        if dates.error:
            return dates.error
        try:
            account, usage = self._account(terms, has_factor)[0], self._usage(terms, dates, content)
            period = plan_period(self._tariffs, account, usage, riders=self._defaults.riders)
        except TariffError as refusal:
            return str(refusal)
        doubts = [(finding.id, finding.message) for finding in period.doubts]
        notes = [*period.notes, *([_BY_DAYS_NOTE] if len(period.parts) > 1 else [])]
        group = self._groups.setdefault((terms, period.shape), len(self._groups))
        return _Planned(period, self._outcome(period, doubts, notes), group)

    def _outcome(self, period: Period, doubts: list[tuple[str, str]], notes: list[str]) -> int:
        terms, (*earlier, docket) = period.terms, period.dockets
        tariff = docket, terms.rate_zone, terms.schedule.rate, terms.service, " ".join(earlier)
        outcome = Outcome(tariff, tuple(doubts), tuple(notes), period.failed)
        return self._outcomes.setdefault(outcome, len(self._outcomes))

    def _price_rows(self, periods: list[Period], period_of: Integers, rows: Integers, priced: Priced) -> None:
        usages, period = priced.usages, periods[0]
        volumes, demands, factors = (
            None if usages[name][rows[0]] == BLANK else usages[name][rows] for name in _ON_EACH_ROW
        )
        if volumes is None and period.needs_volume:
            usages.errors.update(
                dict.fromkeys(rows.tolist(), "The volume is blank. Write 0 if none was used.")
            )
            return
        try:
            metered = np.zeros_like(rows) if volumes is None else volumes
            bills = price_periods(periods, period_of, metered, demands, factors)
        except BillingError as refusal:
            lacks_demand = (
                period.needs_demand and demands is None and period.terms.account.contract_demand is None
            )
            if len(rows) == 1 or lacks_demand:
                usages.errors.update(dict.fromkeys(rows.tolist(), str(refusal)))
            else:
                # Some rows' quantities are at fault, as a demand outside every band is: find them by halves.
                for half in np.array_split(np.arange(len(rows)), 2):
                    self._price_rows(periods, period_of[half], rows[half], priced)
            return
        sums: dict[str, Integers] = {"subtotal": bills.subtotal, "tax": bills.tax, "total": bills.total}
        for line in bills.lines:
            column = column_of(line.component, line.rider)
            sums[column] = sums[column] + line.cents if column in sums else line.cents
        for column, cents in sums.items():
            priced.cents[AMOUNT_COLUMNS.index(column)][rows] = cents
        priced.billed[rows] = BLANK if volumes is None else bills.billed_millionths
        counted = {note for each in periods for note in each.notes}
        self._notes.update({note: len(rows) for note in bills.notes if note not in counted})

    def _price_alone(self, period: Period, row: int, priced: Priced) -> None:
        """A row with daily volumes or a split of its own, which only the single bill takes."""
        usages = priced.usages
        terms, dates = usages.terms[usages.terms_of[row]], usages.periods[usages.period_of[row]]
        volume, later = usages.number("volume", row), usages.number("later_volume", row)
        used: dict[str, object] = {"volume": volume, **usages.daily.get(row, {})}
        if volume is not None and later is not None and len(period.parts) == 2:
            used["split"] = [volume - later]
        if "deliveries" in used:
            used["opening_imbalance"] = self._imbalances.pop(
                (usages.accounts[row], period.parts[0].start), None
            )
        own = {name: number for name in _ON_EACH_ROW[1:] if (number := usages.number(name, row)) is not None}
        try:
            account = period.terms.account.model_copy(update=own)
            usage = self._usage(terms, dates, int(usages["heat_content"][row]), **used)
            result = bill(self._tariffs, account, usage, riders=self._defaults.riders)
        except TariffError as refusal:
            usages.errors[row] = str(refusal)
            return
        if result.closing_imbalance is not None:
            self._imbalances[usages.accounts[row], period.parts[-1].end + ONE_DAY] = result.closing_imbalance
        amounts = [(column_of(line.component, line.rider), line.amount) for line in result.lines]
        for column, amount in (
            *amounts,
            *((name, getattr(result, name)) for name in ("subtotal", "tax", "total")),
        ):
            priced.cents[AMOUNT_COLUMNS.index(column), row] += shifted(amount, 2)
        priced.billed[row] = shifted(result.billed_volume or Decimal(0), PLACES)
        doubts = [(doubt.finding, doubt.message) for doubt in result.doubts]
        notes = [_BY_DAYS_NOTE if note == SPLIT_BY_DAYS_NOTE else note for note in result.notes]
        priced.outcome_of[row] = self._outcome(period, doubts, notes)


def column_of(component: str, rider: str | None) -> str:
    if rider:
        return next((name for name in (rider, component) if name in CHARGE_COLUMNS), "other_riders")
    return next((name for name in CHARGE_COLUMNS if component.startswith(name)), "other_charges")


def remembering(lookup: Lookup) -> Lookup:
    """The library takes a while to answer, and thousands of periods ask about the same days."""
    known: dict[Hashable, tuple[Tariff, Sequence[str]] | str] = {}

    def in_force(day: date, account: Account) -> tuple[Tariff, Sequence[str]]:
        key = day, account.rate, account.rate_zone
        if key not in known:
            try:
                known[key] = lookup(day, account)
            except LibraryError as refusal:
                known[key] = str(refusal)
        if isinstance(found := known[key], str):
            raise LibraryError(found)
        return found

    return in_force


def _renumbered(keys: Integers) -> tuple[Integers, Integers]:
    """The distinct keys, and each one's index among them. Counting is quicker than sorting."""
    if keys.max() > 20 * len(keys) + 100_000:
        return np.unique(keys, return_inverse=True)
    is_used = np.bincount(keys) > 0
    return np.flatnonzero(is_used), (np.cumsum(is_used) - 1)[keys]


def _grouped(usages: Usages, groups: Integers, left_out: list[int]) -> Iterator[Integers]:
    """The other rows, by group, by which quantities they give, and by whether they are credits."""
    keys = groups * 2 + (usages["volume"] < 0)
    for name in _ON_EACH_ROW:
        keys = keys * 2 + (usages[name] == BLANK)
    rows = np.delete(np.arange(len(keys)), left_out)
    # NumPy sorts 16-bit keys by radix, many times faster.
    ordered = rows[np.argsort(keys[rows].astype(np.min_scalar_type(keys.max())), kind="stable")]
    if len(ordered):
        yield from np.split(ordered, np.flatnonzero(np.diff(keys[ordered])) + 1)
