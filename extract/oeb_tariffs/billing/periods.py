"""A billing period cut into parts wherever its prices change, before any volume is known."""

from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

from oeb_tariffs.arithmetic import exactly
from oeb_tariffs.billing.inputs import Account, Usage
from oeb_tariffs.billing.lookup import Lookup, Span, same_tariff, span_to, spans_before
from oeb_tariffs.billing.plan import Plan, make_plan
from oeb_tariffs.billing.plan_cache import Memo, memo_for
from oeb_tariffs.billing.portions import (
    DAYS_A_MONTH,
    ONE_MONTH_DAYS,
    Portion,
    apportioned,
    days_charged,
    portions,
)
from oeb_tariffs.billing.rate_changes import Rule, rule_of
from oeb_tariffs.billing.terms import Terms, terms_of
from oeb_tariffs.billing.values import ONE_DAY, ZERO, last_of_month, to_cent
from oeb_tariffs.errors import BillingError
from oeb_tariffs.model import Finding, Tariff

RATES_NOT_HELD = "rates-not-held"
PRORATED_NOTE = (
    f"A period of under {ONE_MONTH_DAYS[0]} or over {ONE_MONTH_DAYS[-1]} days is prorated: its fixed and "
    f"demand charges and its blocks are those of a month, times its days over {DAYS_A_MONTH}."
)
WHOLE_MONTHS_NOTE = "The period is several calendar months, and has the fixed charges and blocks of each."


@dataclass(frozen=True)
class Part:
    """Days at one set of prices.

    `use` is their portion of the period's volume, and `fixed` of its fixed and demand charges, which come
    to `thirtieths` of a month's.
    """

    start: date
    end: date
    plan: Plan
    use: Portion
    fixed: Portion
    thirtieths: int

    @cached_property
    def days(self) -> int:
        return self.use.days

    @cached_property
    def of_blocks(self) -> tuple[int, int]:
        """Its share of a month's blocks of volume, as a numerator and a denominator."""
        return self.days * self.thirtieths, self.use.whole * DAYS_A_MONTH


@dataclass(frozen=True)
class Period:
    """`doubts_of_dates` are those that belong to the period, and to no part's plan."""

    parts: list[Part]
    rule: Rule
    notes: list[str]
    doubts_of_dates: list[Finding]

    @cached_property
    def plan(self) -> Plan:
        """The last part's, which names the bill and sets its tax."""
        return self.parts[-1].plan

    @property
    def terms(self) -> Terms:
        return self.plan.terms

    @property
    def dockets(self) -> list[str]:
        return list(dict.fromkeys(part.plan.terms.tariff.filing.docket for part in self.parts))

    @cached_property
    def failed(self) -> bool:
        return any(part.plan.terms.tariff.status == "failed" for part in self.parts)

    @cached_property
    def needs_demand(self) -> bool:
        return any(part.plan.needs_demand for part in self.parts)

    @cached_property
    def needs_volume(self) -> bool:
        return any(part.plan.needs_volume for part in self.parts)

    @cached_property
    def doubts(self) -> list[Finding]:
        return _distinct([*self.doubts_of_dates, *(each for part in self.parts for each in part.plan.doubts)])

    @cached_property
    def shape(self) -> Hashable:
        """Periods of one shape differ only in their days, and can be priced together."""
        return tuple(id(part.plan.charges) for part in self.parts)

    @cached_property
    def monthly_amounts(self) -> list[dict[int, Decimal]]:
        """For each part of a split period, the amounts of its charges per month, by their index.

        A bill prints such a charge as one line, so it is the running total that is rounded.
        """
        running: dict[str, Decimal] = {}
        amounts: list[dict[int, Decimal]] = [{} for _ in self.parts]
        for part, own in zip(self.parts, amounts, strict=True):
            over = part.fixed.whole * DAYS_A_MONTH
            for index, charge in enumerate(part.plan.charges if len(self.parts) > 1 else ()):
                if charge.fixed is not None and charge.is_monthly and charge.is_counted and charge.is_plain:
                    before = running.get(charge.label, ZERO)
                    cost = charge.tiers[0].price * charge.fixed * part.fixed.days * part.thirtieths
                    running[charge.label] = before + cost
                    own[index] = to_cent((before + cost) / over) - to_cent(before / over)
        return amounts

    @cached_property
    def corrected(self) -> "Period":
        """As billed on a negative volume.

        A long period then takes in the days of the estimate that it corrects, whose fixed charges have been
        paid, so only its last month bears them.
        """
        last = self.parts[-1]
        if last.thirtieths <= DAYS_A_MONTH:
            return self
        paid = last.use.whole - DAYS_A_MONTH
        fixed = portions(max(part.use.through - max(part.use.before, paid), 0) for part in self.parts)
        parts = [
            replace(part, fixed=portion, thirtieths=DAYS_A_MONTH)
            for part, portion in zip(self.parts, fixed, strict=True)
        ]
        note = (
            f"The fixed and demand charges are those of the last {DAYS_A_MONTH} days: the days before are "
            "taken to be on the bill that this one corrects."
        )
        notes = [note if each in (PRORATED_NOTE, WHOLE_MONTHS_NOTE) else each for each in self.notes]
        return replace(self, parts=parts, notes=notes)


class _Stretch(NamedTuple):
    start: date
    end: date
    plan: Plan


@exactly
def plan_period(tariffs: Tariff | Lookup, account: Account, usage: Usage, *, riders: bool = True) -> Period:
    return period_of(tariffs, account, usage, riders)


def period_of(tariffs: Tariff | Lookup, account: Account, usage: Usage, riders: bool) -> Period:
    if not isinstance(tariffs, Tariff):
        return _Planner(account, usage, riders).period(tariffs)
    memo = memo_for(tariffs, account, usage)
    key = usage.month, usage.start, usage.end, usage.bill_date, _asked(usage), riders
    return memo.recall(key, lambda: _Planner(account, usage, riders).period(tariffs))


def with_charges(period: Period, usage: Usage, more: Sequence[Mapping[str, Decimal]], riders: bool) -> Period:
    """The period with further conditional charges in each part."""
    parts = []
    for part, own, added in zip(period.parts, _shared_out(usage, period.parts), more, strict=True):
        terms = part.plan.terms
        asked = own.model_copy(update={"month": terms.month, "charges": {**own.charges, **added}})
        plan = make_plan(terms.tariff, terms.account, asked, riders=riders, day=terms.day)
        parts.append(replace(part, plan=replace(plan, doubts=_distinct([*part.plan.doubts, *plan.doubts]))))
    outdated = set(_notes_of(period.parts))
    notes = [new for note in period.notes for new in (_notes_of(parts) if note in outdated else [note])]
    return replace(period, parts=parts, notes=list(dict.fromkeys([*notes, *_notes_of(parts)])))


class _Planner:
    def __init__(self, account: Account, usage: Usage, riders: bool) -> None:
        self._account, self._usage, self._riders = account, usage, riders
        self._first, self._last = usage.days
        self._asked = _asked(usage)
        self._memos: dict[int, Memo] = {}

    def period(self, tariffs: Tariff | Lookup) -> Period:
        rule, spans = self._rule_and_spans(tariffs)
        stretches = _joined(each for span in spans for each in self._stretches(span, spans, rule))
        days = portions((stretch.end - stretch.start).days + 1 for stretch in stretches)
        thirtieths = days_charged(self._first, self._last)
        parts = [Part(*each, use, use, thirtieths) for each, use in zip(stretches, days, strict=True)]
        notes = [*(note for span in spans for note in span.notes), *_notes_of(parts)]
        notes += self._period_notes(rule, parts)
        period = Period(parts, rule, list(dict.fromkeys(notes)), _not_held(spans))
        if len(parts) > 1 and self._usage.has_quantities:
            return with_charges(period, self._usage, [{}] * len(parts), self._riders)
        return period

    def _rule_and_spans(self, tariffs: Tariff | Lookup) -> tuple[Rule, list[Span]]:
        if rendered := self._usage.bill_date:
            span = span_to(tariffs, self._account, rendered, rendered)
            if (rule := self._rule(span.tariff)).name == "bill_date":
                return rule, self._by_month(span)
        last = span_to(tariffs, self._account, self._first, self._last)
        rule = self._rule(last.tariff)
        if rule.name == "split":
            if last.first > self._first and not isinstance(tariffs, Tariff):
                self._keep_to_zone_of(last.tariff)
            return rule, [*spans_before(last, tariffs, self._account, self._first), last]
        return rule, self._by_month(last) if rule.name == "bill_date" else [last._replace(first=self._first)]

    def _keep_to_zone_of(self, tariff: Tariff) -> None:
        """An account that names no zone is in the same one all period, though an earlier tariff has more."""
        if self._account.rate_zone is None:
            zone = terms_of(tariff, self._account, self._last).rate_zone
            self._account, self._memos = self._account.model_copy(update={"rate_zone": zone}), {}

    def _by_month(self, span: Span) -> list[Span]:
        """The date of a bill picks its rates, but a season is that of the days on which gas was used."""
        spans, day = [], self._first
        while day <= self._last:
            spans.append(span._replace(first=day, last=min(last_of_month(day), self._last)))
            day = spans[-1].last + ONE_DAY
        return spans

    def _rule(self, tariff: Tariff) -> Rule:
        return self._memo(tariff).recall("rule", lambda: rule_of(terms_of(tariff, self._account, self._last)))

    def _stretches(self, span: Span, spans: list[Span], rule: Rule) -> Iterator[_Stretch]:
        tariff, month = span.tariff, span.last.replace(day=1)
        if rule.name != "split":
            day = (rule.name == "bill_date" and self._usage.bill_date) or self._last
            yield _Stretch(span.first, span.last, self._plan(tariff, month, day))
        elif not span.held:
            day = next(later.first for later in spans if later.held and later.first > span.first)
            yield _Stretch(span.first, span.last, self._plan(tariff, day.replace(day=1), day))
        else:
            cuts = [day for day in self._changes(tariff) if span.first < day <= span.last]
            for start, after in pairwise([span.first, *cuts, span.last + ONE_DAY]):
                try:
                    yield _Stretch(start, after - ONE_DAY, self._plan(tariff, month, start))
                except BillingError as refusal:
                    if same_tariff(tariff, spans[-1].tariff):
                        raise
                    self._plan(spans[-1].tariff, self._usage.month, self._last)
                    raise BillingError(
                        f"The period begins under {tariff.filing.docket}. {refusal} "
                        "--rate-change last_day prices it all at the rates of its last day."
                    ) from None

    def _plan(self, tariff: Tariff, month: date, day: date) -> Plan:
        since = max([day.replace(day=1), *(change for change in self._changes(tariff) if change <= day)])

        def work_out() -> Plan:
            usage = self._usage.model_copy(update={"month": month})
            return make_plan(tariff, self._account, usage, riders=self._riders, day=since)

        return self._memo(tariff).recall((month, since, self._asked, self._riders), work_out)

    def _changes(self, tariff: Tariff) -> list[date]:
        return self._memo(tariff).snapshot.changes

    def _memo(self, tariff: Tariff) -> Memo:
        if id(tariff) not in self._memos:
            self._memos[id(tariff)] = memo_for(tariff, self._account, self._usage)
        return self._memos[id(tariff)]

    def _period_notes(self, rule: Rule, parts: list[Part]) -> Iterator[str]:
        terms, asked, rendered = parts[-1].plan.terms, self._account.rate_change, self._usage.bill_date
        crosses_months = self._first < self._usage.month
        if len(parts) > 1 if rule.name == "split" else crosses_months:
            yield rule.note(terms)
        if asked and asked != rule.name:
            yield f"--rate-change is not used: {terms.tariff.filing.docket} states a rule of its own."
        if rule.name == "bill_date" and self._usage.start and not rendered:
            yield "The bill is taken as rendered on the period's last day. Give --bill-date if it was later."
        if rule.name == "bill_date" and len(parts) > 1:
            yield "The period is split where the season changes."
        if rendered and rule.name != "bill_date":
            yield "--bill-date is not used: these rates do not go by the date of the bill."
        if parts[0].thirtieths != DAYS_A_MONTH:
            whole_months = self._first.day == 1 and self._last == last_of_month(self._last)
            yield WHOLE_MONTHS_NOTE if whole_months else PRORATED_NOTE


def _asked(usage: Usage) -> str:
    """What a plan takes from a usage, but for its dates."""
    if not usage.has_quantities and usage.heat_content is None:
        return ""
    return repr((usage.charges, usage.storage_throughput, usage.interruptible_volume, usage.heat_content))


def _joined(stretches: Iterable[_Stretch]) -> list[_Stretch]:
    """A new tariff starts a new part even at the same prices, as on real bills. A new month need not."""
    joined: list[_Stretch] = []
    for stretch in stretches:
        plan, earlier = stretch.plan, joined[-1].plan if joined else None
        if earlier and same_tariff(earlier.terms.tariff, plan.terms.tariff) and earlier.prices == plan.prices:
            if earlier.doubts:
                plan = replace(plan, doubts=_distinct([*earlier.doubts, *plan.doubts]))
            joined[-1] = _Stretch(joined[-1].start, stretch.end, plan)
        else:
            joined.append(stretch)
    return joined


def _shared_out(usage: Usage, parts: list[Part]) -> Iterator[Usage]:
    """Each part's own usage. A quantity of the whole period goes by days, and a one-off charge goes last."""
    charges = [dict(usage.charges) for _ in parts]
    for name, quantity in usage.charges.items():
        held = {index: c for index, part in enumerate(parts) for c in part.plan.charges if c.asked_as == name}
        if not held:
            continue
        if held[max(held)].is_one_off:
            for own in charges[: max(held)]:
                del own[name]
        elif quantity is not None and not held[max(held)].is_monthly:
            for index, share in zip(held, apportioned(quantity, (parts[i].days for i in held)), strict=True):
                charges[index][name] = share
    for part, own in zip(parts, charges, strict=True):
        whole = {name: getattr(usage, name) for name in ("storage_throughput", "interruptible_volume")}
        shares = {name: part.use.of(quantity) for name, quantity in whole.items() if quantity is not None}
        yield usage.model_copy(update={"charges": own, **shares})


def _notes_of(parts: list[Part]) -> list[str]:
    """Each note once, with its part where it is not on them all."""
    if len(parts) == 1:
        return parts[0].plan.notes
    return list(
        dict.fromkeys(
            note if all(note in other.plan.notes for other in parts) else f"Part {number}: {note}"
            for number, part in enumerate(parts, 1)
            for note in part.plan.notes
        )
    )


def _not_held(spans: list[Span]) -> list[Finding]:
    lacking = {span.tariff.filing.docket: span.last + ONE_DAY for span in spans if not span.held}
    return [
        Finding(
            id=RATES_NOT_HELD,
            check="billing",
            severity="warning",
            doubt=True,
            message=(
                f"Days before {day} are priced by {docket}, which was not yet in force. Load the tariff "
                "for those days and name none, or give --rate-change last_day."
            ),
        )
        for docket, day in lacking.items()
    ]


def _distinct(findings: Iterable[Finding]) -> list[Finding]:
    return list({(finding.id, finding.message): finding for finding in findings}.values())
