"""The headings of a rider's table by rate class: its columns, unit and rate zone."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from oeb_tariffs.parsing.amounts import unit_in
from oeb_tariffs.parsing.tables.columns import in_printed_order, words_of
from oeb_tariffs.parsing.tables.meaning import Meaning
from oeb_tariffs.parsing.vocabulary.columns import CARBON_COLUMNS, SERVICE_COLUMNS, ZONE_COLUMNS
from oeb_tariffs.parsing.vocabulary.sheets import ZONES
from oeb_tariffs.reading.document import Line

_SENTENCE_WORDS = {"the", "this", "is", "shall", "during", "of", "any", "that", "under", "to"}


@dataclass(frozen=True)
class TableHead:
    columns: tuple[Meaning, ...] = (Meaning(),)
    unit: str | None = None
    # In the order met. The last is the one in force, unless two tables stand side by side.
    zones: tuple[str, ...] = ()

    def after(self, lines: Sequence[Line]) -> "TableHead":
        """This heading, changed by whatever the lines between two rows say."""
        lines = [line for line in lines if not _SENTENCE_WORDS & {word.text for word in words_of(line)}]
        text = " ".join(line.text for line in lines)
        return replace(
            self.with_zones(text), columns=_columns(lines) or self.columns, unit=unit_in(text) or self.unit
        )

    def with_zones(self, text: str) -> "TableHead":
        named = sorted((match.start(), zone) for zone, name in ZONES.items() for match in name.finditer(text))
        latest_last = dict.fromkeys(reversed([*self.zones, *(zone for _, zone in named)]))
        return replace(self, zones=tuple(reversed(latest_last)))


def _columns(lines: Sequence[Line]) -> tuple[Meaning, ...]:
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
    zones = in_printed_order(ZONE_COLUMNS, words)
    return tuple(zone.refined(service) for zone in zones for service in services) or services
