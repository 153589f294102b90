"""Camelot's reading of each figure, set beside ours for the checks to compare."""

import re
from collections import defaultdict
from collections.abc import Callable
from decimal import Decimal
from pathlib import Path

from oeb_tariffs.model import Figure, Note, Reading, Source, Tariff
from oeb_tariffs.reading.camelot_tables import Cell, read_rows
from oeb_tariffs.reading.document import Box
from oeb_tariffs.reading.notation import plain_characters, tidy
from oeb_tariffs.reading.pdf.files import open_pdf

# A cell with more words than this is prose, which camelot files under one column though it spans many.
MAX_VALUE_WORDS = 3
# In prose, only a number with this many decimal places is surely the price that we read there.
PRICE_PLACES = 2

_NUMBER = re.compile(
    r"(?P<open>\(\s?)?(?P<minus>(?<![\w)])-\s?)?(?:\$\s?(?P<inner>[(-])?\s?)?"
    r"(?<![\d.])(?P<digits>\d{1,3}(?:,\d{3}){1,5}(?:\.\d{1,9})?(?!\d)|\d{0,15}\.\d{1,9}|\d{1,15})"
    r"(?P<close>[^()\d]{0,8}\))?"
)
_SMALL_TYPE = re.compile(r"<s>(.{0,500}?)</s>", re.DOTALL)
_MARK = re.compile(r"[\s()]{0,3}\d{0,2}[\s()]{0,3}")
_REPEATS = re.compile(r"(.)\1+")
_WORD = re.compile(r"[A-Za-z]{2,}")
_SIGNS = ("(", ")", "$", "$(", "($")


def add_second_reading(
    tariff: Tariff,
    path: Path,
    *,
    password: str | None = None,
    progress: Callable[[str, int, int], None] | None = None,
) -> None:
    """Add a reading to each figure that camelot finds at the same place. Text and scans get none."""
    pages: dict[int, list[Figure]] = defaultdict(list)
    for _, figure in tariff.figures():
        figure.readings = [reading for reading in figure.readings if reading.kind != "second_reading"]
        if figure.source.page and figure.source.box and figure.value is not None and not figure.source.ocr:
            pages[figure.source.page].append(figure)
    if not pages:
        return
    failures: dict[int, Exception] = {}
    with open_pdf(path, password) as pdf:
        for done, number in enumerate(sorted(pages)):
            if progress:
                progress("Second reading", done, len(pages))
            try:
                rows = read_rows(pdf, number, path)
            # Camelot raises errors of every kind, and our own reading stands without it.
            except Exception as error:
                failures[number] = error
                continue
            for figure in pages[number]:
                _pair(figure, rows)
    if failures:
        tariff.notes.append(_failure_note(failures))


def _failure_note(failures: dict[int, Exception]) -> Note:
    first, error = next(iter(failures.items()))
    pages = ("page " if len(failures) == 1 else "pages ") + ", ".join(map(str, failures))
    return Note(
        message=f"Camelot could not read {pages} ({type(error).__name__}), so the figures there "
        "have no second reading. Compare them with the filing.",
        source=Source(page=first),
    )


def _pair(figure: Figure, rows: list[list[Cell]]) -> None:
    box = figure.source.box
    assert box is not None and figure.value is not None
    middle = (box[1] + box[3]) / 2
    row = next((row for row in rows if row and row[0].box[1] <= middle <= row[0].box[3]), None)
    value = _reading(figure.value, box, row) if row else None
    if value is not None:
        source = Source(page=figure.source.page, box=box, label=figure.source.label)
        figure.readings.append(Reading(kind="second_reading", value=value, source=source))


def _reading(ours: Decimal, box: Box, row: list[Cell]) -> Decimal | None:
    """What camelot has where we read `ours`. None where its cells leave that open."""
    texts = _texts(row)
    under = [
        text for cell, text in zip(row, texts, strict=True) if cell.box[0] < box[2] and box[0] < cell.box[2]
    ]
    prose = [text for text in texts if _is_prose(text)]
    if any(ours in _possible_values(text) for text in under + prose):
        return ours
    found = [number for text in under if not _is_prose(text) for number in _numbers(text)]
    if not found:
        found = [number for text in prose for number in _numbers(text) if _places(number) >= PRICE_PLACES]
        found = [number for number in found if _places(number) == _places(ours)]
    elif (
        len(found) == 1
        and _places(found[0]) != _places(ours)
        and any(ours in _numbers(text) for text in texts)
    ):
        return None
    return found[0] if len(found) == 1 else None


def _texts(row: list[Cell]) -> list[str]:
    """Each cell without its raised marks, and with any parenthesis that camelot put in the next cell."""
    texts = [
        tidy(_SMALL_TYPE.sub(_without_mark, plain_characters(cell.text)).replace("\n", " ")) for cell in row
    ]
    padded = ["", *texts, ""]
    return [
        (before if before.replace(" ", "") in _SIGNS else "") + text + (")" if after.startswith(")") else "")
        for before, text, after in zip(padded, texts, padded[2:], strict=False)
    ]


def _without_mark(small: re.Match[str]) -> str:
    return " " if _MARK.fullmatch(small[1]) else small[1]


def _numbers(text: str) -> list[Decimal]:
    numbers = []
    for match in _NUMBER.finditer(text):
        bracketed = (match["open"] or match["inner"] == "(") and match["close"] and "%" not in match["close"]
        negative = bracketed or match["minus"] or match["inner"] == "-"
        number = Decimal(match["digits"].replace(",", ""))
        numbers.append(-number if negative else number)
    return numbers


def _possible_values(text: str) -> set[Decimal]:
    """Camelot keeps padding spaces and overprinted glyphs, and prose may bracket a positive number."""
    values = {
        number for form in (text, text.replace(" ", ""), _printed_once(text)) for number in _numbers(form)
    }
    return values | {abs(value) for value in values} if _is_prose(text) else values


def _printed_once(text: str) -> str:
    """A decimal point that comes n times over shows that every glyph does."""
    points = re.search(r"\.{2,}", text)
    if points is None:
        return text
    return _REPEATS.sub(lambda run: run[1] * max(1, len(run[0]) // len(points[0])), text)


def _is_prose(text: str) -> bool:
    return len(_WORD.findall(text)) > MAX_VALUE_WORDS


def _places(number: Decimal) -> int:
    return len(f"{number:f}".partition(".")[2])
