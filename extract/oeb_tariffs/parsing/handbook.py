"""A whole document into a tariff, not yet checked."""

import re
from collections.abc import Container, Iterator
from dataclasses import replace
from functools import cache
from typing import NamedTuple

from oeb_tariffs.model import DocumentInfo, Note, Tariff, zone_covers
from oeb_tariffs.model.identity import assign_ids
from oeb_tariffs.parsing.accounting import Wording
from oeb_tariffs.parsing.filing import commonest, read_filing
from oeb_tariffs.parsing.layouts import all_layouts, known_wording, layouts_for
from oeb_tariffs.parsing.layouts.description import Layout
from oeb_tariffs.parsing.layouts.unknown import PLAIN
from oeb_tariffs.parsing.ligatures import with_ligatures_restored
from oeb_tariffs.parsing.losses import doubted_lines, early_end, unread_pages
from oeb_tariffs.parsing.papers import holds_papers, parse_papers
from oeb_tariffs.parsing.passage import Passage
from oeb_tariffs.parsing.patterns import Pattern
from oeb_tariffs.parsing.refusals import nothing_found, refuse_other_kinds
from oeb_tariffs.parsing.riders.one_time import read_one_time_adjustments
from oeb_tariffs.parsing.riders.one_time_rows import HEADING, SERVICE
from oeb_tariffs.parsing.sections.boxed import cut_at_boxes
from oeb_tariffs.parsing.sections.editions import latest_edition
from oeb_tariffs.parsing.sections.headed import cut_at_titles
from oeb_tariffs.parsing.sections.section import Section
from oeb_tariffs.parsing.sheets import Sheets
from oeb_tariffs.reading.document import Document

# A longer document with no title in it is not one rate schedule.
MAX_UNTITLED_LINES = 120

# A table that runs over a page leaves its title behind, and is known by its rows.
_ROW_OF_PRICES = re.compile(r"\.\d{4}\b\W{0,4}(?:¢|\d{1,3}\.\d{4}\b)")


class Parsed(NamedTuple):
    tariff: Tariff
    # By each sheet's key. The tariff keeps only the fingerprints.
    wording: dict[str, list[Wording]]


def needs_positions(page_text: str) -> bool:
    """Whether a page has tables that we read. The others are searched only for sentences."""
    return any(sign.search(page_text) for sign in _signs_of_tables()) or holds_papers(page_text)


@cache
def _signs_of_tables() -> tuple[Pattern, ...]:
    return *(layout.page_cue for layout in (*all_layouts(), PLAIN)), HEADING, SERVICE, _ROW_OF_PRICES


def parse_tariff(document: Document) -> Tariff:
    return parse(document).tariff


def parse(document: Document, known: Container[str] | None = None) -> Parsed:
    """`known` takes the place of the fingerprints of wording that the release knows."""
    document = with_ligatures_restored(document)
    whole = Passage(document.lines)
    sheets = next((each for each in _readings(document, whole) if each.has_prices), None)
    if sheets is None:
        raise nothing_found(document)
    layout, sections = sheets.layout, sheets.sections
    footers = [footer for sheet in (*sheets.schedules, *sheets.riders) for footer in sheet.footers]
    boxes = [box for section in sections for box in section.boxes]
    filing = read_filing(document, layout, whole, footers, boxes, sheets.notes)
    contents = [term.value for schedule in sheets.schedules if (term := schedule.term("energy_content"))]
    if 2 * len(contents) > len(sheets.schedules):
        filing.energy_content = commonest(contents)
    filing.missing = _missing(sheets)
    filing.partial = bool(filing.missing)
    rates = list(dict.fromkeys(rate for _, rate in sheets.classes))
    tariff = Tariff(
        filing=filing,
        document=DocumentInfo(
            name=document.name,
            sha256=document.sha256,
            format=document.format,
            pages=document.pages,
            stamps=list(document.stamps),
        ),
        schedules=sheets.schedules,
        riders=sheets.riders,
        one_time_adjustments=read_one_time_adjustments(whole, rates, sheets.notes),
        papers=parse_papers(document, filing),
    )
    _name_the_only_zone(tariff)
    assign_ids(tariff.sheets)
    wording = sheets.account(known_wording(layout) if known is None else known)
    tariff.notes = [
        *unread_pages(document, sections, tariff),
        *early_end(document, sections),
        *sheets.notes,
        *doubted_lines(document, sections, tariff),
    ]
    return Parsed(tariff, wording)


def _readings(document: Document, whole: Passage) -> Iterator[Sheets]:
    """The document as each layout that it may be in, and last as in none."""
    layouts = layouts_for(whole.text)
    for layout in layouts:
        sheets = _read_as(layout, document, whole)
        # A notice may borrow a schedule's title and rows, but not its footer.
        if not layout.boxes and not any(section.boxes for section in sheets.sections):
            refuse_other_kinds(document, whole.text)
        yield sheets
    refuse_other_kinds(document, whole.text)
    yield _read_as(PLAIN, document, whole)
    if 0 < len(document.lines) <= MAX_UNTITLED_LINES:
        only = Section("rate", document.lines[0], PLAIN, "1", lines=list(document.lines))
        message = "No rate's title was found, so all the rows are read as one schedule, numbered 1."
        yield Sheets(PLAIN, [only], whole, [Note(message=message, doubt=True)])


def _read_as(layout: Layout, document: Document, whole: Passage) -> Sheets:
    notes: list[Note] = []
    if layout.boxes:
        sections = cut_at_boxes(document.lines, layout, layout.boxes)
    else:
        sections = cut_at_titles(document.lines, layout)
        named = commonest(zone.name for zone in layout.zones for _ in zone.named_by.finditer(whole.text))
        sections = [replace(section, zone=section.zone or named) for section in sections]
    return Sheets(layout, latest_edition(sections, notes), whole, notes)


def _missing(sheets: Sheets) -> list[str]:
    rates = [
        f"Rate {rate}"
        for zone, rate in sheets.classes
        if not any(each.rate == rate and zone_covers(each.rate_zone, zone) for each in sheets.schedules)
    ]
    letters = {letter for schedule in sheets.schedules for letter in schedule.riders}
    riders = [f"Rider {letter}" for letter in sorted(letters - {rider.letter for rider in sheets.riders})]
    return list(dict.fromkeys([*rates, *riders]))


def _name_the_only_zone(tariff: Tariff) -> None:
    """In a handbook of one rate zone, the riders are that zone's too."""
    riders = tariff.all_riders
    zones = {schedule.rate_zone for schedule in tariff.schedules}
    zones |= {charge.rate_zone for rider in riders for charge in rider.charges if charge.rate_zone}
    if len(zones) == 1:
        for rider in riders:
            (rider.rate_zone,) = zones
            for charge in rider.charges:
                charge.rate_zone = None
