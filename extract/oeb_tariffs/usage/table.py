"""A usage file once its header is found: batches of rows as text, whatever the file's format."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field

from oeb_tariffs.usage.headers import Header

BATCH_ROWS = 100_000
BATCH_CELLS = 1_000_000

Row = Sequence[str]
# The line on which each row starts, and the rows.
Batch = tuple[Sequence[int], list[Row]]


@dataclass
class Table:
    """`delimiter` is None for a workbook. `done` gives the share of the file that has been read."""

    header: Header
    batches: Iterator[Batch]
    done: Callable[[], float]
    delimiter: str | None = None
    notes: list[str] = field(default_factory=list)


def batch_rows(header: Header) -> int:
    return max(min(BATCH_CELLS // len(header.cells), BATCH_ROWS), 1)
