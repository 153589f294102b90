"""One rate as the tariff table that eeco reads."""

from collections.abc import Iterator
from itertools import product

from oeb_tariffs.billing.flattening import Step
from oeb_tariffs.exports.csv_table import csv_bytes
from oeb_tariffs.exports.doubts import in_one_cell
from oeb_tariffs.exports.result import Export
from oeb_tariffs.exports.rows import Row
from oeb_tariffs.exports.year import FlatYear
from oeb_tariffs.model.figure import month_names, month_runs
from oeb_tariffs.model.identity import slug

LIMIT = "basic_charge_limit (metric)"
CHARGE = "charge (metric)"
COLUMNS = (
    *("utility", "type", "name", "assessed", LIMIT, "month_start", "month_end"),
    *("weekday_start", "weekday_end", "hour_start", "hour_end", CHARGE, "units", "Notes"),
)
ALL_WEEK: Row = {"weekday_start": 0, "weekday_end": 6, "hour_start": 0, "hour_end": 24}
USE = "Give eeco one calendar month at a time, as hourly flow: it misses a block crossed within one step."
FRACTIONS = "eeco cuts a block's limit to whole m³, and some here have a fraction."
CREDITS = "When optimising, eeco counts a negative price as zero, and this table has one."

Seasons = dict[tuple[Step, ...], list[int]]


def eeco_csv(year: FlatYear) -> Export:
    charges = _seasons(year)
    customer: Row = {"type": "customer", "name": "fixed", CHARGE: year.fixed, "units": "$/month"}
    rows = [] if year.fixed is None else [customer]
    rows += (row for label, seasons in charges.items() for row in _energy_rows(label, seasons))
    steps = [step for seasons in charges.values() for season in seasons for step in season]
    notes = [USE, *year.notes()]
    if any(step.start % 1 for step in steps):
        notes.append(FRACTIONS)
    if any(step.price < 0 for step in steps):
        notes.append(CREDITS)
    every: Row = {"utility": "gas", "Notes": f"{year.title} {in_one_cell(year.doubts)}".strip()}
    return Export(csv_bytes(COLUMNS, (every | row for row in rows)), notes, year.doubts)


def _seasons(year: FlatYear) -> dict[str, Seasons]:
    """For each charge on volume, the months in which each set of prices applies."""
    charges: dict[str, Seasons] = {}
    for month in year.by_calendar:
        labels = []
        for flat in month.charges:
            label = f"{flat.charge.sheet.name} {flat.charge.label}"
            labels.append(label)
            if labels.count(label) > 1:
                label += f" {labels.count(label)}"
            if flat.steps:
                charges.setdefault(label, {}).setdefault(flat.steps, []).append(month.month.month)
    return charges


def _energy_rows(label: str, seasons: Seasons) -> Iterator[Row]:
    for steps, months in seasons.items():
        # eeco pools the limits of one name, so a season needs its own. It splits its keys at underscores.
        name = slug(f"{label} {month_names(months)}" if len(seasons) > 1 else label).replace("_", "-")
        for (first, last), step in product(month_runs(months), steps):
            yield {
                "type": "energy",
                "name": name,
                LIMIT: step.start,
                "month_start": first,
                "month_end": last,
                **ALL_WEEK,
                CHARGE: step.price,
                "units": "$/m3",
            }
