"""A sheet that prices gas supply for all the rates, as parts and their total."""

import re
from collections.abc import Sequence
from dataclasses import replace

from oeb_tariffs.model import Figure, Reading, Rider, Schedule
from oeb_tariffs.model.units import converted
from oeb_tariffs.parsing.passage import Passage
from oeb_tariffs.parsing.patterns import DOCKET, RATE_ID, wording
from oeb_tariffs.parsing.sections.section import Section
from oeb_tariffs.parsing.sources import source_of
from oeb_tariffs.parsing.tables.figures import make_figures, missing_sheet
from oeb_tariffs.parsing.tables.labels import Vocabulary
from oeb_tariffs.parsing.tables.meaning import Meaning
from oeb_tariffs.parsing.tables.rows import read_rows

_ORDER = wording(rf"\(? {DOCKET}[^)]{{0,20}}\)?")
_RATES = wording(rf"under Rates? ((?:{RATE_ID} (?:, and|,|and|&)? )+)")


def read_supply(section: Section, passage: Passage) -> Rider:
    rows = [row for row in read_rows(passage, Vocabulary(), section.layout) if row.amount]
    totals = [index for index, row in enumerate(rows) if "total" in row.label.lower() or len(rows) == 1]
    for index, row in enumerate(rows[: totals[0] + 1] if totals else ()):
        name = " ".join(_ORDER.sub(" ", row.label).split())
        meaning = (
            Meaning("gas_supply_total") if index == totals[0] else Meaning("gas_supply_part", name or None)
        )
        rows[index] = replace(row, meaning=replace(meaning, credit=row.meaning.credit))
    return Rider(
        name=f"Schedule {section.identifier}",
        kind="gas_supply",
        title=section.title,
        source=source_of(section.first_line, section.title or ""),
        charges=make_figures(replace(row, astray=True) for row in rows),
    )


def rates_served(passage: Passage) -> list[str]:
    return [rate for match in _RATES.finditer(passage.text) for rate in re.findall(RATE_ID, match[1])]


def price_gas_supply(schedules: Sequence[Schedule], supply: Rider) -> None:
    """Give the total to each schedule that refers to it. One that prints its own price must agree."""
    for total in supply.charges_of("gas_supply_total"):
        for schedule in schedules if total.value is not None else ():
            for figure in schedule.charges_of("gas_supply"):
                _price(figure, total, supply.name)


def _price(figure: Figure, total: Figure, sheet: str) -> None:
    if figure.note == missing_sheet(sheet):
        figure.value, figure.unit, figure.source = total.value, total.unit, total.source.model_copy()
        figure.note, figure.inferred = f"the total of {sheet}", figure.inferred or total.inferred
    elif total.value is not None:
        value = converted(total.value, total.unit, figure.unit)
        figure.readings.append(Reading(kind="repeat", value=value, source=total.source))
