"""An audit from end to end: read the bills, and give each line its verdict."""

from collections.abc import Mapping
from decimal import Decimal
from os import PathLike
from pathlib import Path

from oeb_tariffs.arithmetic import exactly
from oeb_tariffs.audit.columns import Columns, prefer_billed_volume
from oeb_tariffs.audit.labels import KINDS
from oeb_tariffs.audit.prices import Prices
from oeb_tariffs.audit.result import Audit, AuditedBill
from oeb_tariffs.audit.statements import Statement, StatementReader
from oeb_tariffs.audit.verdicts import Auditor
from oeb_tariffs.billing import Account
from oeb_tariffs.errors import BillingError, UnreadableFileError
from oeb_tariffs.library import Library
from oeb_tariffs.usage import Defaults, UsageFile
from oeb_tariffs.usage.run import open_usage
from oeb_tariffs.words import listed, some_of


@exactly
def audit_bills(
    path: str | PathLike[str],
    account: Account | None = None,
    *,
    library: Library | None = None,
    heat_content: Decimal | str | None = None,
    unit: str | None = None,
    date_order: str | None = None,
    decimal_mark: str | None = None,
    sheet: str | None = None,
    encoding: str | None = None,
    columns: Mapping[str, str] | None = None,
) -> Audit:
    """Check each line of the bills in a Green Button, CSV or xlsx file.

    `account` holds for every bill whose row does not say otherwise, and is needed unless the file has a
    column of rates. The other arguments answer what the file leaves open, as the options do.
    """
    named = dict(columns or {})
    kinds = {name: named.pop(name) for name in list(named) if name in KINDS}
    source = UsageFile(Path(path), None, date_order, decimal_mark, sheet, encoding, named, unit)
    contract = account.model_dump(exclude_none=True) if account else {}
    defaults = Defaults(
        {name: value for name, value in contract.items() if value != ""},
        {} if heat_content is None else {"heat_content": heat_content},
    )
    prices = Prices(library := library or Library())
    with open_usage(source, prices.lookup, defaults) as usage:
        if "volume" not in named:
            prefer_billed_volume(usage.header)
        amounts = Columns(usage.header, kinds, "rate" in defaults.account)
        reader = StatementReader(usage, defaults, amounts)
        rows = reader.statements()
    statements = [each for each in rows if each.lines or each.has_unread_line]
    if not statements:
        raise UnreadableFileError(f"{path} has no bills with amounts below its header.")
    auditor = Auditor(prices, list(usage.converted.values()), amounts.has_unread_amounts)
    bills = auditor.audited(statements)
    _require_some(path, statements, bills)
    differences = [line.difference for bill in bills for line in bill.lines if line.difference]
    unused = (
        [] if usage.is_green_button else [each for each in amounts.unused if each not in auditor.taken_in]
    )
    notes = [*usage.notes, *reader.notes, *auditor.notes, *library.problems]
    if bare := [each.line for each in rows if not (each.lines or each.has_unread_line)]:
        notes.append(f"Passed over for want of any amount: line{'s' * (len(bare) > 1)} {some_of(bare)}.")
    return Audit(
        file=Path(path).name,
        overcharged=sum((each for each in differences if each > 0), Decimal("0.00")),
        undercharged=sum((-each for each in differences if each < 0), Decimal("0.00")),
        bills=bills,
        notes=[*([f"Columns not used: {listed(map(repr, unused))}."] if unused else []), *notes],
    )


def _require_some(path: str | PathLike[str], statements: list[Statement], bills: list[AuditedBill]) -> None:
    """Where nothing could be priced and the user can mend that, a page of 'not checked' would hide it."""
    problems = [f"Line {each.line}: {each.problem}" for each in statements if each.problem]
    is_priced = any(line.basis == "price" for bill in bills for line in bill.lines)
    if len(problems) == len(statements) or (not is_priced and 2 * len(problems) > len(statements)):
        raise BillingError(f"No bill in {path} could be priced. {problems[0]}")
