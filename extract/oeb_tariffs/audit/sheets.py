"""An audit as rows: one for each line of each bill."""

import csv
import io
from collections.abc import Iterator

from oeb_tariffs.audit.result import Audit
from oeb_tariffs.audit.summary import headline
from oeb_tariffs.spreadsheets import MONEY, Workbook, as_text

_OF_BILL = ("line", "account", "rate", "start", "end", "month", "volume")
_OF_LINE = ("label", "billed", "expected", "difference", "verdict", "cause", "reason")
_WIDTHS = {"label": 30, "cause": 50, "reason": 70, "notes": 70, "prices": 36, "summary": 120}


def _rows(audit: Audit) -> Iterator[list[object]]:
    for bill in audit.bills:
        for line in bill.lines:
            yield [*(getattr(bill, name) for name in _OF_BILL), *(getattr(line, name) for name in _OF_LINE)]


def audit_csv(audit: Audit) -> str:
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow([*_OF_BILL, *_OF_LINE])
    writer.writerows(
        [as_text(cell) if isinstance(cell, str) else cell for cell in row] for row in _rows(audit)
    )
    return text.getvalue()


def audit_xlsx(audit: Audit) -> bytes:
    file = io.BytesIO()
    formats = {**dict.fromkeys(("billed", "expected", "difference"), MONEY), "month": "yyyy-mm"}
    with Workbook(file) as workbook:
        append = workbook.sheet("Lines", [*_OF_BILL, *_OF_LINE], formats, _WIDTHS)
        for row in _rows(audit):
            append(row)
        append = workbook.sheet("Bills", [*_OF_BILL, "difference", "prices", "notes"], formats, _WIDTHS)
        for bill in audit.bills:
            cells = (getattr(bill, name) for name in _OF_BILL)
            append([*cells, bill.difference, ", ".join(bill.prices), " ".join(bill.notes)])
        append = workbook.sheet("Summary", ["summary"], {}, _WIDTHS)
        for sentence in (*headline(audit), *audit.notes):
            append([sentence])
    return file.getvalue()
