"""The rows of a rider's table by rate class, before their figures are given columns."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from oeb_tariffs.parsing.amounts import Amount, amounts_in, unit_in
from oeb_tariffs.parsing.layouts.description import Layout, RiderSheets
from oeb_tariffs.parsing.passage import Passage
from oeb_tariffs.parsing.patterns import RATE_ID, Pattern, blank_matches
from oeb_tariffs.parsing.riders.class_headings import TableHead
from oeb_tariffs.parsing.tables.labels import Level, Match, Vocabulary
from oeb_tariffs.parsing.tables.meaning import Meaning
from oeb_tariffs.reading.document import Line

_RATE = re.compile(rf"\bRate\s*({RATE_ID})(?![\w.,])", re.IGNORECASE)


@dataclass(frozen=True)
class ClassRow:
    """A row whose label is unknown has `known` false, and only its rate class for a meaning."""

    meaning: Meaning
    known: bool
    label: str
    amounts: list[Amount]
    head: TableHead


class _Piece(NamedTuple):
    """A label and its amounts: a whole line, or one side of two tables abreast."""

    printed: str
    amounts: list[Amount]
    labels: Vocabulary

    @property
    def matches(self) -> tuple[Match, ...] | None:
        rate = _RATE.match(self.printed)
        return self.labels.read(self.printed[rate.end() :] if rate else self.printed)


def read_class_rows(passage: Passage, layout: Layout) -> list[ClassRow]:
    return list(_ClassRowReader(passage, layout).rows())


class _ClassRowReader:
    def __init__(self, passage: Passage, layout: Layout) -> None:
        self._layout = layout
        self._rows = _unwrapped(passage.lines, layout.riders)
        self._side_by_side = any(len(pieces) > 1 for _, pieces in self._rows)
        self._head = TableHead(layout)
        self._between: list[Line] = []
        self._rate = Meaning()
        self._above: list[Match] = []
        self._seen: set[Meaning] = set()

    def rows(self) -> Iterator[ClassRow]:
        for line, pieces in self._rows:
            for column, piece in enumerate(pieces):
                yield from self._read(line, piece, column if len(pieces) > 1 else None)
            if self._side_by_side:
                self._head = self._head.with_zones(
                    " ".join(self._layout.riders.zone_heading.findall(line.text))
                )

    def _read(self, line: Line, piece: _Piece, column: int | None) -> Iterator[ClassRow]:
        printed, amounts = piece.printed, piece.amounts
        rate, matches = _RATE.match(printed), piece.matches
        if not amounts and not (rate and matches is not None) and not (matches and self._heads_rows(line)):
            self._between.append(line)
            return
        if self._between and not rate and matches is None:
            # An unknown row under an unknown heading is no longer the last rate's.
            self._rate = Meaning()
        self._head, self._between = self._head.after(self._between), []
        if rate:
            self._rate, self._above = self._rate_class(rate[1], column), []
        meaning = self._under_labels(matches or (), has_figures=bool(amounts))
        if amounts:
            known = matches is not None and self._rate.rate_class is not None and bool(rate or matches)
            head = replace(self._head, unit=unit_in(printed) or self._head.unit)
            yield ClassRow(meaning if known else self._rate, known, printed, amounts, head)

    def _heads_rows(self, line: Line) -> bool:
        """A charge or season on a line of its own, as against a word of a stacked column heading."""
        return (
            self._rate.rate_class is not None
            and len(self._head.columns) == 1
            and not self._between
            and len(line.text.strip().split("\t")) == 1
        )

    def _under_labels(self, matches: tuple[Match, ...], *, has_figures: bool) -> Meaning:
        for match in matches:
            level = match.phrase.level
            # A season heads the next charge only; a charge heads its zones.
            self._above = [above for above in self._above if _outlasts(above, level)] + [match]
        meaning = self._rate
        for above in self._above:
            meaning = meaning.refined(above.meaning)
        if has_figures and matches:
            self._above = [above for above in self._above if above.phrase.level < matches[-1].phrase.level]
        return meaning

    def _rate_class(self, rate: str, column: int | None) -> Meaning:
        zones = list(self._head.zones) or [self._layout.first_zone]
        if self._side_by_side:
            zones = self._zones_abreast(rate, column, [zones[0], zones[-1]])
        elif self._head.zones and len(known := self._layout.known_zones(rate)) == 1:
            # Should a zone's heading be lost, the rate's number still tells.
            zones = known
        meaning = Meaning(rate_class=rate, rate_zone=zones[-1])
        self._seen.add(meaning)
        return meaning

    def _zones_abreast(self, rate: str, column: int | None, abreast: list[str]) -> list[str]:
        """The zone of a row in one of two tables that stand side by side, where one may have run out."""
        usual = [zone for zone in self._layout.usual_zones(rate) if zone in self._head.zones]
        if len(usual) == 1 and (column is None or usual[0] != self._layout.first_zone or column == 0):
            return usual
        if column is not None:
            return [abreast[min(column, 1)]]
        return [
            zone for zone in usual or abreast if Meaning(rate_class=rate, rate_zone=zone) not in self._seen
        ][:1] or abreast


def _outlasts(above: Match, level: Level) -> bool:
    is_season = above.phrase.level is Level.SLICE
    return (
        level is not Level.SLICE if is_season else level is Level.BASIS and above.phrase.level is Level.CHARGE
    )


def _unwrapped(lines: Sequence[Line], riders: RiderSheets) -> list[tuple[Line, list[_Piece]]]:
    """A row whose label or figures wrap, as one row."""
    rows: list[tuple[Line, list[_Piece]]] = []
    for line in lines:
        pieces = _pieces(line, riders)
        if rows and len(rows[-1][1]) == len(pieces) == 1:
            (first,), (second,) = rows[-1][1], pieces
            whole = _Piece(f"{first.printed} {second.printed}", first.amounts + second.amounts, first.labels)
            is_torn = first.matches is None or second.matches is None
            label_wraps = bool(first.amounts) != bool(second.amounts) and is_torn and whole.matches
            figures_wrap = (
                first.printed and first.matches is not None and second.amounts and not second.printed
            )
            if label_wraps or figures_wrap:
                rows[-1] = (whole.amounts[0].line, [whole])
                continue
        rows.append((line, pieces))
    return rows


def _pieces(line: Line, riders: RiderSheets) -> list[_Piece]:
    found = [(text, amounts_in(line, text)) for text in _texts_by_rate(line, riders.zone_heading)]
    return [
        _Piece(text[: amounts[0].start if amounts else None].strip(), amounts, riders.class_labels)
        for text, amounts in found
    ]


def _texts_by_rate(line: Line, zone_heading: Pattern) -> list[str]:
    """The line once for each rate class on it, with everything else blanked."""
    text = blank_matches(zone_heading, line.text)
    starts = [match.start() for match in _RATE.finditer(text)]
    if not starts or text[: starts[0]].strip():
        return [line.text]
    pieces = [
        " " * start + text[start:end] for start, end in zip(starts, [*starts[1:], len(text)], strict=True)
    ]
    if len(pieces) > 1 and not amounts_in(line, pieces[0]):
        return [line.text]
    # Tabs before the row's own text count its cells.
    return [text[: starts[0]] + pieces[0][starts[0] :], *pieces[1:]]
