"""A comparison in words, the same in every format."""

from typing import NamedTuple

from oeb_tariffs.diff.result import (
    NOT_COMPARED,
    BillEffect,
    Diff,
    FigureChange,
    Movement,
    SheetChange,
    SideDoubt,
    StructureChange,
    WordingChange,
)
from oeb_tariffs.diff.sheets import has_zone
from oeb_tariffs.diff.splits import SPLIT, SPLIT_KINDS
from oeb_tariffs.model import Figure, Rider, Schedule, Tariff
from oeb_tariffs.model.units import unit_symbol
from oeb_tariffs.presentation import names
from oeb_tariffs.words import capitalised, counted, listed

WORDS_NEED_FILINGS = "To see the words, name both filings, or load them."
LIKE_FOR_LIKE = f"like for like, with {SPLIT}"


class Point(NamedTuple):
    subject: str
    messages: list[str]


def standing(diff: Diff, tariff: Tariff) -> str:
    filing = tariff.filing
    effective = f"effective {filing.effective}" if filing.effective else ""
    if diff.old_is_quoted and tariff is diff.old:
        return ", ".join(filter(None, [effective, "as the new filing's working papers quote it"]))
    return ", ".join(filter(None, [effective, filing.standing, tariff.status, "partial" * filing.partial]))


def tally(diff: Diff) -> str:
    counts = diff.counts
    compared = counts["changed"] + counts["unchanged"]
    apart = sum(counts[outcome] for outcome in NOT_COMPARED)
    others = [
        *((counts[each], each) for each in ("added", "withdrawn", "illegible")),
        (apart, "not compared"),
    ]
    rest = ", ".join(f"{count:,} {what}" for count, what in others if count)
    if not compared:
        lead = "No figure is in both"
    elif counts["changed"]:
        lead = f"{counts['changed']:,} of {counted(compared, 'figure')} changed"
    elif counts["added"] or counts["withdrawn"] or _illegible_on_one_side(diff):
        lead = f"None of {counted(compared, 'figure')} changed"
    else:
        lead = f"No difference in any figure: {compared:,} compared"
    wording = f" The wording of {counted(len(diff.wording), 'sheet')} changed." if diff.wording else ""
    return (f"{lead}; {rest}." if rest else f"{lead}.") + wording


def _illegible_on_one_side(diff: Diff) -> bool:
    return any(row.outcome == "illegible" for sheet in diff.sheets for row in sheet.differences)


def several_zones(diff: Diff) -> bool:
    return len({sheet.rate_zone for sheet in diff.sheets if sheet.absence not in NOT_COMPARED} - {None}) > 1


def sheet_name(diff: Diff, change: SheetChange, *, titled: bool = False) -> str:
    """A rider always has its title, since its letter may have meant something else."""
    title = names.sheet_title(change.sheet) if titled or isinstance(change.sheet, Rider) else ""
    return _zone_prefix(diff, change) + change.sheet.name + (f" ({title})" if title else "")


def _zone_prefix(diff: Diff, change: SheetChange) -> str:
    return f"{names.name_of(change.rate_zone)} " if change.rate_zone and several_zones(diff) else ""


def _names(diff: Diff, changes: list[SheetChange]) -> list[str]:
    """Each zone's schedules together, as 'Rates 1, 6 and 9', and then the riders."""
    rates: dict[str, list[str]] = {}
    for change in changes:
        if isinstance(change.sheet, Schedule):
            rates.setdefault(_zone_prefix(diff, change), []).append(change.sheet.rate)
    riders = dict.fromkeys(sheet_name(diff, change) for change in changes if isinstance(change.sheet, Rider))
    return [f"{zone}Rate{'s' * (len(held) > 1)} {listed(held)}" for zone, held in rates.items()] + [*riders]


def structure_points(diff: Diff) -> list[Point]:
    """Whole sheets first, then splits. What several sheets share is said once."""
    points = [
        Point(sheet_name(diff, change), [capitalised(absence) + ("" if change.figures else ", blank")])
        for absence in ("withdrawn", "added")
        for change in diff.sheets
        if change.absence == absence
    ]
    sharing: dict[StructureChange, list[SheetChange]] = {}
    for change in diff.sheets:
        for item in change.structure:
            sharing.setdefault(item, []).append(change)
    subjects: dict[str, list[str]] = {}
    for item in sorted(sharing, key=lambda item: item.kind not in SPLIT_KINDS.values()):
        subjects.setdefault("; ".join(_names(diff, sharing[item])), []).append(item.message)
    points += [Point(subject, messages) for subject, messages in subjects.items()]
    return points + [Point("All rates", [item.message]) for item in diff.structure]


def not_compared(diff: Diff) -> list[Point]:
    points = []
    for outcome, tariff, name in zip(
        NOT_COMPARED, (diff.old, diff.new), (diff.old_name, diff.new_name), strict=True
    ):
        absent = [change for change in diff.sheets if change.absence == outcome]
        zones = dict.fromkeys(c.rate_zone or "" for c in absent if not has_zone(tariff, c.rate_zone))
        lacking = [
            f"The {names.name_of(zone)} zone" for zone in zones if zone.rpartition("_")[0] not in zones
        ]
        lacking += _names(diff, [change for change in absent if change.rate_zone not in zones])
        if loose := sum(row.outcome == outcome for c in diff.sheets if not c.absence for row in c.figures):
            lacking.append(f"{counted(loose, 'figure')} on the sheets that both have")
        if lacking:
            points.append(Point(f"Not in this filing ({name})", lacking))
    return points


def unchanged(diff: Diff) -> str:
    reworded = {change.sheet.key for change in diff.wording}
    same = (change for change in diff.sheets if change.is_unchanged and change.sheet.key not in reworded)
    return "; ".join(_names(diff, list(filter(_compared, same))))


def reworded_sheet(diff: Diff, change: WordingChange) -> str:
    return sheet_name(diff, SheetChange(change.sheet.rate_zone, change.sheet))


def wording_tally(change: WordingChange) -> str:
    """'2 sentences added, 1 removed'."""
    counts = {"added": change.added, "removed": change.removed, "changed": change.changed}
    (what, count), *others = ((what, count) for what, count in counts.items() if count)
    return ", ".join([f"{counted(count, 'sentence')} {what}", *(f"{n} {also}" for also, n in others)])


def wording_is_counted(diff: Diff) -> bool:
    return any(change.sentences is None for change in diff.wording)


def doubt_line(doubt: SideDoubt) -> str:
    stake = f" At stake: ${names.number(doubt.amount)} a year." if doubt.amount is not None else ""
    return f"{doubt.tariff}: {doubt.message}{stake}"


def bill_caution(effect: BillEffect) -> str:
    count = len(effect.doubts)
    return f"{counted(count, 'doubt')} could change these amounts." if count else ""


def _compared(change: SheetChange) -> bool:
    return any(row.outcome == "unchanged" for row in change.figures)


def shown_rows(change: SheetChange, everything: bool) -> list[FigureChange]:
    if everything:
        return change.figures
    return [] if change.absence else change.differences


def bill_title(effect: BillEffect) -> str:
    return (
        f"{names.name_of(effect.rate_zone)} Rate {effect.rate}, {names.name_of(effect.service)} service, "
        f"{names.number(effect.annual_volume)} m³ a year ({effect.profile})"
    )


def bill_rows(effect: BillEffect) -> list[tuple[str, Movement, bool]]:
    """Each cause and each total, with whether it is a total."""
    rows = [(cause, amounts, False) for cause, amounts in effect.charges.items()]
    rows.append(("Without riders", effect.without_riders, True))
    rows += [(cause, amounts, False) for cause, amounts in effect.riders.items()]
    return [*rows, ("With riders", effect.with_riders, True)] if effect.with_riders else rows


def movement_cells(values: Movement) -> list[str]:
    old, new = names.number(values.old), names.number(values.new)
    return [old, new, names.signed(values.change), names.percent(values.percent)]


def figure_cells(row: FigureChange) -> list[str]:
    """Label, old, new, change, percent and unit."""
    old, new, change, percent = movement_cells(row.values)
    label = names.label_of(row.scope) + (f" ({row.note})" if row.note else "")
    change = change or {"not_in_old": "not in old", "not_in_new": "not in new"}.get(row.outcome, row.outcome)
    return [label, old, new, change, percent, unit_symbol(row.scope.unit)]


def _place(figure: Figure | None) -> str:
    return figure.source.place.replace("page ", "p.").replace("line ", "L") if figure else ""


def sources(row: FigureChange) -> str:
    old, new = _place(row.old), _place(row.new)
    return f"{old} → {new}" if old and new else f"old {old}" if old else f"new {new}" if new else ""
