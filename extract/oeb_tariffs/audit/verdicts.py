"""Each bill's verdicts, in the light of the account's other bills."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import date
from decimal import Decimal
from itertools import pairwise

from oeb_tariffs.audit.causes import likely_causes
from oeb_tariffs.audit.explanations import Earlier, Explanation, best_explanation
from oeb_tariffs.audit.grouping import grouped, is_in_tariff
from oeb_tariffs.audit.labels import ADJUSTMENT, GAS_SUPPLY, OTHER, SUMS
from oeb_tariffs.audit.prices import Expected, Prices
from oeb_tariffs.audit.result import AuditedBill, AuditedLine
from oeb_tariffs.audit.statements import Charged, Statement
from oeb_tariffs.audit.sums import Sums
from oeb_tariffs.audit.unknowns import Unknowns
from oeb_tariffs.billing import Usage
from oeb_tariffs.billing.portions import ONE_MONTH_DAYS
from oeb_tariffs.billing.tax import tax_in
from oeb_tariffs.billing.values import CENT, ONE_DAY, ZERO
from oeb_tariffs.errors import TariffError
from oeb_tariffs.usage.units import Unit
from oeb_tariffs.words import counted

_AT_ONE_PRICE = (GAS_SUPPLY, ADJUSTMENT, "transportation", "load_balancing", "federal_carbon")
_MOST_OVERLAPPED = 24
_HALF_DOLLAR = Decimal("0.50")
_NOT_IN_TARIFF = "It is not a charge that the tariff puts on every bill."


class Auditor:
    def __init__(self, prices: Prices, units: list[Unit], has_unread_amounts: bool) -> None:
        self._prices, self._units, self._has_unread_amounts = prices, units, has_unread_amounts
        self.notes: dict[str, None] = {}
        self.taken_in: set[str] = set()
        self._done: dict[int, Earlier] = {}

    def audited(self, statements: list[Statement]) -> list[AuditedBill]:
        """In the file's order."""
        accounts: dict[tuple[object, ...], list[Statement]] = defaultdict(list)
        for each in statements:
            accounts[each.name, each.account and each.account.rate].append(each)
        sums = [
            self._sums(each, [_unchecked(line, "") for line in each.charges], None) for each in statements
        ]
        if 2 * sum(each.adds_up for each in sums) > len(sums):
            for each in statements:
                each.is_itemised = True
        found: dict[int, AuditedBill] = {}
        for own in accounts.values():
            dated = sorted((each for each in own if each.usage), key=lambda each: _days(each)[::-1])
            _settle_first_days(dated)
            found.update({each.line: self._bill(each, []) for each in own if not each.usage})
            for index, each in enumerate(dated):
                found[each.line] = self._bill(each, dated[max(index - _MOST_OVERLAPPED, 0) : index])
        return [found[each.line] for each in statements]

    def _bill(self, statement: Statement, before: list[Statement]) -> AuditedBill:
        found = None
        try:
            charges, found = self._charges(statement, before)
        except TariffError as refusal:
            statement.problem = str(refusal)
            charges = [_unchecked(line, statement.problem) for line in statement.charges]
        sums = self._sums(statement, charges, found, before)
        notes = [*statement.notes, *([found.note] if found and found.note and found.matches else [])]
        if statement.problem and not charges:
            notes.append(statement.problem)
        if overlap := _overlap(statement, before, found):
            notes.append(overlap)
            for line in charges:
                line.cause = line.cause or (overlap if line.difference else None)
        self.notes.update(dict.fromkeys(found.expected.notes if found else ()))
        # Green Button has a zero for every charge that was not made.
        shown = [c for c in charges if c.billed or c.difference or not statement.lists_every_charge]
        lines = [*shown, *sums.audited()]
        for line in lines if statement.is_in_whole_dollars else ():
            rounded = 1 + len(charges) * (line.kind in SUMS)
            if line.difference and abs(line.difference) <= rounded * _HALF_DOLLAR:
                line.verdict, line.reason = "not_checked", "The file's amounts are in whole dollars."
                line.difference = line.basis = line.cause = None
        return AuditedBill(
            line=statement.line,
            account=statement.name or None,
            rate=statement.account and statement.account.rate,
            start=statement.start,
            end=statement.end,
            month=statement.month,
            volume=statement.volume,
            prices=found.expected.sources if found else [],
            lines=lines,
            notes=notes,
        )

    def _charges(
        self, statement: Statement, before: list[Statement]
    ) -> tuple[list[AuditedLine], Explanation]:
        account, usage = statement.account, statement.usage
        if account is None or usage is None:
            raise TariffError(statement.problem)
        if statement.asides:
            self._take_in_riders(statement, self._prices.expected(account, usage))
        found = best_explanation(statement, account, usage, self._prices, self._cancelled(usage, before))
        groups = grouped(statement, found.expected)
        unknowns = self._unknowns(statement, found, before)
        as_billed = self._sums(statement, [_unchecked(line, "") for line in statement.charges], None)
        could_be = {} if found.could_be and as_billed.is_contradicted else dict(found.could_be)
        excuses: dict[str, str | None] = {}
        for kind in found.matches.keys() - found.explained:
            error = found.billed[kind] - found.matches[kind].amount
            excuses[kind] = unknowns.doubt(kind)
            if not excuses[kind] and not (abs(error) > _HALF_DOLLAR and as_billed.is_mended_by(error)):
                excuses[kind] = could_be.get(kind) or unknowns.excuse(kind)
        differing = {kind for kind, excuse in excuses.items() if not excuse}
        causes = likely_causes(statement, account, usage, self._prices, found, differing) if differing else {}
        lines = [
            line
            for kind, charged in groups.items()
            for line in _verdicts(kind, charged, found, excuses.get(kind), causes.get(kind))
        ]
        for line in lines:
            if (
                line.difference
                and line.kind in _AT_ONE_PRICE
                and usage.volume
                and len(groups.get(line.kind, ())) == 1
            ):
                billed, due = (100 * amount / usage.volume for amount in (line.billed, line.expected or ZERO))
                line.reason = line.reason or f"It comes to {billed:.2f} ¢/m³, where {due:.2f} is due."
        right = {kind: found.matches[kind].amount for kind in differing}
        self._done[statement.line] = Earlier(usage, {**found.billed, **right})
        return lines, found

    def _take_in_riders(self, statement: Statement, expected: Expected) -> None:
        """A column that is not known to be a charge is one if the tariff has a line of its name."""
        riders = [each for each in statement.asides if is_in_tariff(each.label, expected)]
        statement.lines += riders
        statement.asides = [each for each in statement.asides if each not in riders]
        self.taken_in.update(each.label for each in riders)

    def _unknowns(self, statement: Statement, found: Explanation, before: list[Statement]) -> Unknowns:
        assert statement.account and statement.usage
        follows = any(_days(each)[1] + ONE_DAY == statement.usage.days[0] for each in before)
        return Unknowns(
            statement, statement.account, statement.usage, self._prices, found, self._units, follows
        )

    def _cancelled(self, usage: Usage, before: list[Statement]) -> list[Earlier]:
        """The bills whose days this one bills again, if it starts with one of them and runs on."""
        first, last = usage.days
        within = [self._done[each.line] for each in before if each.line in self._done]
        within = [each for each in within if first <= each.usage.days[0] and each.usage.days[1] < last]
        return within if usage.start and any(each.usage.days[0] == first for each in within) else []

    def _sums(
        self,
        statement: Statement,
        charges: list[AuditedLine],
        found: Explanation | None,
        before: list[Statement] | None = None,
    ) -> Sums:
        is_exempt = statement.account is not None and statement.account.tax_exempt
        rate = ZERO if is_exempt else tax_in(statement.month or date.max).rate
        if found is None or statement.is_itemised:
            return Sums(statement, charges, rate, None, ZERO, statement.problem)
        expected = found.expected
        if not expected.is_whole or expected.is_correction or (self._has_unread_amounts and charges):
            return Sums(statement, charges, rate, None, ZERO, None if charges else expected.why_unknown(""))
        counted_already = {kind for match in found.matches.values() for kind in match.kinds}
        lacking = [kind for kind in expected.charges if kind not in counted_already]
        missing = sum(map(expected.amount, lacking), ZERO)
        tolerance = CENT * sum(len(expected.pieces[kind]) for kind in lacking)
        unknowns = self._unknowns(statement, found, before or [])
        return Sums(statement, charges, rate, missing, tolerance, *unknowns.of_whole(lacking))


def _days(statement: Statement) -> tuple[date, date]:
    assert statement.usage
    return statement.usage.days


def _settle_first_days(dated: list[Statement]) -> None:
    """A period starts the day after the last read date. Some files give that date instead, or none."""
    pairs = [(a.end, b) for a, b in pairwise(dated) if a.end and b.end]
    from_read_dates = 2 * sum(end == later.start for end, later in pairs) > len(pairs)
    for each in dated:
        if each.usage and from_read_dates and each.start and each.end and each.start < each.end:
            each.usage = each.usage.model_copy(update={"start": each.start + ONE_DAY})
    for end, later in pairs:
        if later.usage and later.end and not later.start and (later.end - end).days in ONE_MONTH_DAYS:
            later.start = end + ONE_DAY
            later.usage = later.usage.model_copy(update={"start": later.start})


def _overlap(statement: Statement, before: list[Statement], found: Explanation | None) -> str | None:
    if not (statement.usage and statement.usage.start) or (found and found.expected.is_correction):
        return None
    first, last = statement.usage.days
    for other in reversed(before):
        days = (min(last, _days(other)[1]) - max(first, _days(other)[0])).days + 1
        if days > 1 and other.start:
            return (
                f"The period overlaps that of the bill from {other.start} to {other.end} by "
                f"{counted(days, 'day')}, which may have been billed twice."
            )
    return None


def _unchecked(line: Charged, reason: str | None) -> AuditedLine:
    return AuditedLine(
        label=line.label, kind=line.kind, billed=line.amount, verdict="not_checked", reason=reason
    )


def _verdicts(
    kind: str, charged: list[Charged], found: Explanation, excuse: str | None, cause: str | None
) -> Iterator[AuditedLine]:
    match = found.matches.get(kind)
    if match is None:
        is_other = kind.startswith(OTHER) and found.expected.is_whole
        yield from (
            _unchecked(c, _NOT_IN_TARIFF if is_other else found.expected.why_unknown(kind)) for c in charged
        )
        return
    agrees = kind in found.explained
    for line, amount in _shared_out(charged, match.amount, found.expected.by_part.get(kind, []), agrees):
        audited = _unchecked(line, excuse or match.makeup)
        audited.expected = amount
        if not excuse:
            is_right = agrees or (len(charged) > 1 and abs(line.amount - amount) <= CENT)
            audited.verdict, audited.basis = "agrees" if is_right else "differs", "price"
            audited.difference, audited.cause = (None, None) if is_right else (line.amount - amount, cause)
        yield audited


def _shared_out(
    charged: list[Charged], expected: Decimal, by_part: list[Decimal], agrees: bool
) -> list[tuple[Charged, Decimal]]:
    """A charge's several lines are its parts if they look so. Otherwise only their sum can be judged."""
    if len(charged) == len(by_part) > 1 and sum(by_part) == expected:
        pairs = list(zip(charged, by_part, strict=True))
        near = [abs(line.amount - amount) <= CENT for line, amount in pairs]
        if all(near) if agrees else any(near):
            return pairs
    billed = sum((line.amount for line in charged), ZERO)
    if agrees:
        return [(line, line.amount + (expected - billed) * (line is charged[-1])) for line in charged]
    return [(Charged(" + ".join(line.label for line in charged), charged[0].kind, billed), expected)]
