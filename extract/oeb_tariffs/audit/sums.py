"""A bill's subtotal, tax and total, against its own lines. Each fault is then counted once."""

from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property
from itertools import combinations, product

from oeb_tariffs.audit.explanations import TO_RENDER
from oeb_tariffs.audit.labels import AMOUNT_DUE, OTHER, SUBTOTAL, SUMS, TAX, TOTAL
from oeb_tariffs.audit.result import AuditedLine
from oeb_tariffs.audit.statements import Charged, Statement
from oeb_tariffs.billing.tax import tax_in
from oeb_tariffs.billing.values import CENT, ONE, ZERO, to_cent
from oeb_tariffs.words import listed

# Tax may be rounded on each part of a bill.
_TAX_TOLERANCE = 2 * CENT
_MOST_OPTIONAL = 6
_HOW = {
    SUBTOTAL: "Against the sum of the charges.",
    TAX: "Against the tax on the charges as billed.",
    TOTAL: "Against the sum of the lines as billed.",
    AMOUNT_DUE: "Against the sum of the lines as billed.",
}


@dataclass
class Sums:
    """`charges` are the audited lines, and `missing` what the tariff gives for those that the file lacks.

    That is None where it cannot be told. `doubt` says why it may be out: by `play`, or by any amount.
    """

    statement: Statement
    charges: list[AuditedLine]
    tax_rate: Decimal
    missing: Decimal | None
    tolerance: Decimal
    doubt: str | None
    play: Decimal | None = None

    @cached_property
    def _billed(self) -> Decimal:
        return sum((line.billed for line in self.charges), Decimal("0.00"))

    @cached_property
    def _subtotals(self) -> list[Decimal]:
        """As billed; with wrong lines put right; and without charges that may be untaxed, or billed apart."""
        wrong = sum((line.difference for line in self.charges if line.difference), ZERO)
        others = [line.billed for line in self.charges if line.kind == OTHER and line.billed][:_MOST_OPTIONAL]
        left_out = [
            sum(some, ZERO) for count in range(len(others) + 1) for some in combinations(others, count)
        ]
        bases = [self._billed + self.missing, self._billed] if self.missing else [self._billed]
        return [base - less - error for base in bases for less in left_out for error in (ZERO, wrong)]

    def _candidates(self, kind: str) -> list[Decimal]:
        """What the line could rightly be, the likeliest first."""
        subtotal, tax, total = map(self.statement.amount, (SUBTOTAL, TAX, TOTAL))
        if kind == SUBTOTAL:
            return self._subtotals
        bases = self._subtotals if self.charges or self.missing else []
        if subtotal is not None:
            bases = [*bases, subtotal] if self.is_complete else [subtotal, *bases]
        taxes = [to_cent(base * self.tax_rate) for base in bases]
        if kind == TAX:
            within = [] if total is None or tax is None else [to_cent((total - tax) * self.tax_rate)]
            return [*taxes, *within] if self.is_complete or subtotal is not None else [*within, *taxes]
        taxed = [base + each for base, each in zip(bases, taxes, strict=True)]
        # Some totals are before tax.
        return [*(base + tax for base in bases if tax is not None), *taxed, *bases]

    def _fit(self, line: Charged) -> Decimal | None:
        is_taxed_by_us = line.kind == TAX or (line.kind != SUBTOTAL and self.statement.amount(TAX) is None)
        tolerance = (_TAX_TOLERANCE if is_taxed_by_us else CENT) + (self.tolerance if self.missing else ZERO)
        return next(
            (each for each in self._candidates(line.kind) if abs(each - line.amount) <= tolerance), None
        )

    @cached_property
    def adds_up(self) -> bool:
        """Whether any sum on the bill shows that the file has all of its charges."""
        return self._is_shown(self._billed)

    def _is_shown(self, billed: Decimal) -> bool:
        due, tax = to_cent(billed * self.tax_rate), self.statement.amount(TAX)
        wanted = {SUBTOTAL: [billed], TAX: [due], TOTAL: [billed, billed + due, billed + (tax or ZERO)]}
        return bool(billed) and any(
            abs(amount - each) <= _TAX_TOLERANCE
            for kind, amounts in wanted.items()
            if (amount := self.statement.amount(kind))
            for each in amounts
        )

    @property
    def is_complete(self) -> bool:
        return self.statement.is_itemised or self.missing is not None or self.adds_up

    @property
    def is_contradicted(self) -> bool:
        """Whether the bill's own total says that one of its lines is not what was charged."""
        totals = [line for line in self.statement.lines if line.kind in (SUBTOTAL, TOTAL)]
        return self.is_complete and any(self._fit(line) is None for line in totals)

    def is_mended_by(self, error: Decimal) -> bool:
        """Whether the bill's own sums fit its charges only once this much is taken off them."""
        return self._is_shown(self._billed - error) and not self.adds_up

    def audited(self) -> list[AuditedLine]:
        lines = [line for line in self.statement.lines if line.kind in SUMS]
        taxes = [line for line in lines if line.kind == TAX]
        if len(taxes) > 1:
            together = Charged(
                " + ".join(line.label for line in taxes), TAX, self.statement.amount(TAX) or ZERO
            )
            lines = [together if line is taxes[0] else line for line in lines if line not in taxes[1:]]
        return [self._audited(line) for line in lines]

    def _audited(self, line: Charged) -> AuditedLine:
        found = AuditedLine(label=line.label, kind=line.kind, billed=line.amount, verdict="not_checked")
        fit = self._fit(line)
        found.reason = None if fit is not None else self._excuse(line)
        if found.reason is None:
            found.expected = self._candidates(line.kind)[0] if fit is None else fit
            found.verdict = "differs" if fit is None else "agrees"
            found.difference = line.amount - found.expected if fit is None else None
            is_priced = bool(self.missing) and line.kind != TAX and not self.adds_up
            found.basis = "price" if is_priced else "arithmetic"
            found.reason = (
                "Against the tariff, for the charges that the file lacks." if is_priced else _HOW[line.kind]
            )
        return found

    def _excuse(self, line: Charged) -> str | None:
        if self.statement.has_unread_line:
            return "One of the bill's amounts could not be read."
        if line.kind == AMOUNT_DUE:
            return "It is not the sum of this bill's lines, but may take in a balance or an instalment."
        if line.kind == TAX and not line.amount:
            return "No tax was charged. If the account is exempt, give --tax-exempt."
        if why := self._takes_in_asides(line) or self._tax_changed(line) or self._lacks_a_charge(line):
            return why
        has = self.statement.amount
        by_other_sums = (
            has(TAX) is not None and (has(SUBTOTAL) is not None or line.kind == TAX) and has(TOTAL)
        )
        if not self.is_complete and (line.kind == SUBTOTAL or not by_other_sums):
            return self.doubt or "The file does not seem to have all of the bill's charges."
        error = min(abs(line.amount - each) for each in self._candidates(line.kind))
        is_within = self.play is None or error <= self.play * (1 + self.tax_rate) + self.tolerance
        return self.doubt if self.missing and is_within else None

    def _takes_in_asides(self, line: Charged) -> str | None:
        asides = self.statement.asides[:_MOST_OPTIONAL]
        if line.kind == TOTAL and (same := [each.label for each in asides if each.amount == line.amount]):
            return f"It is the amount of {same[0]!r}, and not the sum of this bill's lines."
        factors = [self.tax_rate] if line.kind == TAX else [ONE, ONE + self.tax_rate]
        gaps = {line.amount - each for each in self._candidates(line.kind)}
        # A payment is written with either sign.
        for signs in product((0, 1, -1), repeat=len(asides)):
            more = sum((sign * aside.amount for sign, aside in zip(signs, asides, strict=True)), ZERO)
            if any(abs(gap - more * factor) <= _TAX_TOLERANCE for gap in gaps for factor in factors) and more:
                labels = [repr(aside.label) for sign, aside in zip(signs, asides, strict=True) if sign]
                return f"It takes in {listed(labels)}, which the tariff does not price."
        return None

    def _tax_changed(self, line: Charged) -> str | None:
        if not (self.statement.usage and self.tax_rate) or line.kind == SUBTOTAL:
            return None
        first, last = self.statement.usage.days
        low, high = sorted(tax_in(day).rate for day in (first, last + TO_RENDER))
        if low == high or (line.kind == TOTAL and self.statement.amount(TAX) is not None):
            return None
        base = self.statement.amount(SUBTOTAL) or self._subtotals[0]
        tax = line.amount - base * (line.kind == TOTAL)
        is_between = base * low - _TAX_TOLERANCE <= tax <= base * high + _TAX_TOLERANCE
        return "The rate of tax changed within the period, or before its bill." if is_between else None

    def _lacks_a_charge(self, line: Charged) -> str | None:
        """A tax and a total that agree with each other, and not with the lines, are those of other lines."""
        tax, total = map(self.statement.amount, (TAX, TOTAL))
        if line.kind == TAX or not (tax and total and self.charges) or self.statement.lists_every_charge:
            return None
        base, listed_here = total - tax, self._subtotals[0]
        fits, fits_lines = (abs(each * self.tax_rate - tax) <= _TAX_TOLERANCE for each in (base, listed_here))
        if fits and not fits_lines and line.amount in (base, total):
            return (
                f"The tax and total are those of ${base:,} in charges, where the file has ${listed_here:,}."
            )
        return None
