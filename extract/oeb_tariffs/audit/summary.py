"""What every view of an audit leads with."""

from collections import Counter
from decimal import Decimal

from oeb_tariffs.audit.labels import SUMS
from oeb_tariffs.audit.result import Audit, AuditedBill, AuditedLine
from oeb_tariffs.words import counted

NO_DOLLARS = Decimal("0.00")


def priced_lines(bill: AuditedBill) -> list[AuditedLine]:
    """The lines that were checked against prices. A total that was stands for all the charges in it."""
    priced = [line for line in bill.lines if line.basis == "price"]
    return [line for line in priced if line.kind in SUMS][:1] or priced


def unpriced_amount(bill: AuditedBill) -> Decimal:
    if any(line.kind in SUMS for line in priced_lines(bill)):
        return NO_DOLLARS
    charges = [line for line in bill.lines if line.kind not in SUMS] or bill.lines[-1:]
    return sum((line.billed for line in charges if line.verdict == "not_checked"), NO_DOLLARS)


def headline(audit: Audit) -> tuple[str, str]:
    """The money at stake, and how much of the bills that rests on."""
    verdicts = Counter(line.verdict for bill in audit.bills for line in bill.lines)
    checked = [line.billed for bill in audit.bills for line in priced_lines(bill)]
    priced = sum(map(abs, checked), NO_DOLLARS)
    whole = priced + sum((abs(unpriced_amount(bill)) for bill in audit.bills), NO_DOLLARS)
    stakes = {"too much": audit.overcharged, "too little": audit.undercharged}
    if audit.differs:
        amounts = " and ".join(f"${amount:,} {way}" for way, amount in stakes.items() if amount)
        differing = sum(bill.differs for bill in audit.bills)
        stake = f"Billed {amounts}, on {differing:,} of {counted(len(audit.bills), 'bill')}."
    elif checked:
        stake = f"No difference found in {counted(len(audit.bills), 'bill')}."
    else:
        stake = f"No charge in {counted(len(audit.bills), 'bill')} could be checked against a price."
    agree, differ = verdicts["agrees"], verdicts["differs"]
    return stake, (
        f"${priced:,} of ${whole:,} in charges was checked against prices. "
        f"Lines: {agree:,} agree{'s' * (agree == 1)}, {differ:,} differ{'s' * (differ == 1)}, "
        f"{verdicts['not_checked']:,} not checked."
    )
