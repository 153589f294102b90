"""Choosing the tariffs that a new one is compared with."""

import math
from collections.abc import Iterable, Iterator
from datetime import date
from decimal import ROUND_UP, Decimal
from functools import cache
from typing import TypeVar

from oeb_tariffs.arithmetic import exactly
from oeb_tariffs.board.past_prices import widest_moves
from oeb_tariffs.checks import run_checks
from oeb_tariffs.checks.witness.hearing import Hearing
from oeb_tariffs.errors import TariffError
from oeb_tariffs.library import Library
from oeb_tariffs.library.entries import Entry, bundled_folder
from oeb_tariffs.model import Figure, Finding, Rider, Schedule, Sheet, Source, Tariff, Witness, zones_overlap

# Over a longer time the rates are redesigned: charges are split, merged and withdrawn in good faith.
OLDEST_DAYS = 3 * 366
DAYS_A_QUARTER = 92
# A record can be broken, but seldom by more than this.
BEYOND_THE_RECORD = Decimal("1.1")

Kept = TypeVar("Kept", bound=Sheet)


@exactly
def consult(tariff: Tariff, library: Library | None = None) -> Tariff:
    """Check a tariff, in place, with the library's earlier tariffs as witnesses, or else the bundled ones."""
    bundled = _bundled()
    entries = bundled if library is None else library.scanned()
    copies = (entry for entry in bundled if entry.filing.docket.upper() == tariff.filing.docket.upper())
    return examine(tariff, _opened(_recent(tariff, entries)), _opened(copies))


@exactly
def examine(tariff: Tariff, earlier: Iterable[Tariff], copies: Iterable[Tariff] = ()) -> Tariff:
    """`earlier` comes latest first, and is read only as far as need be. `copies` are of its own docket."""
    witnesses = [*_of_its_docket(tariff, copies), *_before(tariff, earlier)]
    tariff.witnesses = [_abridged(tariff, witness) for witness in witnesses]
    run_checks(tariff)
    return tariff


@cache
def _bundled() -> tuple[Entry, ...]:
    return tuple(entry for entry in Library(bundled_folder()).scanned() if entry.bundled)


def _recent(tariff: Tariff, entries: Iterable[Entry]) -> list[Entry]:
    earlier = (entry for entry in entries if _is_recent(tariff, entry.filing.effective))
    return sorted(earlier, key=lambda entry: (entry.filing.effective, entry.rank), reverse=True)


def _is_recent(tariff: Tariff, day: date | None) -> bool:
    effective = tariff.filing.effective
    return effective is not None and day is not None and 0 < (effective - day).days <= OLDEST_DAYS


def _opened(entries: Iterable[Entry]) -> Iterator[Tariff]:
    """A damaged file is no witness. Whatever uses the library reports it."""
    for entry in entries:
        try:
            yield entry.tariff
        except TariffError:
            continue


def _of_its_docket(tariff: Tariff, copies: Iterable[Tariff]) -> Iterator[Witness]:
    """A tariff is no witness to the very file that it was read from, which keeps the bundled ones stable."""
    ours = tariff.filing
    for copy in copies:
        theirs = copy.filing
        if ours.kind != "feed" and (copy.document.sha256 != tariff.document.sha256 or ours.edited):
            is_reissued = None not in (ours.filed, theirs.filed) and ours.filed != theirs.filed
            witness = _witness(tariff, copy, _held_by(copy, tariff.schedules))
            is_same = (ours.kind, ours.effective) == (theirs.kind, theirs.effective) and not is_reissued
            witness.same_filing = is_same or None
            yield from [witness] if witness.schedules else []


def _before(tariff: Tariff, earlier: Iterable[Tariff]) -> Iterator[Witness]:
    """For each rate, the last filing that has it. A later feed is heard too, for the little that it holds."""
    is_feed = tariff.filing.kind == "feed"
    unheard, unfed = list(tariff.schedules), list(tariff.schedules)
    for other in earlier:
        by_feed = other.filing.kind == "feed"
        if not _is_recent(tariff, other.filing.effective) or (is_feed and not by_feed):
            continue
        if other.filing.docket.upper() == tariff.filing.docket.upper():
            continue
        held = [s for s in _held_by(other, unfed if by_feed else unheard) if not _is_questioned(other, s)]
        if held:
            yield _witness(tariff, other, held)
        unfed = [schedule for schedule in unfed if not any(_is_same_rate(schedule, s) for s in held)]
        if is_feed or not by_feed:
            unheard = [schedule for schedule in unheard if not any(_is_same_rate(schedule, s) for s in held)]
        if not unheard:
            return


def _held_by(other: Tariff, wanted: list[Schedule]) -> list[Schedule]:
    return [s for s in other.schedules if s.familiar and any(_is_same_rate(s, each) for each in wanted)]


def _is_same_rate(one: Schedule, other: Schedule) -> bool:
    return one.rate == other.rate and zones_overlap(one.rate_zone, other.rate_zone)


def _is_questioned(other: Tariff, schedule: Schedule) -> bool:
    """A rate that its own witness questioned, with no answer yet, gives way to that witness."""
    figures = (f for rider in other.riders for f in rider.charges if f.rate_class == schedule.rate)
    ids = {figure.id for figure in (*schedule.charges, *figures)}

    def concerns(doubt: Finding) -> bool:
        zones = (scope.rate_zone for scope in doubt.bears_on or () if scope.rate_class == schedule.rate)
        return not ids.isdisjoint(doubt.figures) or any(zones_overlap(z, schedule.rate_zone) for z in zones)

    return any(concerns(doubt) for doubt in other.doubts if doubt.check == "witness")


def _witness(tariff: Tariff, other: Tariff, schedules: list[Schedule]) -> Witness:
    filing = other.filing
    days = (
        (tariff.filing.effective - filing.effective).days
        if tariff.filing.effective and filing.effective
        else 0
    )
    supply, adjustment = (
        (widest * BEYOND_THE_RECORD).quantize(Decimal("0.1"), ROUND_UP)
        for widest in widest_moves(max(math.ceil(abs(days) / DAYS_A_QUARTER), 1))
    )
    return Witness(
        docket=filing.docket,
        kind=filing.kind,
        effective=filing.effective,
        supply_factor=supply,
        adjustment_step=adjustment,
        schedules=schedules,
        riders=_rows_for(other.riders, schedules, classless=True),
    )


def _rows_for(riders: list[Rider], schedules: list[Schedule], *, classless: bool) -> list[Rider]:
    def is_wanted(rider: Rider, figure: Figure) -> bool:
        if figure.is_part or figure.rate_class is None:
            return classless and not figure.is_part
        zones = (schedule.rate_zone for schedule in schedules if schedule.rate == figure.rate_class)
        return any(zones_overlap(figure.rate_zone or rider.rate_zone, zone) for zone in zones)

    rows = ((rider, [figure for figure in rider.charges if is_wanted(rider, figure)]) for rider in riders)
    return [rider.model_copy(update={"charges": charges}) for rider, charges in rows if charges]


def _abridged(tariff: Tariff, witness: Witness) -> Witness:
    """Only what the checks need to come to the same findings again, or to others after a correction."""
    hearing = Hearing(tariff, witness)
    concerned = [charge for question in hearing.questions for charge in question.concerns]
    unsettled = [schedule for schedule in tariff.schedules if schedule.charges_of("other")]
    # A row for no one rate needs no schedule, unless it is new and must be shown to be on their bills.
    placed = [charge for charge in concerned if charge.rate or charge not in hearing.earlier]
    unsettled += [schedule for charge in placed for schedule in hearing.payers(charge)]
    schedules = [s for s in witness.schedules if any(_is_same_rate(s, each) for each in unsettled)]
    riders = _rows_for(witness.riders, schedules, classless=bool(concerned or schedules))
    kept = witness.model_copy(
        update={"schedules": list(map(_bare, schedules)), "riders": list(map(_bare, riders))}
    )
    kept.agreed = len(hearing.earlier) - len(Hearing(tariff, kept).earlier)
    return kept


def _bare(sheet: Kept) -> Kept:
    """A copy without its evidence, which points into another document."""
    evidence: dict[str, object] = {"readings": [], "confirmed_by": [], "correction": None, "inferred": None}
    charges = [
        f.model_copy(update=evidence | {"source": Source(label=f.source.label)}) for f in sheet.charges
    ]
    rest: dict[str, object] = {
        "terms": [],
        "footers": [],
        "inferred": [],
        "source": Source(),
        "wording": None,
    }
    return sheet.model_copy(update=rest | {"charges": charges}).model_copy(deep=True)
