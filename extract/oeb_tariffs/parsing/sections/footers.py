"""Page footers: told from the body of a sheet, and read."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

from oeb_tariffs.model import Footer, Order
from oeb_tariffs.parsing.patterns import DATE, DOCKET, dates_in, parse_date, parse_docket, wording
from oeb_tariffs.parsing.sources import source_of
from oeb_tariffs.reading.document import Line

MAX_FOOTER_LENGTH = 400
MAX_WRAPPED_LINES = 5
# Letters left on a footer line, beyond its labels and values, by a torn or misread box.
MAX_STRAY_LETTERS = 6

_LABEL = (
    r"EFFECTIVEDATE:|IMPLEMENTATIONDATE:?|BOARDORDER:|REPLACINGRATEEFFECT\w{0,3}:?|(?i:theseratestobesuperseded(?:by)?)"
    r"|Page\d{1,3}\w?of\d{1,3}|Handbook\d{1,3}|OEB(?:Interim|Final)?(?:Rate)?Order|^Supersedes|^Implemented|^Effective(?=[A-Z]\w{2,8}\d)"
)
_LABELS = re.compile(_LABEL)
_VALUES = wording(
    rf"{DATE}|(?:EB-)?\d{{4}}-\d{{4}}(?:rate)?|EB-|effective|implemented|final|interim|handbook|(?:rate)?schedule|supersedes|by"
)
_PRICE = re.compile(r"\d\.\d\d")
_PAGE = wording(r"Page (\d{1,3}) of (\d{1,3})")
_DOCKET = wording(DOCKET)
# A narrow box may wrap a docket after its prefix, with other cells between.
_DOCKET_NUMBER = wording(r"(?<![\d-])\d{4}- \d{4}")
_EFFECTIVE = wording(rf"(?-i:EFFECTIVE DATE:|Effective) ({DATE})")
_IMPLEMENTED = wording(rf"(?:IMPLEMENTATION DATE:|Implemented) ({DATE})")
_REPLACED = wording(rf"(?:RATE EFFECTIVE:|(?-i:effective)) ({DATE})")
_ORDER = wording(rf"OEB (?:Interim|Final)? (?:Rate)? Order ({DOCKET})")
_SUPERSEDES = wording(rf"Supersedes ({DOCKET})")


@dataclass(frozen=True)
class FooterBox:
    footer: Footer | None
    last_page: bool
    replaces: str | None = None
    superseded_by: Order | None = None
    final: bool = False


def footer_length(lines: Sequence[Line], start: int) -> int:
    """How many lines the footer that begins at `start` has: 0 if none begins there."""
    if length := _wrapped_length(lines[start : start + MAX_WRAPPED_LINES + 1]):
        return length
    if not _is_footer_text(lines[start].text, needs_label=True):
        return 0
    end = start + 1
    while end < len(lines) and lines[end].page == lines[start].page and _is_footer_text(lines[end].text):
        end += 1
    return end - start


def _wrapped_length(lines: Sequence[Line]) -> int:
    """Narrow boxes at the foot of a page wrap anywhere, and make sense only when each is read down."""
    first = lines[0]
    if not first.words or "\t" not in first.text or not _LABELS.search("".join(first.text.split())):
        return 0
    rest = [line for line in lines if line.page == first.page]
    is_footer = len(rest) <= MAX_WRAPPED_LINES and _is_footer_text(_box_by_box(rest))
    return len(rest) if is_footer else 0


def _is_footer_text(text: str, *, needs_label: bool = False) -> bool:
    # A table's last row may share a baseline with the footer.
    if len(text) > MAX_FOOTER_LENGTH or _PRICE.search(text):
        return False
    rest, labels = _LABELS.subn("", "".join(text.split()))
    if needs_label and not labels:
        return False
    rest, values = _VALUES.subn("", rest)
    strays = sum(character.isalpha() for character in rest)
    return bool(labels or values) and strays <= (MAX_STRAY_LETTERS if labels else 0)


def read_footer(lines: Sequence[Line]) -> FooterBox:
    text = _box_by_box(lines)
    page = _PAGE.search(text)
    last_page = page is not None and page[1] == page[2]
    dates = dates_in(text)
    footer = Footer(source=source_of(next((x for x in lines if dates_in(x.text)), lines[0]), "footer"))
    replaces, superseded_by = None, None
    if "superseded" in text.lower():
        dockets = [parse_docket(f"EB-{each}") for each in _DOCKET_NUMBER.findall(text.replace("EB-", " "))]
        superseded_by = Order(docket=dockets[0], effective=dates[0]) if dockets and dates else None
        footer.docket = dockets[1] if len(dockets) > 1 else None
        footer.replaces_effective = dates[1] if len(dates) > 1 else None
    else:
        docket = _ORDER.search(text) or _DOCKET.search(_SUPERSEDES.sub("", text))
        footer.docket = parse_docket(docket[docket.lastindex or 0]) if docket else None
        footer.effective, footer.implemented, footer.replaces_effective = _three_dates(text, dates)
        replaces = parse_docket(match[1]) if (match := _SUPERSEDES.search(text)) else None
    says_something = footer.docket or footer.effective
    return FooterBox(footer if says_something else None, last_page, replaces, superseded_by, "Final" in text)


def _box_by_box(lines: Sequence[Line]) -> str:
    """A footer's text. Where boxes stand side by side and positions are known, each is read down in turn."""
    if not all(line.words for line in lines):
        return " ".join(line.text for line in lines)
    cells = [
        (box[0], box[2], row, cell[0])
        for row, line in enumerate(lines)
        for cell in re.finditer(r"[^\t]+", line.text)
        if (box := line.box(*cell.span()))
    ]
    placed, column, edge = [], 0, float("-inf")
    for left, right, row, text in sorted(cells):
        column += left > edge
        edge = max(edge, right)
        placed.append((column, row, left, text))
    return " ".join(text for *_, text in sorted(placed))


def _three_dates(text: str, dates: list[date | None]) -> list[date | None]:
    """Effective, implemented and replaced: each after its label, or in that order under a row of labels."""
    matches = [pattern.search(text) for pattern in (_EFFECTIVE, _IMPLEMENTED, _REPLACED)]
    if not matches[0]:
        labelled = len(matches) - ("IMPLEMENTATION" in text and "REPLACING" not in text)
        return [*dates, None][: len(matches)] if len(dates) == labelled else [None] * len(matches)
    return [parse_date(match[1]) if match else None for match in matches]
