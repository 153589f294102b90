"""The Board's document search. Only two queries are known to work: by docket, and by day of registration."""

import json
import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from datetime import date, datetime, timedelta
from urllib.parse import quote, urlencode

from oeb_tariffs.board.downloads import addresses
from oeb_tariffs.board.downloads.client import Answer, Client, Limits, SourceError
from oeb_tariffs.board.downloads.transfer import is_web_page

PAGE_SIZE = 500
MOST_PAGES = 100
DAYS_A_QUERY = 366
LIMITS = Limits(megabytes=20, silent_seconds=60)
PROPERTIES = (
    "RecordTitle",
    "RecordDateRegistered",
    "RecordDocumentSize",
    "RecordMimeType",
    "RecordExtension",
    "CaseNumber",
    "SIDocumentType",
    "Applicant",
    "EnergyType",
    "PrimaryApplicationType",
    "DateIssued",
    "fDateReceived",
)
DOCKET = re.compile(r"[A-Z]{2}-\d{4}-\d{4}", re.ASCII)
LONGEST_QUOTE = 300

# A good search is titled 'Records - CaseNumber=EB-2024-0111 - 30 records'. A bad one has the reason there.
_GOOD_TITLE = re.compile(r"^records\b|\b(0|no) records?\b", re.IGNORECASE)
_CHANGED = "The search's answer is not in the form that is known"


@dataclass(frozen=True)
class Record:
    """One document. `registered` is in ISO 8601, and empty if the search gives no date."""

    number: int
    title: str
    dockets: tuple[str, ...] = ()
    types: str = ""
    applicant: str = ""
    energy: str = ""
    case_type: str = ""
    registered: str = ""
    size: int | None = None
    is_pdf: bool = True

    @property
    def day(self) -> date | None:
        return date.fromisoformat(self.registered[:10]) if self.registered else None


def records_of(client: Client, docket: str) -> Iterator[Record]:
    return _pages(client, f"CaseNumber={docket}", f"Searching {docket}")


def records_between(client: Client, first: date, last: date) -> Iterator[Record]:
    """Every PDF registered, of gas and electricity alike, newest first."""
    while True:
        # Queries share a day, since it is not known whether 'to' takes in its own.
        start = max(first, last - timedelta(DAYS_A_QUERY))
        query = f"registeredOn:{start} to {last} and (extension:pdf)"
        yield from _pages(client, query, f"Searching from {start}")
        if start == first:
            return
        last = start


def _pages(client: Client, query: str, title: str) -> Iterator[Record]:
    seen: set[int] = set()
    start = 1
    for page in range(1, MOST_PAGES + 1):
        parameters = {
            "q": query,
            "format": "json",
            "sortBy": "recRegisteredOn-",
            "pageSize": PAGE_SIZE,
            "start": start,
            "properties": ",".join(PROPERTIES),
        }
        address = f"{addresses.SEARCH}?{urlencode(parameters, safe='=:,()', quote_via=quote)}"
        records, more = read_page(client.get(address, f"{title}, page {page}", LIMITS))
        # A document registered meanwhile pushes the last of one page onto the next.
        fresh = [record for record in records if record.number not in seen]
        yield from fresh
        if not more:
            return
        if not fresh:
            raise SourceError(f"The search says that it has more, but page {page} has nothing new.")
        seen.update(record.number for record in fresh)
        start += len(records)
    raise SourceError(f"The search runs past the limit of {MOST_PAGES} pages. Name the dockets instead.")


def read_page(answer: Answer) -> tuple[list[Record], bool]:
    """The records of one answer, and whether more follow."""
    try:
        page = json.loads(answer.body)
    except (ValueError, RecursionError):
        page = None
    if code := _text(page, "ResponseStatus", "ErrorCode"):
        reason = _text(page, "ResponseStatus", "Message") or code
        raise SourceError(f"The search answered with an error: {reason[:LONGEST_QUOTE]}")
    if answer.status != 200:
        raise SourceError(f"The search answered {answer.status_line}.")
    results, more = _at(page, "Results"), _at(page, "HasMoreItems")
    if not isinstance(results, list) or not isinstance(more, bool):
        what = "it is a web page" if is_web_page(answer.body) else "it has no list of results"
        raise SourceError(f"{_CHANGED}: {what}.")
    heading = _text(page, "SearchTitle")
    if not results and heading and not _GOOD_TITLE.search(heading):
        raise SourceError(f"The search refused the query: {heading[:LONGEST_QUOTE]}")
    records = [_record(result) for result in results]
    if records and not any(record.title for record in records):
        raise SourceError(f"{_CHANGED}: no result has a title.")
    if records and not any(_at(result, "Fields") for result in results):
        raise SourceError(f"{_CHANGED}: no result has a docket, a type or an applicant.")
    return records, more


def _record(result: object) -> Record:
    number, size = _at(result, "Uri"), _at(result, "RecordDocumentSize", "Value")
    if type(number) is not int or not 0 < number < 2**63:
        raise SourceError(f"{_CHANGED}: a result has no record number.")
    fields = _at(result, "Fields")
    dates = (_at(result, "RecordDateRegistered"), _at(fields, "DateIssued"), _at(fields, "fDateReceived"))
    kind = _text(result, "RecordExtension", "Value") + _text(result, "RecordMimeType", "Value")
    return Record(
        number=number,
        title=_text(result, "RecordTitle", "Value")[:LONGEST_QUOTE],
        dockets=tuple(DOCKET.findall(_text(fields, "CaseNumber", "Value").upper())),
        types=_text(fields, "SIDocumentType", "Value"),
        applicant=_text(fields, "Applicant", "LocationFormattedName", "Value"),
        energy=_text(fields, "EnergyType", "Value"),
        case_type=_text(fields, "PrimaryApplicationType", "Value"),
        registered=next(filter(None, map(_moment, dates)), ""),
        size=size if type(size) is int and size > 0 else None,
        is_pdf=not kind or "pdf" in kind.lower(),
    )


def _moment(value: object) -> str:
    if not _at(value, "IsClear"):
        with suppress(ValueError):
            moment = datetime.fromisoformat(_text(value, "DateTime")[:19])
            return moment.isoformat() if moment.year > 1 else ""
    return ""


def _at(value: object, *keys: str) -> object:
    for key in keys:
        value = value.get(key) if isinstance(value, dict) else None
    return value


def _text(value: object, *keys: str) -> str:
    found = _at(value, *keys)
    return " ".join(found.encode(errors="replace").decode().split()) if isinstance(found, str) else ""
