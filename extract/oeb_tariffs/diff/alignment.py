"""Pairing the figures of two sheets by what they apply to.

Figures that apply to the same thing pair first. Those left over pair wherever they overlap, so that a
season, service, zone or block that was cut in two is compared with both of its halves.
"""

from collections.abc import Hashable
from decimal import Decimal
from typing import Any, NamedTuple

from oeb_tariffs.model import Band, Block, Edge, Figure, zones_overlap
from oeb_tariffs.model.identity import slug

# Before T-service was told apart by where the gas is delivered, riders had one column for all of it.
SERVICE_PARTS = {"transportation": ("western_t", "ontario_t", "dawn_t")}


class FigurePair(NamedTuple):
    scope: Figure
    old: Figure | None
    new: Figure | None


class _ApartError(Exception):
    """Two figures have nothing in common."""


def align(old: list[Figure], new: list[Figure]) -> list[FigurePair]:
    """In the order of the new sheet, with what only the old one has beside its nearest kin."""
    before, after = _by_charge(old), _by_charge(new)
    pairs = [pair for key, held in after.items() for pair in _align_charge(before.get(key, []), held)]
    position = {id(figure): index for index, figure in enumerate(new)}
    ordered = sorted((pair for pair in pairs if pair.new), key=lambda pair: position[id(pair.new)])
    paired = {id(pair.old) for pair in ordered}
    for figure in old:
        if id(figure) not in paired:
            kin = [index for index, pair in enumerate(ordered) if _akin(pair.scope, figure)]
            ordered.insert(kin[-1] + 1 if kin else len(ordered), FigurePair(figure, figure, None))
    return ordered


def _akin(one: Figure, other: Figure) -> bool:
    return one.rate_class == other.rate_class if other.rate_class else one.component == other.component


def _by_charge(figures: list[Figure]) -> dict[Hashable, list[Figure]]:
    charges: dict[Hashable, list[Figure]] = {}
    for f in figures:
        key = (f.rate_class, f.component, slug(f.name or ""), f.elevation_zone, f.basis, bool(f.credit))
        charges.setdefault(key, []).append(f)
    return charges


def _align_charge(old: list[Figure], new: list[Figure]) -> list[FigurePair]:
    by_number = _block_numbers(old) == _block_numbers(new) or not all(map(_has_fixed_block, [*old, *new]))
    waiting, unpaired, pairs = list(old), [], []
    for figure in new:
        twin = next(
            (i for i, f in enumerate(waiting) if _terms(f, by_number) == _terms(figure, by_number)), None
        )
        if twin is None:
            unpaired.append(figure)
        else:
            pairs.append(FigurePair(figure, waiting.pop(twin), figure))
    for figure in unpaired:
        shared = [(earlier, _overlap(earlier, figure, by_number)) for earlier in waiting]
        found = [FigurePair(scope, earlier, figure) for earlier, scope in shared if scope]
        pairs += found or [FigurePair(figure, None, figure)]
    return pairs


def _block_numbers(figures: list[Figure]) -> set[int]:
    return {f.block.number if f.block else 0 for f in figures}


def _has_fixed_block(figure: Figure) -> bool:
    block = figure.block
    return block is None or (block.start.is_fixed and (block.end is None or block.end.is_fixed))


def _terms(figure: Figure, by_number: bool) -> tuple[object, ...]:
    block = figure.block and (figure.block.number if by_number else (figure.block.start, figure.block.end))
    months = frozenset(figure.months or ())
    return figure.rate_zone, figure.service, months, figure.option, figure.bound, figure.band, block


def _overlap(old: Figure, new: Figure, by_number: bool) -> Figure | None:
    """The new figure narrowed to where the old one applied too."""
    try:
        shared = {
            "rate_zone": _shared_zone(old.rate_zone, new.rate_zone),
            "service": _shared_service(old.service, new.service),
            "months": _shared_months(old.months, new.months),
            "option": _narrower(old.option, new.option),
            "bound": _narrower(old.bound, new.bound),
            "band": _shared_band(old.band, new.band),
            "block": _shared_block(old.block, new.block, by_number),
        }
    except _ApartError:
        return None
    return new.model_copy(update=shared)


def _narrower(old: Any, new: Any) -> Any:
    if old is not None and new is not None and old != new:
        raise _ApartError
    return old if new is None else new


def _shared_zone(old: str | None, new: str | None) -> str | None:
    if not zones_overlap(old, new):
        raise _ApartError
    return max(old or "", new or "", key=len) or None


def _shared_service(old: str | None, new: str | None) -> Any:
    if new in SERVICE_PARTS.get(old or "", ()):
        return new
    return old if old in SERVICE_PARTS.get(new or "", ()) else _narrower(old, new)


def _shared_months(old: tuple[int, ...] | None, new: tuple[int, ...] | None) -> tuple[int, ...] | None:
    if not (old and new):
        return new or old
    if shared := tuple(month for month in new if month in old):
        return shared
    raise _ApartError


def _shared_band(old: Band | None, new: Band | None) -> Band | None:
    if old is None or new is None:
        return new or old
    start, end = _shared_range((old.start, old.end), (new.start, new.end))
    return Band(start=start, end=end)


def _shared_block(old: Block | None, new: Block | None, by_number: bool) -> Block | None:
    if old is None or new is None:
        return new or old
    if by_number:
        _narrower(old.number, new.number)
        return new
    start, end = _shared_range(*((b.start.m3, b.end.m3 if b.end else None) for b in (old, new)))
    return Block(number=new.number, start=Edge(m3=start), end=None if end is None else Edge(m3=end))


def _shared_range(*ranges: tuple[Decimal, Decimal | None]) -> tuple[Decimal, Decimal | None]:
    start = max(start for start, _ in ranges)
    end = min((end for _, end in ranges if end is not None), default=None)
    if end is not None and end <= start:
        raise _ApartError
    return start, end
