"""The rider of service charges, where each name is followed by a description and a price."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

from oeb_tariffs.parsing.amounts import Amount, blanked
from oeb_tariffs.parsing.passage import Passage
from oeb_tariffs.parsing.patterns import wording
from oeb_tariffs.parsing.tables.meaning import Meaning
from oeb_tariffs.parsing.tables.placed import Placed

_NO_FIXED_PRICE = wording(r"Time (?:&|and) Material|custom quoted(?!\.)")
_BY_ORDER = "its name, by order: the words that name it come after the price"
_AMONG_SEVERAL = "its name, by order: its row has more prices than known names"


class _Name(NamedTuple):
    name: str
    printed: str
    line: int


class _Row(NamedTuple):
    text: str
    names: list[_Name]
    prices: list[Amount | str]


# With what is inferred in pairing them.
_Pair = tuple[_Name, Amount | str | None, str | None]


def read_service_charges(passage: Passage, names: Mapping[str, str]) -> Iterator[Placed]:
    """Prices pair with names in order, as a price may stand by a name's first line, its last, or above it.

    A price whose name is unknown stays unclaimed.
    """
    rows = _rows(passage, names)
    sure = [index for index, row in enumerate(rows) if _is_sure(row)]
    for start, end in pairwise([0, *sure, len(rows)]):
        for name, price, inferred in _one_for_one(rows[start:end]) or _by_nearness(rows[start:end]):
            yield replace(_placed(passage, name, price), inferred=inferred)


def _rows(passage: Passage, names: Mapping[str, str]) -> list[_Row]:
    rows = [
        _Row(line.text, [], [amount for amount in passage.amounts(index) if not amount.is_dash])
        for index, line in enumerate(passage.lines)
    ]
    unpriced = list(_NO_FIXED_PRICE.finditer(passage.text))
    for index, match in {passage.index_at(match.start()): match for match in unpriced}.items():
        prices = rows[index].prices
        before = sum(isinstance(each, Amount) and passage.offset_of(each) < match.start() for each in prices)
        prices.insert(before, match[0])
    labels = blanked(passage.labels, [match.span() for match in unpriced])
    found = [
        (match, name)
        for name, printed in names.items()
        for match in wording(printed, re.NOFLAG).finditer(labels)
    ]
    for match, name in sorted(found, key=lambda pair: pair[0].start()):
        index = passage.index_at(match.start())
        rows[index].names.append(_Name(name, " ".join(match[0].split()), index))
    return rows


def _is_sure(row: _Row) -> bool:
    """A label that begins with its name, beside one price, owes nothing to the rows above it."""
    if not len(row.names) == len(row.prices) == 1:
        return False
    first_word = row.names[0].printed.split()[0]
    return first_word[0].isupper() and row.text.split()[0] == first_word


def _one_for_one(rows: Sequence[_Row]) -> list[_Pair]:
    names = [(index, name) for index, row in enumerate(rows) for name in row.names]
    prices = [(index, price) for index, row in enumerate(rows) for price in row.prices]
    if len(names) != len(prices):
        return []
    return [
        (name, price, _BY_ORDER if priced < named and not _has_no_label(rows[priced].text, price) else None)
        for (named, name), (priced, price) in zip(names, prices, strict=True)
    ]


def _by_nearness(rows: Sequence[_Row]) -> Iterator[_Pair]:
    waiting: list[_Name] = []
    early: list[Amount | str] = []
    for text, names, prices in rows:
        waiting += names
        if prices and not waiting:
            early = prices if _has_no_label(text, prices[0]) else []
            continue
        prices, early = prices or (early if waiting else []), []
        if prices:
            paired = waiting[-len(prices) :]
            yield from ((name, None, None) for name in waiting[: -len(prices)])
            inferred = _AMONG_SEVERAL if len(prices) > len(paired) else None
            yield from ((name, price, inferred) for name, price in zip(paired, prices, strict=False))
            waiting = []
    yield from ((name, None, None) for name in waiting)


def _has_no_label(text: str, price: Amount | str) -> bool:
    return not text[: price.start if isinstance(price, Amount) else text.find(price[:4])].strip()


def _placed(passage: Passage, name: _Name, price: Amount | str | None) -> Placed:
    meaning, line = Meaning("service_charge", name.name), passage.lines[name.line]
    if not isinstance(price, Amount):
        note = price and f"no fixed price: {' '.join(price.lower().split())}"
        return Placed(meaning, name.printed, line, None, note=note)
    passage.claim_amount(price)
    return Placed(meaning, name.printed, line, price, price.unit)
