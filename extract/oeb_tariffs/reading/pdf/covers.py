"""Doubts where something lies over a page's text: a blot, a note, a stamp or a form field."""

import math
import re
from dataclasses import replace

from oeb_tariffs.reading.document import Box
from oeb_tariffs.reading.notation import UNKNOWN_GLYPH
from oeb_tariffs.reading.pdf.annotations import Annotation, Overlay
from oeb_tariffs.reading.pdf.artwork import Contents
from oeb_tariffs.reading.pdf.runs import AMOUNT, Frame, Run, RunIndex, meet, overlap
from oeb_tariffs.reading.pdf.visibility import Hidden

# In points: slanted text that is higher than this is a watermark, and no stamp.
MAX_STAMP = 100
# In ems: a note this near an amount reads as part of it.
BESIDE = 0.6

STAMPED = "A stamp or a note lies across a figure on this line."
BLOTTED = "Something on this line is blotted out."
REPLACED = "A note, stamp or form field covers what this line printed."
ADDED = "A note or a stamp that was added to the page gives or alters a figure on this line."
UNDRAWN = "This line has a note or a form field on it that viewers may show differently."

_NUMBER = re.compile(r"\d+(?:\.\d+)?|\.\d+")


def with_covers_doubted(
    shown: list[Run], hidden: list[Hidden], overlay: Overlay, crop: Box, contents: Contents
) -> list[Run]:
    """The runs, with unknown glyphs for what is covered and not replaced."""
    if not hidden and not overlay.annotations:
        return shown
    blots: list[Run] = []
    first_added = contents.last_order if overlay.flattened else math.inf
    placed = {handle for run in [*shown, *(one.run for one in hidden)] for handle in run.objects}
    slanted = [
        contents.bounds(at)
        for at, order in contents.text.items()
        if order >= first_added and at not in placed
    ]
    for turn in {run.turn for run in shown} | {one.run.turn for one in hidden}:
        frame, index = Frame(crop, turn), RunIndex([run for run in shown if run.turn == turn])
        covered = [one for one in hidden if one.run.turn == turn]
        under_notes: set[int] = set()
        for annotation in overlay.annotations:
            bounds = frame.box(annotation.bounds)
            added = [run for run in index.meeting(bounds) if run.order >= first_added]
            under = [
                one.run for one in covered if meet(one.run.core, bounds) and one.run.order < first_added
            ] * overlay.flattened
            under_notes.update(map(id, under))
            _doubt_annotation(annotation, bounds, added, under, index)
        for box in map(frame.box, slanted):
            if box[3] - box[1] < MAX_STAMP:
                _doubt([run for run in index.meeting(box) if AMOUNT.search(run.text)], STAMPED)
        for run, blotted in covered:
            replaced = any(overlap(run, other) for other in index.meeting(run.box))
            if not replaced and (blotted or id(run) in under_notes):
                doubt = REPLACED if id(run) in under_notes else BLOTTED
                blots.append(replace(run, text=UNKNOWN_GLYPH * len(run.text), doubt=doubt))
    return shown + blots


def _doubt_annotation(
    annotation: Annotation, bounds: Box, added: list[Run], under: list[Run], index: RunIndex
) -> None:
    own = set(map(id, added))
    printed = [run for run in index.meeting(bounds) if id(run) not in own]
    text = " ".join(run.text for run in added)
    if not annotation.drawn or (annotation.is_field and _is_stale(annotation.says, text)):
        row = index.meeting((0, bounds[1], math.inf, bounds[3]))
        _doubt(row if AMOUNT.search(annotation.says) else [run for run in printed if run.has_digit], UNDRAWN)
    overprinted = [run for run in printed if run.has_digit and any(overlap(run, note) for note in added)]
    _doubt(overprinted, REPLACED)
    if under:
        _doubt([*added, *(run for run in printed if any(overlap(run, gone) for gone in under))], REPLACED)
    elif not annotation.is_field and (
        AMOUNT.search(text) or any(_adjoins_amount(run, index) for run in added)
    ):
        _doubt(added, ADDED)
    elif not annotation.is_field:
        for run in added:
            run.aside = True


def _adjoins_amount(run: Run, index: RunIndex) -> bool:
    left, top, right, bottom = run.core
    near = index.meeting((left - BESIDE * run.size, top, right + BESIDE * run.size, bottom))
    return any(AMOUNT.search(other.text) for other in near)


def _is_stale(value: str, shown: str) -> bool:
    """A field's stored look may be of an earlier value."""
    numbers = [set(map(float, _NUMBER.findall(text.replace(",", "")))) for text in (value, shown)]
    return bool(AMOUNT.search(value)) and not numbers[0] <= numbers[1]


def _doubt(runs: list[Run], doubt: str) -> None:
    for run in runs:
        run.doubt = doubt
