"""Pricing the rows of a usage file: rows that share a plan go through the vectorised engine together."""

from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from datetime import date
from functools import lru_cache

import numpy as np

from oeb_tariffs.billing.bulk import BulkLine, price_many
from oeb_tariffs.billing.inputs import Account, Usage
from oeb_tariffs.billing.lookup import Lookup
from oeb_tariffs.billing.periods import Period as Plan
from oeb_tariffs.billing.periods import plan_period
from oeb_tariffs.billing.scaled import Integers
from oeb_tariffs.errors import BillingError, TariffError
from oeb_tariffs.model import Tariff
from oeb_tariffs.usage.numbers import BLANK
from oeb_tariffs.usage.reading import UsageReader, Usages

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
_MOST_PLANS_KEPT = 8192
_ELEVATION = ("elevation_zone", "elevation_factor")


@dataclass(frozen=True)
class Defaults:
    """What holds for every row that does not say otherwise: fields of `Account`, and of `Usage`."""

    account: Mapping[str, object] = field(default_factory=dict)
    usage: Mapping[str, object] = field(default_factory=dict)
    riders: bool = True


@dataclass
class Priced:
    """`cents` has a row for each of AMOUNT_COLUMNS. A row in `usages.errors` has no plan and no amounts."""

    usages: Usages
    plans: list[Plan]
    plan_of: Integers
    billed: Integers
    cents: Integers


class Pricer:
    """Prices one batch after another, and counts the rows that each note is for."""

    def __init__(self, tariffs: Tariff | Lookup, defaults: Defaults, reader: UsageReader) -> None:
        self.notes: Counter[str] = Counter()
        self.used_failed_tariff = False
        self._tariffs, self._defaults, self._reader = tariffs, defaults, reader
        self._plan = lru_cache(_MOST_PLANS_KEPT)(self._plan_or_refusal)

    def price(self, usages: Usages) -> Priced:
        count = len(usages.lines)
        cents = np.zeros((len(AMOUNT_COLUMNS), count), dtype=np.int64)
        priced = Priced(usages, [], np.full(count, BLANK), np.full(count, BLANK), cents)
        for rows in _groups(usages):
            first = rows[0]
            month = usages.periods[usages.period_of[first]].month
            plan = self._plan(usages.terms[usages.terms_of[first]], month, usages.factors[first] != BLANK)
            if isinstance(plan, str):
                usages.errors.update(dict.fromkeys(rows.tolist(), plan))
            else:
                self._price_rows(plan, rows, priced)
        return priced

    def _plan_or_refusal(self, terms: tuple[str, ...], month: date, has_factor: bool) -> Plan | str:
        try:
            given: dict[str, object] = {**self._reader.given(terms)}
            of_usage = {name: given.pop(name) for name in list(given) if name in Usage.model_fields}
            if has_factor:
                given.pop("elevation_zone", None)
            replaced = _ELEVATION if has_factor or "elevation_zone" in given else ()
            kept = {name: value for name, value in self._defaults.account.items() if name not in replaced}
            if "rate" not in {**kept, **given}:
                raise BillingError("The row has no rate. Fill one in, or give --rate.")
            account = Account.model_validate({**kept, **given})
            usage = Usage.model_validate({**self._defaults.usage, **of_usage, "month": month})
            return plan_period(self._tariffs, account, usage, riders=self._defaults.riders)
        except TariffError as refusal:
            return str(refusal)

    def _price_rows(self, plan: Plan, rows: Integers, priced: Priced) -> None:
        usages = priced.usages
        volumes, demands, factors = (
            None if column[rows[0]] == BLANK else column[rows]
            for column in (usages.volumes, usages.demands, usages.factors)
        )
        if volumes is None and plan.needs_volume:
            usages.errors.update(
                dict.fromkeys(rows.tolist(), "The volume is blank. Write 0 if none was used.")
            )
            return
        try:
            bills = price_many(plan, np.zeros_like(rows) if volumes is None else volumes, demands, factors)
        except BillingError as refusal:
            lacks_demand = (
                plan.needs_demand and demands is None and plan.terms.account.contract_demand is None
            )
            if len(rows) == 1 or lacks_demand:
                usages.errors.update(dict.fromkeys(rows.tolist(), str(refusal)))
            else:
                # Some rows' quantities are at fault, as a demand outside every band is: find them by halves.
                for half in np.array_split(rows, 2):
                    self._price_rows(plan, half, priced)
            return
        cents = np.zeros((len(AMOUNT_COLUMNS), len(rows)), dtype=np.int64)
        for line in bills.lines:
            cents[CHARGE_COLUMNS.index(_column(line))] += line.cents
        cents[len(CHARGE_COLUMNS) :] = bills.subtotal, bills.tax, bills.total
        priced.cents[:, rows] = cents
        priced.billed[rows] = BLANK if volumes is None else bills.billed_millionths
        priced.plan_of[rows] = len(priced.plans)
        priced.plans.append(plan)
        self.notes.update(dict.fromkeys(bills.notes, len(rows)))
        self.used_failed_tariff |= plan.terms.tariff.status == "failed"


def _groups(usages: Usages) -> Iterator[Integers]:
    """The usable rows, grouped by terms, month and which quantities they give."""
    months = [period.month.toordinal() if period.month else 0 for period in usages.periods]
    keys = usages.terms_of * date.max.toordinal() + np.array(months)[usages.period_of]
    for column in (usages.volumes, usages.demands, usages.factors):
        keys = keys * 2 + (column == BLANK)
    usable = np.delete(np.arange(len(keys)), list(usages.errors))
    ordered = usable[np.argsort(keys[usable], kind="stable")]
    if len(ordered):
        yield from np.split(ordered, np.flatnonzero(np.diff(keys[ordered])) + 1)


def _column(line: BulkLine) -> str:
    if line.rider:
        return next((name for name in (line.rider, line.component) if name in CHARGE_COLUMNS), "other_riders")
    return next((name for name in CHARGE_COLUMNS if line.component.startswith(name)), "other_charges")
