"""An audit as plain text."""

import textwrap
from collections.abc import Iterator
from decimal import Decimal

from oeb_tariffs.audit.result import VERDICTS, Audit, AuditedBill
from oeb_tariffs.audit.summary import headline
from oeb_tariffs.cli.text.layout import indented, table_lines
from oeb_tariffs.words import listed, printable

WIDTH = 100


def audit_text(audit: Audit) -> str:
    lines = [*headline(audit), *(line for bill in audit.bills for line in _bill_lines(bill))]
    if audit.notes:
        lines += ["", "Notes:", *(line for note in audit.notes for line in _wrapped("- ", note))]
    return "".join(f"{printable(line)}\n" for line in lines)


def _bill_lines(bill: AuditedBill) -> Iterator[str]:
    facts = [bill.account, bill.period, bill.rate and f"Rate {bill.rate}"]
    facts.append(None if bill.volume is None else f"{bill.volume:,f} m³")
    yield ""
    yield ", ".join(filter(None, facts)) + (f"; prices from {listed(bill.prices)}" if bill.prices else "")
    remarks: dict[str, int] = {}
    rows = [("Line", "Billed", "Expected", "Verdict")]
    for line in bill.lines:
        verdict = VERDICTS[line.verdict] + (f" by {line.difference:+,}" if line.difference else "")
        if line.verdict == "agrees" and line.basis == "arithmetic":
            verdict += " with the lines above"
        if remark := line.cause or (line.verdict != "agrees" and line.reason):
            verdict += f" [{remarks.setdefault(remark, len(remarks) + 1)}]"
        rows.append((line.label, _money(line.billed), _money(line.expected), verdict))
    yield from indented(table_lines(rows, "<>><"))
    for remark, number in remarks.items():
        yield from indented(_wrapped(f"[{number}] ", remark))
    for note in bill.notes:
        if note not in remarks:
            yield from indented(_wrapped("", note))


def _money(amount: Decimal | None) -> str:
    return "" if amount is None else f"{amount:,.2f}"


def _wrapped(mark: str, text: str) -> list[str]:
    return textwrap.wrap(
        text, WIDTH, initial_indent=mark, subsequent_indent=" " * len(mark), break_on_hyphens=False
    )
