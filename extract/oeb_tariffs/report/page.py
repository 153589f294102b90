"""The report's content, gathered for its template."""

from collections import Counter
from pathlib import Path
from typing import NamedTuple

from oeb_tariffs.arithmetic import exactly
from oeb_tariffs.model import Rider, Schedule, Sheet, Tariff
from oeb_tariffs.presentation.names import name_of
from oeb_tariffs.presentation.rendering import render
from oeb_tariffs.presentation.tables import Table, section_of, tables
from oeb_tariffs.report.excerpts import Excerpts, gather_excerpts
from oeb_tariffs.report.marks import LEGEND, Marked, date_corrections, inferences, marked_figures, message_of


class Section(NamedTuple):
    anchor: str
    sheet: Sheet
    tables: list[Table[Marked]]


@exactly
def report_html(tariff: Tariff, filing: Path | str | None = None, *, password: str | None = None) -> str:
    """One self-contained page. Given `filing`, the file that was read, it shows where each figure stands."""
    excerpts = Excerpts() if filing is None else gather_excerpts(tariff, Path(filing), password)
    figures = marked_figures(tariff)
    sections = [
        Section(f"sheet-{n}", sheet, _tables(sheet, figures)) for n, sheet in enumerate(tariff.sheets, 1)
    ]
    zones: dict[str, list[Section]] = {}
    for section in sections:
        if isinstance(section.sheet, Schedule):
            zones.setdefault(section.sheet.rate_zone, []).append(section)
    return render(
        "oeb_tariffs.report",
        "report.html",
        script="report.js",
        tariff=tariff,
        figures=figures,
        by_id={marked.figure.id: marked for marked in figures},
        counts=Counter(marked.mark for marked in figures),
        legend=LEGEND,
        zones=zones,
        riders=[section for section in sections if isinstance(section.sheet, Rider)],
        inferences=inferences(tariff),
        date_corrections=date_corrections(tariff),
        excerpts=excerpts,
        message_of=message_of,
    )


def _tables(sheet: Sheet, figures: list[Marked]) -> list[Table[Marked]]:
    """A rider that serves several zones has tables for each, since their rates and services differ."""
    rider = isinstance(sheet, Rider)
    terms = {id(term) for term in sheet.terms}
    zones: dict[str | None, list[Marked]] = {}
    for marked in figures:
        if marked.sheet is sheet:
            zones.setdefault(marked.figure.rate_zone if rider else None, []).append(marked)
    found = []
    for zone, held in zones.items():
        plain = [m.figure.model_copy(update={"rate_zone": None}) if zone else m.figure for m in held]
        sections = [section_of(m.figure, term=id(m.figure) in terms, rider=rider) for m in held]
        for table in tables(zip(sections, plain, held, strict=True)):
            table.caption = ": ".join(filter(None, [zone and name_of(zone), table.caption]))
            found.append(table)
    return found
