"""A history as a table, CSV and JSON."""

from collections.abc import Iterator
from string import ascii_lowercase

from rich.console import RenderableType
from rich.table import Table

from oeb_tariffs.diff.records import Record, as_csv, as_json
from oeb_tariffs.history.series import History, Step
from oeb_tariffs.model.units import unit_symbol
from oeb_tariffs.presentation.names import number
from oeb_tariffs.presentation.terminal import open_table, plain

# Columns of the terminal taken by the dates, docket and note marks, and by each series.
FIXED_WIDTH = 44
SERIES_WIDTH = 9


def history_terminal(history: History, width: int) -> Iterator[RenderableType]:
    """Series that do not fit side by side go on in another table. Remarks are lettered below."""
    unit = unit_symbol(history.unit)
    yield plain(history.title + (f", in {unit}" if unit else ""), "bold")
    remarks = dict.fromkeys(remark for step in history.steps if step.source for remark in step.remarks)
    marks = {remark: _mark(index) for index, remark in enumerate(remarks)}
    abreast = max(1, (width - FIXED_WIDTH) // SERIES_WIDTH)
    for first in range(0, len(history.series), abreast):
        yield plain("")
        yield _table(history.steps, history.series[first : first + abreast], marks)
    notes = [f"{mark}: {remark}" for remark, mark in marks.items()]
    notes += [f"Price table: {history.credit}."] if history.credit else []
    if notes:
        yield plain("")
        yield from (plain(note, "dim") for note in notes)


def _mark(index: int) -> str:
    """'a' to 'z', then 'aa'."""
    rounds, letter = divmod(index, len(ascii_lowercase))
    return (_mark(rounds - 1) if rounds else "") + ascii_lowercase[letter]


def _table(steps: list[Step], series: list[str], marks: dict[str, str]) -> Table:
    table = open_table()
    for heading in ("From", "To", "Source"):
        table.add_column(heading, no_wrap=True)
    for name in series:
        widest = max(len(number(step.values.get(name))) for step in steps)
        table.add_column(plain(name), justify="right", overflow="fold", min_width=widest)
    table.add_column(no_wrap=True, style="dim")
    for step in steps:
        values = [number(step.values.get(name)) for name in series]
        noted = ",".join(marks[remark] for remark in step.remarks if remark in marks)
        cells = [str(step.start), str(step.end), step.origin or "(gap)", *values, noted]
        table.add_row(*map(plain, cells), style=None if step.values else "dim")
    return table


def _record(step: Step) -> Record:
    return {
        "from": step.start,
        "to": step.end,
        "docket": step.tariff and step.tariff.filing.docket,
        "kind": step.tariff and step.tariff.filing.kind,
        "source": step.source,
    }


def history_csv(history: History) -> str:
    """A column for each series. A gap is a row with no source and no values."""
    columns = ["from", "to", "docket", "kind", *history.series, "unit", "remarks", "source"]
    records = (
        {**_record(step), **step.values, "unit": history.unit, "remarks": "; ".join(step.remarks)}
        for step in history.steps
    )
    return as_csv(columns, records)


def history_json(history: History) -> str:
    steps = [{**_record(step), "values": step.values, "remarks": step.remarks} for step in history.steps]
    return as_json({**vars(history), "steps": steps, "credit": history.credit})
