"""Follow a table of charges down the page: under which rate, season, service and block each row stands."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from itertools import takewhile
from typing import Literal

from oeb_tariffs.model import Block, Edge
from oeb_tariffs.model.papers import PaperCharge
from oeb_tariffs.parsing.papers.rows import BLOCK_STEP, Amount, Row, rate_heading, season_in
from oeb_tariffs.parsing.papers.vocabulary import CHARGES, HEADINGS, TOTALS, meaning

MAX_LABEL_LINES = 3
MAX_LINES_BELOW = 5
GARBLED = "garbled"

_LABELS = (*TOTALS, *CHARGES)
# These labels go on with the charge of the row above.
_SAME_CHARGE = re.compile(r"first|next|over|minimum|maximum", re.IGNORECASE)
_REST_OF_A_LABEL = re.compile(r"^- |\((?:[$¢]|cents)", re.IGNORECASE)


@dataclass(frozen=True, slots=True)
class Entry:
    """A row with its whole label. `kind` is a component, a kind of total, or None if the label is unknown."""

    row: Row
    kind: str | None
    amounts: tuple[Amount, ...]
    rate: str
    heading: str | None
    months: tuple[int, ...] | None
    block: Block | None

    @property
    def is_total(self) -> bool:
        return self.kind != GARBLED and meaning(self.row.label, TOTALS) is not None

    @property
    def shapes(self) -> str:
        return "".join(amount.shape for amount in self.amounts)

    def charge(self, cited: Amount) -> PaperCharge:
        return PaperCharge(
            rate=self.rate,
            component=self.kind or "",
            heading=self.heading,
            months=self.months,
            block=self.block,
            bound=_bound(self.row.label),
            source=self.row.source(cited),
        )


def _bound(label: str) -> Literal["minimum", "maximum"] | None:
    if re.search(r"^minimum|minimum$", label, re.IGNORECASE):
        return "minimum"
    return "maximum" if re.search(r"^maximum|maximum$", label, re.IGNORECASE) else None


@dataclass
class ChargeReader:
    """One reader takes every page of a kind of table, as a rate may run over a page."""

    rate: str | None = None
    heading: str | None = None
    months: tuple[int, ...] | None = None
    last: Entry | None = None

    def entries(self, rows: Sequence[Row]) -> Iterator[Entry]:
        above: list[str] = []
        joined = -1
        for index, printed in enumerate(rows):
            row = self._without_headings(printed, above)
            if row.label != printed.label:
                above = []
            if index <= joined:
                continue
            if row.is_garbled and self.rate:
                above = []
                yield replace(self._entry(replace(row, amounts=()), self.rate), kind=GARBLED)
                continue
            if not row.amounts:
                above = [*above, row.label][-MAX_LABEL_LINES:] if row.label else above
                continue
            following = rows[index + 1 : index + 1 + MAX_LINES_BELOW]
            below = [r.label for r in takewhile(_is_only_words, following)]
            label, taken = _whole_label(above, row.label, below)
            above, joined = [], index + taken
            if self.rate:
                yield self._entry(replace(row, label=label), self.rate)

    def _without_headings(self, row: Row, above: list[str]) -> Row:
        label = row.label
        if opening := rate_heading(label):
            self.rate, label = opening
            self.heading = self.months = self.last = None
        if not row.amounts:
            if months := season_in(label) or _wrapped_season(above, label):
                self.months, label = months, ""
            if heading := meaning(label, HEADINGS) or meaning(" ".join([*above[-1:], label]), HEADINGS):
                self.heading, label = heading, ""
        return replace(row, label=label)

    def _entry(self, row: Row, rate: str) -> Entry:
        kind = meaning(row.label, _LABELS)
        if kind is None and self.last and _SAME_CHARGE.match(row.label):
            kind = self.last.kind
        amounts, block = row.amounts, None
        if len(amounts) > 1 and (step := BLOCK_STEP.search(row.label)):
            above = self.last.block if self.last and self.last.kind == kind else None
            block = _block(step[1].lower(), amounts[0].value, above)
            row, amounts = replace(row, label=f"{row.label} {amounts[0].text}"), amounts[1:]
        self.last = Entry(row, kind, amounts, rate, self.heading, self.months, block)
        if kind == "season":
            self.months = None
        return self.last


def _wrapped_season(above: list[str], label: str) -> tuple[int, ...] | None:
    return season_in(" ".join([*above, label])) if label else None


def _is_only_words(row: Row) -> bool:
    return not (row.amounts or row.is_garbled or rate_heading(row.label))


def _whole_label(above: list[str], own: str, below: list[str]) -> tuple[str, int]:
    """A wrapped label may begin above its amounts or end below them. Also how many lines below are in it."""
    starts = [" ".join([*above[skip:], own]).strip() for skip in range(len(above) + 1)]
    most = 0 if _SAME_CHARGE.match(own) and not _bound(own) else len(below)
    for taken in range(most + 1):
        for start in filter(None, starts):
            if meaning(" ".join([start, *below[:taken]]), _LABELS):
                return _finished(start, below, taken)
    return own or " ".join(above[-1:]), 0


def _finished(start: str, below: list[str], taken: int) -> tuple[str, int]:
    """A label goes on over a dash, and to the end of a unit in parentheses."""
    label = " ".join([start, *below[:taken]])
    for line in below[taken:]:
        is_open = label.endswith("-") or label.count("(") > label.count(")")
        if not is_open and (meaning(line, _LABELS) or not _REST_OF_A_LABEL.search(line)):
            break
        label, taken = f"{label} {line}", taken + 1
    return label, taken


def _block(step: str, size: Decimal, above: Block | None) -> Block:
    if step == "first" or above is None:
        number, start = 1, Decimal(0)
    else:
        number, start = above.number + 1, (above.end or above.start).m3
    if step == "over":
        return Block(number=number, start=Edge(m3=size))
    return Block(number=number, start=Edge(m3=start), end=Edge(m3=start + size))
