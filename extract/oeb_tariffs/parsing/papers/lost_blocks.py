"""Blocks are known by their order, so those of a charge that lost a row cannot be told apart."""

from collections import defaultdict
from itertools import pairwise
from typing import TypeVar

from oeb_tariffs.model import Block, Note
from oeb_tariffs.model.papers import PaperCharge

Charge = TypeVar("Charge", bound=PaperCharge)


def without_broken_ladders(rows: list[Charge], table: str, unread: list[Note]) -> list[Charge]:
    ladders: defaultdict[tuple[object, ...], list[tuple[Charge, Block]]] = defaultdict(list)
    for row in rows:
        if row.block:
            ladders[row.rate, row.component, row.heading, row.months].append((row, row.block))
    broken: set[int] = set()
    for ladder in ladders.values():
        if not _is_whole([block for _, block in ladder]):
            first, _ = ladder[0]
            message = f"The blocks of Rate {first.rate} in the {table} do not meet, so they confirm nothing."
            unread.append(Note(message=message, sheet=f"Rate {first.rate}", source=first.source))
            broken.update(id(row) for row, _ in ladder)
    return [row for row in rows if id(row) not in broken]


def _is_whole(blocks: list[Block]) -> bool:
    meet = all(block.end == following.start for block, following in pairwise(blocks))
    return meet and blocks[0].start.m3 == 0 and blocks[-1].end is None
