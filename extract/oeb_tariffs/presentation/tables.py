"""A sheet's figures as tables, with services, zones, seasons or bounds as the columns."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import Generic, TypeVar

from oeb_tariffs.model import Figure
from oeb_tariffs.model.units import unit_symbol
from oeb_tariffs.presentation.names import facets, period
from oeb_tariffs.words import capitalised

Item = TypeVar("Item")

COLUMN_FACETS = ("service", "rate_zone", "months", "option", "bound")
CHARGES, OCCASIONAL, TERMS, PARTS = "", "Charged when they arise", "Terms", "Parts of the adjustment"
SUPPLY_PARTS = "Parts of the gas supply charge"
# Where a charge stands among the rest, which keep the order in which they were read.
_PLACE = {"customer": -1, "rate_rider": 1}
_BASES = {
    "contract_demand": "on contract demand",
    "annual_deficiency": "on annual deficiency",
    "mean_daily_volume": "on mean daily volume",
}


@dataclass
class Row(Generic[Item]):
    """`cells` is keyed by column. The key '' holds a figure that applies to every column."""

    heading: str
    detail: str
    unit: str
    basis: str
    cells: dict[str, Item] = field(default_factory=dict)


@dataclass
class Table(Generic[Item]):
    caption: str
    columns: list[str]
    rows: list[Row[Item]]

    def cells(self, row: Row[Item]) -> list[Item | None]:
        """One for each column, or a single one that spans them all."""
        return [row.cells[""]] if "" in row.cells else [row.cells.get(column) for column in self.columns]


def section_of(figure: Figure, *, term: bool, rider: bool) -> str:
    if term:
        return TERMS
    if figure.component == "gas_supply_part":
        return SUPPLY_PARTS
    if rider:
        return PARTS if figure.is_part else CHARGES
    return OCCASIONAL if figure.conditional or figure.basis == "overrun_volume" else CHARGES


def tables(entries: Iterable[tuple[str, Figure, Item]]) -> list[Table[Item]]:
    """One table for each section, from (section, figure, what its cell shows)."""
    sections: dict[str, list[tuple[Figure, Item]]] = {
        caption: [] for caption in (CHARGES, PARTS, SUPPLY_PARTS, OCCASIONAL, TERMS)
    }
    for section, figure, item in sorted(entries, key=lambda entry: _PLACE.get(entry[1].component, 0)):
        sections[section].append((figure, item))
    return [_table(caption, held) for caption, held in sections.items() if held]


def _table(caption: str, entries: Sequence[tuple[Figure, Item]]) -> Table[Item]:
    described = [facets(figure) for figure, _ in entries]
    facet, columns = _columns(described)
    rows: dict[tuple[str, ...], list[Row[Item]]] = {}
    for words, (figure, item) in zip(described, entries, strict=True):
        column = words.pop(facet) if words.get(facet) in columns else ""
        heading, *details = words.values()
        alike = rows.setdefault((heading, *details, figure.unit, figure.basis, period(figure)), [])
        if not alike or column in alike[-1].cells or bool(column) == ("" in alike[-1].cells):
            alike.append(
                Row(capitalised(heading), ", ".join(details), unit_symbol(figure.unit), _basis(figure))
            )
        alike[-1].cells[column] = item
    return Table(caption, columns, [row for alike in rows.values() for row in alike])


def _basis(figure: Figure) -> str:
    unsaid_credit = figure.credit and "credit" not in figure.component
    return ", ".join(
        filter(None, [_BASES.get(figure.basis), "a credit" if unsaid_credit else None, period(figure)])
    )


def _columns(described: list[dict[str, str]]) -> tuple[str, list[str]]:
    """The facet that puts the most figures side by side, and its values. Zones are always worth columns."""
    by_class = all("rate_class" in words and "service" not in words for words in described)
    beside = {facet: _beside(described, facet) for facet in (*COLUMN_FACETS, *["component"] * by_class)}
    facet = "rate_zone" if beside["rate_zone"] else max(beside, key=lambda facet: len(beside[facet]))
    if facet != "rate_zone" and len(beside[facet]) * 2 <= len(described):
        return "", []
    return facet, list(dict.fromkeys(beside[facet]))


def _beside(described: list[dict[str, str]], facet: str) -> list[str]:
    """The facet of each figure that differs from another in nothing else."""
    rows: dict[tuple[str, ...], list[str]] = {}
    for words in described:
        if facet in words:
            rows.setdefault(tuple(word for key, word in words.items() if key != facet), []).append(
                words[facet]
            )
    return [value for values in rows.values() if len(set(values)) > 1 for value in values]
