"""The rows of a rider's table by rate class, before their figures are given columns."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from typing import NamedTuple

from oeb_tariffs.parsing.amounts import MIN_DECIMALS, Amount, amounts_in, blanked, units_in
from oeb_tariffs.parsing.layouts.description import Layout, RiderSheets
from oeb_tariffs.parsing.passage import Passage
from oeb_tariffs.parsing.patterns import RATE_ID, Pattern, blank_matches
from oeb_tariffs.parsing.riders.class_headings import TableHead, is_heading
from oeb_tariffs.parsing.tables.labels import Level, Match, Vocabulary
from oeb_tariffs.parsing.tables.meaning import Meaning
from oeb_tariffs.parsing.tables.qualifiers import claim_qualifiers
from oeb_tariffs.reading.document import Line

_OTHER_RATES = rf"s(?P<others>(?:\s*{RATE_ID}\s*(?:,\s*and|,|and|&))+)"
_RATE = re.compile(rf"\bRate(?:{_OTHER_RATES})?\s*(?P<rate>{RATE_ID})(?![\w.,])", re.IGNORECASE)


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
    spans: list[tuple[Line, int, int]]

    @property
    def matches(self) -> tuple[Match, ...] | None:
        rate = _RATE.match(self.printed)
        return self.labels.read(self.printed[rate.end() :] if rate else self.printed)


def read_class_rows(passage: Passage, layout: Layout, zones: Mapping[str, str]) -> list[ClassRow]:
    """The rows that stand under a rate, claimed with their headings. `zones` has each schedule's zone."""
    qualifiers = claim_qualifiers(passage, lambda _: False).of_rows
    by_line = {id(passage.lines[index]): meaning for index, meaning in qualifiers.items()}
    rows = [
        replace(row, meaning=row.meaning.refined(by_line.get(id(row.amounts[0].line), Meaning())))
        for row in _ClassRowReader(passage, layout, zones).rows()
    ]
    for index, text in enumerate(passage.unclaimed) if rows else ():
        if is_heading(text, layout):
            passage.claim_in(index, 0, len(text))
    return rows


class _ClassRowReader:
    def __init__(self, passage: Passage, layout: Layout, zones: Mapping[str, str]) -> None:
        self._passage, self._layout, self._zones = passage, layout, zones
        self._rows = _unwrapped(passage, layout.riders)
        self._side_by_side = any(len(pieces) > 1 for _, pieces in self._rows)
        self._head = TableHead(layout)
        self._between: list[Line] = []
        self._rate = Meaning()
        self._above: list[Match] = []
        self._zone_of_column: dict[int, str] = {}
        self._seen: set[Meaning] = set()
        # Labels with no figure. Each is read only if a row comes to stand under it.
        self._waiting: list[_Piece] = []

    def rows(self) -> Iterator[ClassRow]:
        for line, pieces in self._rows:
            for column, piece in enumerate(pieces):
                yield from self._read(line, piece, column if len(pieces) > 1 else None)
            if self._side_by_side:
                named = self._layout.riders.zone_heading.findall(line.text)
                self._head = self._head.with_zones(" ".join(named))

    def _claim(self, row: _Piece) -> None:
        level = row.matches[0].phrase.level if row.matches else Level.BASIS
        headings = [] if _RATE.match(row.printed) else self._waiting
        for piece in [
            row,
            *(each for each in headings if not each.matches or _outlasts(each.matches[-1], level)),
        ]:
            for span in piece.spans:
                self._passage.claim_words(*span)
        self._waiting = []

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
            self._rate, self._above = self._rate_class(rate["rate"], column), []
        meaning = self._under_labels(matches or (), has_figures=bool(amounts))
        if not amounts:
            self._waiting = [piece] if rate else [*self._waiting, piece]
        elif self._rate.rate_class:
            self._claim(piece)
            known = matches is not None and bool(rate or matches)
            head = replace(self._head, units=tuple(units_in(printed)[:1]) or self._head.units)
            row = ClassRow(meaning if known else self._rate, known, printed, amounts, head)
            for other in re.findall(RATE_ID, rate["others"] or "") if rate else ():
                yield replace(row, meaning=row.meaning.refined(self._rate_class(other, column)))
            yield row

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
        zones = list(self._head.zones) or [self._zones.get(rate, self._layout.first_zone)]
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
        if column is not None and self._layout.known_zones(rate) == usual[:1] != []:
            self._zone_of_column[column] = usual[0]
            return usual
        if column is not None and self._zone_of_column.get(column) in usual:
            return [self._zone_of_column[column]]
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


def _unwrapped(passage: Passage, riders: RiderSheets) -> list[tuple[Line, list[_Piece]]]:
    """A row whose label or figures wrap, as one row."""
    rows: list[tuple[Line, list[_Piece]]] = []
    for line, text in zip(passage.lines, passage.unclaimed, strict=True):
        pieces = _pieces(line, text, riders)
        if rows and len(rows[-1][1]) == len(pieces) == 1:
            (first,), (second,) = rows[-1][1], pieces
            whole = _Piece(
                f"{first.printed} {second.printed}",
                first.amounts + second.amounts,
                first.labels,
                first.spans + second.spans,
            )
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


def _pieces(line: Line, unclaimed: str, riders: RiderSheets) -> list[_Piece]:
    pieces = []
    for text in _texts_by_rate(line, unclaimed, riders.zone_heading):
        # Straight after a rate's number, a number with few decimals or none is a price.
        rate = _RATE.match(text, len(text) - len(text.lstrip()))
        decimals = MIN_DECIMALS if rate is None else 0 if text[rate.end() :].strip().isdigit() else 1
        amounts = amounts_in(line, blanked(text, [rate.span()] if rate else []), decimals)
        span = line, len(text) - len(text.lstrip()), amounts[-1].end if amounts else len(text.rstrip())
        label = text[: amounts[0].start if amounts else None].strip()
        pieces.append(_Piece(label, amounts, riders.class_labels, [span]))
    return pieces


def _texts_by_rate(line: Line, unclaimed: str, zone_heading: Pattern) -> list[str]:
    """The line once for each rate class on it, with everything else blanked."""
    text = blank_matches(zone_heading, unclaimed)
    starts = [match.start() for match in _RATE.finditer(text)]
    if not starts or text[: starts[0]].strip():
        return [unclaimed]
    pieces = [
        " " * start + text[start:end] for start, end in zip(starts, [*starts[1:], len(text)], strict=True)
    ]
    if len(pieces) > 1 and not amounts_in(line, pieces[0]):
        return [unclaimed]
    # Tabs before the row's own text count its cells.
    return [text[: starts[0]] + pieces[0][starts[0] :], *pieces[1:]]
