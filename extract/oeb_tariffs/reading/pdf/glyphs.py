"""A page's glyphs from pdfium, as runs."""

import ctypes
import math
import re
from collections.abc import Iterator, Sequence
from itertools import compress
from operator import sub
from typing import NamedTuple

import pypdfium2 as pdfium
from pypdfium2 import raw

from oeb_tariffs.reading.document import Box
from oeb_tariffs.reading.notation import UNKNOWN_GLYPH
from oeb_tariffs.reading.pdf import calls
from oeb_tariffs.reading.pdf.artwork import Contents
from oeb_tariffs.reading.pdf.runs import Frame, Run
from oeb_tariffs.reading.pdf.signs import could_be_signs, oddly_shaped, raised, shape_in_ems, sign_of_glyph
from oeb_tariffs.reading.pdf.styles import Style, read_styles, resize_type3, type3_objects

# In ems: the gap that a run may hold inside one text object (letter spacing) and between two.
LETTER_SPACING = 0.5
KERNING = 0.08
BASELINE_DRIFT = 0.05
# A glyph that starts less than this many ems after the last is printed over it.
MIN_ADVANCE = 0.12
# The narrowest sign, in ems.
SIGN_WIDTH = 0.18
SAME_POINT = 0.001
# Figures that touch may be two cells, if the first was drawn as a string of at least this many glyphs.
CELL_GLYPHS = 3

_FIGURE_SEAM = re.compile(r"[\d)][\d($]")
_WORD = re.compile(r"\S+")
_NO_CHARACTER = re.compile("[\0\ud800-\udfff\ufffe\uffff]")
_UNNAMED = re.compile(rf"[\x01-\x08\x0e-\x1b\x7f-\x9f\ue000-\uf8ff{UNKNOWN_GLYPH}]")
_SPACE_BEFORE_FIGURE = re.compile(r"\s(?=\$?\d)")
# pdfium gives this code to a hyphen that ends a line.
_LINE_END_HYPHEN = "\x02"


class LostGlyphsError(Exception):
    """pdfium's text for the page lacks some of its glyphs."""


class Glyphs(NamedTuple):
    """`strays` are places, in PDF space, that may have ink for which there is no character.

    pdfium gives no character for the `mute` objects: it took each for a space or for a repetition.
    """

    runs: list[Run]
    strays: list[Box]
    mute: set[int]


class _Track(NamedTuple):
    """Every glyph's place in one frame, and the gap and the advance from it to the next."""

    lefts: list[float]
    rights: list[float]
    baselines: list[float]
    gaps: list[float]
    advances: list[float]


def read_runs(text: pdfium.PdfTextPage, contents: Contents, crop: Box, *, trust_codes: bool) -> Glyphs:
    """Every run, hidden ones too. `trust_codes` takes an unmapped glyph's code for its character."""
    page = _TextPage(text, contents, crop, trust_codes)
    page.read_signs()
    return Glyphs(page.runs(), page.strays, contents.text.keys() - page.styles.keys())


class _TextPage:
    def __init__(self, text: pdfium.PdfTextPage, contents: Contents, crop: Box, trust_codes: bool) -> None:
        self.raw, self.contents, self.crop = text.raw, contents, crop
        self.indexes = range(text.count_chars())
        self.characters = self._characters(trust_codes)
        self.objects = self._objects()
        self.styles = read_styles(self.raw, self.objects, self.indexes)
        self.xs, self.ys = calls.written(calls.origin, self.raw, self.indexes)
        lefts, tops, rights, bottoms = calls.written(calls.loose_box, self.raw, self.indexes)
        for index, form in self._left_in_form_space():
            self.xs[index], self.ys[index] = form.on_point(self.xs[index], self.ys[index])
            bounds = form.on_rect(lefts[index], bottoms[index], rights[index], tops[index])
            lefts[index], bottoms[index], rights[index], tops[index] = bounds
        turns = {style.turn for style in set(self.styles.values()) if style}
        self.tracks = {turn: self._track(turn, (rights, tops, lefts, bottoms)[turn]) for turn in turns}
        self.type3 = type3_objects(self.styles)
        if self.type3 and not resize_type3(self.styles, self.type3, list(self._widths(self.type3))):
            raise LostGlyphsError
        self.mended: set[int] = set()
        self.strays: list[Box] = []

    def read_signs(self) -> None:
        """A font's map may call a minus or a bracket anything. Its shape tells."""
        indexes = could_be_signs(self.characters)
        characters = "".join(map(self.characters.__getitem__, indexes))
        lefts, rights, bottoms, tops = calls.written(calls.tight_box, self.raw, indexes)
        sides = list(map(sub, rights, lefts)), list(map(sub, tops, bottoms))
        places = {match.start() for match in _UNNAMED.finditer(characters)}
        for across in {turn % 2 for turn in self.tracks}:
            places.update(oddly_shaped(characters, sides[across], sides[1 - across]))
        if 0 in self.tracks:
            feet = list(map(sub, bottoms, map(self.ys.__getitem__, indexes)))
            places.update(raised(characters, feet, sides[1]))
        changes = {}
        for place in sorted(places):
            index = indexes[place]
            if not (style := self.styles.get(self.objects[index])):
                continue
            bounds = lefts[place], bottoms[place], rights[place], tops[place]
            box = Frame(self.crop, style.turn).box(bounds)
            shape = shape_in_ems(box, self.tracks[style.turn].baselines[index], style.size)
            sign = sign_of_glyph(self.characters[index], *shape, side=self._side(index, style))
            if sign is None:
                self.strays.append(bounds)
            elif sign != self.characters[index]:
                changes[index] = sign
        for match in _SPACE_BEFORE_FIGURE.finditer(self.characters):
            if self.objects[match.start()]:
                self._note_swallowed_space(match.end())
        if changes:
            self.characters, self.mended = (
                "".join(map(changes.get, self.indexes, self.characters)),
                set(changes),
            )

    def runs(self) -> list[Run]:
        runs: list[Run] = []
        objects, styles, order, done = self.objects, self.styles, self.contents.text, 0
        for word in _WORD.finditer(self.characters):
            start, end = word.span()
            spaced, done = any(objects[done:start]), end
            whole = self._is_one_run(start, end)
            for first, stop in ((start, end),) if whole else self._parts(start, end):
                size, turn, paint = styles[objects[first]]  # type: ignore[misc]
                track = self.tracks[turn]
                run = Run(
                    word[0] if whole else self.characters[first:stop],
                    track.lefts[first:stop],
                    track.rights[stop - 1],
                    track.baselines[first],
                    size,
                    turn,
                    spaced and first == start,
                    paint,
                    objects[first:stop],
                    order.get(objects[first], 0),
                )
                if not whole and stop - first > 1:
                    run.tracking = max(0, min(track.gaps[first : stop - 1]))
                if self.mended and not self.mended.isdisjoint(range(first, stop)):
                    run.mended = True
                runs.append(run)
        return runs

    def _is_one_run(self, start: int, end: int) -> bool:
        """Most words are set close in one style, and need not be gone through glyph by glyph."""
        objects, last = self.objects, end - 1
        style = self.styles.get(objects[start])
        if style is None or last == start:
            return style is not None
        track = self.tracks[style.turn]
        if (
            max(track.gaps[start:last]) >= KERNING * style.size
            or min(track.advances[start:last]) <= MIN_ADVANCE * style.size
        ):
            return False
        if objects[start] == objects[last]:
            return True
        own = objects[start:end]
        return (
            list(map(self.styles.get, own)).count(style) == len(own)
            and track.baselines[start:end].count(track.baselines[start]) == len(own)
            and (len(own) - len(set(own)) < CELL_GLYPHS - 1 or self.characters[start:end].isalpha())
        )

    def _parts(self, start: int, end: int) -> Iterator[tuple[int, int]]:
        first = None
        for index in range(start, end):
            if first is not None and not self._continues(first, index):
                yield first, index
                first = None
            if first is None and self.styles.get(self.objects[index]):
                first = index
        if first is not None:
            yield first, end

    def _continues(self, first: int, index: int) -> bool:
        style, last = self.styles.get(self.objects[index]), self.objects[index - 1]
        if style is None or style != self.styles[last]:
            return False
        track, size = self.tracks[style.turn], style.size
        gap, advance = track.gaps[index - 1], track.advances[index - 1]
        # A space after a sign that was called a space has been swallowed.
        if index - 1 in self.mended and gap > SIGN_WIDTH * size:
            return False
        if self.objects[index] == last:
            # The letters of a ligature share one origin.
            return (advance == 0 or advance > MIN_ADVANCE * size) and gap < LETTER_SPACING * size
        return (
            advance > MIN_ADVANCE * size
            and gap < KERNING * size
            and abs(track.baselines[index] - track.baselines[first]) < BASELINE_DRIFT * size
            and not (
                _FIGURE_SEAM.fullmatch(self.characters, index - 1, index + 1)
                and self.objects[first:index].count(last) >= CELL_GLYPHS
            )
        )

    def _side(self, index: int, style: Style) -> str:
        """The bracket or the point that could stand where a glyph does."""
        # A Type 3 glyph states its own box, which may be far larger than its ink.
        if self.objects[index] in self.type3:
            return ""
        track = self.tracks[style.turn]

        def beside(step: int) -> str:
            """The character that touches the glyph on one side."""
            others = (at for at in range(index + step, index + 4 * step, step) if at in self.indexes)
            at = next((at for at in others if self.objects[at]), index)
            gap = track.lefts[max(at, index)] - track.rights[min(at, index)]
            return self.characters[at].strip() if at != index and abs(gap) < SIGN_WIDTH * style.size else ""

        before, after = beside(-1), beside(1)
        if before.isdigit() and after.isdigit():
            return "."
        if before and not after.isalnum():
            return ")"
        return "(" if after and not before.isalnum() else ""

    def _note_swallowed_space(self, start: int) -> None:
        """Of two spaces in a row pdfium keeps the first. The second may have been a sign."""
        if style := self.styles.get(self.objects[start]):
            track, reach = self.tracks[style.turn], SIGN_WIDTH * style.size
            if abs(track.gaps[start - 1]) < reach:
                return
            frame, left = Frame(self.crop, style.turn), track.lefts[start]
            drawn = (frame.box(self.contents.bounds(self.objects[at])) for at in (start - 1, start))
            if any(box[0] < left - reach and box[2] > left - 2 * reach for box in drawn):
                x, y, half = self.xs[start], self.ys[start], style.size / 2
                self.strays.append((x - half, y - half, x + half, y + half))

    def _objects(self) -> list[int]:
        """The text object of each glyph. A space that pdfium has put in gets none."""
        objects = calls.returned(calls.text_object, self.raw, self.indexes)
        spaces = list(compress(self.indexes, map(" ".__eq__, self.characters)))
        for index in compress(spaces, calls.returned(calls.is_generated, self.raw, spaces)):
            objects[index] = None
        return objects

    def _characters(self, trust_codes: bool) -> str:
        count = len(self.indexes)
        buffer = (ctypes.c_ushort * (2 * count + 1))()
        length = raw.FPDFText_GetText(self.raw, 0, count, buffer) - 1
        characters = bytes(buffer)[: 2 * length].decode("utf-16-le", "replace")
        # The page's text in one piece leaves out control codes, and respells some.
        if not len(characters) == length == count or "\ufffe" in characters:
            codes = calls.returned(calls.code, self.raw, self.indexes)
            characters = "".join([chr(code) if code < 0xFFFE else UNKNOWN_GLYPH for code in codes])
        changes = {
            match.start(): "-"
            for match in re.finditer(_LINE_END_HYPHEN, characters)
            if raw.FPDFText_IsHyphen(self.raw, match.start())
        }
        if not trust_codes:
            unmapped = compress(self.indexes, calls.returned(calls.is_unmapped, self.raw, self.indexes))
            changes = dict.fromkeys(unmapped, UNKNOWN_GLYPH) | changes
        if changes:
            characters = "".join(map(changes.get, self.indexes, characters))
        return _NO_CHARACTER.sub(UNKNOWN_GLYPH, characters)

    def _track(self, turn: int, far_edges: Sequence[float]) -> _Track:
        along, across = (self.ys, self.xs) if turn % 2 else (self.xs, self.ys)
        start, level = self.crop[turn], self.crop[(turn + 3) % 4]
        lefts, rights = (
            [at - start for at in edges] if turn < 2 else [start - at for at in edges]
            for edges in (along, far_edges)
        )
        baselines = [at - level for at in across] if turn in (1, 2) else [level - at for at in across]
        following = lefts[1:]
        return _Track(lefts, rights, baselines, [*map(sub, following, rights)], [*map(sub, following, lefts)])

    def _widths(self, objects: dict[int, int]) -> Iterator[tuple[int, str, float]]:
        """A glyph's advance where another follows it in its word, and otherwise the width of its box."""
        for index, handle in enumerate(self.objects):
            style: Style | None = self.styles.get(handle)
            if handle in objects and style:
                track = self.tracks[style.turn]
                within = self.characters[index + 1 : index + 2].strip() and self.objects[index + 1] == handle
                width = track.advances[index] if within else track.rights[index] - track.lefts[index]
                yield handle, self.characters[index], width

    def _left_in_form_space(self) -> Iterator[tuple[int, pdfium.PdfMatrix]]:
        """pdfium forgets a form's matrix when it spells out a ligature, and leaves it at its own origin."""
        forms, objects, own = self.contents.forms, self.objects, raw.FS_MATRIX()
        inside = list(compress(self.indexes, map(forms.__contains__, objects))) if forms else []
        for index, x, y in zip(inside, *calls.written(calls.matrix, self.raw, inside)[4:], strict=True):
            origin = self.xs[index], self.ys[index]
            if math.dist((x, y), origin) > SAME_POINT:
                raw.FPDFPageObj_GetMatrix(calls.pointer(objects[index]), own)
                if math.dist((own.e, own.f), origin) < SAME_POINT:
                    yield index, forms[objects[index]].matrix
