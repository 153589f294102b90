"""Opening only some figures of a stored tariff, for the commands that look at every tariff.

Validating figures is most of the cost of opening one. A checksum that still holds vouches for the others.
"""

from decimal import Decimal
from pathlib import Path
from types import SimpleNamespace
from typing import Any

from pydantic_core import from_json

from oeb_tariffs.arithmetic import exactly
from oeb_tariffs.files import MEGABYTE
from oeb_tariffs.model import Figure, Schedule, Sheet, Tariff
from oeb_tariffs.model.checksum import checksum_of
from oeb_tariffs.model.storage import MAX_TARIFF_MB

Json = dict[str, Any]

_SHEET_LISTS = ("schedules", "riders", "one_time_adjustments")
_FIGURE_LISTS = ("charges", "terms")
_PASSED_OVER = ("papers", "checks", "reconciliation")


@exactly
def read_excerpt(path: Path, rate: str | None) -> Tariff | None:
    """Every sheet and finding, the corrected figures, and those that could be on a bill of `rate`.

    None for a file that is not just as it was checked: a whole reading then gives the tariff or the fault.
    """
    try:
        if path.stat().st_size > MAX_TARIFF_MB * MEGABYTE:
            return None
        return _excerpt(from_json(path.read_bytes()), rate)
    except (OSError, ValueError, ArithmeticError, LookupError, TypeError, AttributeError):
        return None


def _excerpt(data: Json, rate: str | None) -> Tariff | None:
    stored = [
        {name: sheet.pop(name, []) for name in _FIGURE_LISTS}
        for kind in _SHEET_LISTS
        for sheet in data.get(kind, ())
    ]
    tariff = Tariff.model_validate({name: part for name, part in data.items() if name not in _PASSED_OVER})
    sheets = list(zip(tariff.sheets, stored, strict=True))
    for sheet, lists in sheets:
        vars(sheet).update({name: list(map(_Unvalidated, figures)) for name, figures in lists.items()})
    if tariff.status == "failed" or tariff.checksum != checksum_of(tariff):
        return None
    for sheet, lists in sheets:
        for name, figures in lists.items():
            setattr(sheet, name, [Figure.model_validate(f) for f in figures if _is_wanted(sheet, f, rate)])
    return tariff


def _is_wanted(sheet: Sheet, figure: Json, rate: str | None) -> bool:
    if "correction" in figure:
        return True
    if rate is None:
        return False
    if isinstance(sheet, Schedule):
        return sheet.answers_to(rate)
    return bool((figure.get("rate_class") or rate).upper() == rate)


class _Unvalidated:
    """Enough of a figure for the checksum to be taken of it."""

    value: Decimal | None = None
    months: tuple[int, ...] | None = None
    block: SimpleNamespace | None = None

    def __init__(self, figure: Json) -> None:
        self.__dict__ = figure.copy()
        if self.value is not None:
            self.value = Decimal(self.value)
        if self.months is not None:
            self.months = tuple(self.months)
        if block := figure.get("block"):
            edges = {side: block.get(side) and SimpleNamespace(**block[side]) for side in ("start", "end")}
            self.block = SimpleNamespace(**edges)


for _name, _field in Figure.model_fields.items():
    setattr(_Unvalidated, _name, _field.default)
