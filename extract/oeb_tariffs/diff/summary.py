"""A comparison in words, the same in every format."""

from typing import NamedTuple

from oeb_tariffs.diff.result import NOT_COMPARED, BillEffect, Diff, FigureChange, Movement, SheetChange
from oeb_tariffs.diff.sheets import has_zone
from oeb_tariffs.diff.splits import SPLIT
from oeb_tariffs.model import Figure, Rider, Tariff
from oeb_tariffs.model.units import unit_symbol
from oeb_tariffs.pages import words

LIKE_FOR_LIKE = f"like for like, with {SPLIT}"


class Point(NamedTuple):
    """One thing to say, and the sheets of which it is true."""

    subject: str
    message: str


def standing(tariff: Tariff) -> str:
    filing = tariff.filing
    effective = f"effective {filing.effective}" if filing.effective else ""
    return ", ".join(filter(None, [effective, filing.standing, tariff.status, "partial" * filing.partial]))


def tally(diff: Diff) -> str:
    counts = diff.counts
    compared = counts["changed"] + counts["unchanged"]
    apart = sum(counts[outcome] for outcome in NOT_COMPARED)
    others = [(counts["added"], "added"), (counts["withdrawn"], "withdrawn"), (apart, "not compared")]
    rest = ", ".join(f"{count:,} {what}" for count, what in others if count)
    if not compared:
        lead = "No figure is in both"
    elif counts["changed"]:
        lead = f"{counts['changed']:,} of {words.counted(compared, 'figure')} changed"
    elif counts["added"] or counts["withdrawn"]:
        lead = f"None of {words.counted(compared, 'figure')} changed"
    else:
        lead = f"No difference in any figure: {compared:,} compared"
    return f"{lead}; {rest}." if rest else f"{lead}."


def several_zones(diff: Diff) -> bool:
    return len({sheet.rate_zone for sheet in diff.sheets if sheet.absence not in NOT_COMPARED} - {None}) > 1


def sheet_name(diff: Diff, change: SheetChange, *, titled: bool = False) -> str:
    """A rider always has its title, since its letter may have meant something else."""
    title = words.sheet_title(change.sheet) if titled or isinstance(change.sheet, Rider) else ""
    zone = words.name_of(change.rate_zone) if change.rate_zone and several_zones(diff) else ""
    return " ".join(filter(None, [zone, change.sheet.name, title and f"({title})"]))


def structure_points(diff: Diff) -> list[Point]:
    """Whole sheets first. A change that several sheets share is said once."""
    subjects: dict[str, list[str]] = {"Withdrawn": [], "Added": []}
    for change in diff.sheets:
        whole = [words.capitalised(change.absence)] if change.absence in ("added", "withdrawn") else []
        for message in whole or [item.message for item in change.structure]:
            subjects.setdefault(message, []).append(sheet_name(diff, change))
    points = [Point(_together(names), message) for message, names in subjects.items() if names]
    return points + [Point("All rates", item.message) for item in diff.structure]


def _together(names: list[str]) -> str:
    """'Rates 1, 6 and 9'."""
    if len(names) > 1 and all(name.startswith("Rate ") for name in names):
        return "Rates " + words.listed(name.removeprefix("Rate ") for name in names)
    return words.listed(names)


def not_compared(diff: Diff) -> list[Point]:
    points = []
    for outcome, tariff, name in (
        ("not_in_old", diff.old, diff.old_name),
        ("not_in_new", diff.new, diff.new_name),
    ):
        absent = [change for change in diff.sheets if change.absence == outcome]
        zones = dict.fromkeys(c.rate_zone or "" for c in absent if not has_zone(tariff, c.rate_zone))
        wide = [zone for zone in zones if zone.rpartition("_")[0] not in zones]
        sheets = list(dict.fromkeys(sheet_name(diff, c) for c in absent if c.rate_zone not in zones))
        loose = sum(row.outcome == outcome for c in diff.sheets if not c.absence for row in c.figures)
        subjects = [
            wide and f"The {words.listed(map(words.name_of, wide))} zone{'s' if len(wide) > 1 else ''}",
            _together([sheet for sheet in sheets if sheet.startswith("Rate ")]),
            _together([sheet for sheet in sheets if not sheet.startswith("Rate ")]),
            loose and f"{words.counted(loose, 'figure')} of the sheets that both have",
        ]
        points += [Point(str(subject), f"Not in this filing: {name}") for subject in subjects if subject]
    return points


def unchanged(diff: Diff) -> list[str]:
    return [sheet_name(diff, change) for change in diff.sheets if change.is_unchanged and _compared(change)]


def _compared(change: SheetChange) -> bool:
    return any(row.outcome == "unchanged" for row in change.figures)


def shown_rows(change: SheetChange, everything: bool) -> list[FigureChange]:
    if everything:
        return change.figures
    return [] if change.absence else change.differences


def bill_title(effect: BillEffect) -> str:
    return (
        f"{words.name_of(effect.rate_zone)} Rate {effect.rate}, {words.name_of(effect.service)} service, "
        f"{words.number(effect.annual_volume)} m³ a year ({effect.profile})"
    )


def bill_rows(effect: BillEffect) -> list[tuple[str, Movement, bool]]:
    """Each cause and each total, with whether it is a total."""
    rows = [(cause, amounts, False) for cause, amounts in effect.charges.items()]
    rows.append(("Without riders", effect.without_riders, True))
    rows += [(cause, amounts, False) for cause, amounts in effect.riders.items()]
    return [*rows, ("With riders", effect.with_riders, True)] if effect.with_riders else rows


def movement_cells(values: Movement) -> list[str]:
    old, new = words.number(values.old), words.number(values.new)
    return [old, new, words.signed(values.change), words.percent(values.percent)]


def figure_cells(row: FigureChange) -> list[str]:
    """Label, old, new, change, percent and unit."""
    old, new, change, percent = movement_cells(row.values)
    label = words.label_of(row.scope) + (f" ({row.note})" if row.note else "")
    change = change or {"not_in_old": "not in old", "not_in_new": "not in new"}.get(row.outcome, row.outcome)
    return [label, old, new, change, percent, unit_symbol(row.scope.unit)]


def place(figure: Figure | None) -> str:
    return figure.source.place.replace("page ", "p.").replace("line ", "L") if figure else ""


def sources(row: FigureChange) -> str:
    places = place(row.old), place(row.new)
    return " → ".join(found or "–" for found in places) if any(places) else ""
