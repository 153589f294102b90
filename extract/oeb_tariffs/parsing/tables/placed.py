"""An amount with what its place in a table says of it."""

from dataclasses import dataclass

from oeb_tariffs.parsing.amounts import Amount
from oeb_tariffs.parsing.tables.meaning import Meaning
from oeb_tariffs.reading.document import Line


@dataclass(frozen=True)
class Placed:
    """With no amount, the label is there and its figure is not."""

    meaning: Meaning
    label: str
    line: Line
    amount: Amount | None
    unit: str | None = None
    inferred: str | None = None
    # An unknown heading, or the first half of an unknown label, just above the label.
    under: str | None = None
    note: str | None = None
    # The headings in force, which may tell what an unfamiliar row is for.
    context: str = ""
    # In a sentence, or in no column.
    astray: bool = False


def also(inferred: str | None, more: str) -> str:
    """What is inferred of a figure, with one thing more. The checks part the list at its semicolons."""
    return f"{inferred}; {more}" if inferred else more
