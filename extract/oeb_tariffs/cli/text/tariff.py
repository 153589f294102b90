"""The tables of `oeb-tariffs show`."""

from collections.abc import Iterator
from itertools import chain, repeat
from textwrap import wrap

from oeb_tariffs.billing.values import keyword
from oeb_tariffs.cli.text.layout import finding_lines, indented, table_lines, verdict
from oeb_tariffs.diff.selection import Selection
from oeb_tariffs.diff.sheets import SheetPair
from oeb_tariffs.errors import TariffError
from oeb_tariffs.exports.doubts import doubts_by_figure
from oeb_tariffs.exports.rows import confirmation, questioned_ids
from oeb_tariffs.model import Figure, Order, Rider, Schedule, Sheet, Tariff
from oeb_tariffs.model.review import DecisionUsed
from oeb_tariffs.model.units import unit_symbol
from oeb_tariffs.presentation import names
from oeb_tariffs.presentation.tables import Row, Table, section_of, tables
from oeb_tariffs.review.record import corrections_of
from oeb_tariffs.words import counted, listed

FACT_WIDTH = 80
MARKS = {"confirmed": " ", "unconfirmed": "?", "inferred": "~", "corrected": "*", "questioned": "!"}
LEGEND = "? no other figure confirms it   ~ inferred   * corrected   ! named in a finding"


def chosen_sheets(tariff: Tariff, rate: str | None, rider: str | None, rate_zone: str | None) -> list[Sheet]:
    """The sheets asked for, each cut down to the figures of the rate and zone."""
    selection, chosen = Selection.of([tariff], rate_zone, rate), []
    for sheet in tariff.sheets if rider is None else _riders(tariff, rider):
        pair = selection.narrowed(SheetPair(sheet.rate_zone, None, sheet))
        if pair and (pair.sheet.figures or not sheet.figures):
            chosen.append(pair.sheet)
    if not chosen:
        raise TariffError(f"{tariff.filing.docket} has no figure that fits all those options. Leave one out.")
    return chosen


def _riders(tariff: Tariff, named: str) -> list[Rider]:
    riders = tariff.all_riders
    found = [r for r in riders if keyword(named) in map(keyword, (r.name, r.letter or r.name, r.kind))]
    if not found:
        held = listed(rider.letter or rider.name for rider in riders)
        raise TariffError(f"{tariff.filing.docket} has no rider {named!r}. It has {held}.")
    return found


def tariff_lines(tariff: Tariff, sheets: list[Sheet], *, ids: bool) -> Iterator[str]:
    questioned = questioned_ids(tariff)
    zoned = len({schedule.rate_zone for schedule in tariff.schedules}) > 1
    yield f"{tariff.filing.docket}: {verdict(tariff)}"
    yield from indented(table_lines([fact for fact in _facts(tariff) if fact[1]], "<<"))
    yield from _doubts(tariff, sheets)
    for sheet in sheets:
        yield ""
        yield _heading(sheet, zoned)
        yield from indented(f"Inferred: {inference}" for inference in sheet.inferred)
        yield from indented(_by_id(sheet, questioned) if ids else _tables(sheet, questioned))
    if not ids:
        yield from ("", LEGEND)
    if corrected := list(_corrections(tariff)):
        yield from ("", "Corrections", *indented(corrected))
    if tariff.review and tariff.review.decisions:
        yield from ("", "Decisions used", *indented(map(_decision, tariff.review.decisions)))
    if ids and tariff.findings:
        yield from ("", "Findings", *indented(finding_lines(tariff.findings)))
    elif tariff.findings:
        yield "`oeb-tariffs check` gives the findings, and `show --ids` the ids for a corrections file."


def _facts(tariff: Tariff) -> list[tuple[str, str]]:
    filing = tariff.filing
    return [
        ("Utility", filing.utility or ""),
        ("Filed" if filing.kind == "application" else "Issued", str(filing.filed or "")),
        ("Effective", str(filing.effective or "not read")),
        ("Implemented", str(filing.implemented or "")),
        ("Replaces", _order(filing.replaces)),
        ("Superseded by", _order(filing.superseded_by)),
        ("Energy content", f"{filing.energy_content} MJ/m³" if filing.energy_content else ""),
        *zip(chain(["Missing"], repeat("")), wrap(", ".join(filing.missing), FACT_WIDTH), strict=False),
        ("Read from", tariff.document.name),
        ("Review", tariff.sign_off_remark or ""),
        ("Checksum", (tariff.sign_off_remark and tariff.checksum) or ""),
    ]


def _doubts(tariff: Tariff, sheets: list[Sheet]) -> Iterator[str]:
    """Those on the sheets shown, and a count of the rest."""
    by_figure = doubts_by_figure(tariff)
    near = {finding.id for sheet in sheets for f in sheet.figures for finding in by_figure.get(f.id, ())}
    shown = [finding for finding in tariff.doubts if finding.id in near or not by_figure]
    if shown:
        yield from ("", "Open doubts", *indented(f"[{finding.id}] {finding.message}" for finding in shown))
    if others := len(tariff.doubts) - len(shown):
        yield from ("", f"The rest of the tariff has {counted(others, 'open doubt')}.")


def _decision(used: DecisionUsed) -> str:
    subject = ", ".join(filter(None, [used.sheet, used.quote and f"'{used.quote}'"]))
    origin = ", ".join(str(part) for part in (used.docket, used.reviewer, used.date) if part)
    return f"[{used.id}] {subject}: {used.verdict}. {used.reason} ({origin})"


def _order(order: Order | None) -> str:
    parts = [order.docket, order.effective and f"effective {order.effective}"] if order else []
    return ", ".join(str(part) for part in parts if part)


def _heading(sheet: Sheet, zoned: bool) -> str:
    zone = names.name_of(sheet.rate_zone) if zoned and sheet.rate_zone else ""
    facts = [names.sheet_title(sheet)]
    if isinstance(sheet, Rider):
        facts += [names.period(sheet), "" if sheet.figures else "empty"]
    elif isinstance(sheet, Schedule) and not sheet.familiar:
        facts.append("not recognised")
    return ": ".join(filter(None, [f"{zone} {sheet.name}".strip(), ", ".join(filter(None, facts))]))


def _value(figure: Figure) -> str:
    return names.number(figure.value) or figure.note or "not printed"


def _by_id(sheet: Sheet, questioned: set[str]) -> Iterator[str]:
    rows = [
        (
            f.read_as or f.id,
            _value(f),
            unit_symbol(f.unit),
            confirmation(f, questioned),
            f.source.place,
            str(f.block or ""),
        )
        for f in sheet.figures
    ]
    return table_lines(rows, "<><<<<")


def _tables(sheet: Sheet, questioned: set[str]) -> Iterator[str]:
    entries = [
        (
            section_of(figure, term=term, rider=isinstance(sheet, Rider)),
            figure,
            _value(figure) + MARKS[confirmation(figure, questioned)],
        )
        for term, figures in ((False, sheet.charges), (True, sheet.terms))
        for figure in figures
    ]
    for table in tables(entries):
        if table.caption:
            yield f"{table.caption}:"
        yield from indented(_table(table)) if table.caption else _table(table)


def _table(table: Table[str]) -> Iterator[str]:
    """Text has no merged cells, so the figures that belong to no one column come first, by themselves."""
    yield from table_lines([_cells(row, [""]) for row in table.rows if "" in row.cells], "<><")
    if rows := [_cells(row, table.columns) for row in table.rows if "" not in row.cells]:
        heading = ["", *(f"{column} " for column in table.columns), ""]
        yield from table_lines([heading, *rows], f"<{'>' * len(table.columns)}<")


def _cells(row: Row[str], columns: list[str]) -> list[str]:
    label = ", ".join(filter(None, [row.heading, row.detail]))
    return [label, *(row.cells.get(column, "") for column in columns), f"{row.unit} {row.basis}".strip()]


def _corrections(tariff: Tariff) -> Iterator[str]:
    for subject, made in corrections_of(tariff):
        yield f"{subject}: {made.original or 'not read'} to {made.value}. {made.reason}"
