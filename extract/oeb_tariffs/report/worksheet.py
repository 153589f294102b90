"""A corrections file to fill in: each open doubt with its excerpt, and its possible answers as comments."""

from collections.abc import Iterator
from pathlib import Path
from textwrap import wrap
from typing import Any

import tomlkit

from oeb_tariffs.model import Figure, Rider, Tariff
from oeb_tariffs.model.units import DOLLARS_PER_UNIT, PER_MONTH
from oeb_tariffs.presentation.names import label_of
from oeb_tariffs.report.agenda import OpenDoubt, open_doubts, typical_years
from oeb_tariffs.report.form import absent_charges, choices_for, sheet_label
from oeb_tariffs.report.source_lines import Passages
from oeb_tariffs.review.record import id_as_read, review_of
from oeb_tariffs.review.subjects import message_of
from oeb_tariffs.words import counted, printable

WIDTH = 100
MOST_VALUES = 4
Answer = tuple[str, str, dict[str, Any]]


def worksheet(tariff: Tariff, filing: Path | None, command: str, password: str | None = None) -> str:
    """As it stands it changes nothing. It holds the earlier corrections, which a new file replaces."""
    doubts = open_doubts(tariff, typical_years(tariff))
    passages = Passages(filing, password) if filing and doubts and tariff.document.format != "feed" else None
    advice = "Add any corrections below."
    if doubts:
        advice = "Under each, take the '# ' off the lines of the answer that fits, and fill in what is empty."
    lines = [
        *_prose(f"{tariff.filing.docket} has {counted(len(doubts), 'open doubt')}. {advice} Then run:"),
        f"##   {printable(command)}",
        '# reviewer = ""',
        tomlkit.dumps({"docket": tariff.filing.docket, **review_of(tariff).corrections}).rstrip(),
    ]
    for number, doubt in enumerate(doubts, 1):
        where = sheet_label(tariff, doubt.sheet) if doubt.sheet else "The filing"
        lines += ["", "#" * WIDTH, *_prose(f"Doubt {number} of {len(doubts)}: {where}. {doubt.effect}.")]
        lines += [*_prose(message_of(doubt.finding)), *_excerpt(doubt, passages)]
        for heading, kind, fields in _answers(tariff, doubt):
            entry = tomlkit.dumps({kind: [{**fields, "reason": ""}]})
            lines += ["", *_prose(heading), *(f"# {printable(line)}" for line in entry.rstrip().split("\n"))]
    return "\n".join(lines) + "\n"


def _prose(text: str) -> list[str]:
    """TOML allows no control character in a comment, and a line break would end it."""
    return [f"## {line}" for line in wrap(printable(text), WIDTH - 3, break_on_hyphens=False)]


def _excerpt(doubt: OpenDoubt, passages: Passages | None) -> Iterator[str]:
    source = doubt.finding.found_source
    passage = passages.around(source.line, None, source.page) if passages and source and source.line else []
    printed = doubt.finding.quote or (source.label if source else "")
    if source and source.place and (passage or printed):
        yield f"## At {source.place}:"
    for line in passage:
        yield f"## {'>' if line.is_source else ' '} | {printable(''.join(line.pieces))}"
    if printed and not passage:
        yield f"## > | {printable(printed)}"


def _answers(tariff: Tariff, doubt: OpenDoubt) -> Iterator[Answer]:
    finding, sheet, choices = doubt.finding, doubt.sheet, choices_for(doubt)
    settles = {"settles": [finding.id]}
    first = _named(doubt.figures[0]) if doubt.figures else {"id": ""}
    if "harmless" in choices:
        yield "It has no bearing on price:", "accept", {"id": finding.id, "carry": True}
    else:
        yield "It is right as read:", "accept", {"id": finding.id}
    for figure in doubt.figures[:MOST_VALUES]:
        was = {} if figure.value is None or figure.correction else {"was": f"{figure.value:f}"}
        yield (
            f"{label_of(figure)} has another value:",
            "figure",
            {**_named(figure), **was, "value": "", **settles},
        )
    if "means" in choices:
        others = "component, unit, sign, conditional, months, start, end or services"
        heading = f"The row means something else. Give its {others}"
        ids = ":" if doubt.figures else "; `oeb-tariffs show --ids` gives its id:"
        unit = doubt.figures[0].unit if doubt.figures else None
        meaning = {"component": doubt.figures[0].component, "unit": unit} if unit in DOLLARS_PER_UNIT else {}
        yield heading + ids, "figure", {**first, **meaning, **settles}
    if doubt.figures:
        yield "The row is not a charge:", "drop", {**first, **settles}
    absent = [entry for _, entry in absent_charges(tariff, doubt)]
    if "add" in choices and sheet and not absent:
        absent = [{"sheet": sheet.key, "name": "", "unit": PER_MONTH}]
    for entry in absent:
        yield "A charge was missed:", "add", {**entry, "value": "", **settles}
    if "dates" in choices:
        of, field = (sheet.key, "end") if isinstance(sheet, Rider) else ("filing", "effective")
        yield "A date is wrong or missing:", "date", {"of": of, "field": field, "value": "", **settles}


def _named(figure: Figure) -> dict[str, str]:
    return {"id": id_as_read(figure)} | ({"label": figure.source.label} if figure.source.label else {})
