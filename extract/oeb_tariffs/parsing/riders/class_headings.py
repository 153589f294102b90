"""The headings of a rider's table by rate class: its columns, unit and rate zone."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from oeb_tariffs.model.units import PER_MONTH
from oeb_tariffs.parsing.amounts import units_in, without_footnote_marks
from oeb_tariffs.parsing.layouts.description import Layout
from oeb_tariffs.parsing.tables.columns import in_printed_order, is_order_guessed, words_of
from oeb_tariffs.parsing.tables.meaning import Meaning
from oeb_tariffs.reading.document import Line

SERVICE_COLUMNS = {
    "sales": Meaning(service="sales"),
    "western": Meaning(service="western_t"),
    "ontario": Meaning(service="ontario_t"),
    "dawn": Meaning(service="dawn_t"),
    "transportation": Meaning(service="transportation"),
    "distribution": Meaning(service="distribution"),
}
CARBON_COLUMNS = {"federal": Meaning("federal_carbon"), "facility": Meaning("facility_carbon")}
_HEADING_WORDS = {
    *SERVICE_COLUMNS,
    *CARBON_COLUMNS,
    *"rate class zone zones service services bundled unbundled carbon charge if applicable".split(),  # noqa: SIM905
    *("unit", "adjustment", "rider", "fixed", "volumetric", "t"),
}
_SENTENCE_WORDS = {"the", "this", "is", "shall", "during", "of", "any", "that", "under", "to"}


@dataclass(frozen=True)
class TableHead:
    layout: Layout
    columns: tuple[Meaning, ...] = (Meaning(),)
    is_guessed: bool = False
    # One for each column, or one for all.
    units: tuple[str, ...] = ()
    # In the order met. The last is the one in force, unless two tables stand side by side.
    zones: tuple[str, ...] = ()

    def after(self, lines: Sequence[Line]) -> "TableHead":
        """This heading, changed by whatever the lines between two rows say."""
        lines = [line for line in lines if not _SENTENCE_WORDS & {word.text for word in words_of(line)}]
        text = " ".join(line.text for line in lines)
        columns, is_guessed = _columns(lines, self.layout)
        head = replace(self, columns=columns, is_guessed=is_guessed) if columns else self
        by_unit = next((each for line in lines if len(set(each := units_in(line.text))) > 1), [])
        if head.columns == (Meaning(),) * len(head.columns) and units_in(text):
            # Columns with no other heading are told apart by their units.
            head = replace(head, columns=(Meaning(),) * (len(by_unit) if PER_MONTH in by_unit else 1))
        return replace(head.with_zones(text), units=_units(lines, len(head.columns)) or self.units)

    def unit_of(self, column: int) -> str | None:
        if len(set(self.units)) == 1:
            return self.units[0]
        return self.units[column] if len(self.units) == len(self.columns) > column else None

    def with_zones(self, text: str) -> "TableHead":
        named = sorted(
            (match.start(), zone.name) for zone in self.layout.zones for match in zone.named_by.finditer(text)
        )
        latest_last = dict.fromkeys(reversed([*self.zones, *(zone for _, zone in named)]))
        return replace(self, zones=tuple(reversed(latest_last)))


def is_heading(text: str, layout: Layout) -> bool:
    """Whether a line has only the words of column and zone headings, in whatever order they are stacked."""
    words = {word.text for word in words_of(Line(without_footnote_marks(text), 0))}
    return words <= _HEADING_WORDS | set(layout.riders.heading_words.split())


def _units(lines: Sequence[Line], columns: int) -> tuple[str, ...]:
    """Units that differ are told apart by their order, if one line has them all."""
    by_line = [units_in(line.text) for line in lines]
    every = units_in(" ".join(line.text for line in lines))
    return tuple(next((each for each in reversed(by_line) if len(each) == columns), every))


def _columns(lines: Sequence[Line], layout: Layout) -> tuple[tuple[Meaning, ...], bool]:
    """The columns, and whether their order is a guess."""
    words = [word for line in lines for word in words_of(line)]
    if carbon := in_printed_order(CARBON_COLUMNS, words):
        return carbon, is_order_guessed(CARBON_COLUMNS, words)
    printed = {word.text for word in words}
    if not any(word.startswith("service") for word in printed):
        return (), False
    # 'Transportation' is a column of its own only where no heading says which transportation.
    is_qualified = bool(printed & {"western", "ontario", "dawn"})
    marks = {
        mark: column
        for mark, column in SERVICE_COLUMNS.items()
        if mark != "transportation" or not is_qualified
    }
    services = in_printed_order(marks, words)
    zones = in_printed_order(layout.riders.zone_columns, words)
    columns = tuple(zone.refined(service) for zone in zones for service in services) or services
    return columns, is_order_guessed(marks, words) or is_order_guessed(layout.riders.zone_columns, words)
