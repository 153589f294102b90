"""The lines of one sheet, before any of them is read."""

from dataclasses import dataclass, field
from typing import Literal

from oeb_tariffs.model import RiderKind
from oeb_tariffs.parsing.amounts import amounts_in
from oeb_tariffs.parsing.layouts.description import Layout
from oeb_tariffs.parsing.sections.footers import FooterBox
from oeb_tariffs.reading.document import Line

OPENING_LINES = 12


@dataclass
class Section:
    kind: Literal["rate", "rider", "supply"]
    first_line: Line
    layout: Layout
    identifier: str | None = None
    title: str | None = None
    lines: list[Line] = field(default_factory=list)
    boxes: list[FooterBox] = field(default_factory=list)
    # Where the document names its zone, and not each schedule.
    zone: str | None = None
    has_figures: bool = False
    closed: bool = False

    @property
    def opening(self) -> str:
        return " ".join(line.text for line in self.lines[:OPENING_LINES])

    @property
    def rider_kind(self) -> RiderKind | None:
        """By the title, or else by the wording."""
        if self.title:
            return next(
                (cue.kind for cue in self.layout.riders.cues if cue.title.search(self.title)), "other"
            )
        opening = self.opening
        return next(
            (cue.kind for cue in self.layout.riders.cues if cue.wording and cue.wording.search(opening)), None
        )

    def add(self, line: Line) -> None:
        self.lines.append(line)
        self.has_figures = self.has_figures or any(not amount.is_dash for amount in amounts_in(line))
