"""What each file means to a person: the change to a typical bill, and what is left to do."""

from datetime import date
from pathlib import Path

from oeb_tariffs.library import Library
from oeb_tariffs.library.feeds import lack_in
from oeb_tariffs.library.periods import period_of
from oeb_tariffs.library.sources import kept_file
from oeb_tariffs.model import Doubt, Tariff
from oeb_tariffs.pipeline.updating.intake import held_for, stands_for
from oeb_tariffs.pipeline.updating.memory import NOT_STORED, WRITTEN, Seen
from oeb_tariffs.pipeline.updating.result import Arrival
from oeb_tariffs.pipeline.updating.typical_bills import bill_changes

PAGE = ["-o", "review.html"]


def arrival_of(seen: Seen, library: Library) -> Arrival:
    """As things stand now: a person may have dealt with the file since it came."""
    path = kept_file(seen.sha256, library.folder)
    arrival = Arrival(
        source=seen.source,
        title=seen.title,
        address=seen.address,
        outcome=seen.outcome or "to_load",
        path=path,
        docket=seen.docket or seen.case,
        remarks=list(seen.remarks),
        needs_person=seen.disputed and not seen.told,
    )
    if seen.outcome in (None, "no_tariff"):
        return arrival
    held = held_for(seen, library)
    is_in = stands_for(seen, held)
    if held and is_in:
        arrival.standing, arrival.effective = held.filing.standing, held.filing.effective
    if seen.kind == "application" and has_order(library, seen.docket):
        arrival.remarks.append("The library has the Board's order for this docket, which is used instead.")
    elif held and is_in:
        _describe_stored(arrival, seen, held, library)
    elif seen.outcome in NOT_STORED and path and not seen.settled:
        arrival.needs_person, arrival.commands = True, _remedies(seen, path)
    return arrival


def has_order(library: Library, docket: str | None) -> bool:
    return any(entry.filing.kind == "order" for entry in library.copies(docket or ""))


def _describe_stored(arrival: Arrival, seen: Seen, held: Tariff, library: Library) -> None:
    if seen.outcome in NOT_STORED:
        arrival.outcome, arrival.remarks = "stored", []
    if seen.outcome in WRITTEN and not seen.told:
        arrival.bills = list(bill_changes(held, library))
    period = period_of(held.filing)
    # Or the doubts of a filled-in history would drown those of each new order.
    is_past = seen.told and period is not None and period.end < date.today()
    if not (seen.settled or is_past):
        arrival.doubts = _doubts_to_review(held)
    if arrival.doubts or arrival.needs_person:
        arrival.needs_person, arrival.commands = True, [["report", held.filing.docket, *PAGE]]


def _remedies(seen: Seen, path: Path) -> list[list[str]]:
    file = str(path)
    if seen.outcome == "conflict":
        name = f"{seen.docket}:application" if seen.kind == "application" else str(seen.docket)
        return [*([["diff", name, file]] if seen.held else []), ["load", file, "--replace"]]
    if seen.outcome == "failed":
        return [["report", file, *PAGE], ["load", file, "--corrections", "FILE"]]
    return [["load", file]]


def _doubts_to_review(tariff: Tariff) -> list[Doubt]:
    """Every feed lacks the same charges of EPCOR's. Its bills say so, and no review could settle it."""
    zones = [schedule.rate_zone for schedule in tariff.schedules if tariff.filing.kind == "feed"]
    lacks = tuple(filter(None, map(lack_in, zones)))
    return [Doubt(finding=f.id, message=f.message) for f in tariff.doubts if not f.message.startswith(lacks)]
