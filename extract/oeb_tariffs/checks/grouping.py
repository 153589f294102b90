"""Figures sorted into the sets that a check compares."""

from collections import Counter
from collections.abc import Callable, Hashable, Iterable
from decimal import Decimal
from typing import TypeVar

from oeb_tariffs.model import Figure, Schedule
from oeb_tariffs.model.sheet import is_default_zone

MONTHS = range(1, 13)
TEMPORARY_RIDERS = ("gas_cost_adjustment", "revenue_adjustment", "deferral_clearance")

Item = TypeVar("Item")
Key = TypeVar("Key", bound=Hashable)


def is_enbridge(zone: str | None) -> bool:
    """Six filings over twenty years show how Enbridge designs its rates. Of other designs little is known."""
    return is_default_zone(zone)


def grouped(items: Iterable[Item], key: Callable[[Item], Key]) -> dict[Key, list[Item]]:
    groups: dict[Key, list[Item]] = {}
    for item in items:
        groups.setdefault(key(item), []).append(item)
    return groups


def majority(values: Iterable[Key]) -> Key | None:
    """The value that more than half have."""
    counts = Counter(values)
    return next((value for value, count in counts.items() if count * 2 > counts.total()), None)


def with_values(figures: Iterable[Figure]) -> list[tuple[Figure, Decimal]]:
    return [(figure, figure.value) for figure in figures if figure.value is not None]


def is_borne_out(figure: Figure) -> bool:
    """Whether a reviewer gave its number, or the working papers price the same."""
    by_papers = ("rates", "credits", "revenue", "rider-summaries")
    return figure.is_vouched_for or any(each.check in by_papers for each in figure.confirmed_by)


def in_month(figures: Iterable[Figure], month: int) -> list[Figure]:
    return [figure for figure in figures if figure.months is None or month in figure.months]


def ordinary(schedule: Schedule, component: str) -> list[Figure]:
    """A component's fixed prices under the schedule's default service."""
    options = (None, *schedule.options[:1])
    return [
        figure
        for figure in schedule.charges_of(component)
        if figure.option in options and figure.bound is None and not figure.conditional
    ]


def apart_from(figure: Figure, *fields: str) -> tuple[object, ...]:
    """What a figure means, less some of its fields: figures with one result differ only in those."""
    meaning = (
        "component",
        "name",
        "rate_zone",
        "rate_class",
        "service",
        "months",
        "option",
        "bound",
        "band",
        "block",
        "start",
        "end",
    )
    return tuple(str(getattr(figure, name)) for name in meaning if name not in fields)
