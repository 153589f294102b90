"""A section of the handbook into a rider."""

import re
from collections.abc import Mapping
from dataclasses import replace

from oeb_tariffs.model import Figure, Note, Rider, RiderKind
from oeb_tariffs.parsing.layouts.description import Layout
from oeb_tariffs.parsing.passage import Passage
from oeb_tariffs.parsing.patterns import wording
from oeb_tariffs.parsing.periods import Period
from oeb_tariffs.parsing.riders.class_rows import read_class_rows
from oeb_tariffs.parsing.riders.class_tables import place_class_rows
from oeb_tariffs.parsing.riders.elevation import read_elevation_factors
from oeb_tariffs.parsing.riders.periods import agree, claim_statements, dated, envelope
from oeb_tariffs.parsing.riders.service_charges import read_service_charges
from oeb_tariffs.parsing.sections.section import Section
from oeb_tariffs.parsing.sentences import claim_constants
from oeb_tariffs.parsing.sources import source_of
from oeb_tariffs.parsing.tables.figures import make_figures, merge_repeats
from oeb_tariffs.parsing.tables.labels import Vocabulary
from oeb_tariffs.parsing.tables.placed import Placed, also
from oeb_tariffs.parsing.tables.rows import read_rows
from oeb_tariffs.parsing.tables.unfamiliar import FOR_ALL, VOLUNTARY, says_credit

BY_RATE_CLASS: tuple[RiderKind, ...] = (
    "gas_cost_adjustment",
    "revenue_adjustment",
    "deferral_clearance",
    "carbon_charges",
    "periodic_contribution",
    "other",
)
_NO_LABELS = Vocabulary()
_FOR_THOSE_WHO_CHOOSE = wording(
    r"appli(?:es|cable) (?:only )?to (?:[\w-]+\s){0,4}?(?:who (?:have )?)?"
    r"(?:elect|enrol|participa|opt\b|opted|subscri|choose|chosen|sign(?:ed)? up|request)"
    r"|available (?:only )?(?:on|at the) request"
)
_NEGATION = re.compile(r"\b(?:not|non|unless|except|opt(?:ed)?[ -]out)\b", re.IGNORECASE)

# A rate zone and a rate number.
RateClass = tuple[str, str]


def read_rider(
    section: Section,
    passage: Passage,
    kind: RiderKind,
    letter: str | None,
    zones: Mapping[str, str],
    notes: list[Note],
) -> tuple[Rider, list[RateClass]]:
    """The rider, and the rate classes that it lists, with or without a figure."""
    rider = Rider(
        name=f"Rider {letter or '?'}",
        letter=letter,
        kind=kind,
        title=section.title,
        source=source_of(section.first_line, section.title or ""),
    )
    layout = section.layout
    statements = claim_statements(passage, layout) if kind in BY_RATE_CLASS else []
    rows: list[Placed] = []
    classes: list[RateClass] = []
    if kind in BY_RATE_CLASS:
        rows, classes = _by_rate_class(passage, rider, layout, zones, notes)
    elif kind == "service_charges":
        rows = list(read_service_charges(passage, layout.riders.service_charges))
    figures = read_elevation_factors(passage, layout) if kind == "elevation_factors" else []
    claim_constants(passage)
    loose = read_rows(passage, layout.riders.labels.get(kind, _NO_LABELS), layout)
    # In a rider of a known kind, nothing says who pays a row that is outside its table.
    rows += loose if kind == "other" and not classes else [replace(row, astray=True) for row in loose]
    figures += make_figures(dated(rows, statements, rider, notes))
    if kind in BY_RATE_CLASS:
        _apply_words(figures, section, " ".join(passage.unclaimed))
    rider.charges = merge_repeats(rider, figures)
    rider.empty = not rider.charges
    return rider, classes


def is_voluntary(section: Section) -> bool:
    sentences = (each for each in section.opening.split(". ") if not _NEGATION.search(each))
    title = section.title or ""
    return bool(VOLUNTARY.search(title) and not FOR_ALL.search(title)) or any(
        map(_FOR_THOSE_WHO_CHOOSE.search, sentences)
    )


def join_riders(first: Rider, second: Rider) -> None:
    """A second printing of a rider, or the same rider for another period."""
    periods = Period(first.start, first.end), Period(second.start, second.end)
    if agree(*periods):
        first.start, first.end = first.start or second.start, first.end or second.end
    else:
        for rider in (first, second):
            for figure in rider.charges:
                figure.start, figure.end = figure.start or rider.start, figure.end or rider.end
        first.start, first.end = envelope(periods)
    first.charges = merge_repeats(first, [*first.charges, *second.charges])
    first.title, first.empty = first.title or second.title, not first.charges


def _apply_words(figures: list[Figure], section: Section, unread: str) -> None:
    """What the title and sentences say of all the rows. New sentences raise their own doubts."""
    is_credit = says_credit(f"{section.title or ''} {unread}") and all((f.value or 0) >= 0 for f in figures)
    voluntary = is_voluntary(section)
    for figure in figures:
        if is_credit and figure.value and not figure.credit:
            figure.credit = True
            figure.inferred = also(figure.inferred, "its sign, from the rider's wording")
        figure.conditional = figure.conditional or voluntary or None


def _by_rate_class(
    passage: Passage, rider: Rider, layout: Layout, zones: Mapping[str, str], notes: list[Note]
) -> tuple[list[Placed], list[RateClass]]:
    rows = read_class_rows(passage, layout, zones)
    own_notes: list[Note] = []
    placed = place_class_rows(rows, rider, own_notes)
    notes += [note.model_copy(update={"sheet": rider.name}) for note in own_notes]
    classes = [(row.meaning.rate_zone or "", row.meaning.rate_class or "") for row in rows]
    priced = {
        each for each, row in zip(classes, rows, strict=True) if not all(a.is_dash for a in row.amounts)
    }
    rider.exempt = ["/".join(each) for each in dict.fromkeys(classes) if priced and each not in priced]
    return placed, classes
