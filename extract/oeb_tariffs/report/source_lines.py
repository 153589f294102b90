"""The lines of a text filing around a figure, with the figure marked."""

import re
from bisect import bisect_left, bisect_right
from decimal import Decimal
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple

from oeb_tariffs.reading import read_document
from oeb_tariffs.reading.document import Line

LINES_BEFORE, LINES_AFTER = 3, 2
LONGEST_LINE, LONGEST_NEIGHBOUR = 300, 100
_NUMBER = re.compile(r"\d(?:[\d,]*\d)?(?:\.\d+)?|\.\d+")


class ShownLine(NamedTuple):
    """`pieces` are plain and marked by turns, the first being plain."""

    number: int
    pieces: list[str]
    is_source: bool


Passage = list[ShownLine]


class Passages:
    def __init__(self, filing: Path, password: str | None = None) -> None:
        document = read_document(filing, password=password)
        # The lines of a PDF are numbered afresh on each page.
        self._pages: dict[int | None, list[Line]] = {}
        for line in document.lines:
            self._pages.setdefault(line.page if document.format == "pdf" else None, []).append(line)

    def around(self, number: int, value: Decimal | None, page: int | None = None) -> Passage:
        lines = self._pages.get(None) or self._pages.get(page, [])
        first, last = (
            edge(lines, number, key=lambda line: line.number) for edge in (bisect_left, bisect_right)
        )
        if first == last:
            return []
        return [
            ShownLine(line.number, _pieces(line.text, value, LONGEST_LINE), True)
            if line.number == number
            else ShownLine(line.number, _pieces(line.text, None, LONGEST_NEIGHBOUR), False)
            for line in lines[max(first - LINES_BEFORE, 0) : last + LINES_AFTER]
        ]


def _pieces(text: str, value: Decimal | None, longest: int) -> list[str]:
    """Text has no positions, so a value that a line prints twice is marked twice."""
    text = "   ".join(cell for cell in text.split("\t") if cell)
    found = [m.span() for m in _NUMBER.finditer(text) if value is not None and _reads(m[0]) == abs(value)]
    start = max(0, min(found[0][0] - longest // 2, len(text) - longest)) if found else 0
    end = min(len(text), start + longest)
    cuts = [start, *(edge for span in found if span[1] <= end for edge in span), end]
    pieces = [text[left:right] for left, right in pairwise(cuts)]
    pieces[0] = "…" * (start > 0) + pieces[0]
    pieces[-1] += "…" * (end < len(text))
    return pieces


def _reads(printed: str) -> Decimal:
    return Decimal(printed.replace(",", ""))
