"""A section of the handbook into a rider."""

from oeb_tariffs.model import Figure, Note, Rider, RiderKind
from oeb_tariffs.parsing.layouts.description import Layout
from oeb_tariffs.parsing.passage import Passage
from oeb_tariffs.parsing.riders.class_rows import read_class_rows
from oeb_tariffs.parsing.riders.class_tables import place_class_rows
from oeb_tariffs.parsing.riders.elevation import read_elevation_factors
from oeb_tariffs.parsing.riders.service_charges import read_service_charges
from oeb_tariffs.parsing.sections.cutting import Section
from oeb_tariffs.parsing.sentences import claim_constants
from oeb_tariffs.parsing.sources import source_of
from oeb_tariffs.parsing.tables.figures import make_figures, merge_repeats
from oeb_tariffs.parsing.tables.labels import Vocabulary
from oeb_tariffs.parsing.tables.rows import read_rows

BY_RATE_CLASS: tuple[RiderKind, ...] = (
    "gas_cost_adjustment",
    "revenue_adjustment",
    "deferral_clearance",
    "carbon_charges",
    "periodic_contribution",
)
_NO_LABELS = Vocabulary()

# A rate zone and a rate number.
RateClass = tuple[str, str]


def read_rider(
    section: Section, kind: RiderKind, letter: str | None, notes: list[Note]
) -> tuple[Rider, list[RateClass]]:
    """The rider, and the rate classes that it lists, with or without a figure."""
    rider = Rider(
        name=f"Rider {letter or '?'}",
        letter=letter,
        kind=kind,
        title=section.title,
        source=source_of(section.first_line, section.title or ""),
    )
    passage, layout = Passage(section.lines), section.layout
    figures: list[Figure] = []
    classes: list[RateClass] = []
    if kind in BY_RATE_CLASS:
        figures, classes = _by_rate_class(passage, rider, layout, notes)
    elif kind == "elevation_factors":
        figures = read_elevation_factors(passage, layout)
    elif kind == "service_charges":
        figures = make_figures(read_service_charges(passage, layout.riders.service_charges))
    claim_constants(passage)
    figures += make_figures(read_rows(passage, layout.riders.labels.get(kind, _NO_LABELS), layout))
    rider.charges = merge_repeats(rider, figures)
    rider.empty = not rider.charges
    return rider, classes


def _by_rate_class(
    passage: Passage, rider: Rider, layout: Layout, notes: list[Note]
) -> tuple[list[Figure], list[RateClass]]:
    rows = [row for row in read_class_rows(passage, layout) if row.meaning.rate_class]
    for row in rows:
        for amount in row.amounts:
            passage.claim_amount(amount)
    own_notes: list[Note] = []
    figures = make_figures(place_class_rows(rows, rider.kind, own_notes))
    notes += [note.model_copy(update={"sheet": rider.name}) for note in own_notes]
    classes = [(row.meaning.rate_zone or "", row.meaning.rate_class or "") for row in rows]
    priced = {
        each for each, row in zip(classes, rows, strict=True) if not all(a.is_dash for a in row.amounts)
    }
    rider.exempt = ["/".join(each) for each in dict.fromkeys(classes) if priced and each not in priced]
    return figures, classes
