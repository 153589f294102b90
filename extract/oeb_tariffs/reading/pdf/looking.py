"""What the rendered page shows of each glyph of a run."""

from collections.abc import Callable
from enum import Enum
from itertools import pairwise
from typing import TYPE_CHECKING, NamedTuple

from oeb_tariffs.reading.document import Box
from oeb_tariffs.reading.pdf.camera import Camera, Shot, background, commonest, count, ink
from oeb_tariffs.reading.pdf.runs import Run, RunIndex, overlap

if TYPE_CHECKING:
    from PIL.Image import Image

MAX_PILE = 6
# Shades: a glyph's own pixels are darker than the first, and it changes the page by more than the second.
GLYPH_SHADE, VISIBLE_CHANGE = 170, 12
# Shares of a glyph's pixels.
MOST, NEXT_TO_NONE = 0.75, 0.15
# A digit lower than this many ems has been cut.
DIGIT_HEIGHT = 0.4
# How many pixels bolder than its glyph an outline may be.
BOLDER = 3
# The share of a digit that may lie off its outline, or of the outline off the digit.
STRAY = 0.04
# Glyphs are rendered on whole pixels, and outlines are not.
SHIFTS = (0, 1, -1, 2, -2)
# Ink of the artwork over this share of a run's box is in the way of reading it.
CLUTTER = 0.03

_GLYPH = [255 * (shade < GLYPH_SHADE) for shade in range(256)]
_CHANGED = [255 * (shade > VISIBLE_CHANGE) for shade in range(256)]
_ANY = [0] + [255] * 255


class Seen(Enum):
    WHOLE = "whole"
    PART = "part"
    NOTHING = "nothing"


class Sighting(NamedTuple):
    """`paper` is the shade of the artwork at the run, and `cluttered` says that it has ink of its own there.

    `paints`: the run would show, were it alone and black. `written_over`: each of its glyphs lies on ink.
    `traced`: it shows only as artwork of the same shape.
    """

    glyphs: list[Seen]
    paper: int
    cluttered: bool
    paints: bool
    written_over: bool = False
    traced: bool = False


def look_at(runs: list[Run], aim: Callable[[list[Run]], Camera]) -> dict[int, Sighting]:
    """A sighting for each run of one frame, by its `id`. The page is rendered with the run and without."""
    from PIL import ImageChops

    sightings = {}
    for layer in _apart(runs):
        camera = aim(layer)
        bare = camera.artwork_and(())
        with_text = camera.artwork_and({handle for run in layer for handle in run.objects})
        shapes = camera.shapes_of(layer)
        changed = ImageChops.difference(bare.image, with_text.image)
        for run in layer:
            sightings[id(run)] = _sighting(run, bare, bare._replace(image=changed), shapes)
    return sightings


def _apart(runs: list[Run]) -> list[list[Run]]:
    """Runs that lie on one another are rendered one at a time."""
    index = RunIndex(runs)
    layer_of: dict[int, int] = {}
    layers: dict[int, list[Run]] = {}
    for run in runs:
        if run.objects[0] not in layer_of:
            others = (other for other in index.meeting(run.box) if overlap(run, other))
            taken = {layer_of.get(other.objects[0]) for other in others}
            layer_of[run.objects[0]] = next((free for free in range(MAX_PILE) if free not in taken), MAX_PILE)
        layers.setdefault(layer_of[run.objects[0]], []).append(run)
    return list(layers.values())


def _sighting(run: Run, bare: Shot, changed: Shot, shapes: Shot) -> Sighting:
    from PIL import ImageChops, ImageFilter

    core = bare.part(run.core)
    paper = background(core)
    cluttered = count(ink(core, paper)) > CLUTTER * core.width * core.height
    shape = shapes.part(run.box).point(_GLYPH)
    if not count(shape):
        return Sighting([Seen.NOTHING] * len(run.text), paper, cluttered, paints=False)
    seen = ImageChops.darker(shape, changed.part(run.box).point(_CHANGED))
    if count(seen) > MOST * count(shape) and not run.has_digit:
        return Sighting([Seen.WHOLE] * len(run.text), paper, cluttered, paints=True)
    cells = _cells(run, shapes)
    glyphs = _glyphs(run, cells, shape, seen, shapes.scale)
    if Seen.PART in glyphs:
        # Under blended paint, pdfium may set a glyph one pixel off.
        seen = ImageChops.darker(shape, seen.filter(ImageFilter.MaxFilter(3)))
        again = _glyphs(run, cells, shape, seen, shapes.scale)
        glyphs = [new if old is Seen.PART else old for old, new in zip(glyphs, again, strict=True)]
    if not cluttered or set(glyphs) == {Seen.WHOLE}:
        return Sighting(glyphs, paper, cluttered, paints=True)
    # Some producers draw the letters as outlines, and lay unpainted text on them.
    left, top, right, bottom = run.box
    surroundings = bare.part((left, top - run.size / 2, right, bottom + run.size / 2))
    drawn = ink(bare.part(run.box), commonest(surroundings))
    if _traces(run, cells, shape, drawn):
        return Sighting([Seen.WHOLE] * len(cells), paper, cluttered=False, paints=True, traced=True)
    on_ink = sum(count(drawn.crop(cell)) > 0 for cell in cells) > MOST * len(cells)
    return Sighting(glyphs, paper, cluttered, paints=True, written_over=on_ink)


def _traces(run: Run, cells: list[Box], shape: "Image", drawn: "Image") -> bool:
    """Whether the drawn ink has the shape of the glyphs: closely for each digit, and roughly for the rest."""
    from PIL import ImageChops, ImageFilter

    near_drawn = drawn.filter(ImageFilter.MaxFilter(3))
    near_shape = shape.filter(ImageFilter.BoxBlur(BOLDER)).point(_ANY)

    def fits(cell: Box, shift: int, stray: float) -> bool:
        moved = cell[0] + shift, cell[1], cell[2] + shift, cell[3]
        own, theirs = shape.crop(cell), drawn.crop(moved)
        missed = count(ImageChops.subtract(own, near_drawn.crop(moved)))
        beyond = count(ImageChops.subtract(theirs, near_shape.crop(cell)))
        return missed <= stray * count(own) and beyond <= stray * count(theirs)

    digits = [cell for character, cell in zip(run.text, cells, strict=True) if character.isdigit()]
    return any(fits((0, 0, *shape.size), shift, NEXT_TO_NONE) for shift in SHIFTS) and all(
        any(fits(cell, shift, STRAY) for shift in SHIFTS) for cell in digits if cell[2] > cell[0]
    )


def _cells(run: Run, shot: Shot) -> list[Box]:
    """Each glyph's pixels within the run's box. The letters of a ligature share theirs."""
    x, top, _, bottom = shot.pixels(run.box)
    edges = sorted({*run.starts, run.right})
    ends = dict(pairwise([*edges, edges[-1]]))
    spans = (shot.pixels((start, 0, ends[start], 0)) for start in run.starts)
    return [(span[0] - x, 0, span[2] - x, bottom - top) for span in spans]


def _glyphs(run: Run, cells: list[Box], shape: "Image", seen: "Image", scale: float) -> list[Seen]:
    glyphs: list[Seen] = []
    for character, cell in zip(run.text, cells, strict=True):
        own = shape.crop(cell)
        whole, shown, extent = count(own), count(seen.crop(cell)), own.getbbox()
        if not extent:
            # A point may be too fine to tell by.
            glyphs.append(Seen.NOTHING if character.isalnum() or not glyphs else glyphs[-1])
        elif shown <= NEXT_TO_NONE * whole:
            glyphs.append(Seen.NOTHING)
        else:
            cut = "0" <= character <= "9" and extent[3] - extent[1] < DIGIT_HEIGHT * run.size * scale
            glyphs.append(Seen.WHOLE if shown >= MOST * whole and not cut else Seen.PART)
    return glyphs
