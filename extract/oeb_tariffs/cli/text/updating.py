"""What `oeb-tariffs update` says: what arrived, the change to a typical bill, and what is left to do."""

import shlex
import subprocess
import sys
from collections import Counter
from collections.abc import Iterator

from oeb_tariffs.cli.text.layout import indented, table_lines
from oeb_tariffs.cli.text.loading import OUTCOMES
from oeb_tariffs.pipeline.updating.result import Arrival, BillChange, Update
from oeb_tariffs.words import counted

WORDS = OUTCOMES | {
    "no_tariff": "passed over",
    "to_download": "to download",
    "to_load": "to load",
}
PROBLEMS = {
    "conflict": "differs from the library's copy, and was not stored",
    "failed": "failed its checks, and was not stored",
    "unusable": "could not be read or stored",
}
MOST_LINES = 8


def update_lines(result: Update, *, names_library: bool) -> Iterator[str]:
    library = ["--library", str(result.library.absolute())] if names_library else []
    sections = {
        "Would take" if result.dry_run else "Arrived": [
            line for arrival in result.arrived for line in _arrival_lines(arrival)
        ],
        "A typical home's year, before tax": list(_bill_lines(result.arrived)),
        "Needs a person": list(_work_lines(result, library)),
        "Could not be got": list(_failure_lines(result)),
    }
    for heading, lines in sections.items():
        if lines:
            yield from (heading, *indented(lines), "")
    yield from result.notes
    yield _last_line(result)


def _arrival_lines(arrival: Arrival) -> Iterator[str]:
    effective = f"from {arrival.effective}" if arrival.effective else ""
    details = ", ".join(filter(None, [arrival.standing, effective]))
    yield f"{_name(arrival)}: {WORDS[arrival.outcome]}{f' ({details})' if details else ''}."
    if arrival.outcome == "to_download":
        yield from indented([arrival.address])
    elif arrival.outcome == "no_tariff":
        yield from indented([f"No tariff was found in it. It is kept as {arrival.path}"])
    else:
        yield from indented(_first_few(arrival.remarks))


def _name(arrival: Arrival) -> str:
    return f"{arrival.docket}, {arrival.title}" if arrival.docket else arrival.title


def _first_few(lines: list[str]) -> list[str]:
    more = len(lines) - MOST_LINES
    return lines if more <= 1 else [*lines[:MOST_LINES], f"...and {more} more."]


def _bill_lines(arrived: list[Arrival]) -> Iterator[str]:
    rows = [_bill_row(arrival, bill) for arrival in arrived for bill in arrival.bills]
    if rows:
        head = ["Tariff", "Zone", "Rate", "m³", "Against", "Was", "Now", "Change", "", ""]
        yield from table_lines([head, *rows], "<<<><>>>><")


def _bill_row(arrival: Arrival, bill: BillChange) -> list[str]:
    return [
        arrival.docket or "",
        bill.rate_zone,
        bill.rate,
        f"{bill.annual_volume:,.0f}",
        bill.previous or "nothing earlier",
        "" if bill.old is None else f"{bill.old:,.2f}",
        f"{bill.new:,.2f}",
        "" if bill.change is None else f"{bill.change:+,.2f}",
        f"{bill.percent:+}%" if bill.percent else "",
        "in doubt" if bill.in_doubt else "",
    ]


def _work_lines(result: Update, library: list[str]) -> Iterator[str]:
    for docket in result.unknown_dockets:
        yield f"The Board's search has no document in {docket}. Check the docket."
    for arrival in (*result.arrived, *result.waiting):
        if not arrival.needs_person:
            continue
        doubts = f"has {counted(len(arrival.doubts), 'doubt')} to review" if arrival.doubts else ""
        problem = PROBLEMS.get(arrival.outcome) or doubts or "is in question, as said above"
        is_old = arrival in result.waiting
        yield f"{arrival.docket or arrival.title}{', from an earlier run,' if is_old else ''} {problem}."
        reasons = [doubt.message for doubt in arrival.doubts] or (arrival.remarks if is_old else [])
        yield from indented(_first_few(reasons))
        yield from indented(_command([*words, *library]) for words in arrival.commands)
        if arrival.outcome in PROBLEMS:
            yield from indented(["If you do not want it, delete that file."])


def _command(words: list[str]) -> str:
    join = subprocess.list2cmdline if sys.platform == "win32" else shlex.join
    return join(["oeb-tariffs", *words])


def _failure_lines(result: Update) -> Iterator[str]:
    for failure in result.failures:
        yield f"{failure.title}: {failure.message}"
        yield from indented([failure.address])
    if result.failures:
        yield "Run it again later, or download the file yourself and give it to `oeb-tariffs load`."


def _last_line(result: Update) -> str:
    counts = Counter[str](arrival.outcome for arrival in result.arrived)
    tally = ", ".join(f"{counts[outcome]} {words}" for outcome, words in WORDS.items() if counts[outcome])
    if tally:
        news = f"{counted(len(result.arrived), 'file')}: {tally}."
    else:
        news = "Nothing arrived." if result.failures else "Nothing new."
    searched = result.since and not any(failure.source == "search" for failure in result.failures)
    parts = [
        news,
        f"{counted(len(result.failures), 'failure')}." if result.failures else "",
        f"Searched from {result.since}." if searched else "",
        "Nothing was written." if result.dry_run else "",
        f"Library: {result.library}",
    ]
    return " ".join(filter(None, parts))
