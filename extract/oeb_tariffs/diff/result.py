"""What a comparison of two tariffs finds."""

from collections import Counter
from dataclasses import dataclass, field
from decimal import ROUND_HALF_UP, Decimal
from typing import Literal

from oeb_tariffs.arithmetic import exactly
from oeb_tariffs.model import Figure, Sheet, Tariff

Outcome = Literal["changed", "unchanged", "illegible", "added", "withdrawn", "not_in_old", "not_in_new"]
NOT_COMPARED: tuple[Outcome, ...] = ("not_in_old", "not_in_new")
_PERCENT_STEP = Decimal("0.1")


@dataclass(frozen=True)
class Movement:
    """An amount before and after, in one unit."""

    old: Decimal | None
    new: Decimal | None

    @property
    @exactly
    def change(self) -> Decimal | None:
        return None if self.old is None or self.new is None else self.new - self.old

    @property
    @exactly
    def percent(self) -> Decimal | None:
        """Of the old amount's size, so that its sign is that of the change."""
        if self.change is None or not self.old:
            return None
        return (self.change * 100 / abs(self.old)).quantize(_PERCENT_STEP, ROUND_HALF_UP) + 0


@dataclass
class FigureChange:
    """One figure against its counterpart. `scope` says what both apply to, and gives the unit."""

    outcome: Outcome
    scope: Figure
    values: Movement
    old: Figure | None
    new: Figure | None
    term: bool = False
    note: str | None = None
    like_for_like: Movement | None = None

    @property
    def compared(self) -> bool:
        return self.outcome not in NOT_COMPARED

    @property
    def differs(self) -> bool:
        if self.outcome == "illegible":
            return not all(figure and figure.is_illegible for figure in (self.old, self.new))
        return self.compared and (self.outcome != "unchanged" or self.like_for_like is not None)


@dataclass(frozen=True)
class StructureChange:
    kind: str
    message: str


@dataclass
class SheetChange:
    """A schedule or rider within one rate zone. `absence` is set where only one tariff has it."""

    rate_zone: str | None
    sheet: Sheet
    absence: Outcome | None = None
    structure: list[StructureChange] = field(default_factory=list)
    figures: list[FigureChange] = field(default_factory=list)
    split_out: str | None = None

    @property
    def differences(self) -> list[FigureChange]:
        return [figure for figure in self.figures if figure.differs]

    @property
    def is_unchanged(self) -> bool:
        return not (self.absence or self.structure or self.differences)


@dataclass
class BillEffect:
    """A year's bills before tax, by cause. `with_riders` is None if one side does not print its riders."""

    rate_zone: str
    rate: str
    service: str
    annual_volume: Decimal
    profile: str
    charges: dict[str, Movement]
    without_riders: Movement
    riders: dict[str, Movement]
    with_riders: Movement | None
    notes: list[str]


@dataclass
class Diff:
    """`old_is_quoted` means that the old side is the previous rates as the new filing prints them."""

    old: Tariff
    new: Tariff
    old_name: str
    new_name: str
    sheets: list[SheetChange]
    bills: list[BillEffect]
    structure: list[StructureChange]
    notes: list[str]
    old_is_quoted: bool = False

    @property
    def counts(self) -> Counter[Outcome]:
        return Counter(figure.outcome for sheet in self.sheets for figure in sheet.figures)

    @property
    def differs(self) -> bool:
        """False only if the structure is the same, and every figure is the same or illegible in both."""
        same_sheets = all(sheet.is_unchanged for sheet in self.sheets)
        return bool(self.structure) or not same_sheets or any(self.counts[each] for each in NOT_COMPARED)
