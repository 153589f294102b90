"""Text and tables for a terminal."""

from rich import box
from rich.table import Table
from rich.text import Text

from oeb_tariffs.words import printable


def plain(text: str, style: str = "") -> Text:
    """A filing's text may hold markup or control characters, which a terminal would obey."""
    return Text(printable(text), style)


def open_table() -> Table:
    return Table(
        box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, padding=(0, 0, 0, 1), header_style="dim"
    )
