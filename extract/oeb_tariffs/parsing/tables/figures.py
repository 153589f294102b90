"""Placed amounts into the figures of a sheet."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from decimal import ROUND_HALF_UP, Decimal

from oeb_tariffs.model import Basis, Block, Edge, Figure, Reading, Sheet, units
from oeb_tariffs.model.components import COMPONENTS, OTHER
from oeb_tariffs.model.figure import month_span
from oeb_tariffs.model.identity import figure_id
from oeb_tariffs.parsing.sources import source_of
from oeb_tariffs.parsing.tables.meaning import Meaning
from oeb_tariffs.parsing.tables.placed import Placed, also
from oeb_tariffs.parsing.tables.unfamiliar import guess_at, with_yearly_unit

CENT = Decimal("0.01")
DASH_NOTE = "printed as a dash"

_PER_DAILY_M3 = (*units.PER_VOLUME, units.CENTS_PER_M3_DAY, units.DOLLARS_PER_GJ)
# The units that a basis can have. A bare '$', or a figure with no unit, takes the first.
_UNITS: dict[Basis, tuple[str, ...]] = {
    "month": (units.PER_MONTH,),
    "account": (units.PER_ACCOUNT,),
    "occurrence": (units.DOLLARS, units.PER_TRANSACTION, units.PER_HOUR, *units.PER_VOLUME),
    "contract_demand": _PER_DAILY_M3,
    "volume": _PER_DAILY_M3,
}
_WHO_AND_WHEN = ("option", "bound", "months", "start", "end", "rate_zone", "rate_class", "service", "band")
_BASIS_BY_UNIT: dict[tuple[Basis, str], Basis] = {
    ("volume", units.CENTS_PER_M3_DAY): "contract_demand",
    ("volume", units.DOLLARS_PER_GJ): "energy",
    **{("occurrence", unit): "volume" for unit in units.PER_VOLUME},
}


def make_figures(placed: Iterable[Placed], load_factor: Decimal | None = None) -> list[Figure]:
    """A figure for each amount, but for dashes. `load_factor` sizes a block that the table only numbers."""
    figures = []
    blocks: dict[Meaning, Block] = {}
    for each in map(_in_a_billed_unit, _with_other_months(list(placed))):
        is_sized = each.meaning.block != "load_factor" or load_factor
        figure = _typed(each) if is_sized else None
        if figure is None and each.amount and not each.amount.refers_to:
            figure = other_figure(each if is_sized else replace(each, astray=True))
        if figure is None:
            continue
        if each.meaning.block and is_sized:
            series = replace(each.meaning, block=None, size=None, low=None, credit=None)
            figure.block = blocks[series] = _block_after(blocks.get(series), each.meaning, load_factor)
        if each.amount and each.amount.is_dash:
            # A free block is still a block: without it the one before would have nothing to meet.
            if not figure.block:
                continue
            figure.value, figure.note = Decimal(0), DASH_NOTE
        figures.append(figure)
    return figures


def _with_other_months(rows: list[Placed]) -> Iterator[Placed]:
    """'All other months' are those for which the charge has no row."""
    for row in rows:
        if row.meaning.months == ():
            same = (each.meaning for each in rows if each.meaning.component == row.meaning.component)
            taken = {month for meaning in same for month in meaning.months or ()}
            first = next(
                (month for month in range(1, 13) if month not in taken and (month - 2) % 12 + 1 in taken), 1
            )
            months = tuple(month for month in month_span(first, (first - 2) % 12 + 1) if month not in taken)
            row = replace(row, meaning=replace(row.meaning, months=months if taken else None))
        yield row


def _in_a_billed_unit(placed: Placed) -> Placed:
    placed, amount = with_yearly_unit(placed), placed.amount
    if placed.unit == "cents" and placed.meaning.on_demand:
        return replace(placed, unit=units.CENTS_PER_M3)
    if placed.unit == units.CENTS_PER_MONTH and amount and amount.value is not None:
        return replace(placed, amount=replace(amount, value=amount.value.scaleb(-2)), unit=units.PER_MONTH)
    if placed.unit != units.PER_YEAR or amount is None or amount.value is None:
        return placed
    guessed = also(amount.guessed, f"a twelfth of the {amount.value} a year that is printed")
    monthly = replace(amount, value=(amount.value / 12).quantize(CENT, ROUND_HALF_UP), guessed=guessed)
    return replace(placed, amount=monthly, unit=units.PER_MONTH)


def other_figure(placed: Placed) -> Figure:
    figure = _figure(placed, OTHER, placed.unit or units.UNKNOWN)
    for name in _WHO_AND_WHEN:
        setattr(figure, name, getattr(placed.meaning, name))
    guess_at(figure, placed)
    return figure


def _typed(placed: Placed) -> Figure | None:
    meaning = placed.meaning
    component = COMPONENTS.get(meaning.component or "")
    if not meaning.component or not component:
        return None
    allowed = _UNITS.get(component.basis, (*units.PER_VOLUME, units.DOLLARS_PER_GJ))
    unit = placed.unit or allowed[0]
    if unit == units.DOLLARS and allowed[0].startswith("$"):
        unit = allowed[0]
    if unit not in allowed:
        return None
    figure = _figure(placed, meaning.component, unit)
    if placed.unit is None and figure.value is not None:
        figure.inferred = also(figure.inferred, units.NOT_PRINTED)
    figure.basis = _BASIS_BY_UNIT.get((component.basis, unit), component.basis)
    is_credit = component.credit or (meaning.credit and (figure.value or 0) > 0)
    figure.conditional, figure.credit = component.conditional or None, is_credit or None
    for name in ("name", *_WHO_AND_WHEN):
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
        note=f"illegible: printed as {amount.printed}"
        if unsure
        else amount.refers_to and missing_sheet(amount.refers_to),
        inferred=amount.guessed or placed.inferred,
        source=amount.source(placed.label),
    )


def missing_sheet(name: str) -> str:
    """The note on a charge whose price is on another sheet, until that sheet is found."""
    return f"its price is in {name}, which is missing"


def awaits_its_price(figure: Figure) -> bool:
    return (figure.note or "").startswith("its price is in")


def _block_after(previous: Block | None, meaning: Meaning, load_factor: Decimal | None) -> Block:
    number = previous.number + 1 if previous else 1
    start = (previous.end or previous.start) if previous else Edge(m3=Decimal(0))
    size = meaning.size or Decimal(0)
    if meaning.block == "range":
        # '31 to 85' follows '0 to 30'.
        low = meaning.low if meaning.low is not None and meaning.low != start.m3 + 1 else start.m3
        return Block(number=number, start=Edge(m3=low), end=Edge(m3=size))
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
    merged: dict[object, Figure] = {}
    for figure in figures:
        key = (
            id(figure) if figure.component == OTHER else (figure_id(sheet, figure), figure.start, figure.end)
        )
        first = merged.setdefault(key, figure)
        if first.value is None:
            merged[key] = figure
        elif first is not figure and figure.value is not None:
            first.readings += [
                Reading(
                    kind="repeat",
                    value=units.converted(figure.value, figure.unit, first.unit),
                    source=figure.source,
                ),
                *figure.readings,
            ]
    return list(merged.values())
