"""Runs of touching glyphs, and the frame in which their text reads upright."""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from operator import attrgetter
from typing import NamedTuple

from oeb_tariffs.reading.document import Box

# The ink of ordinary type above and below the baseline, in ems.
ASCENT = 0.8
DESCENT = 0.2
# The middle of a figure's height, and how much of its box at each end may have no ink.
CORE = (0.1, 0.6)
BEARING = 0.08
# Two runs lie on one another if they share this many ems of their length.
OVERLAP = 0.25
# Colours that differ by no more than this may be hard to tell apart.
LIKE_COLOUR = 40

Point = tuple[float, float]
Colour = tuple[int, int, int]

WHITE = (255, 255, 255)
AMOUNT = re.compile(r"\$?\d[\d,]{0,20}\.\d+|\$\d[\d,]*|\.\d\d+")
_DIGIT = re.compile("[0-9]")


class Frame(NamedTuple):
    """A page turned clockwise by `turn` quarters, measured from its top left. `crop` is in PDF space."""

    crop: Box
    turn: int

    @property
    def size(self) -> tuple[float, float]:
        left, bottom, right, top = self.crop
        return (top - bottom, right - left) if self.turn % 2 else (right - left, top - bottom)

    def point(self, x: float, y: float) -> tuple[float, float]:
        left, bottom, right, top = self.crop
        if self.turn == 0:
            return x - left, top - y
        if self.turn == 1:
            return y - bottom, x - left
        return (right - x, y - bottom) if self.turn == 2 else (top - y, right - x)

    def box(self, bounds: Box) -> Box:
        """A rectangle of PDF space in this frame."""
        (x0, y0), (x1, y1) = self.point(*bounds[:2]), self.point(*bounds[2:])
        return min(x0, x1), min(y0, y1), max(x0, x1), max(y0, y1)

    def box_in(self, other: "Frame", box: Box) -> Box:
        """A box of this frame in another."""
        width, height = self.size
        for _ in range((other.turn - self.turn) % 4):
            box = (height - box[3], box[0], height - box[1], box[2])
            width, height = height, width
        return box


class Paint(NamedTuple):
    """`colour` is that of the fill, as on white paper. Of `hollow` letters only the outline can show."""

    colour: Colour = (0, 0, 0)
    inked: bool = True
    hollow: bool = False


@dataclass(slots=True)
class Run:
    """Glyphs of one size that follow each other with no space, in the frame of their own direction.

    `starts` has the left edge of each character. `spaced` says that a space was drawn before the run.
    `objects` has the addresses of the text objects in pdfium that drew it, and `order` is the first one's
    place in the order of painting. `tracking` is its letter spacing. A `mended` run has a sign that its
    shape gave, and not the PDF's text. One that is `aside` is in a comment on the page.
    """

    text: str
    starts: list[float]
    right: float
    baseline: float
    size: float
    turn: int = 0
    spaced: bool = False
    paint: Paint = field(default_factory=Paint)
    objects: list[int] = field(default_factory=list)
    order: int = 0
    ocr: bool = False
    tracking: float = 0
    mended: bool = False
    aside: bool = False
    doubt: str | None = None

    @property
    def left(self) -> float:
        return self.starts[0]

    @property
    def box(self) -> Box:
        baseline, size = self.baseline, self.size
        return self.starts[0], baseline - ASCENT * size, self.right, baseline + DESCENT * size

    @property
    def core(self) -> Box:
        """The part of the box that a figure's ink is sure to fill."""
        baseline, size, bearing = self.baseline, self.size, BEARING * self.size
        return self.left + bearing, baseline - CORE[1] * size, self.right - bearing, baseline - CORE[0] * size

    @property
    def has_digit(self) -> bool:
        return _DIGIT.search(self.text) is not None

    def cut(self, start: int, stop: int) -> "Run":
        return replace(
            self,
            text=self.text[start:stop],
            starts=self.starts[start:stop],
            right=[*self.starts, self.right][stop],
            spaced=self.spaced and not start,
            objects=self.objects[start:stop],
        )

    def without(self, unwanted: Callable[[str, float, float], bool]) -> list["Run"]:
        """What is left when each glyph for which `unwanted(character, left, right)` holds is taken out."""
        parts: list[Run] = []
        broken = True
        for character, left, right in zip(
            self.text, self.starts, [*self.starts[1:], self.right], strict=True
        ):
            if unwanted(character, left, right):
                broken = True
                continue
            if broken:
                parts.append(replace(self, text="", starts=[], spaced=self.spaced and left == self.left))
                broken = False
            parts[-1].text += character
            parts[-1].starts.append(left)
            parts[-1].right = right
        return parts


class RunIndex:
    """Runs of one frame, to be found by their place."""

    def __init__(self, runs: list[Run]) -> None:
        self._runs = sorted(runs, key=attrgetter("baseline"))
        self._levels = [run.baseline for run in self._runs]
        self._tallest = max((run.size for run in runs), default=0)

    def meeting(self, box: Box) -> list[Run]:
        """The runs whose core the box meets."""
        first, stop = bisect_left(self._levels, box[1]), bisect_right(self._levels, box[3] + self._tallest)
        near = [run for run in self._runs[first:stop] if run.right > box[0] and run.starts[0] < box[2]]
        return [run for run in near if meet(run.core, box)]


def meet(one: Box, other: Box) -> bool:
    return one[0] < other[2] and other[0] < one[2] and one[1] < other[3] and other[1] < one[3]


def overlap(one: Run, other: Run) -> bool:
    shared = min(one.right, other.right) - max(one.left, other.left)
    return shared > OVERLAP * min(one.size, other.size) and meet(one.core, other.core)


def alike(one: Colour, other: Colour) -> bool:
    return max(abs(one[0] - other[0]), abs(one[1] - other[1]), abs(one[2] - other[2])) <= LIKE_COLOUR


def holds_centre(outer: Box, inner: Box) -> bool:
    x, y = (inner[0] + inner[2]) / 2, (inner[1] + inner[3]) / 2
    return outer[0] <= x <= outer[2] and outer[1] <= y <= outer[3]


def around(points: Sequence[Point]) -> Box:
    xs, ys = zip(*points, strict=True)
    return min(xs), min(ys), max(xs), max(ys)


def area(box: Box) -> float:
    return (box[2] - box[0]) * (box[3] - box[1])
