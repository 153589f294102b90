"""The Board's table of past residential commodity prices, saved as CSV."""

import csv
import re
from collections.abc import Iterator
from contextlib import suppress
from datetime import date
from decimal import Decimal
from pathlib import Path
from typing import NamedTuple

from oeb_tariffs.errors import TariffError, UnreadableFileError
from oeb_tariffs.usage.dates import ORDERS, DateReader

DELIMITERS = ",;\t|"
HEADINGS = {
    "day": r"\bdate\b",
    "commodity": r"commodity|gas.?supply",
    "adjustment": r"adjustment",
    "effective": r"effective.?price",
}
# A price in cents is never in the thousands, so a comma can only mark its decimals.
_PRICE = re.compile(r"[-+]?\d{0,3}[.,]?\d{1,20}([eE][-+]?\d\d?)?", re.ASCII)


class Quarter(NamedTuple):
    """One row, in ¢/m³. EPCOR's tables have gas supply alone."""

    line: int
    commodity: Decimal
    adjustment: Decimal | None
    effective: Decimal | None


class PriceHistory:
    """A row's prices are read only when it is asked for, so that a flaw in another does not matter."""

    def __init__(self, text: str, path: Path) -> None:
        self._path = path
        self._rows: dict[date, list[tuple[int, dict[str, str]]]] = {}
        self.unread: list[int] = []
        rows = list(_rows(text, path))
        for (line, cells), day in zip(rows, _days([cells["day"] for _, cells in rows]), strict=True):
            if day:
                self._rows.setdefault(day, []).append((line, cells))
            else:
                self.unread.append(line)

    @property
    def days(self) -> list[date]:
        return sorted(self._rows)

    def quarter(self, day: date) -> Quarter:
        first, *repeats = (self._quarter(line, cells) for line, cells in self._rows[day])
        if other := next((row for row in repeats if row[1:] != first[1:]), None):
            raise UnreadableFileError(
                f"Lines {first.line} and {other.line} of {self._path} differ on {day}. Remove one."
            )
        return first

    def repeats(self, day: date, commodity: Decimal) -> bool:
        """Whether it has this price on this day."""
        with suppress(TariffError):
            return day in self._rows and self.quarter(day).commodity == commodity
        return False

    def _quarter(self, line: int, cells: dict[str, str]) -> Quarter:
        commodity = self._price(line, cells["commodity"])
        adjustment = self._price(line, cells["adjustment"]) if "adjustment" in cells else None
        effective = self._price(line, cells["effective"]) if cells.get("effective") else None
        return Quarter(line, commodity, adjustment, effective)

    def _price(self, line: int, cell: str) -> Decimal:
        text = re.sub(r"[\s']|¢(/m[3³])?", "", cell).replace("−", "-").replace("–", "-")
        text = f"-{text[1:-1]}" if text.startswith("(") and text.endswith(")") else text
        if not _PRICE.fullmatch(text):
            raise UnreadableFileError(
                f"Line {line} of {self._path}: {cell!r} is not a price. Write it in ¢/m³, as in -1.0873."
            )
        return Decimal(text.replace(",", "."))


def _rows(text: str, path: Path) -> Iterator[tuple[int, dict[str, str]]]:
    lines = text.split("\n")
    for number, line in enumerate(lines, 1):
        for delimiter in DELIMITERS:
            if columns := _columns(line.split(delimiter)):
                return _body(lines, number, delimiter, columns, path)
    raise UnreadableFileError(
        f"{path} is neither the Board's GasBillData.xml nor its table of past prices, which is a CSV with "
        "the columns Date, Commodity price and Gas cost adjustment, or Date and Gas Supply. "
        "Give one of those."
    )


def _columns(cells: list[str]) -> dict[str, int]:
    found = {
        name: index
        for index, cell in reversed(list(enumerate(cells)))
        for name, heading in HEADINGS.items()
        if re.search(heading, cell, re.IGNORECASE)
    }
    is_epcors = found.keys() == {"day", "commodity"} and "supply" in cells[found["commodity"]].lower()
    is_complete = is_epcors or found.keys() >= {"day", "commodity", "adjustment"}
    return found if is_complete and len(set(found.values())) == len(found) else {}


def _body(
    lines: list[str], header: int, delimiter: str, columns: dict[str, int], path: Path
) -> Iterator[tuple[int, dict[str, str]]]:
    reader = csv.reader(lines[header:], delimiter=delimiter, skipinitialspace=True)
    width = len(lines[header - 1].split(delimiter))
    try:
        for row in reader:
            line = header + reader.line_num
            if any(cell.strip() for cell in row[width:]):
                raise UnreadableFileError(f"Line {line} of {path} has more cells than the header. Mend it.")
            if any(cell.strip() for cell in row):
                yield line, {name: "".join(row[at : at + 1]).strip() for name, at in columns.items()}
    except csv.Error as error:
        raise UnreadableFileError(f"{path} is not valid CSV ({error}). Save it again.") from error


def _days(cells: list[str]) -> list[date | None]:
    """Prices change on the first of a month, which tells 01/04/2024 from 04/01/2024."""
    readings = ([_day(DateReader(order), cell) for cell in cells] for order in ORDERS)
    return max(readings, key=lambda days: sum(day is not None and day.day == 1 for day in days))


def _day(dates: DateReader, cell: str) -> date | None:
    with suppress(TariffError):
        return dates.day(cell, "date")
    with suppress(TariffError):
        return dates.month(cell)
    return None
