"""Camelot's reading of each figure, set beside ours for the checks to compare."""

import re
from collections import defaultdict
from decimal import Decimal
from pathlib import Path

from oeb_tariffs.model import Figure, Note, Reading, Source, Tariff
from oeb_tariffs.parsing.tables.figures import DASH_NOTE
from oeb_tariffs.progress import Progress
from oeb_tariffs.reading.document import Box, Entry
from oeb_tariffs.reading.notation import UNKNOWN_GLYPH, plain_characters
from oeb_tariffs.reading.pdf.pool import Pool

# A cell with more words than this is prose, where brackets need not mean a negative amount.
MAX_VALUE_WORDS = 3
# In points: words closer than this are one figure, split by padding drawn over it.
TOUCHING = 0.8

_NUMBER = re.compile(
    r"(?P<sign>\$?\(\$?|(?<![\w)])\$?-\$?)?(?<![\d.])"
    r"(?P<digits>\d{1,3}(?:,\d{3}){1,5}(?:\.\d{1,9})?|\d{0,15}\.\d{1,9}|\d{1,15})(?!\.?\d)"
    r"(?P<close>[^()\d%]{0,8}\))?"
)


def add_second_reading(
    tariff: Tariff,
    path: Path,
    *,
    content: bytes | None = None,
    password: str | None = None,
    progress: Progress | None = None,
) -> None:
    """Add a reading to each figure that camelot finds at the same place. Text and scans get none."""
    pages: dict[int, list[Figure]] = defaultdict(list)
    for _, figure in tariff.figures():
        figure.readings = [reading for reading in figure.readings if reading.kind != "second_reading"]
        is_printed = figure.value is not None and figure.note != DASH_NOTE and not figure.source.ocr
        if is_printed and figure.source.page and figure.source.box:
            pages[figure.source.page].append(figure)
    if not pages:
        return
    failures: dict[int, str] = {}
    with Pool(path, password, content) as pool:
        read = pool.each("oeb_tariffs.reading.camelot_tables:read_entries", sorted(pages))
        for done, (number, entries) in enumerate(read, 1):
            if progress:
                progress("Second reading", done, len(pages))
            if isinstance(entries, str):
                failures[number] = entries
                continue
            for figure in pages[number]:
                _pair(figure, entries)
    if failures:
        tariff.notes.append(_failure_note(failures))


def _failure_note(failures: dict[int, str]) -> Note:
    first, error = next(iter(failures.items()))
    pages = ("page " if len(failures) == 1 else "pages ") + ", ".join(map(str, failures))
    return Note(
        message=f"Camelot could not read {pages} ({error}), so the figures there "
        "have no second reading. Compare them with the filing.",
        source=Source(page=first),
    )


def _pair(figure: Figure, entries: list[Entry]) -> None:
    box = figure.source.box
    assert box is not None and figure.value is not None
    row = sorted(
        (entry for entry in entries if box[1] <= (entry.box[1] + entry.box[3]) / 2 <= box[3]),
        key=lambda entry: entry.box[0],
    )
    value = _reading(figure.value, box, _unpadded(row))
    if value is not None:
        source = Source(page=figure.source.page, box=box, label=figure.source.label)
        figure.readings.append(Reading(kind="second_reading", value=value, source=source))


def _unpadded(row: list[Entry]) -> list[Entry]:
    joined: list[Entry] = []
    for entry in row:
        last = joined[-1] if joined else None
        if last and _touch(last.box, entry.box) and "." not in last.text[:-1]:
            joined[-1] = last._replace(text=last.text + entry.text, box=(*last.box[:2], *entry.box[2:]))
        else:
            joined.append(entry)
    return joined


def _touch(first: Box, second: Box) -> bool:
    return max(abs(second[0] - first[2]), abs(second[1] - first[1]), abs(second[3] - first[3])) < TOUCHING


def _reading(ours: Decimal, box: Box, row: list[Entry]) -> Decimal | None:
    """What camelot has where we read `ours`. None where that is open."""
    texts = ["", *(plain_characters(entry.text) for entry in row), ""]
    found: list[Decimal] = []
    for index, entry in enumerate(row):
        if entry.box[0] > box[2] - TOUCHING or entry.box[2] < box[0] + TOUCHING:
            continue
        before, text, after = texts[index : index + 3]
        if text == UNKNOWN_GLYPH:
            return None
        if before in ("(", "$(", "($"):
            text = "(" + text
        numbers = _numbers(text + ")" * after.startswith(")"))
        sign_is_open = before == "-" or (entry.neighbours >= MAX_VALUE_WORDS and "(" in text)
        if ours in numbers or (sign_is_open and -ours in numbers):
            return ours
        found += numbers
    if len(found) > 1:
        found = [number for number in found if number.as_tuple().exponent == ours.as_tuple().exponent]
    return found[0] if len(found) == 1 else None


def _numbers(text: str) -> list[Decimal]:
    if UNKNOWN_GLYPH in text:
        return []
    numbers = []
    for match in _NUMBER.finditer(text):
        sign = match["sign"] or ""
        number = Decimal(match["digits"].replace(",", ""))
        numbers.append(-number if "-" in sign or (sign and match["close"]) else number)
    return numbers
