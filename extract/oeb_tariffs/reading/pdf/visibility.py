"""Keep the text that shows on the page. Where its paint and its place leave that open, look."""

from dataclasses import replace
from itertools import compress, groupby
from typing import NamedTuple

import pypdfium2 as pdfium

from oeb_tariffs.reading.document import Box
from oeb_tariffs.reading.pdf import calls
from oeb_tariffs.reading.pdf.artwork import Artwork, Patch
from oeb_tariffs.reading.pdf.camera import Camera
from oeb_tariffs.reading.pdf.glyphs import read_runs
from oeb_tariffs.reading.pdf.layers import switched_together
from oeb_tariffs.reading.pdf.looking import Seen, Sighting, look_at
from oeb_tariffs.reading.pdf.runs import WHITE, Frame, Run, RunIndex, alike, area, holds_centre, meet
from oeb_tariffs.reading.pdf.signs import read_drawn_signs

MIN_POINTS = 1.0
# A picture that takes this share of the page is a scan.
SCAN_SHARE = 0.5
MAX_REREADINGS = 3
# Shades below which a cover is no longer blank paper, and below which a background hides what is on it.
BLANK, DARK = 245, 110
# pdfium gives a tiled pattern this colour.
PATTERN = (191, 191, 191)

PARTLY_HIDDEN = "Part of a figure on this line is covered or cut off."
DRAWN_OVER = "Something is drawn across a figure on this line."
UNLIKE_OUTLINES = "A figure on this line is a drawing, and the PDF's text for it does not match its shape."


class Hidden(NamedTuple):
    """`blotted`: the page shows a blot where the run was, and not blank paper."""

    run: Run
    blotted: bool = False


def visible_runs(
    page: pdfium.PdfPage, text: pdfium.PdfTextPage, artwork: Artwork, *, trust_codes: bool
) -> tuple[list[Run], list[Hidden]]:
    """The runs that show, and those that are painted and yet do not.

    Text laid over or under a scan was made by OCR, and is marked so.
    """
    sight = _Sight(page, artwork)
    hidden: dict[object, Hidden] = {}
    for _ in range(MAX_REREADINGS):
        runs, strays, mute = read_runs(text, artwork.contents, sight.crop, trust_codes=trust_codes)
        bounds = {address: artwork.contents.bounds(address) for address in mute & sight.text}
        sight.mute = {address: box for address, box in bounds.items() if area(box) > 0}
        shown, covered = sight.sort(runs)
        hidden |= {(one.run.text, one.run.box): one for one in covered}
        if shown is runs:
            break
        gone = {at for run in runs for at in run.objects} - {at for run in shown for at in run.objects}
        if not gone:
            break
        # pdfium drops a glyph that repeats the one under it, even where that one is hidden.
        calls.set_active(gone, active=False)
        sight.text -= gone
        text = page.get_textpage()
    for turn, frame in enumerate(sight.frames):
        if level := [run for run in shown if run.turn == turn and not run.ocr]:
            under = [one.run.box for one in hidden.values() if one.run.turn == turn]
            unnamed = list(map(frame.box, sight.mute.values()))
            read_drawn_signs(level, frame, artwork, unnamed, [*map(frame.box, strays), *under], sight.aim)
    return shown, list(hidden.values())


class _Sight:
    def __init__(self, page: pdfium.PdfPage, artwork: Artwork) -> None:
        self.page, self.artwork, self.contents = page, artwork, artwork.contents
        self.text = set(self.contents.text)
        self.mute: dict[int, Box] = {}
        self.crop: Box = page.get_bbox()
        self.frames = [Frame(self.crop, turn) for turn in range(4)]
        scanned = sum(area(picture.bounds) for picture in artwork.pictures) > SCAN_SHARE * area(self.crop)
        self.scans = artwork.pictures if scanned else []

    def aim(self, runs: list[Run]) -> Camera:
        return Camera(self.page, self.frames[runs[0].turn], self.contents, self.text, set(self.mute), runs)

    def sort(self, runs: list[Run]) -> tuple[list[Run], list[Hidden]]:
        """What shows, which is `runs` itself if all do, and what is covered."""
        for run in runs if self.scans else ():
            run.ocr = any(
                not run.paint.inked or run.order < scan.order for scan in self._under(run, self.scans)
            )
        verdicts: dict[int, Sighting | None] = {}
        covered: set[int] = set()
        for turn in {run.turn for run in runs}:
            level = [run for run in runs if run.turn == turn and not run.ocr]
            verdicts |= self._judge(level, self.frames[turn], covered)
        if not verdicts:
            return runs, []
        shown: list[Run] = []
        hidden: list[Hidden] = []
        for run in runs:
            if id(run) not in verdicts:
                shown.append(run)
            elif sighting := verdicts[id(run)]:
                self._share_out(run, sighting, id(run) in covered, shown, hidden)
        return shown, hidden

    def _under(self, run: Run, pictures: list[Patch]) -> list[Patch]:
        return [one for one in pictures if holds_centre(self.frames[run.turn].box(one.bounds), run.box)]

    def _judge(self, runs: list[Run], frame: Frame, covered: set[int]) -> dict[int, Sighting | None]:
        """A sighting of each run that is open to question, and None for each that cannot show."""
        unsure, lost = self._by_place(runs, frame)
        on_artwork = self._by_artwork(runs, frame, covered)
        faint = {
            paint
            for paint in {run.paint for run in runs}
            if alike(paint.colour, WHITE) or paint.colour == PATTERN
        }
        for run in runs if faint else ():
            if not run.paint.inked and id(run) not in on_artwork:
                lost.add(id(run))
            elif run.paint in faint:
                unsure.add(id(run))
        unsure |= on_artwork
        transparent = compress(runs, map(calls.is_transparent, [run.objects[0] for run in runs]))
        unsure |= {id(run) for run in transparent if run.has_digit}
        # One run tells whether its whole layer is on.
        groups = [
            sure
            for group in switched_together(runs, self.contents)
            if (sure := [run for run in group if id(run) not in unsure and id(run) not in lost])
        ]
        samples = [max(group[:20], key=lambda run: len(run.text)) for group in groups]
        tried = look_at(samples, self.aim) if samples else {}
        for sample, group in zip(samples, groups, strict=True):
            if Seen.WHOLE not in tried[id(sample)].glyphs:
                unsure.update(map(id, group))
        open_runs = [run for run in runs if id(run) in unsure and id(run) not in lost] if unsure else []
        return {**dict.fromkeys(lost), **(look_at(open_runs, self.aim) if open_runs else {})}

    def _by_place(self, runs: list[Run], frame: Frame) -> tuple[set[int], set[int]]:
        """The runs that the page's edge or a clip may cut, and those that are wholly outside or minute."""
        unsure: set[int] = set()
        lost = {id(run) for run in runs if run.size < MIN_POINTS}
        width, height = frame.size
        windows = [
            (run, (0.0, 0.0, width, height), True)
            for run in runs
            if not (run.starts[0] > 0 and run.right < width and run.size < run.baseline < height)
        ]
        objects = [run.objects[0] for run in runs]
        clips = map(calls.clip_paths, map(calls.clip, objects))
        known = {
            address: self.contents.window(address)
            for address in {*compress(objects, map((0).__lt__, clips)), *self.contents.forms.keys() & objects}
        }
        for run in runs if known else ():
            if window := known.get(run.objects[0]):
                windows.append((run, frame.box(window.bounds), window.square))
        for run, bounds, square in windows:
            if not meet(bounds, run.core):
                lost.add(id(run))
            elif not square or not _holds(bounds, run.core if run.has_digit else _waist(run)):
                unsure.add(id(run))
        return unsure, lost

    def _by_artwork(self, runs: list[Run], frame: Frame, covered: set[int]) -> set[int]:
        """The runs that other paint may hide or stand in for. Those under it are added to `covered`."""
        found: set[int] = set()
        if not runs or not (self.artwork.patches or self.mute):
            return found
        paints, first, index = {run.paint for run in runs}, min(run.order for run in runs), RunIndex(runs)
        # Some producers paint a glyph from one font, and give its character in another that is unpainted.
        for bounds in self.mute.values():
            found.update(id(run) for run in index.meeting(frame.box(bounds)) if not run.paint.inked)
        for patch in self.artwork.patches:
            lost_on_it = {
                paint
                for paint in paints
                if (patch.colour and alike(paint.colour, patch.colour))
                or not (paint.inked and (patch.colour or patch in self.scans))
            }
            for run in index.meeting(frame.box(patch.bounds)) if lost_on_it or patch.order > first else ():
                if patch.order > run.order:
                    covered.add(id(run))
                elif run.paint in lost_on_it:
                    found.add(id(run))
        return found | (covered & set(map(id, runs)))

    def _share_out(
        self, run: Run, sighting: Sighting, covered: bool, shown: list[Run], hidden: list[Hidden]
    ) -> None:
        seen = set(sighting.glyphs)
        blotted = sighting.paper < DARK or (covered and (sighting.paper < BLANK or sighting.cluttered))
        pictured = bool(self._under(run, self.artwork.pictures))
        if pictured and sighting.traced and run.paint.inked:
            shown.append(replace(run, doubt=DRAWN_OVER if run.has_digit else None))
        elif pictured and not run.paint.inked and (sighting.traced or sighting.written_over):
            shown.append(replace(run, ocr=True))
        elif seen == {Seen.WHOLE} or (seen != {Seen.NOTHING} and not run.has_digit):
            crossed = covered and sighting.cluttered and run.has_digit
            shown.append(replace(run, doubt=DRAWN_OVER) if crossed else run)
        elif not run.paint.inked:
            if sighting.written_over:
                shown.append(replace(run, doubt=UNLIKE_OUTLINES if run.has_digit else None))
        else:
            start = 0
            for is_hidden, glyphs in groupby(glyph is Seen.NOTHING for glyph in sighting.glyphs):
                part = run.cut(start, start := start + len(list(glyphs)))
                if not is_hidden:
                    shown.append(replace(part, doubt=PARTLY_HIDDEN))
                elif sighting.paints:
                    hidden.append(Hidden(part, blotted))


def _waist(run: Run) -> Box:
    """A word that a cell's edge cuts short is still the word. One that is cut lengthwise may be none."""
    _, top, _, bottom = run.core
    return run.left + run.size / 4, (top + bottom) / 2, run.left + run.size / 4, (top + bottom) / 2


def _holds(outer: Box, inner: Box) -> bool:
    return outer[0] <= inner[0] and outer[1] <= inner[1] and inner[2] <= outer[2] and inner[3] <= outer[3]
