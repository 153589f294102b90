"""A history as a step chart. No line crosses a period for which the library has no value."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from itertools import cycle
from typing import Any, NamedTuple

from oeb_tariffs.arithmetic import exactly
from oeb_tariffs.board.past_prices import SOURCE
from oeb_tariffs.history.series import History, Step
from oeb_tariffs.library.periods import ONE_DAY
from oeb_tariffs.presentation.rendering import render

WIDTH = 920
LEFT, RIGHT, TOP, BOTTOM = 88, 896, 64, 384
VALUE_TICKS = 5
YEAR_TICKS = 11
LEGEND_COLUMNS = 3
# Okabe and Ito's colours, which readers with colour blindness can tell apart.
COLOURS = ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#1c2430")
# The Board's price table is drawn thin and grey, and a tariff thick and in colour.
TABLE_COLOUR = "#6b7482"
TARIFF_WIDTH, TABLE_WIDTH, GAP_KEY_HEIGHT = 5, 2, 13


class Segment(NamedTuple):
    """A value held from `left` to `right`. `rise` is the height of the step before, if they touch."""

    left: float
    right: float
    y: float
    rise: float | None
    step: Step
    colour: str
    width: int


@dataclass(frozen=True)
class Axes:
    years: range
    values: list[Decimal]

    def x(self, day: date) -> float:
        first, last = date(self.years.start, 1, 1), date(self.years.stop, 1, 1)
        return round(LEFT + (RIGHT - LEFT) * ((day - first) / (last - first)), 1)

    def y(self, value: Decimal) -> float:
        low, high = self.values[0], self.values[-1]
        return round(BOTTOM - (BOTTOM - TOP) * float((value - low) / (high - low)), 1)


@exactly
def history_svg(history: History) -> str:
    return render("oeb_tariffs.history", "chart.svg", **_drawing(history))


@exactly
def history_html(history: History) -> str:
    return render("oeb_tariffs.history", "history.html", **_drawing(history))


def _drawing(history: History) -> dict[str, Any]:
    steps = history.steps
    first, last = steps[0].start.year, max(step.end for step in steps).year
    years = range(first, last + 1, math.ceil((last + 1 - first) / YEAR_TICKS))
    axes = Axes(years, _value_ticks([value for step in steps for value in step.values.values()]))
    colours = dict(zip(history.series, cycle(COLOURS)))
    return {
        "history": history,
        "frame": {"width": WIDTH, "left": LEFT, "right": RIGHT, "top": TOP, "bottom": BOTTOM},
        "legend_columns": LEGEND_COLUMNS,
        "years": [(year, axes.x(date(year, 1, 1))) for year in years],
        "ticks": [(value, axes.y(value)) for value in axes.values],
        "gaps": [(axes.x(s.start), axes.x(s.end + ONE_DAY), s) for s in _gaps(steps)],
        "remarks": _remarks(steps),
        "lines": [(name, _segments(steps, name, colour, axes)) for name, colour in colours.items()],
        "keys": list(_keys(history, colours)),
    }


def _keys(history: History, colours: dict[str, str]) -> Iterator[tuple[str, str, int]]:
    """The legend: each entry's words, fill and height."""
    for name, colour in colours.items():
        if any(name in step.values for step in history.steps if step.tariff):
            yield f"{name}, from a tariff" if history.credit else name, colour, TARIFF_WIDTH
    if history.credit:
        yield f"From {SOURCE}", TABLE_COLOUR, TABLE_WIDTH
    yield "No value", "url(#gap)", GAP_KEY_HEIGHT


def _gaps(steps: list[Step]) -> list[Step]:
    """The steps with no value, but for those whose days another tariff fills."""
    held = [step for step in steps if step.values]
    return [s for s in steps if not any(other.start <= s.start and s.end <= other.end for other in held)]


def _remarks(steps: list[Step]) -> dict[str, list[Step]]:
    remarked: dict[str, list[Step]] = {}
    for step in steps:
        for remark in step.remarks if step.values else ():
            remarked.setdefault(remark, []).append(step)
    return remarked


def _value_ticks(values: list[Decimal]) -> list[Decimal]:
    """Round steps that take in zero and every value."""
    low, high = min([*values, Decimal(0)]), max([*values, Decimal(0)])
    rough = (high - low) / VALUE_TICKS or Decimal(1)
    steps = (Decimal(digit).scaleb(rough.adjusted()) for digit in (1, 2, 5, 10))
    step = next(step for step in steps if step >= rough).normalize()
    first = math.floor(low / step)
    return [step * index for index in range(first, max(math.ceil(high / step), first + 1) + 1)]


def _segments(steps: list[Step], name: str, colour: str, axes: Axes) -> list[Segment]:
    held = [step for step in steps if name in step.values]
    ending = {step.end + ONE_DAY: axes.y(step.values[name]) for step in held}
    segments = [
        Segment(
            axes.x(step.start),
            axes.x(step.end + ONE_DAY),
            axes.y(step.values[name]),
            ending.get(step.start),
            step,
            *((TABLE_COLOUR, TABLE_WIDTH) if step.from_table else (colour, TARIFF_WIDTH)),
        )
        for step in held
    ]
    # A tariff is drawn over the table.
    return sorted(segments, key=lambda segment: not segment.step.from_table)
