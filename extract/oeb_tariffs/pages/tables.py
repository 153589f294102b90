"""A sheet's figures as tables, with services, zones, seasons or bounds as the columns."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import Generic, TypeVar

from oeb_tariffs.model import Figure
from oeb_tariffs.model.units import unit_symbol
from oeb_tariffs.pages.words import capitalised, facets

Item = TypeVar("Item")

COLUMN_FACETS = ("service", "rate_zone", "months", "bound")
CHARGES, OCCASIONAL, TERMS, PARTS = "", "Charged when they arise", "Terms", "Parts of the adjustment"
_BASES = {
    "contract_demand": "of contract demand",
    "annual_deficiency": "of annual deficiency",
    "mean_daily_volume": "of mean daily volume",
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
    if rider:
        return PARTS if figure.component.endswith("_part") else CHARGES
    return OCCASIONAL if figure.conditional or figure.basis == "overrun_volume" else CHARGES


def tables(entries: Iterable[tuple[str, Figure, Item]]) -> list[Table[Item]]:
    """One table for each section, from (section, figure, what its cell shows)."""
    sections: dict[str, list[tuple[Figure, Item]]] = {CHARGES: [], PARTS: [], OCCASIONAL: [], TERMS: []}
    for section, figure, item in entries:
        sections[section].append((figure, item))
    return [_table(caption, held) for caption, held in sections.items() if held]


def _table(caption: str, entries: Sequence[tuple[Figure, Item]]) -> Table[Item]:
    described = _without_constants([facets(figure) for figure, _ in entries])
    facet, columns = _columns(described)
    rows: dict[tuple[str, ...], list[Row[Item]]] = {}
    for words, (figure, item) in zip(described, entries, strict=True):
        column = words.pop(facet) if words.get(facet) in columns else ""
        heading, *details = words.values()
        alike = rows.setdefault((heading, *details, figure.unit, figure.basis), [])
        if not alike or column in alike[-1].cells or bool(column) == ("" in alike[-1].cells):
            basis = ", ".join(filter(None, [_BASES.get(figure.basis), "a credit" if figure.credit else None]))
            alike.append(Row(capitalised(heading), ", ".join(details), unit_symbol(figure.unit), basis))
        alike[-1].cells[column] = item
    return Table(caption, columns, [row for alike in rows.values() for row in alike])


def _without_constants(described: list[dict[str, str]]) -> list[dict[str, str]]:
    """A component that every row of a long table shares says nothing: the sheet's title has said it."""
    one_component = len({words["component"] for words in described}) == 1
    told_apart = all(words.keys() & {"rate_class", "name", "elevation_zone"} for words in described)
    named_by_sheet = described[0]["component"] in ("Adjustment", "One-time adjustment", "Service charge")
    if one_component and told_apart and (named_by_sheet or "elevation_zone" in described[0]):
        return [{facet: word for facet, word in words.items() if facet != "component"} for words in described]
    return described


def _columns(described: list[dict[str, str]]) -> tuple[str, list[str]]:
    """The first facet that puts most of the figures side by side with another, and its values."""
    candidates = [*COLUMN_FACETS, *(["component"] if all("rate_class" in w for w in described) else [])]
    for facet in candidates:
        rows = [tuple(word for key, word in words.items() if key != facet) for words in described]
        values = {(row, words[facet]) for row, words in zip(rows, described, strict=True) if facet in words}
        widths = Counter(row for row, _ in values)
        beside = [
            words[facet]
            for row, words in zip(rows, described, strict=True)
            if (facet in words and widths[row] > 1)
        ]
        if len(beside) * 3 >= len(described) or (beside and facet == "rate_zone"):
            return facet, list(dict.fromkeys(beside))
    return "", []
