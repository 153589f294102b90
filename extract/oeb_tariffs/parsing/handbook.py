"""A whole document into a tariff, not yet checked."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field

from oeb_tariffs.errors import NotAFilingError
from oeb_tariffs.model import DocumentInfo, Footer, Note, Rider, Schedule, Tariff, zone_covers
from oeb_tariffs.model.identity import assign_ids
from oeb_tariffs.parsing.filing import commonest, read_filing, sentence_footers
from oeb_tariffs.parsing.layouts import all_layouts, layouts_for
from oeb_tariffs.parsing.ligatures import with_ligatures_restored
from oeb_tariffs.parsing.losses import doubted_lines, early_end, unread_pages
from oeb_tariffs.parsing.papers import holds_papers, parse_papers
from oeb_tariffs.parsing.passage import Passage
from oeb_tariffs.parsing.riders.one_time import read_one_time_adjustments
from oeb_tariffs.parsing.riders.one_time_rows import HEADING, SERVICE
from oeb_tariffs.parsing.riders.periods import read_period
from oeb_tariffs.parsing.riders.rider import RateClass, read_rider
from oeb_tariffs.parsing.schedules.schedule import add_general_terms, read_schedule
from oeb_tariffs.parsing.sections.cutting import Section, find_sections
from oeb_tariffs.parsing.sections.identity import identify_rates, identify_rider
from oeb_tariffs.parsing.tables.figures import merge_repeats
from oeb_tariffs.reading.document import Document
from oeb_tariffs.words import counted

# A table that runs over a page leaves its title behind, and is known by its rows.
_ROW_OF_PRICES = re.compile(r"\.\d{4}\b\W{0,4}(?:¢|\d{1,3}\.\d{4}\b)")


@dataclass
class _Handbook:
    schedules: list[Schedule] = field(default_factory=list)
    riders: list[Rider] = field(default_factory=list)
    classes: list[RateClass] = field(default_factory=list)
    notes: list[Note] = field(default_factory=list)


def needs_positions(page_text: str) -> bool:
    """Whether a page has tables that we read. The others are searched only for sentences."""
    signs = (*(layout.page_cue for layout in all_layouts()), HEADING, SERVICE, _ROW_OF_PRICES)
    return any(sign.search(page_text) for sign in signs) or holds_papers(page_text)


def parse_tariff(document: Document) -> Tariff:
    document = with_ligatures_restored(document)
    whole = Passage(document.lines)
    layout = next(iter(layouts_for(whole.text) or all_layouts()))
    sections = find_sections(document, layout, layout.boxes) if layout.boxes else []
    handbook = _Handbook()
    _read_schedules(handbook, [section for section in sections if section.kind == "rate"])
    add_general_terms(handbook.schedules, whole, layout)
    _read_riders(handbook, sections, whole)
    sheets = [*handbook.schedules, *handbook.riders]
    if not any(charge.component != "other" for sheet in sheets for charge in sheet.charges):
        raise NotAFilingError(_nothing_found(document))
    footers = [footer for sheet in sheets for footer in sheet.footers]
    filing = read_filing(
        document, layout, whole, footers, [box for section in sections for box in section.boxes]
    )
    contents = [term.value for schedule in handbook.schedules if (term := schedule.term("energy_content"))]
    if 2 * len(contents) > len(handbook.schedules):
        filing.energy_content = commonest(contents)
    filing.missing = _missing(handbook)
    filing.partial = bool(filing.missing)
    rates = list(dict.fromkeys(rate for _, rate in handbook.classes))
    tariff = Tariff(
        filing=filing,
        document=DocumentInfo(
            name=document.name,
            sha256=document.sha256,
            format=document.format,
            pages=document.pages,
            stamps=list(document.stamps),
        ),
        schedules=handbook.schedules,
        riders=handbook.riders,
        one_time_adjustments=read_one_time_adjustments(whole, rates, handbook.notes),
        papers=parse_papers(document, filing),
    )
    tariff.notes = [
        *unread_pages(document, sections, tariff),
        *early_end(document, sections),
        *handbook.notes,
    ]
    _name_the_only_zone(tariff)
    assign_ids(tariff.sheets)
    tariff.notes += doubted_lines(document, sections, tariff)
    return tariff


def _read_schedules(handbook: _Handbook, sections: Sequence[Section]) -> None:
    for section, identity in zip(sections, identify_rates(sections), strict=True):
        schedule = read_schedule(section, identity.identifier or "")
        schedule.inferred, schedule.footers = identity.inferred, _footers(section)
        if identity.doubt:
            message = f"The schedule read as {schedule.name} {identity.doubt}."
            handbook.notes.append(Note(message=message, sheet=schedule.name, source=schedule.source))
        same = (s for s in handbook.schedules if (s.rate, s.rate_zone) == (schedule.rate, schedule.rate_zone))
        if first := next(same, None):
            first.charges = merge_repeats(first, [*first.charges, *schedule.charges])
            first.footers += schedule.footers
        else:
            handbook.schedules.append(schedule)


def _read_riders(handbook: _Handbook, sections: Sequence[Section], whole: Passage) -> None:
    references = " ".join(
        line.text for section in sections if section.kind == "rate" for line in section.lines
    )
    for section in sections:
        if section.kind != "rider":
            continue
        kind, identity = identify_rider(section, [rider.kind for rider in handbook.riders], references)
        rider, classes = read_rider(section, kind, identity.identifier, handbook.notes)
        rider.inferred, rider.footers = identity.inferred, _footers(section)
        read_period(rider, Passage(section.lines).text, whole.text, handbook.notes)
        handbook.classes += classes
        # An order prints its revenue adjustment twice: in the handbook, and as an appendix.
        if first := next((r for r in handbook.riders if (r.letter, r.kind) == (rider.letter, kind)), None):
            first.charges = merge_repeats(first, [*first.charges, *rider.charges])
            first.start, first.end = first.start or rider.start, first.end or rider.end
            first.title, first.empty = first.title or rider.title, not first.charges
        else:
            handbook.riders.append(rider)
    handbook.riders.sort(key=lambda rider: rider.name)


def _footers(section: Section) -> list[Footer]:
    return [*(box.footer for box in section.boxes if box.footer), *sentence_footers(Passage(section.lines))]


def _missing(handbook: _Handbook) -> list[str]:
    rates = [
        f"Rate {rate}"
        for zone, rate in handbook.classes
        if not any(each.rate == rate and zone_covers(each.rate_zone, zone) for each in handbook.schedules)
    ]
    letters = {letter for schedule in handbook.schedules for letter in schedule.riders}
    riders = [f"Rider {letter}" for letter in sorted(letters - {rider.letter for rider in handbook.riders})]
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


def _nothing_found(document: Document) -> str:
    if document.unread:
        pages = counted(len(document.unread), "page")
        return f"{document.name} has {pages} that could not be read. {document.unread[0].reason}"
    return (
        f"{document.name} is not an Ontario gas rate filing: no rate schedule or rider was found in it. "
        "Use a rate order or application that includes the Rate Handbook, and is not truncated before it."
    )
