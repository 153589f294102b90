"""A usage file once its header is found: batches of rows as text, whatever the file's format."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field

import polars as pl

from oeb_tariffs.usage.headers import Header

BATCH_ROWS = 100_000
BATCH_CELLS = 1_000_000
LINE, FLAW = "line", "flaw"
# What a workbook's cell holds in place of a formula's missing value, before the cell's name.
NO_VALUE = "\ue000"

Row = Sequence[str]


@dataclass
class Table:
    """A batch has each row's LINE, a column of text for each header cell, named by its index, and perhaps
    each row's FLAW. `delimiter` is None unless the file is CSV. `done` gives the share that has been read.
    """

    header: Header
    batches: Iterator[pl.DataFrame]
    done: Callable[[], float]
    delimiter: str | None = None
    notes: list[str] = field(default_factory=list)
    is_green_button: bool = False


def batch_rows(header: Header) -> int:
    return max(min(BATCH_CELLS // len(header.cells), BATCH_ROWS), 1)


def text_columns(width: int) -> dict[str, type[pl.String]]:
    return dict.fromkeys(map(str, range(width)), pl.String)


def batch_of(lines: Sequence[int], rows: Sequence[Row], width: int) -> pl.DataFrame:
    flaws = [
        f"The row has {len(row)} cells and the header {width}. "
        "Put quotation marks around any cell that holds the separator."
        if "".join(row[width:]).strip()
        else None
        for row in rows
    ]
    columns = [[row[index] if index < len(row) else "" for row in rows] for index in range(width)]
    return pl.DataFrame(columns, schema=text_columns(width), orient="col").with_columns(
        pl.Series(LINE, lines, pl.Int64), pl.Series(FLAW, flaws, pl.String)
    )
