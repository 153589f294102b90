"""What a comparison of two tariffs finds."""

from collections import Counter
from dataclasses import dataclass, field
from decimal import ROUND_HALF_UP, Decimal
from typing import Literal, NamedTuple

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


class Piece(NamedTuple):
    outcome: Literal["same", "added", "removed"]
    words: str

    @property
    def marked(self) -> str:
        """As `git diff --word-diff` has it, for output with no colour."""
        return {"added": f"{{+{self.words}+}}", "removed": f"[-{self.words}-]"}.get(self.outcome, self.words)


@dataclass(frozen=True)
class SentenceChange:
    old: str | None
    new: str | None
    pieces: list[Piece]

    @property
    def outcome(self) -> Literal["added", "removed", "changed"]:
        return "added" if self.old is None else "removed" if self.new is None else "changed"


@dataclass(frozen=True)
class WordingChange:
    """`sentences` is None without the filings. A changed sentence then counts as removed and added."""

    sheet: Sheet
    added: int = 0
    removed: int = 0
    changed: int = 0
    sentences: list[SentenceChange] | None = None


@dataclass(frozen=True)
class SideDoubt:
    """An open doubt of the old or the new tariff. `amount` is dollars a year, where it can be told."""

    side: str
    tariff: str
    finding: str
    message: str
    amount: Decimal | None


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
    doubts: list[SideDoubt] = field(default_factory=list)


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
    wording: list[WordingChange] = field(default_factory=list)
    doubts: list[SideDoubt] = field(default_factory=list)

    @property
    def counts(self) -> Counter[Outcome]:
        return Counter(figure.outcome for sheet in self.sheets for figure in sheet.figures)

    @property
    def is_retypeset(self) -> bool:
        """Whether the two are one filing as text and as PDF, whose sentences seldom come out quite alike."""
        ours, theirs = (
            (side.filing.docket, side.filing.kind, side.filing.filed) for side in (self.old, self.new)
        )
        return ours == theirs and self.old.document.format != self.new.document.format

    @property
    def differs(self) -> bool:
        """False only with the same structure and wording, and every figure the same or illegible in both."""
        same_sheets = (self.is_retypeset or not self.wording) and all(
            sheet.is_unchanged for sheet in self.sheets
        )
        return bool(self.structure) or not same_sheets or any(self.counts[each] for each in NOT_COMPARED)
