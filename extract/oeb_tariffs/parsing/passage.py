"""A run of lines read as one text, which remembers the figures already claimed."""

import re
from bisect import bisect_right
from collections.abc import Sequence
from functools import cached_property
from itertools import accumulate

from oeb_tariffs.model import Source
from oeb_tariffs.parsing.amounts import Amount, amounts_in, blanked
from oeb_tariffs.parsing.patterns import blank_matches
from oeb_tariffs.parsing.sources import source_of
from oeb_tariffs.reading.document import Line

_FIGURE_CELLS = re.compile(r"\t[($-]{0,2}\d.*|^\$\d[$\d., ]*$", re.MULTILINE)
_ENDS_IN_A_FIGURE = re.compile(r"\d[.,]\d\d[^\t.]{0,60}$")


class Passage:
    def __init__(self, lines: Sequence[Line]) -> None:
        self.lines = list(lines)
        self.text = "\n".join(line.text for line in lines)
        self.unclaimed = [line.text for line in lines]
        # The words of the periods that were read. They are no part of the wording.
        self.periods: list[tuple[int, int]] = []
        # The lines that hold only a period, which no row was found for.
        self.loose_periods: set[int] = set()
        self._amounts: dict[tuple[int, str], list[Amount]] = {}
        self._starts = [0, *accumulate(len(line.text) + 1 for line in lines)]
        self._indexes = {id(line): index for index, line in enumerate(lines)}

    @cached_property
    def labels(self) -> str:
        """`text` with each row's figures blanked, so that a label which wraps round them reads on."""
        return blank_matches(_FIGURE_CELLS, self.text)

    @cached_property
    def priced(self) -> set[int]:
        """The indexes of the lines that end in a figure, as rows do."""
        return {index for index, line in enumerate(self.lines) if _ENDS_IN_A_FIGURE.search(line.text)}

    def index_at(self, offset: int) -> int:
        """Which line holds an offset of `text`."""
        return bisect_right(self._starts, offset) - 1

    def offset_of(self, amount: Amount) -> int:
        return self._starts[self._indexes[id(amount.line)]] + amount.start

    def source(self, match: re.Match[str], group: str | int = 0, label: str = "") -> Source:
        index = self.index_at(match.start(group))
        start, end = (offset - self._starts[index] for offset in match.span(group))
        return source_of(self.lines[index], label or match[group], (start, end))

    def amounts(self, index: int) -> list[Amount]:
        """The unclaimed amounts of a line."""
        key = index, self.unclaimed[index]
        if key not in self._amounts:
            self._amounts[key] = amounts_in(self.lines[index], key[1])
        return list(self._amounts[key])

    def without_amounts(self) -> str:
        """What is unclaimed, as one text that reads on past its figures."""
        return "\n".join(
            blanked(text, [(each.start, each.end) for each in self.amounts(index) if not each.is_dash])
            for index, text in enumerate(self.unclaimed)
        )

    def claim_in(self, index: int, start: int, end: int) -> None:
        self.unclaimed[index] = blanked(self.unclaimed[index], [(start, end)])

    def claim_line(self, line: Line) -> None:
        self.claim_words(line, 0, len(line.text))

    def release(self, line: Line) -> None:
        self.unclaimed[self._indexes[id(line)]] = line.text

    def claim_words(self, line: Line, start: int, end: int) -> None:
        self.claim_in(self._indexes[id(line)], start, end)

    def claim_period(self, start: int, end: int, keeping: Sequence[Amount] = ()) -> None:
        """Words that wrap may have a row's figures among them."""
        for amount in keeping:
            offset = self.offset_of(amount)
            if start <= offset < end and not amount.is_dash:
                self.claim_period(start, offset)
                start = offset + amount.end - amount.start
        if start < end:
            self.periods.append((start, end))
            self.claim(start, end)

    def claim(self, start: int, end: int) -> None:
        for index in range(self.index_at(start), self.index_at(end - 1) + 1):
            first = self._starts[index]
            self.claim_in(index, max(start - first, 0), min(end - first, len(self.unclaimed[index])))

    def claim_amount(self, amount: Amount) -> None:
        start = self.offset_of(amount)
        self.claim(start, start + amount.end - amount.start)
