"""A comparison for the terminal."""

from collections.abc import Iterator

from rich.console import RenderableType
from rich.padding import Padding
from rich.table import Table
from rich.text import Text

from oeb_tariffs.diff import summary
from oeb_tariffs.diff.result import BillEffect, Diff, FigureChange
from oeb_tariffs.diff.splits import SPLIT
from oeb_tariffs.presentation.terminal import open_table, plain

SOURCES_FROM_WIDTH = 100
WIDEST_LABEL = 60
_STYLES = {"same": "", "added": "green", "removed": "red"}
_NUMBERS = ("Old", "New", "Change", "%")


def diff_terminal(diff: Diff, width: int, *, everything: bool = False) -> Iterator[RenderableType]:
    """In a narrow terminal, the sources give way to the figures."""
    yield Text.assemble("Old: ", plain(diff.old_name, "bold"), f"  {summary.standing(diff, diff.old)}")
    yield Text.assemble("New: ", plain(diff.new_name, "bold"), f"  {summary.standing(diff, diff.new)}")
    yield plain(summary.tally(diff))
    yield from (plain(f"Note: {note}", "yellow") for note in diff.notes)
    if diff.doubts:
        yield _heading("Doubts")
        yield from (_indented(summary.doubt_line(doubt), style="yellow") for doubt in diff.doubts)
    for effect in diff.bills if diff.differs else ():
        yield _heading(summary.bill_title(effect))
        yield _bill_table(effect)
        if caution := summary.bill_caution(effect):
            yield _indented(caution, style="yellow")
        yield from (_indented(f"Note: {note}") for note in effect.notes)
    yield from _points("Structure", summary.structure_points(diff))
    yield from _wording(diff)
    for change in diff.sheets:
        if rows := summary.shown_rows(change, everything):
            yield _heading(summary.sheet_name(diff, change, titled=True))
            yield _figure_table(rows, with_sources=width >= SOURCES_FROM_WIDTH)
    if (same := summary.unchanged(diff)) and diff.differs:
        yield _heading("No change")
        yield _indented(same)
    yield from _points("Not compared", summary.not_compared(diff))


def _heading(text: str) -> Text:
    return Text("\n") + plain(text, "bold")


def _indented(text: str, depth: int = 1, style: str = "") -> Padding:
    return Padding(plain(text, style), (0, 0, 0, 2 * depth), expand=False)


def _wording(diff: Diff) -> Iterator[RenderableType]:
    if diff.wording:
        yield _heading("Wording")
    for change in diff.wording:
        yield _indented(f"{summary.reworded_sheet(diff, change)}: {summary.wording_tally(change)}")
        for sentence in change.sentences or ():
            pieces = (plain(piece.marked, _STYLES[piece.outcome]) for piece in sentence.pieces)
            yield Padding(Text(" ").join(pieces), (0, 0, 0, 4), expand=False)
    if summary.wording_is_counted(diff):
        yield _indented(summary.WORDS_NEED_FILINGS)


def _points(heading: str, points: list[summary.Point]) -> Iterator[RenderableType]:
    if points:
        yield _heading(heading)
    for subject, messages in points:
        if len(messages) == 1:
            yield _indented(f"{subject}: {messages[0]}")
        else:
            yield _indented(f"{subject}:")
            yield from (_indented(message, 2) for message in messages)


def _table(label: str) -> Table:
    table = open_table()
    table.add_column(label, overflow="fold", max_width=WIDEST_LABEL)
    for heading in _NUMBERS:
        table.add_column(heading, justify="right", no_wrap=True)
    return table


def _bill_table(effect: BillEffect) -> Table:
    table = _table("Dollars before tax")
    for cause, amounts, total in summary.bill_rows(effect):
        cells = [cause if total else f"  {cause}", *summary.movement_cells(amounts)]
        table.add_row(*map(plain, cells), style="bold" if total else None)
    return table


def _figure_table(rows: list[FigureChange], *, with_sources: bool) -> Table:
    table = _table("")
    for heading in ("Unit", "Sources") if with_sources else ("Unit",):
        table.add_column(heading, no_wrap=True, style="dim")
    for row in rows:
        cells = [*summary.figure_cells(row), *([summary.sources(row)] if with_sources else [])]
        table.add_row(*map(plain, cells))
        if row.like_for_like:
            label = summary.LIKE_FOR_LIKE if with_sources else f"with {SPLIT}"
            cells = [f"  {label}", *summary.movement_cells(row.like_for_like)]
            table.add_row(*map(plain, cells), style="cyan")
    return table
