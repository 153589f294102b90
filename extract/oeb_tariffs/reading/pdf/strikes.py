"""Struck-out text in a blackline."""

from bisect import bisect_left, bisect_right
from dataclasses import replace
from itertools import pairwise

from oeb_tariffs.reading.document import Box
from oeb_tariffs.reading.pdf.runs import Frame, Run

# In ems: how high above the baseline a strike lies, and how far it may run past the text.
STRIKE_HEIGHT = (0.14, 0.56)
STRIKE_OVERHANG = 1.5
EDGE_SLACK = 0.1
# A struck glyph keeps its place until the line is spelt, so that it leaves no gap between cells.
STRUCK = "\u200b"


def without_struck(runs: list[Run], rules: list[Box], crop: Box) -> list[Run]:
    """Take out the glyphs that a blackline strikes through."""
    kept: list[Run] = []
    for turn in sorted({run.turn for run in runs}):
        level = sorted((run for run in runs if run.turn == turn), key=lambda run: run.baseline)
        strikes = _strikes(level, [Frame(crop, turn).box(rule) for rule in rules])
        for index, run in enumerate(level):
            kept.append(_unstruck(run, strikes[index]) if index in strikes else run)
    return kept


def _strikes(runs: list[Run], rules: list[Box]) -> dict[int, list[Box]]:
    """The strikes on each run. A rule that runs well past the text belongs to a table."""
    levels = [run.baseline for run in runs]
    tallest = max(run.size for run in runs)
    strikes: dict[int, list[Box]] = {}
    for rule in (rule for rule in rules if rule[2] - rule[0] > rule[3] - rule[1]):
        height = (rule[1] + rule[3]) / 2
        near = range(bisect_left(levels, height), bisect_right(levels, height + tallest))
        crossed = [index for index in near if _crosses(rule, height, runs[index])]
        if not crossed:
            continue
        slack = STRIKE_OVERHANG * runs[crossed[0]].size
        left, right = min(runs[at].left for at in crossed), max(runs[at].right for at in crossed)
        if left - slack < rule[0] and rule[2] < right + slack:
            for index in crossed:
                strikes.setdefault(index, []).append(rule)
    return strikes


def _crosses(rule: Box, height: float, run: Run) -> bool:
    low, high = STRIKE_HEIGHT
    # Under unpainted text or a sign read from the page, a short bar is the minus itself.
    if (run.mended or not run.paint.inked) and rule[2] - rule[0] < STRIKE_OVERHANG * run.size:
        return False
    return rule[0] < run.right and run.left < rule[2] and low < (run.baseline - height) / run.size < high


def _unstruck(run: Run, strikes: list[Box]) -> Run:
    middles = [(left + right) / 2 for left, right in pairwise([*run.starts, run.right])]
    text = "".join(
        STRUCK if any(rule[0] - EDGE_SLACK <= middle <= rule[2] for rule in strikes) else character
        for character, middle in zip(run.text, middles, strict=True)
    )
    return replace(run, text=text)
