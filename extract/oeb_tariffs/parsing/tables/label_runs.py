"""Which entries, running on from one line to the next, make up one known label."""

from collections.abc import Mapping, Sequence
from itertools import pairwise

from oeb_tariffs.parsing.patterns import is_capitals
from oeb_tariffs.parsing.tables.entries import Entry
from oeb_tariffs.parsing.tables.labels import Match, Vocabulary, squeezed
from oeb_tariffs.parsing.tables.meaning import Meaning

MAX_LABEL_LINES = 7


class LabelRuns:
    def __init__(
        self, entries: Sequence[Entry], vocabulary: Vocabulary, parts: Mapping[str, Meaning]
    ) -> None:
        self._entries, self._vocabulary, self._parts = entries, vocabulary, parts

    def is_heading(self, entry: Entry) -> bool:
        """A heading in lower case may be a word of a table, unless it says nothing of the rows."""
        is_plain = self._parts.get(squeezed(entry.label)) == Meaning()
        return not entry.amounts and (is_plain or is_capitals(entry.label))

    def label_from(self, start: int, *, wraps: bool = True) -> tuple[int, tuple[Match, ...] | None]:
        """The run of entries that reads as a label: up to its amounts, or past them if the label wraps on."""
        best: tuple[int, tuple[Match, ...] | None] = (start + 1, None)
        text, first_cells, has_amounts = "", "", False
        priced: tuple[Match, ...] | None = None
        for end, entry in enumerate(self._entries[start : start + MAX_LABEL_LINES], start + 1):
            if (
                entry.heading
                or entry.period
                or (text and entry.is_dated_row)
                or (has_amounts and entry.amounts)
                or (text and self.is_heading(entry))
            ):
                break
            text, has_amounts = f"{text}\n{entry.label}", has_amounts or bool(entry.amounts)
            # A line with no figure may have litter in the figure's cell.
            first_cells += "\n" + (entry.label if entry.amounts else entry.label.partition("\t")[0])
            matches = self._vocabulary.read(text)
            if matches is None and first_cells != text:
                matches = self._vocabulary.read(first_cells) or None
            ends_a_sentence = end == start + 1 and not has_amounts and entry.label.endswith(".")
            if matches is None or ends_a_sentence:
                continue
            if priced is None or self._wraps_on(priced, matches, end):
                best = (end, matches)
            if has_amounts and priced is None:
                priced = matches
                if not wraps:
                    break
        return best

    def _wraps_on(self, priced: Sequence[Match], longer: Sequence[Match], end: int) -> bool:
        """Whether lines under a label's figures are the rest of that label, and no part of the next row's."""
        levels = [match.phrase.level for match in longer[len(priced) - 1 :]]
        if not priced or len(longer) < len(priced) or any(a >= b for a, b in pairwise(levels)):
            return False
        if end == len(self._entries):
            return True
        after, following = self.label_from(end, wraps=False)
        if following:
            return following[0].phrase.level <= levels[-1]
        return not any(entry.amounts for entry in self._entries[end:after])
