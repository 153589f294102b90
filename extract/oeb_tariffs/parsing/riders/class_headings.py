"""The headings of a rider's table by rate class: its columns, unit and rate zone."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from oeb_tariffs.parsing.amounts import unit_in
from oeb_tariffs.parsing.layouts.description import Layout
from oeb_tariffs.parsing.tables.columns import in_printed_order, words_of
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
_SENTENCE_WORDS = {"the", "this", "is", "shall", "during", "of", "any", "that", "under", "to"}


@dataclass(frozen=True)
class TableHead:
    layout: Layout
    columns: tuple[Meaning, ...] = (Meaning(),)
    unit: str | None = None
    # In the order met. The last is the one in force, unless two tables stand side by side.
    zones: tuple[str, ...] = ()

    def after(self, lines: Sequence[Line]) -> "TableHead":
        """This heading, changed by whatever the lines between two rows say."""
        lines = [line for line in lines if not _SENTENCE_WORDS & {word.text for word in words_of(line)}]
        text = " ".join(line.text for line in lines)
        return replace(
            self.with_zones(text),
            columns=_columns(lines, self.layout) or self.columns,
            unit=unit_in(text) or self.unit,
        )

    def with_zones(self, text: str) -> "TableHead":
        named = sorted(
            (match.start(), zone.name) for zone in self.layout.zones for match in zone.named_by.finditer(text)
        )
        latest_last = dict.fromkeys(reversed([*self.zones, *(zone for _, zone in named)]))
        return replace(self, zones=tuple(reversed(latest_last)))


def _columns(lines: Sequence[Line], layout: Layout) -> tuple[Meaning, ...]:
    words = [word for line in lines for word in words_of(line)]
    if carbon := in_printed_order(CARBON_COLUMNS, words):
        return carbon
    printed = {word.text for word in words}
    if not any(word.startswith("service") for word in printed):
        return ()
    # 'Transportation' is a column of its own only where no heading says which transportation.
    is_qualified = bool(printed & {"western", "ontario", "dawn"})
    marks = {
        mark: column
        for mark, column in SERVICE_COLUMNS.items()
        if mark != "transportation" or not is_qualified
    }
    services = in_printed_order(marks, words)
    zones = in_printed_order(layout.riders.zone_columns, words)
    return tuple(zone.refined(service) for zone in zones for service in services) or services
