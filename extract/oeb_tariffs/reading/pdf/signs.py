"""Signs known by their shape: glyphs that a font misnames, and ink that no character explains."""

import re
from collections.abc import Callable
from itertools import compress
from operator import gt

from oeb_tariffs.reading.document import Box
from oeb_tariffs.reading.notation import RAISE
from oeb_tariffs.reading.pdf.artwork import Artwork
from oeb_tariffs.reading.pdf.camera import Camera, Shot, background, ink
from oeb_tariffs.reading.pdf.runs import AMOUNT, Frame, Run, RunIndex, meet

# Ratios of the sides of a dash and of a bracket, and the least ink in points.
FLAT, SLENDER, HAIR = 1.8, 3.0, 0.05
# All in ems, and heights from the baseline up.
NO_INK = 0.015
DASH_THICKNESS, DASH_LENGTH, DASH_HEIGHT = 0.2, (0.17, 1.1), (0.14, 0.52)
BRACKET_WIDTH, BRACKET_FOOT, BRACKET_HEAD = 0.38, -0.09, 0.6
POINT_SIZE, COMMA_FOOT = 0.22, -0.05
RAISED_FOOT = 0.15
BULLET_SIZE = (0.2, 0.55)
# How far from a figure ink is looked for, and how near a sign must be.
REACH, SIGN_GAP = 1.25, 0.45
SPACE = 0.22
OVERHANG = 0.06
DRAWN_TEXT_HEIGHT, DRAWN_TEXT_DRIFT = (0.5, 1.7), 0.45
# In points: a drawing longer than this is no sign.
MAX_SIGN = 24

UNEXPLAINED = "A figure on this line has ink beside it that is no character, and may be its sign."
DRAWING = "This line has a drawing or a picture among its text, which may be a figure."

_PRICED = re.compile(rf"{AMOUNT.pattern}|[$¢]|cents")
_SPACES = frozenset(" \t\r\n\xa0\u2002\u2003\u2007\u2009\u202f")
_NOT_LETTERS = bytes(not bytes([code]).isalpha() for code in range(256))
_LED_FIGURE = re.compile(r"[A-Za-z](?=\s{0,2}[$\d])")
_RAISABLE = re.compile("[0-9()]")
_DASHES = "-\xad‐‑‒–—―−﹣－"
_LIKE_DASHES = _DASHES + "~∼≈=¬"
# A bracket is as tall and thin as many a letter, so only these are ever taken for one.
_NO_LETTER = re.compile(r"[\s\d\x01-\x1f\x7f-\x9f\ue000-\uf8ff\ufffd]")


def could_be_signs(characters: str) -> list[int]:
    """Every glyph but the plain letters, of which only one that leads a figure could be its sign."""
    wanted = bytearray(characters.encode("ascii", "replace").translate(_NOT_LETTERS))
    for figure in _LED_FIGURE.finditer(characters):
        wanted[figure.start()] = 1
    return list(compress(range(len(wanted)), wanted))


def oddly_shaped(characters: str, widths: list[float], heights: list[float]) -> list[int]:
    """The glyphs whose ink, measured in points, does not suit their character."""
    return [
        index
        for index, (character, width, height) in enumerate(zip(characters, widths, heights, strict=True))
        if (
            height > HAIR
            if character in _SPACES
            else (height < HAIR if character in _DASHES else width > FLAT * height)
            or (height > SLENDER * width and character.isdigit())
        )
    ]


def raised(characters: str, feet: list[float], heights: list[float]) -> list[int]:
    """The digits and brackets that stand well off the baseline, as a font's own superscripts do."""
    lifted = compress(range(len(feet)), map(gt, feet, map((0.25).__mul__, heights)))
    return [index for index in lifted if _RAISABLE.match(characters[index])]


def shape_in_ems(box: Box, baseline: float, size: float) -> tuple[float, float, float]:
    """The width of some ink, and the heights of its foot and its head."""
    return (box[2] - box[0]) / size, (baseline - box[3]) / size, (baseline - box[1]) / size


def sign_of_glyph(character: str, width: float, foot: float, head: float, *, side: str) -> str | None:
    """The character that a glyph of this shape is. None for a space with ink that is no known sign.

    `side` is the bracket or the point that could stand in its place.
    """
    if head - foot < NO_INK or width < NO_INK:
        return " " if character in _DASHES and side == "(" else character
    sign = _sign(width, foot, head, side)
    if sign == "-":
        return character if character in _LIKE_DASHES else sign
    if sign and _NO_LETTER.match(character):
        return sign
    if foot > RAISED_FOOT and head > BRACKET_HEAD and _RAISABLE.match(character):
        return character.translate(RAISE)
    return None if character.isspace() else character


def _sign(width: float, foot: float, head: float, side: str) -> str | None:
    height = head - foot
    if height < min(DASH_THICKNESS, width / FLAT) and DASH_LENGTH[0] < width < DASH_LENGTH[1]:
        return "-" if DASH_HEIGHT[0] < (foot + head) / 2 < DASH_HEIGHT[1] else None
    if side == ".":
        return ("." if foot > COMMA_FOOT else ",") if max(width, head, -foot) < POINT_SIZE else None
    return side if width < BRACKET_WIDTH and foot < BRACKET_FOOT and head > BRACKET_HEAD else None


def read_drawn_signs(
    runs: list[Run],
    frame: Frame,
    artwork: Artwork,
    mute: list[Box],
    strays: list[Box],
    aim: Callable[[list[Run]], Camera],
) -> None:
    """Give each amount the sign that is drawn beside it, or a doubt.

    `mute` has the bounds of text without characters, and `strays` says where else to look.
    """
    rules = list(map(frame.box, artwork.rules))
    patches = [(frame.box(patch.bounds), patch.intricate) for patch in artwork.patches]
    marks = [box for box in rules if box[3] - box[1] < box[2] - box[0] < MAX_SIGN]
    marks += [box for box, _ in patches if max(box[2] - box[0], box[3] - box[1]) < MAX_SIGN]
    marks += [box for box in [*mute, *strays] if box[2] - box[0] > 1 and box[3] > box[1]]
    drawings = [box for box, intricate in patches if intricate and box[3] - box[1] < MAX_SIGN]
    drawings += [box for box in mute if 1 < box[3] - box[1] < box[2] - box[0]]
    if not marks and not drawings:
        return
    index = RunIndex(runs)
    for box in drawings:
        _doubt_row_of(box, index, frame)
    suspects = {
        id(run): run
        for box in marks
        for run in index.meeting((box[0] - MAX_SIGN, box[1], box[2] + MAX_SIGN, box[3]))
        if AMOUNT.search(run.text) and any(meet(box, _beside(run, side)) for side in "()")
    }
    if not suspects:
        return
    shot = aim(list(suspects.values())).whole()
    long_rules = [box for box in rules if box not in marks]
    for run in suspects.values():
        for side in "()":
            if found := _unexplained(shot, run, side, index, long_rules):
                _take(run, side, found)


def _beside(run: Run, side: str) -> Box:
    _, top, _, bottom = run.core
    if side == "(":
        return run.left - REACH * run.size, top, run.left, bottom
    return run.right, top, run.right + SIGN_GAP * run.size, bottom


def _unexplained(shot: Shot, run: Run, side: str, index: RunIndex, rules: list[Box]) -> Box | None:
    """The bounds of the ink beside a run that is neither text nor a table's rule."""
    left, _, right, _ = _beside(run, side)
    zone = left, run.box[1], right, run.box[3]
    found = ink(patch := shot.part(zone), background(patch))
    x, y = shot.pixels(zone)[:2]
    slack = OVERHANG * run.size
    near = left - slack, zone[1] - run.size / 2, right + slack, zone[3] + run.size / 2
    for box in [*(other.box for other in index.meeting(near)), *rules]:
        if meet(box, near):
            edges = shot.pixels((box[0] - slack, box[1] - slack, box[2] + slack, box[3] + slack))
            found.paste(0, (edges[0] - x, edges[1] - y, edges[2] - x, edges[3] - y))
    if not (bounds := found.getbbox()):
        return None
    left, top, right, bottom = (edge / shot.scale for edge in bounds)
    box = zone[0] + left, zone[1] + top, zone[0] + right, zone[1] + bottom
    return box if meet(box, _beside(run, side)) else None


def _take(run: Run, side: str, box: Box) -> None:
    width, foot, head = shape_in_ems(box, run.baseline, run.size)
    gap = (run.left - box[2] if side == "(" else box[0] - run.right) / run.size
    sign = _sign(width, foot, head, side) if gap < SIGN_GAP else None
    if sign and side == "(":
        sign += " " * (gap > SPACE)
        run.text, run.starts, run.mended = sign + run.text, [box[0]] * len(sign) + run.starts, True
    elif sign == ")":
        run.text, run.starts, run.right, run.mended = run.text + sign, [*run.starts, run.right], box[2], True
    elif not BULLET_SIZE[0] < min(width, head - foot) <= max(width, head - foot) < BULLET_SIZE[1]:
        run.doubt = run.doubt or UNEXPLAINED


def _doubt_row_of(drawing: Box, index: RunIndex, frame: Frame) -> None:
    """A drawing as high as type, in a row of prices and with no text on it, may be lettering."""
    row = index.meeting((0, drawing[1], frame.size[0], drawing[3]))
    if any(meet(run.core, drawing) for run in row) or not any(_PRICED.search(run.text) for run in row):
        return
    for run in row:
        height, drift = (drawing[3] - drawing[1]) / run.size, abs(drawing[3] - run.baseline) / run.size
        if DRAWN_TEXT_HEIGHT[0] < height < DRAWN_TEXT_HEIGHT[1] and drift < DRAWN_TEXT_DRIFT:
            run.doubt = run.doubt or DRAWING
