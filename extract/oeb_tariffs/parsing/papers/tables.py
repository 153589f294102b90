"""Find the tables of the working papers, and whose docket they are about."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

from oeb_tariffs.parsing.papers.rows import Row, joined, rate_heading, read_row
from oeb_tariffs.parsing.papers.vocabulary import OTHER_TITLES, TITLES, TOTALS, meaning
from oeb_tariffs.reading.document import Line

# More lines than any header, or any break between two pages of one table, takes.
MAX_LINES_WITHOUT_AMOUNTS = 25
TITLE_WORDS = 4

_ANY_TITLE = re.compile("|".join(pattern for pattern, _ in TITLES), re.IGNORECASE)
_DOCKET = re.compile(r"EB-\d{4}-\d{4}")
# A narrow column breaks a docket over lines, and only its serial number survives whole.
_SERIAL = re.compile(r"(?<![\d,.$])0\d{3}(?![\d,.])")
_HEADER = re.compile(r"\bcol\. ?\d|\bcents ?\*|\$000|EB-|\bitem no\b|\brate block\b", re.IGNORECASE)


@dataclass
class Table:
    kind: str
    title: str
    header: list[str] = field(default_factory=list)
    rows: list[Row] = field(default_factory=list)
    has_amounts: bool = False

    @property
    def dockets(self) -> list[str]:
        """The dockets of the first header line that sets two side by side, or else all that are named."""
        lines = [list(dict.fromkeys(_DOCKET.findall(text))) for text in self.header]
        named = list(dict.fromkeys(docket for line in lines for docket in line))
        return next((line for line in lines if len(line) > 1), named)

    @property
    def serials(self) -> set[str]:
        return {serial for text in self.header for serial in _SERIAL.findall(text)}

    def is_about(self, docket: str) -> bool | None:
        """Whether its new rates are this docket's. None if it names no docket."""
        if not self.serials:
            return None
        side_by_side = any(len(set(_DOCKET.findall(text))) > 1 for text in self.header)
        if side_by_side and self.kind != "bills":
            return self.dockets[-1] == docket
        return docket[-4:] in self.serials


def names_a_table(text: str) -> bool:
    return _ANY_TITLE.search(" ".join(text.split())) is not None


def find_tables(lines: Iterable[Line]) -> Iterator[Table]:
    table: Table | None = None
    idle = 0
    for line in lines:
        text = " ".join(line.text.split())
        if _ANY_TITLE.match(text):
            if table:
                yield table
            table, idle = Table(meaning(text, TITLES) or "", text, [text]), 0
        elif table and text:
            row = read_row(line)
            idle = 0 if row.amounts else idle + 1
            if idle > MAX_LINES_WITHOUT_AMOUNTS or _ends(table, row):
                yield table
                table = None
            else:
                _add(table, row)
    if table:
        yield table


def _ends(table: Table, row: Row) -> bool:
    if re.match(OTHER_TITLES, row.label, re.IGNORECASE):
        return True
    words = re.findall(r"[A-Za-z]{2,}", row.label)
    is_title = row.label.isupper() and len(words) >= TITLE_WORDS and not row.amounts
    return table.has_amounts and is_title and not rate_heading(row.label) and not meaning(row.label, TOTALS)


def _add(table: Table, row: Row) -> None:
    is_header = _HEADER.search(row.line.text) or (not table.has_amounts and _SERIAL.search(row.line.text))
    if table.rows and (whole := joined(table.rows[-1], row, has_volumes=table.kind == "revenue")):
        table.rows[-1] = whole
    elif not is_header:
        table.rows.append(row)
        table.has_amounts |= any(amount.shape == "r" or "," in amount.text for amount in row.amounts)
    elif not table.has_amounts:
        table.header.append(row.line.text)


def own_tables(tables: Iterable[Table], docket: str) -> Iterator[Table]:
    """The tables about this docket. One that names no docket goes with the last of its kind."""
    is_own: dict[str, bool] = {}
    for table in tables:
        about = table.is_about(docket)
        if about is not None:
            is_own[table.kind] = about
        if table.has_amounts and is_own.get(table.kind, True):
            yield table
