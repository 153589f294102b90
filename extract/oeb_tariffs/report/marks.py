"""How far each figure can be trusted, and what needs a look."""

from dataclasses import dataclass
from typing import Literal, NamedTuple

from oeb_tariffs.model import Correction, Figure, Finding, Rider, Sheet, Tariff

Mark = Literal["confirmed", "unconfirmed", "inferred", "corrected", "disputed"]


class Legend(NamedTuple):
    symbol: str
    meaning: str


LEGEND: dict[Mark, Legend] = {
    "confirmed": Legend("✓", "A check agrees with it."),
    "unconfirmed": Legend("○", "Nothing else in the filing confirms it."),
    "inferred": Legend("◇", "Something about it was worked out and not read."),
    "corrected": Legend("✎", "Set by a corrections file."),
    "disputed": Legend("✕", "A check that failed names it."),
}


@dataclass(frozen=True)
class Marked:
    number: int
    sheet: Sheet
    figure: Figure
    findings: list[Finding]

    @property
    def warned(self) -> bool:
        return any(finding.severity == "warning" and finding.accepted is None for finding in self.findings)

    @property
    def mark(self) -> Mark:
        if any(finding.severity == "error" and finding.accepted is None for finding in self.findings):
            return "disputed"
        return self.figure.trust


def marked_figures(tariff: Tariff) -> list[Marked]:
    naming: dict[str, list[Finding]] = {}
    for finding in tariff.findings:
        for figure_id in finding.figures:
            naming.setdefault(figure_id, []).append(finding)
    return [
        Marked(number, sheet, figure, naming.get(figure.id, []))
        for number, (sheet, figure) in enumerate(tariff.figures(), 1)
    ]


def inferences(tariff: Tariff) -> dict[str, list[str]]:
    """What was worked out about the filing and its sheets, each with the sheets that it is true of."""
    found: dict[str, list[str]] = {statement: [] for statement in tariff.filing.inferred}
    for sheet in tariff.sheets:
        for statement in sheet.inferred:
            found.setdefault(statement, []).append(sheet.name)
    return found


def date_corrections(tariff: Tariff) -> list[tuple[str, Correction]]:
    riders: list[Rider] = tariff.all_riders
    return [
        *(("Filing", correction) for correction in tariff.filing.corrections),
        *((rider.name, correction) for rider in riders for correction in rider.corrections),
    ]
