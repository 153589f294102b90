"""The table of `oeb-tariffs list`."""

from collections.abc import Iterator
from datetime import date
from pathlib import Path
from typing import NamedTuple

from oeb_tariffs.cli.text.layout import table_lines
from oeb_tariffs.library import Library
from oeb_tariffs.library.entries import Entry
from oeb_tariffs.library.periods import period_of, was_billed
from oeb_tariffs.library.same_content import review, same_reading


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


def listing(library: Library) -> list[Listed]:
    entries = [entry for entry in library.entries() if not _is_repeat(entry, library)]
    filings = [entry.filing for entry in entries]
    rows = []
    for entry in entries:
        tariff, filing, period = entry.tariff, entry.filing, period_of(entry.filing, filings)
        rows.append(
            Listed(
                name=_name(entry, library),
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


def _is_repeat(entry: Entry, library: Library) -> bool:
    """A bundled tariff that the user has loaded again, with nothing changed."""
    own = (c.tariff for c in library.copies(entry.filing.docket) if c.key == entry.key and not c.bundled)
    return entry.bundled and any(same_reading(entry.tariff, copy) and not review(copy) for copy in own)


def _name(entry: Entry, library: Library) -> str:
    copies = library.copies(entry.filing.docket)
    first_of_kind = next(copy for copy in copies if copy.key == entry.key)
    kind = "" if entry.key == copies[0].key else f":{entry.filing.kind}"
    return entry.filing.docket + kind + (":bundled" if entry.bundled and not first_of_kind.bundled else "")


def _remarks(row: Listed) -> str:
    remarks = {
        "residential only" if row.kind == "feed" else "partial": row.partial,
        "never billed": not row.billed,
        "corrected": row.corrected,
        "outranked": row.name != row.docket,
        "your own": not row.bundled,
    }
    return ", ".join(remark for remark, holds in remarks.items() if holds)
