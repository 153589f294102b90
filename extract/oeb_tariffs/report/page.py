"""The report's content, gathered for its template."""

from collections import Counter
from functools import partial
from pathlib import Path
from typing import NamedTuple

from oeb_tariffs.arithmetic import exactly
from oeb_tariffs.model import Rider, Schedule, Sheet, Tariff
from oeb_tariffs.presentation.names import name_of
from oeb_tariffs.presentation.rendering import render
from oeb_tariffs.presentation.tables import Table, section_of, tables
from oeb_tariffs.report.agenda import changed_sheets, open_doubts, typical_years
from oeb_tariffs.report.excerpts import Excerpts, gather_excerpts
from oeb_tariffs.report.form import form_data, load_command, saved_name, sheet_label
from oeb_tariffs.report.marks import LEGEND, Marked, date_corrections, inferences, marked_figures
from oeb_tariffs.review.record import id_as_read, review_of
from oeb_tariffs.review.subjects import message_of


class Section(NamedTuple):
    anchor: str
    sheet: Sheet
    tables: list[Table[Marked]]


@exactly
def report_html(
    tariff: Tariff,
    filing: Path | str | None = None,
    *,
    password: str | None = None,
    previous: Tariff | None = None,
    source: Path | str | None = None,
    library: Path | str | None = None,
) -> str:
    """One self-contained page. Given `filing`, the file that was read, it shows where each figure stands.

    Given `previous`, it lists the figures that changed. `source` and `library` go into the `load` command
    that it shows for a saved review.
    """
    excerpts = Excerpts() if filing is None else gather_excerpts(tariff, Path(filing), password)
    figures = marked_figures(tariff)
    sections = [
        Section(f"sheet-{n}", sheet, _tables(sheet, figures)) for n, sheet in enumerate(tariff.sheets, 1)
    ]
    zones: dict[str, list[Section]] = {}
    for section in sections:
        if isinstance(section.sheet, Schedule):
            zones.setdefault(section.sheet.rate_zone, []).append(section)
    years = typical_years(tariff) if tariff.doubts or previous else []
    doubts = open_doubts(tariff, years)
    changes = changed_sheets(tariff, previous, years) if previous else []
    return render(
        "oeb_tariffs.report",
        "report.html",
        script=("report.js", "saving.js", "choices.js", "review.js"),
        doubts=doubts,
        changes=changes,
        previous=previous,
        review=review_of(tariff),
        form=form_data(tariff, doubts, changes),
        command=load_command(source or filing or tariff.filing.docket, saved_name(tariff), library),
        can_take_back=filing is not None,
        sheet_label=partial(sheet_label, tariff),
        id_as_read=id_as_read,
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
