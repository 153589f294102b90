"""Which columns of a file of bills hold amounts, and of what."""

import re
from collections.abc import Mapping
from functools import cached_property

import polars as pl

from oeb_tariffs.audit.labels import (
    ADJUSTMENT,
    BARE_ADJUSTMENT,
    KINDS,
    OF_ACCOUNT,
    OTHER,
    SUMS,
    TOTAL,
    is_no_charge,
    kind_of,
)
from oeb_tariffs.errors import UnreadableFileError
from oeb_tariffs.usage.headers import BILL_DATE, LATER, Header, heading
from oeb_tariffs.usage.table import NO_VALUE
from oeb_tariffs.usage.units import plain_words
from oeb_tariffs.words import either

_MONEY = r"^[-(]?(\$[\d,. ]+|[\d,. ]*\d[.,]\d\d?(e0)?)\)?$"
_NUMBER = rf"(?i)^[-−+(']?(c?a?\$|cad)? ?[-(]?[.,]?\d|{NO_VALUE}"
_MAY_BE_CHARGES = ("account", "contract_demand")


class Columns:
    """`kinds` gives the columns of charges and sums, and `asides` those of other money.

    In a file with a row for each charge, `names` is the column that names it.
    """

    def __init__(self, header: Header, named: Mapping[str, str], has_rate: bool) -> None:
        """`named` gives, for any kind of charge, the header that the user says holds it."""
        self._header, self._has_rate = header, has_rate
        self._named = {label.strip().lower() for label in named.values()}
        self.kinds = _kinds(header, named)
        self.asides: list[int] = []
        self.names: int | None = None
        self.has_unread_amounts = False

    @property
    def unused(self) -> list[str]:
        header = self._header
        used = {cell.strip() for c, cell in enumerate(header.cells) if c in self.kinds or c == self.names}
        return [cell for cell in header.ignored if cell not in used]

    @cached_property
    def is_dated_loosely(self) -> bool:
        header = self._header
        column = header.columns.get("end", header.columns.get("month"))
        return column is not None and bool(
            re.fullmatch(f"date|{BILL_DATE}", heading(header.cells[column]).words or "")
        )

    def settle(self, cells: pl.DataFrame) -> None:
        """Only its cells tell whether Customer is a name or a charge, and Demand dollars or m³."""
        header = self._header
        rows = max(cells[str(column)].str.contains(r"\d").sum() for column in header.columns.values())
        for column, label in enumerate(header.cells):
            filled = cells[str(column)].drop_nulls().str.strip_chars()
            filled = filled.filter(filled != "")
            is_money = bool(filled.str.contains(_MONEY).any())
            field = next((name for name in _MAY_BE_CHARGES if header.columns.get(name) == column), None)
            if header.columns.get("rate") == column and filled.str.contains(r"[$¢]|[.,]0*[1-9]").all():
                if self._has_rate:
                    del header.columns["rate"]
            elif field and is_money and not header.unit_of(field) and (kind := kind_of(label)):
                self.kinds[column] = kind
                del header.columns[field]
                header.columns.pop(LATER.get(field, ""), None)
            elif column not in header.columns.values() and column not in self.kinds and is_money:
                kind = kind_of(label)
                self.kinds.update({column: kind} if kind == "demand" else {})
                is_unread = kind is None and not is_no_charge(label)
                self.has_unread_amounts |= is_unread
                self.asides += [column] * bool(is_unread or re.search(OF_ACCOUNT, plain_words(label)))
            elif column in self.kinds:
                is_number = filled.str.contains(_NUMBER).any()
                is_quantity = re.fullmatch(r"(\w+ )?demand", plain_words(label)) and not is_money
                if not is_number or is_quantity:
                    del self.kinds[column]
                elif (
                    re.fullmatch(BARE_ADJUSTMENT, plain_words(label))
                    and label.strip().lower() not in self._named
                ):
                    # The gas cost adjustment is on nearly every bill, and only once.
                    is_rare = 2 * filled.str.contains("[1-9]").sum() <= rows
                    if is_rare or list(self.kinds.values()).count(ADJUSTMENT) > 1:
                        self.kinds[column] = OTHER
        self.kinds = dict(sorted(self.kinds.items()))
        if list(self.kinds.values()) == [TOTAL]:
            unused = (c for c in range(len(header.cells)) if c not in header.columns.values())
            self.names = next((c for c in unused if _names_charges(cells[str(c)])), None)
        if not self.kinds:
            raise UnreadableFileError(
                "The file has no billed amounts to audit. Add columns such as Gas Supply and Total, "
                f"or name one with --column KIND=HEADER, where KIND is {either(KINDS)}."
            )


def prefer_billed_volume(header: Header) -> None:
    """Beside the metered volume, a file may have that which was billed."""
    for column, cell in enumerate(header.cells):
        words, unit, part = heading(cell)
        is_billed = re.fullmatch(r"(billed|adjusted)( gas)? (volume|usage|consumption)", words or "")
        is_alike = "volume" in header.columns and (unit or "m3") == (header.unit_of("volume") or "m3")
        if (is_billed or (words == "billed" and unit)) and is_alike and not part and "$" not in cell:
            header.columns["volume"] = column


def _kinds(header: Header, named: Mapping[str, str]) -> dict[int, str]:
    used = set(header.columns.values())
    found = {
        column: kind
        for column, label in enumerate(header.cells)
        if column not in used and (kind := kind_of(label))
    }
    # Total Delivery, beside the lines that it adds up, is not one more of them.
    sums = {
        column
        for column, kind in found.items()
        if re.search(r"\b(total|net)\b", plain_words(header.cells[column])) and kind not in SUMS
    }
    itemised = {kind for column, kind in found.items() if column not in sums}
    found = {column: kind for column, kind in found.items() if column not in sums or kind not in itemised}
    for kind, label in named.items():
        columns = [c for c, cell in enumerate(header.cells) if cell.strip().lower() == label.strip().lower()]
        if not columns:
            raise UnreadableFileError(f"--column {kind}={label}: the header row has no such column.")
        found = {column: each for column, each in found.items() if each != kind or kind == OTHER}
        found[columns[0]] = kind
    return found


def _names_charges(cells: pl.Series) -> bool:
    labels = cells.drop_nulls().unique().to_list()
    kinds = [kind for label in labels if (kind := kind_of(label))]
    return len(set(kinds) - {OTHER}) > 1 and 2 * len(kinds) > len(labels)
