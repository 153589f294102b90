"""Blocks, bands and negotiable ranges are whole and in order."""

from decimal import Decimal
from itertools import pairwise

from oeb_tariffs.checks.grouping import apart_from, grouped, with_values
from oeb_tariffs.checks.ledger import Ledger, Side
from oeb_tariffs.model import Block, Edge, Figure, Sheet, Tariff

Ladder = list[tuple[Figure, Block]]


def ladders(sheet: Sheet) -> list[Ladder]:
    """The blocks of each blocked charge, in order."""
    blocked = [(figure, figure.block) for figure in sheet.charges if figure.block and "~" not in figure.id]
    groups = grouped(blocked, lambda pair: apart_from(pair[0], "block"))
    return [sorted(group, key=lambda pair: pair[1].number) for group in groups.values()]


def check_blocks(tariff: Tariff, ledger: Ledger) -> None:
    for sheet in tariff.sheets:
        for ladder in ladders(sheet):
            _check_ladder(ladder, ledger)
        banded = (figure for figure in sheet.charges if figure.band)
        for bands in grouped(banded, lambda figure: apart_from(figure, "band")).values():
            _check_bands(bands, ledger)


def _check_ladder(ladder: Ladder, ledger: Ledger) -> None:
    edge: Edge | None = Edge(m3=Decimal(0))
    for index, (figure, block) in enumerate(ladder):
        if block.start != edge:
            before = [above for above, _ in ladder[:index]]
            ending = f"the blocks before it end at {edge}" if edge else "the block before it has no end"
            ending = ending if before else "it is the first block"
            ledger.fault(
                "error",
                figure.id,
                f"{ledger.name(figure)} starts at {block.start}, but {ending}. "
                "A block is missing, or a size is wrong.",
                [figure, *before],
                expected=Side(edge or "no further block", before[-1].source if before else None),
                found=Side(block.start, figure.source),
            )
        elif block.end and block.end.is_fixed and block.end.m3 <= block.start.m3:
            ledger.fault("error", figure.id, f"{ledger.name(figure)} is a block of no size.", [figure])
        else:
            ledger.agree()
        edge = block.end
    last, _ = ladder[-1]
    if edge is not None:
        message = f"{ledger.name(last)} is the last block, so nothing prices what lies over {edge}."
        ledger.fault("error", f"{last.id}/end", message, [last])


def _check_bands(figures: list[Figure], ledger: Ledger) -> None:
    bands = [(figure, figure.band) for figure in figures if figure.band]
    for (below, lower), (figure, band) in pairwise(bands):
        if band.start == lower.end:
            ledger.agree()
        else:
            ledger.fault(
                "error",
                figure.id,
                f"{ledger.name(figure)} does not start where the band before it ends.",
                [figure, below],
                expected=Side(lower.end or "no further band", below.source),
                found=Side(band.start, figure.source),
            )


def check_ranges(tariff: Tariff, ledger: Ledger) -> None:
    for sheet in tariff.schedules:
        bounded = with_values(figure for figure in sheet.charges if figure.bound)
        for pair in grouped(bounded, lambda pair: apart_from(pair[0], "bound")).values():
            limits = {figure.bound: (figure, value) for figure, value in pair}
            if "minimum" not in limits or "maximum" not in limits:
                continue
            (floor, low), (ceiling, high) = limits["minimum"], limits["maximum"]
            if low <= high:
                ledger.agree()
            else:
                ledger.fault(
                    "error",
                    floor.id,
                    f"{ledger.name(floor)} is {low}, which is above its maximum of {high}.",
                    [floor, ceiling],
                    expected=Side(f"at most {high}", ceiling.source),
                    found=Side(low, floor.source),
                )
