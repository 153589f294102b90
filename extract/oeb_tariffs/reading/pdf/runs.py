"""Runs of touching glyphs, and the frame in which their text reads upright."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from oeb_tariffs.reading.document import Box

# The ink of ordinary type above and below the baseline, in ems.
ASCENT = 0.8
DESCENT = 0.2

Point = tuple[float, float]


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
    colour: tuple[int, int, int] = (0, 0, 0)
    inked: bool = True


@dataclass(slots=True)
class Run:
    """Glyphs of one size that follow each other with no space, in the frame of their own direction.

    `starts` has the left edge of each character. `spaced` says that a space was drawn before the run.
    `objects` has the addresses of the text objects in pdfium that drew it.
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
    ocr: bool = False

    @property
    def left(self) -> float:
        return self.starts[0]

    @property
    def box(self) -> Box:
        return self.left, self.baseline - ASCENT * self.size, self.right, self.baseline + DESCENT * self.size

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


def holds_centre(outer: Box, inner: Box) -> bool:
    x, y = (inner[0] + inner[2]) / 2, (inner[1] + inner[3]) / 2
    return outer[0] <= x <= outer[2] and outer[1] <= y <= outer[3]


def around(points: Sequence[Point]) -> Box:
    xs, ys = zip(*points, strict=True)
    return min(xs), min(ys), max(xs), max(ys)


def area(box: Box) -> float:
    return (box[2] - box[0]) * (box[3] - box[1])
