"""Fees and terms stated inside sentences."""

import re
from collections.abc import Iterable, Iterator, Sequence
from decimal import Decimal
from typing import Literal, NamedTuple

from oeb_tariffs.model import Figure
from oeb_tariffs.model.components import COMPONENTS
from oeb_tariffs.parsing.amounts import NUMBER, parse_number
from oeb_tariffs.parsing.passage import Passage
from oeb_tariffs.parsing.patterns import NUMBER_WORDS, parse_months, wording

Bound = Literal["minimum", "maximum"]


class Sentence(NamedTuple):
    """The group `value` is the figure. `months` may say when it applies, and any group may fill its name."""

    pattern: re.Pattern[str]
    component: str
    unit: str
    name: str | None = None
    # For a charge that the sentence sets without a figure: `value` then marks its words.
    note: str | None = None
    # The figure holds under each of these options of the schedule.
    options: Sequence[str] = ()
    bound: Bound | None = None


def sentence(
    pattern: str,
    component: str,
    unit: str,
    name: str | None = None,
    note: str | None = None,
    *,
    options: Sequence[str] = (),
    bound: Bound | None = None,
) -> Sentence:
    return Sentence(wording(pattern), component, unit, name, note, options, bound)


VALUE = rf"(?<![\d.,])(?P<value>{NUMBER}|{'|'.join(NUMBER_WORDS)})"
CENTS = rf"{VALUE} (?P<unit>(?:¢|cents) (?:/|per) m³)"
PERCENT = rf"{VALUE} (?P<unit>%|percent)"

# Numbers that look like prices and are not: constants of formulas.
CONSTANTS = wording(
    rf"(?<![\d.,])(?:{NUMBER})(?= (?:= Conversion|MJ|percent))"
    rf"|(?<=[*×])\s?(?:{NUMBER})|(?<=\sx)\s(?:{NUMBER})"
    rf"|(?<=[\d)]\s/)\s(?:{NUMBER})|denominator (?:{NUMBER})"
)


def read_sentences(passage: Passage, sentences: Iterable[Sentence]) -> Iterator[tuple[int, Figure]]:
    """Each figure with the index of its line. Its amount is claimed, so that no table reader meets it."""
    for each in sentences:
        search = each.pattern.finditer
        for match in list(search(passage.text)) or search(passage.labels):
            if {"sign", "unit"} & set(match.groupdict()) or "." in match["value"]:
                groups = [name for name in ("sign", "value", "unit") if name in match.groupdict()]
                passage.claim(match.start(groups[0]), match.end(groups[-1]))
            options: Sequence[str | None] = each.options if each.options else (None,)
            for option in options:
                yield passage.index_at(match.start("value")), _figure(passage, each, match, option)


def claim_constants(passage: Passage) -> None:
    for match in CONSTANTS.finditer(passage.text):
        passage.claim(*match.span())


def _figure(passage: Passage, sentence: Sentence, match: re.Match[str], option: str | None) -> Figure:
    groups = match.groupdict()
    figure = Figure(
        component=sentence.component,
        name=sentence.name and sentence.name.format(**groups),
        value=None if sentence.note else _number(match["value"].lower()),
        note=sentence.note,
        unit=sentence.unit,
        option=option,
        bound=sentence.bound,
        months=parse_months(groups["months"]) if "months" in groups else None,
        source=passage.source(match, "value", label=_words_around(match)),
    )
    if component := COMPONENTS.get(sentence.component):
        figure.basis = component.basis
        figure.conditional, figure.credit = component.conditional or None, component.credit or None
    return figure


def _number(printed: str) -> Decimal:
    return Decimal(NUMBER_WORDS.index(printed)) if printed in NUMBER_WORDS else parse_number(printed)


def _words_around(match: re.Match[str], count: int = 6) -> str:
    """Enough of the sentence to find it by, and no more."""
    before = match.string[match.start() : match.start("value")].split()[-count:]
    return " ".join([*before, *match.string[match.start("value") : match.end()].split()[:count]])
