"""The working papers against themselves. A fault here leaves the schedules standing."""

from collections.abc import Sequence
from decimal import Decimal

from oeb_tariffs.checks.handbook.doubts import raise_note
from oeb_tariffs.checks.ledger import Ledger, Side, signed_sum
from oeb_tariffs.checks.papers.matching import row_key, row_title
from oeb_tariffs.checks.rounding import printed, total
from oeb_tariffs.model import Source, Tariff


def check_papers(tariff: Tariff, ledger: Ledger) -> None:
    papers = tariff.papers
    if papers is None:
        return
    for note in papers.unread:
        raise_note(note, ledger)
    for row in papers.rate_changes:
        if row.previous is not None and row.change is not None and row.value is not None:
            what = f"In the summary of rate changes, {row_title(row)}"
            _check_sum(what, row_key(row), [row.previous, row.change], row.value, row.source, ledger)
    for revenue in papers.class_revenues:
        name = f"Rate {revenue.name}" if revenue.kind == "rate" else revenue.name.lower()
        what = f"In the revenue by rate class, {name}"
        _check_sum(what, f"revenue/{name}", revenue.parts, revenue.revenue, revenue.source, ledger)
    for bill in papers.annual_bills:
        lines = [bill.customer, bill.distribution, bill.load_balancing, bill.gas_supply]
        amounts = [amount for amount in lines if amount is not None]
        if bill.total is not None and len(amounts) == len(lines):
            what = f"In the annual bill comparison, the bill for {bill.volume:,f} m³"
            _check_sum(what, f"bill/{bill.volume}", amounts, bill.total, bill.source, ledger)


def _check_sum(
    what: str, subject: str, terms: Sequence[Decimal], stated: Decimal, source: Source, ledger: Ledger
) -> None:
    summed = total(map(printed, terms))
    if summed.allows(stated):
        ledger.agree()
        return
    ledger.fault(
        "warning",
        subject,
        f"{what} does not add up: {signed_sum(terms)} is {summed.value}, not {stated}.",
        expected=Side(summed.value, source),
        found=Side(stated, source),
        tolerance=summed.tolerance(stated),
    )
