"""The table of `oeb-tariffs list`."""

from collections import Counter
from collections.abc import Iterator
from datetime import date
from pathlib import Path
from typing import NamedTuple

from oeb_tariffs.cli.text.layout import table_lines
from oeb_tariffs.library import Library
from oeb_tariffs.library.entries import Entry
from oeb_tariffs.library.periods import period_of, was_billed
from oeb_tariffs.library.same_content import review, same_reading
from oeb_tariffs.model.sheet import is_default_zone
from oeb_tariffs.words import counted, listed


class Listed(NamedTuple):
    """`name` is the docket, qualified where another file outranks this one."""

    name: str
    docket: str
    kind: str
    standing: str
    status: str
    start: date | None
    end: date | None
    billed: bool
    partial: bool
    corrected: bool
    warnings: int
    rates: list[str]
    bundled: bool
    path: Path
    rate_zones: list[str]
    doubts: int
    signed_off: bool
    reviewer: str | None
    signed_on: date | None
    sign_off: str | None


def listing(library: Library) -> list[Listed]:
    outlines = library.outlines()
    dockets = Counter(entry.filing.docket.upper() for entry in outlines)
    # Only a docket with several files needs their figures, to tell them apart.
    copies = {docket: library.copies(docket) for docket, count in dockets.items() if count > 1}
    rivals = {entry: copies.get(entry.filing.docket.upper(), [entry]) for entry in outlines}
    entries = [entry for entry, its in rivals.items() if entry in its and not _is_repeat(entry, its)]
    filings = [entry.filing for entry in entries]
    rows = []
    for entry in entries:
        tariff, filing, period = outlines[entry], entry.filing, period_of(entry.filing, filings)
        signed = tariff.sign_off
        rows.append(
            Listed(
                name=_name(entry, rivals[entry]),
                docket=filing.docket,
                kind=filing.kind,
                standing=filing.standing,
                status=tariff.status,
                start=period.start if period else None,
                end=period.end if period else None,
                billed=was_billed(filing),
                partial=filing.partial,
                corrected=bool(review(tariff)),
                warnings=len(tariff.warnings),
                rates=[schedule.rate for schedule in tariff.schedules],
                bundled=entry.bundled,
                path=entry.path,
                rate_zones=list(dict.fromkeys(schedule.rate_zone for schedule in tariff.schedules)),
                doubts=len(tariff.doubts),
                signed_off=signed is not None,
                reviewer=signed.reviewer if signed else None,
                signed_on=signed.date if signed else None,
                sign_off=tariff.sign_off_remark,
            )
        )
    return rows


def listing_lines(rows: list[Listed], folder: Path) -> Iterator[str]:
    heading = ("Docket", "From", "To", "Standing", "Status", "Rates", "Notes")
    yield from table_lines([heading, *map(_cells, rows)], "<<<<<><")
    if not all(row.bundled for row in rows):
        yield from ("", f"Your own tariffs are in {folder}")


def _cells(row: Listed) -> tuple[str, ...]:
    days = str(row.start or "undated"), str(row.end or "")
    return row.name, *days, row.standing, row.status, str(len(row.rates)), _remarks(row)


def _is_repeat(entry: Entry, copies: list[Entry]) -> bool:
    """A bundled tariff that the user has loaded again, with nothing changed."""
    own = (copy.tariff for copy in copies if copy.key == entry.key and not copy.bundled)
    return entry.bundled and any(same_reading(entry.tariff, copy) and not review(copy) for copy in own)


def _name(entry: Entry, copies: list[Entry]) -> str:
    first_of_kind = next(copy for copy in copies if copy.key == entry.key)
    kind = "" if entry.key == copies[0].key else f":{entry.filing.kind}"
    return entry.filing.docket + kind + (":bundled" if entry.bundled and not first_of_kind.bundled else "")


def _remarks(row: Listed) -> str:
    zones = [] if any(map(is_default_zone, row.rate_zones)) else row.rate_zones
    remarks = {
        listed(zones): bool(zones),
        "residential only" if row.kind == "feed" else "partial": row.partial,
        "never billed": not row.billed,
        "corrected": row.corrected,
        "outranked": row.name != row.docket,
        "your own": not row.bundled,
        counted(row.doubts, "open doubt"): bool(row.doubts),
        row.sign_off or "": bool(row.sign_off),
    }
    return ", ".join(remark for remark, holds in remarks.items() if holds)
