"""An audit as a page: the money at stake, a plot of billed against expected, and every line."""

import math
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from oeb_tariffs.audit.result import VERDICTS, Audit, AuditedBill
from oeb_tariffs.audit.summary import NO_DOLLARS, headline, priced_lines, unpriced_amount
from oeb_tariffs.presentation.rendering import render
from oeb_tariffs.words import short_month

LEFT, RIGHT = 76, 904
MOST_LABELS, WIDEST_BAR = 12, 44


@dataclass(frozen=True)
class Panel:
    top: int
    bottom: int
    ticks: list[Decimal]

    def y(self, value: Decimal) -> float:
        low, high = self.ticks[0], self.ticks[-1]
        return round(self.bottom - (self.bottom - self.top) * float((value - low) / (high - low)), 1)


class Bar(NamedTuple):
    """`billed` and `expected` are of the charges that were checked, and `rest` is what was billed besides."""

    bill: AuditedBill
    x: float
    label: str
    billed: Decimal
    expected: Decimal | None
    rest: Decimal

    @property
    def base_of_rest(self) -> Decimal:
        return self.billed if (self.billed < 0) == (self.rest < 0) else NO_DOLLARS


def audit_html(audit: Audit) -> str:
    bills = sorted(audit.bills, key=lambda bill: (bill.account or "", bill.end or bill.month or date.max))
    step = (RIGHT - LEFT) / len(bills)
    every = math.ceil(len(bills) / MOST_LABELS)
    bars = [_bar(bill, LEFT + step * (index + 0.5), index % every == 0) for index, bill in enumerate(bills)]
    amounts = [
        each for bar in bars for each in (bar.billed, bar.expected or NO_DOLLARS, bar.base_of_rest + bar.rest)
    ]
    return render(
        "oeb_tariffs.audit",
        "audit.html",
        audit=audit,
        headline=headline(audit),
        verdicts=VERDICTS,
        bars=bars,
        width=round(min(step * 0.66, WIDEST_BAR), 2),
        left=LEFT,
        right=RIGHT,
        amounts=Panel(44, 300, _ticks(amounts, 5)),
        gaps=Panel(380, 470, _ticks([bill.difference for bill in bills], 2)),
        is_priced=any(bar.expected is not None for bar in bars),
    )


def _bar(bill: AuditedBill, x: float, is_labelled: bool) -> Bar:
    lines, day = priced_lines(bill), bill.end or bill.month
    billed = sum((line.billed for line in lines), NO_DOLLARS)
    expected = sum((line.expected or NO_DOLLARS for line in lines), NO_DOLLARS) if lines else None
    label = f"{short_month(day.month)} {day.year}" if day and is_labelled else ""
    return Bar(bill, round(x, 1), label, billed, expected, unpriced_amount(bill))


def _ticks(values: list[Decimal], count: int) -> list[Decimal]:
    """Round steps that take in zero and every value."""
    low, high = min([*values, NO_DOLLARS]), max([*values, NO_DOLLARS])
    rough = (high - low) / count or Decimal(1)
    step = next(s for digit in (1, 2, 5, 10) if (s := Decimal(digit).scaleb(rough.adjusted())) >= rough)
    first = math.floor(low / step)
    return [step * index for index in range(first, max(math.ceil(high / step), first + 1) + 1)]
