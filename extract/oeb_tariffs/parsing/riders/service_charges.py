"""The rider of service charges, where each name is followed by a description and a price."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from oeb_tariffs.parsing.amounts import Amount
from oeb_tariffs.parsing.passage import Passage
from oeb_tariffs.parsing.patterns import wording
from oeb_tariffs.parsing.tables.meaning import Meaning
from oeb_tariffs.parsing.tables.rows import Placed
from oeb_tariffs.parsing.vocabulary.labels import SERVICE_CHARGES

_NAMES = {name: wording(printed, re.NOFLAG) for name, printed in SERVICE_CHARGES.items()}
_NO_FIXED_PRICE = wording(r"Time (?:&|and) Material|custom quoted(?!\.)")


class _Name(NamedTuple):
    name: str
    printed: str
    line: int


def read_service_charges(passage: Passage) -> Iterator[Placed]:
    """Prices pair with names in order, as a price may stand by a name's first line, its last, or above it.

    A price whose name is unknown stays unclaimed.
    """
    names = sorted(
        (match.start(), _Name(name, " ".join(match[0].split()), passage.index_at(match.start())))
        for name, pattern in _NAMES.items()
        for match in pattern.finditer(passage.text)
    )
    unpriced = {passage.index_at(match.start()): match[0] for match in _NO_FIXED_PRICE.finditer(passage.text)}
    waiting: list[_Name] = []
    early: list[Amount | str] = []
    for index, line in enumerate(passage.lines):
        waiting += [name for _, name in names if name.line == index]
        prices: list[Amount | str] = [amount for amount in passage.amounts(index) if not amount.is_dash]
        prices += [unpriced[index]] if index in unpriced else []
        if prices and not waiting:
            early = prices if _has_no_label(line.text, prices[0]) else []
            continue
        prices, early = prices or (early if waiting else []), []
        if prices:
            paired = waiting[-len(prices) :]
            yield from (_placed(passage, name, None) for name in waiting[: -len(prices)])
            yield from (_placed(passage, name, price) for name, price in zip(paired, prices, strict=False))
            waiting = []
    yield from (_placed(passage, name, None) for name in waiting)


def _has_no_label(text: str, price: Amount | str) -> bool:
    return not text[: price.start if isinstance(price, Amount) else text.find(price[:4])].strip()


def _placed(passage: Passage, name: _Name, price: Amount | str | None) -> Placed:
    meaning, line = Meaning("service_charge", name.name), passage.lines[name.line]
    if not isinstance(price, Amount):
        note = price and f"no fixed price: {' '.join(price.lower().split())}"
        return Placed(meaning, name.printed, line, None, note=note)
    passage.claim_amount(price)
    return Placed(meaning, name.printed, line, price, price.unit)
