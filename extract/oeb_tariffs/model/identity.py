"""Figure ids: made from meaning, so that one figure has one id in every filing."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable

from oeb_tariffs.model.figure import Figure, month_numbers
from oeb_tariffs.model.sheet import Schedule, Sheet


def slug(text: str) -> str:
    return re.sub(r"[^a-z0-9_]+", "-", text.lower()).strip("-")


def figure_id(sheet: Sheet, figure: Figure) -> str:
    """'egd/rate-1/delivery/block-2', 'egd/rider-c/rate-1/adjustment/sales'."""
    parts = [
        figure.rate_zone or sheet.rate_zone,
        sheet.name,
        figure.rate_class and f"rate {figure.rate_class}",
        figure.option,
        figure.component,
        figure.name,
        figure.service,
        figure.elevation_zone and f"zone {figure.elevation_zone}",
        figure.months and f"months {month_numbers(figure.months).replace(',', ' and ')}",
        figure.band and f"band {figure.band.start:f}",
        figure.block and f"block {figure.block.number}",
        figure.bound,
    ]
    return "/".join(slug(str(part)) for part in parts if part)


def without_aliases(name: str, schedules: Iterable[Schedule]) -> str:
    """An id that calls a schedule by its alias, as release 0.1 did, with the schedule's own number."""
    for schedule in schedules:
        if schedule.alias and name.startswith(f"{schedule.rate_zone}/"):
            name = name.replace(f"/rate-{slug(schedule.alias)}/", f"/{slug(schedule.name)}/")
    return name


def assign_ids(sheets: Iterable[Sheet]) -> None:
    """Give every figure its id. A second figure with the same meaning ends in '~2'.

    A period is renewed from filing to filing, so it is in an id only to tell two periods of a charge apart.
    """
    seen: Counter[str] = Counter()
    periods: defaultdict[str, list[object]] = defaultdict(list)
    for sheet in sheets:
        for figure in sheet.figures:
            plain = figure_id(sheet, figure)
            period, known = (figure.start, figure.end), periods[plain]
            known += [] if period in known else [period]
            plain += f"/period-{known.index(period) + 1}" if period != known[0] else ""
            seen[plain] += 1
            figure.id = plain if seen[plain] == 1 else f"{plain}~{seen[plain]}"
