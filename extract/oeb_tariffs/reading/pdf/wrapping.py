"""A table's row on one line, however its label and its units wrap."""

import re
from dataclasses import dataclass, replace
from itertools import pairwise

from oeb_tariffs.reading.document import Line
from oeb_tariffs.reading.notation import Piece, placed_line
from oeb_tariffs.reading.pdf.runs import AMOUNT

# In ems: the most from one line of a cell to the next, its hanging indent, and the least padding of a row.
LEADING = 1.6
INDENT = 2.5
PADDING = 0.08
OUTDENT = 0.25
UNIT_GAP = 2.0

_SPELT_OUT = re.compile(r"\t(?:\(?-?[\d.]+\)? )?cents\b|\t\$[\d,.]+ per\b")
_UNIT = re.compile(r"(?:cents )?(?:per )?(?:m³|month|day)|cents(?: per)?|per")
_OPEN_UNIT = re.compile(r"(?:^|[\d)] )(?:cents(?: per)?|per)$")
_BARE_PRICE = re.compile(r"\(?-?\d+\.\d+\)?")
_ITEM = re.compile(r"\(?\w{1,3}[.)] ")
_RUNS_ON = re.compile(r"[a-z]{2}|m³|[a-] [a-z]|\d{1,2}, \d{4}|\d{4}\b|\([^()]{4,}\)$")
_LEFT_OPEN = re.compile(r"(?:\b(?:for|of|per|and|to|in|the|ending)|[-,]|\([^()]*)$")


@dataclass(eq=False)
class _Cell:
    pieces: list[Piece]

    @property
    def text(self) -> str:
        return " ".join(piece.text for piece in self.pieces)

    @property
    def left(self) -> float:
        return min(piece.box[0] for piece in self.pieces)

    @property
    def right(self) -> float:
        return max(piece.box[2] for piece in self.pieces)

    @property
    def size(self) -> float:
        return self.pieces[0].box[3] - self.pieces[0].box[1]

    def drop_to(self, lower: "_Cell") -> float:
        return (lower.pieces[0].box[3] - self.pieces[-1].box[3]) / self.size


class _Row:
    def __init__(self, line: Line) -> None:
        self.lines = [line]
        self.cells = [_Cell([])]
        self.changed = False
        for word in line.words:
            if line.text[word.start - 1 : word.start] == "\t":
                self.cells.append(_Cell([]))
            self.cells[-1].pieces.append(Piece(" ", line.text[word.start : word.end], word[2:]))

    def take(self, other: "_Row") -> None:
        self.lines += other.lines
        self.changed = other.changed = True

    def line(self) -> Line:
        if not self.changed:
            return self.lines[0]
        pieces = [
            piece._replace(gap=" " if index else "\t")
            for cell in self.cells
            for index, piece in enumerate(cell.pieces)
        ]
        own = self.lines[0]
        line = placed_line(pieces, own.number, own.page, ocr=any(line.ocr for line in self.lines))
        return replace(line, doubt=next((line.doubt for line in self.lines if line.doubt), None))


def unwrapped(lines: list[Line]) -> list[Line]:
    """The lines of one page. Only a table whose prices spell out their units is mended.

    There a price is as wide as its label, so both wrap, and in any number of ways.
    """
    if not any(_SPELT_OUT.search(line.text) for line in lines):
        return lines
    rows = list(map(_Row, lines))
    for upper, lower in pairwise(rows):
        _join_units(upper, lower)
    rows = [row for row in rows if row.cells]
    _join_labels(rows)
    return [row.line() for row in rows if row.cells]


def _join_units(upper: _Row, lower: _Row) -> None:
    for cell in list(lower.cells):
        over = [
            above
            for above in upper.cells
            if above.left < cell.right
            and cell.left < above.right + UNIT_GAP * above.size
            and above.drop_to(cell) < LEADING
        ]
        if not over or not _UNIT.fullmatch(cell.text):
            continue
        above = over[-1]
        if _UNIT.fullmatch(above.text) and not _is_priced(upper) and _is_priced(lower):
            cell.pieces[:0] = above.pieces
            upper.cells.remove(above)
            lower.take(upper)
        elif _OPEN_UNIT.search(above.text) or (
            _BARE_PRICE.fullmatch(above.text) and cell.text.startswith("cents") and not _is_priced(lower)
        ):
            above.pieces += cell.pieces
            lower.cells.remove(cell)
            upper.take(lower)
    # The label stood beside the last line of its prices.
    if (
        lower.lines[0] in upper.lines
        and upper.cells
        and len(lower.cells) == 1
        and lower.cells[0].right < upper.cells[0].left
    ):
        upper.cells.insert(0, lower.cells.pop())


def _is_priced(row: _Row) -> bool:
    return any(AMOUNT.search(cell.text) for cell in row.cells[1:])


def _join_labels(rows: list[_Row]) -> None:
    groups = [[row] for row in rows[:1]]
    for upper, lower in pairwise(rows):
        if not (_host(groups[-1]) and _host([lower])) and _runs_on(upper.cells[0], lower.cells[0]):
            groups[-1].append(lower)
        else:
            groups.append([lower])
    for group in _joined_by_spacing(groups):
        host = _host(group)
        if host and len(group) > 1 and all(row.cells[0].right < host.cells[1].left for row in group):
            host.cells[0] = _Cell([piece for row in group for piece in row.cells[0].pieces])
            for row in group:
                if row is not host:
                    host.take(row)
                    row.cells = []


def _host(group: list[_Row]) -> _Row | None:
    return next((row for row in group if len(row.cells) > 1), None)


def _may_follow(upper: _Cell, lower: _Cell) -> bool:
    return (
        0 < upper.drop_to(lower) < LEADING
        and abs(lower.left - upper.left) < INDENT * upper.size
        and not _ITEM.match(lower.text)
        and upper.text[-1] not in ":."
    )


def _runs_on(upper: _Cell, lower: _Cell) -> bool:
    return _may_follow(upper, lower) and bool(_RUNS_ON.match(lower.text) or _LEFT_OPEN.search(upper.text))


def _joined_by_spacing(groups: list[list[_Row]]) -> list[list[_Row]]:
    """Where the wording does not tell: a line is full, and the next lies closer than a new row would."""
    priced = [index for index, group in enumerate(groups) if any(map(_is_priced, group))]
    seams = [(upper[-1].cells[0], lower[0].cells[0]) for upper, lower in pairwise(groups)]
    drops = [upper.drop_to(lower) for upper, lower in seams]
    pitches = [drops[index] for index in priced if index + 1 in priced]
    if not pitches:
        return groups
    table = [row.cells[0] for group in groups[priced[0] : priced[-1] + 1] for row in group]
    wall = min(row.cells[1].left for index in priced for row in groups[index] if _is_priced(row))
    width = max((cell.right for cell in table if cell.right < wall), default=wall)
    joined = dict(enumerate(groups))
    for index in sorted(range(max(priced[0] - 1, 0), min(priced[-1] + 1, len(seams))), key=drops.__getitem__):
        upper, lower = seams[index]
        first, above = lower.pieces[0].box, max(start for start in joined if start <= index)
        is_full = upper.right + upper.size / 4 + first[2] - first[0] > width
        is_close = drops[index] < min(pitches) - PADDING and _may_follow(upper, lower)
        # A label wraps under its own first letter or to the right of it. A heading may stand further left.
        is_under = lower.left > upper.left - OUTDENT * upper.size
        if is_full and is_close and is_under and not (_host(joined[above]) and _host(joined[index + 1])):
            joined[above] = joined[above] + joined.pop(index + 1)
    return list(joined.values())
