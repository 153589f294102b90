"""Placed amounts into the figures of a sheet."""

from collections.abc import Iterable
from dataclasses import replace
from decimal import Decimal

from oeb_tariffs.model import Basis, Block, Edge, Figure, Reading, Sheet, units
from oeb_tariffs.model.components import COMPONENTS, OTHER
from oeb_tariffs.model.identity import figure_id
from oeb_tariffs.parsing.sources import source_of
from oeb_tariffs.parsing.tables.meaning import Meaning
from oeb_tariffs.parsing.tables.rows import Placed

MAX_NAME_WORDS = 10
DASH_NOTE = "printed as a dash"

_PER_M3 = (units.CENTS_PER_M3, units.DOLLARS_PER_M3, units.DOLLARS_PER_THOUSAND_M3)
_PER_DAILY_M3 = (*_PER_M3, units.CENTS_PER_M3_DAY, units.DOLLARS_PER_GJ)
# The units that a basis can have. A bare '$', or a figure with no unit, takes the first.
_UNITS: dict[Basis, tuple[str, ...]] = {
    "month": (units.PER_MONTH,),
    "account": (units.PER_ACCOUNT,),
    "occurrence": (units.DOLLARS, units.PER_TRANSACTION, units.PER_HOUR, *_PER_M3),
    "contract_demand": _PER_DAILY_M3,
    "volume": _PER_DAILY_M3,
}
_BASIS_BY_UNIT: dict[tuple[Basis, str], Basis] = {
    ("volume", units.CENTS_PER_M3_DAY): "contract_demand",
    ("volume", units.DOLLARS_PER_GJ): "energy",
    **{("occurrence", unit): "volume" for unit in _PER_M3},
}


def make_figures(placed: Iterable[Placed], load_factor: Decimal | None = None) -> list[Figure]:
    """A figure for each amount, but for dashes. `load_factor` sizes a block that the table only numbers."""
    figures = []
    blocks: dict[Meaning, Block] = {}
    for each in placed:
        figure = _typed(each) if each.meaning.block != "load_factor" or load_factor else None
        if figure and each.meaning.block:
            series = replace(each.meaning, block=None, size=None)
            figure.block = blocks[series] = _block_after(blocks.get(series), each.meaning, load_factor)
        if each.amount and each.amount.is_dash:
            # A free block is still a block: without it the one before would have nothing to meet.
            if figure and figure.block:
                figure.value, figure.note = Decimal(0), DASH_NOTE
                figures.append(figure)
        elif figure or each.amount:
            figures.append(figure or other_figure(each))
    return figures


def other_figure(placed: Placed) -> Figure:
    figure = _figure(placed, OTHER, placed.unit or units.UNKNOWN)
    figure.rate_class, figure.rate_zone = placed.meaning.rate_class, placed.meaning.rate_zone
    figure.service, figure.months = placed.meaning.service, placed.meaning.months
    figure.name = short_name(placed.label)
    return figure


def short_name(label: str) -> str | None:
    return " ".join(label.split()[-MAX_NAME_WORDS:]).strip(" :") or None


def _typed(placed: Placed) -> Figure | None:
    meaning = placed.meaning
    component = COMPONENTS.get(meaning.component or "")
    if not meaning.component or not component:
        return None
    allowed = _UNITS.get(component.basis, (*_PER_M3, units.DOLLARS_PER_GJ))
    unit = placed.unit or allowed[0]
    if unit == units.DOLLARS and allowed[0].startswith("$"):
        unit = allowed[0]
    if unit not in allowed:
        return None
    figure = _figure(placed, meaning.component, unit)
    if placed.unit is None and figure.value is not None:
        figure.inferred = "; ".join(filter(None, [figure.inferred, units.NOT_PRINTED]))
    figure.basis = _BASIS_BY_UNIT.get((component.basis, unit), component.basis)
    figure.conditional, figure.credit = component.conditional or None, component.credit or None
    for name in ("name", "option", "bound", "months", "rate_zone", "rate_class", "service", "band"):
        setattr(figure, name, getattr(meaning, name))
    return figure


def _figure(placed: Placed, component: str, unit: str) -> Figure:
    amount = placed.amount
    if amount is None:
        source = source_of(placed.line, placed.label)
        return Figure(
            component=component,
            unit=unit,
            source=source,
            note=placed.note or "no legible figure is printed beside its label",
        )
    unsure = amount.illegible or amount.unbalanced
    return Figure(
        component=component,
        value=None if unsure else amount.value,
        unit=unit,
        note=f"illegible: printed as {amount.printed}" if unsure else None,
        inferred="its sign: a dash stands apart from it" if amount.dash_apart else placed.inferred,
        source=amount.source(placed.label),
    )


def _block_after(previous: Block | None, meaning: Meaning, load_factor: Decimal | None) -> Block:
    number = previous.number + 1 if previous else 1
    start = (previous.end or previous.start) if previous else Edge(m3=Decimal(0))
    size = meaning.size or Decimal(0)
    if meaning.block == "over":
        return Block(number=number, start=Edge(m3=size))
    growth: dict[str | None, dict[str, Decimal | None]] = {
        "next": {"m3": start.m3 + size},
        "demand_days": {"demand_days": (start.demand_days or 0) + size},
        "load_factor": {"load_factor": load_factor},
    }
    end = start.model_copy(update=growth[meaning.block]) if meaning.block in growth else None
    return Block(number=number, start=start, end=end)


def merge_repeats(sheet: Sheet, figures: Iterable[Figure]) -> list[Figure]:
    """One figure for each meaning. A later printing becomes a reading of the first, to be checked."""
    merged: dict[str | int, Figure] = {}
    for figure in figures:
        key = id(figure) if figure.component == OTHER else figure_id(sheet, figure)
        first = merged.setdefault(key, figure)
        if first.value is None:
            merged[key] = figure
        elif first is not figure and figure.value is not None:
            first.readings += [
                Reading(kind="repeat", value=figure.value, source=figure.source),
                *figure.readings,
            ]
    return list(merged.values())
