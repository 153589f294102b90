"""Two figures' values in one unit."""

from decimal import Decimal

from oeb_tariffs.diff.alignment import FigurePair
from oeb_tariffs.diff.result import FigureChange, Movement, Outcome
from oeb_tariffs.model import Figure, units
from oeb_tariffs.presentation.names import number

_PER_VOLUME = (units.CENTS_PER_M3, units.DOLLARS_PER_M3, units.DOLLARS_PER_THOUSAND_M3)


def value_in(figure: Figure | None, unit: str) -> Decimal | None:
    """None if there is no value, or it measures something else. No printed digit is lost or added."""
    if figure is None or figure.value is None or figure.unit == unit:
        return figure.value if figure else None
    if figure.unit not in _PER_VOLUME or unit not in _PER_VOLUME:
        return None
    shift = units.DOLLARS_PER_UNIT[figure.unit].adjusted() - units.DOLLARS_PER_UNIT[unit].adjusted()
    return figure.value.scaleb(shift) + 0


def common_unit(figures: list[Figure]) -> str:
    """The last figure's unit, or cents where prices for a volume are printed in several."""
    found = {figure.unit for figure in figures}
    return units.CENTS_PER_M3 if len(found) > 1 and found <= set(_PER_VOLUME) else figures[-1].unit


def compare(pair: FigurePair, absence: Outcome, *, term: bool) -> FigureChange:
    """`absence` is the outcome if the pair has only one figure."""
    scope, old, new = pair
    unit = common_unit([figure for figure in (old, new) if figure])
    values = Movement(value_in(old, unit), value_in(new, unit))
    scope = scope.model_copy(update={"unit": unit})
    if old is None or new is None:
        return FigureChange(
            absence, scope, values, old, new, term, scope.note if scope.value is None else None
        )
    if illegible := next((figure for figure in (new, old) if figure.is_illegible), None):
        return FigureChange("illegible", scope, values, old, new, term, illegible.note)
    if old.value is not None and values.old is None:
        note = f"was {number(old.value)} {units.unit_symbol(old.unit)}".strip()
        return FigureChange("changed", scope, values, old, new, term, note)
    outcome: Outcome = "unchanged" if values.old == values.new else "changed"
    blank = next((f.note for f in (new, old) if f.value is None), None)
    return FigureChange(outcome, scope, values, old, new, term, blank)
