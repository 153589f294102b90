"""The annual bill comparisons: customers side by side, each under this docket's rates and another's."""

import re

from oeb_tariffs.model.papers import AnnualBill, WorkingPapers
from oeb_tariffs.parsing.papers.rows import RATE, Row
from oeb_tariffs.parsing.papers.tables import Table
from oeb_tariffs.parsing.papers.vocabulary import BILL_CUSTOMERS, BILL_LINES, meaning

# Each customer has the columns (A), (B), change and percent.
COLUMNS = 4

_RATE = re.compile(rf"\bRate ({RATE})\b")
_LOAD_FACTOR = re.compile(r"(\d+) ?%")


def read_bills(tables: list[Table], papers: WorkingPapers, docket: str) -> None:
    for table in tables:
        own = 1 if table.dockets[1:2] == [docket] else 0
        titles: list[str] = []
        bills: list[AnnualBill] = []
        above = ""
        for row in table.rows:
            name = meaning(row.label, BILL_LINES) or meaning(f"{above} {row.label}", BILL_LINES)
            if len(row.amounts) < COLUMNS - 1:
                titles.append(row.line.text)
                above = row.label
                continue
            if name == "volume" and len(row.amounts) % COLUMNS == 0:
                bills = _customers(row, own, titles, meaning(table.title, BILL_CUSTOMERS))
                papers.annual_bills += bills
            elif name and name != "volume" and len(row.amounts) == COLUMNS * len(bills):
                _fill(bills, name, row, own)
            elif name:
                papers.unread.append(row.unread("annual bill comparison"))
                bills = [] if name == "volume" else bills
            titles, above = [], ""


def _customers(row: Row, own: int, titles: list[str], customers: str | None) -> list[AnnualBill]:
    volumes = row.amounts[own::COLUMNS]
    named = _rates_named(titles)
    if len(named) != len(volumes):
        named = []
    return [
        AnnualBill.model_validate(
            {"volume": volume.value, "source": row.source(volume)}
            | (
                {"rate": named[index][0], "load_factor": named[index][1]}
                if named
                else {"customers": customers}
            )
        )
        for index, volume in enumerate(volumes)
    ]


def _rates_named(titles: list[str]) -> list[tuple[str, str | None]]:
    """Each title's rate and load factor. A wrapped factor counts only if it is plain whose it is."""
    first = next((index for index, title in enumerate(titles) if _RATE.search(title)), None)
    if first is None:
        return []
    _, *pieces = _RATE.split(titles[first])
    factors = [next(iter(_LOAD_FACTOR.findall(text)), None) for text in pieces[1::2]]
    wrapped = _LOAD_FACTOR.findall(" ".join(titles[first + 1 :]))
    if len(wrapped) == factors.count(None):
        factors = [factor or wrapped.pop(0) for factor in factors]
    return list(zip(pieces[::2], factors, strict=True))


def _fill(bills: list[AnnualBill], name: str, row: Row, own: int) -> None:
    for index, bill in enumerate(bills):
        pair = row.amounts[index * COLUMNS : index * COLUMNS + 2]
        setattr(bill, name, pair[own].value)
        if name == "total":
            bill.previous_total = pair[1 - own].value
