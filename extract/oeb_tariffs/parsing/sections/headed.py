"""A document cut at titles of one line, each a rate's number and name, with its page furniture set aside."""

import re
from collections import Counter
from collections.abc import Sequence
from itertools import groupby

from oeb_tariffs.model import Footer
from oeb_tariffs.parsing.amounts import amounts_in
from oeb_tariffs.parsing.layouts.description import Layout
from oeb_tariffs.parsing.patterns import DATE, DOCKET, parse_date, parse_docket, wording
from oeb_tariffs.parsing.periods import periods_in
from oeb_tariffs.parsing.sections.footers import FooterBox
from oeb_tariffs.parsing.sections.section import Section
from oeb_tariffs.parsing.sections.titles import CONTINUED
from oeb_tariffs.parsing.sources import source_of
from oeb_tariffs.reading.document import Line

MAX_TITLE_LENGTH = 110
MAX_HEAD_WORDS = 12
# A title is followed by its first heading within this many lines.
OPENS_WITHIN = 4
# A line at the edge of this share of the pages is a running head.
RUNNING_SHARE, EDGE_LINES, MIN_PAGES = 0.6, 5, 3

_ID = r"(?-i:[A-Z]{0,3}-?\d{1,3}[A-Z]?|[A-Z]{1,2})"
_RATE = re.compile(
    rf"rate\s*(?:schedule\s*|class\s*|no\.\s*)?(?P<id>{_ID})(?:\s*[-:]\s*|\s+|$)(?P<title>(?-i:[A-Z]).*)?",
    re.I,
)
_SUPPLY = re.compile(
    r"schedule\s*\"?(?P<id>[A-Z])\"?\s*[-:]?\s*(?P<title>gas\s*(?:supply|commodity).*)", re.I
)
_OTHER_SHEET = re.compile(r"(?:schedule|appendix|attachment)\b", re.IGNORECASE)
_OPENING = wording(r"(?:Rate )?(?:Availability|Applicability|Eligibility)(?: :| $)")
_CLOSING = wording(
    rf"(?:Effective (?:Date)? : (?P<effective>{DATE})\.? )?"
    rf"(?:Implementation (?:Date)? :[^:\d]{{0,80}}?(?P<implemented>{DATE})\.? )?(?P<docket>{DOCKET})? "
)
_PAGE_NUMBER = wording(r"(?:Page )?-? \d{1,3} -?(?: of \d{1,3})?")
_DOCKET, _DATE = wording(DOCKET), wording(DATE)
_OF_THE_RECORD = wording(r"Ontario Energy Board|Filed :|(?:Appendix|Attachment|Exhibit|Tab) \w{1,3}$")
_RUNS_ON = re.compile(r"(?:^|\s)(?!of\b|and\b|for\b)[a-z]|[.,]$")


def cut_at_titles(lines: Sequence[Line], layout: Layout) -> list[Section]:
    furniture = _furniture(lines, layout)
    sections: list[Section] = []
    current: Section | None = None
    # Lines after a sheet's closing dates are its own only if it closes again.
    tail: list[Line] = []
    zone, index = None, 0
    while index < len(lines):
        line, length = lines[index], 1
        if section := _section_at(lines, index, layout):
            if not (current and not current.closed and _same_title(current, section)):
                section.zone = next(iter(layout.zones_named_in(line.text)), zone)
                sections.append(current := section)
                tail = []
        elif closing := _closing_at(lines, index):
            length = closing[1]
            if current and _goes_on(tail):
                for each in tail:
                    current.add(each)
                current.boxes.append(closing[0])
                current.closed, tail = True, []
        elif index in furniture:
            zone = next(iter(layout.zones_named_in(line.text)), zone)
        elif current and current.closed:
            tail.append(line)
        elif current:
            current.add(line)
        index += length
    return _numbered_apart([section for section in sections if section.has_figures])


def _section_at(lines: Sequence[Line], index: int, layout: Layout) -> Section | None:
    """A sentence or an index may begin with a rate's name too, but not in capitals or as an opening."""
    line = lines[index]
    text = CONTINUED.sub("", " ".join(line.text.split()))
    match = (_RATE.fullmatch(text) or _SUPPLY.fullmatch(text)) if len(text) <= MAX_TITLE_LENGTH else None
    if match is None or text.endswith((".", ",")) or amounts_in(line):
        return None
    opens = any(_OPENING.match(each.text) for each in lines[index + 1 : index + 1 + OPENS_WITHIN])
    is_set_off = layout.is_unknown and not _RUNS_ON.search(match["title"] or "")
    if not (opens or text[:4].isupper() or is_set_off):
        return None
    return Section("rate" if match.re is _RATE else "supply", line, layout, match["id"], match["title"])


def _same_title(one: Section, other: Section) -> bool:
    return one.identifier == other.identifier and other.title in (one.title, None)


def _closing_at(lines: Sequence[Line], index: int) -> tuple[FooterBox, int] | None:
    if not lines[index].text.startswith(("Effective", "Implementation", "EFFECTIVE", "IMPLEMENTATION")):
        return None
    for length in range(min(OPENS_WITHIN + 1, len(lines) - index), 0, -1):
        if match := _CLOSING.fullmatch(" ".join(line.text for line in lines[index : index + length])):
            footer = Footer(
                effective=match["effective"] and parse_date(match["effective"]),
                implemented=match["implemented"] and parse_date(match["implemented"]),
                docket=match["docket"] and parse_docket(match["docket"]),
                source=source_of(lines[index], "footer"),
            )
            return FooterBox(footer, last_page=True), length
    return None


def _goes_on(tail: Sequence[Line]) -> bool:
    """Whether these lines are more of the sheet before them, and not a sheet of some other kind."""
    return not any(_OPENING.match(line.text) for line in tail) and not any(
        _OTHER_SHEET.match(line.text) for line in tail[:OPENS_WITHIN]
    )


def _furniture(lines: Sequence[Line], layout: Layout) -> set[int]:
    running = _running_lines(lines)

    def is_head(cell: str) -> bool:
        names = layout.zones_named_in(cell) or any(cue.search(cell) for cue in layout.utilities.values())
        is_of_the_record = _DOCKET.search(cell) or _OF_THE_RECORD.match(cell)
        is_name = (
            (names or is_of_the_record) and len(cell.split()) <= MAX_HEAD_WORDS and not _RUNS_ON.search(cell)
        )
        return bool(is_name or _PAGE_NUMBER.fullmatch(cell) or _DOCKET.fullmatch(cell))

    found: set[int] = set()
    for index, line in reversed(list(enumerate(lines))):
        cells = [cell.strip() for cell in line.cells if cell.strip()]
        # A date alone may as well be the end of a period that wraps.
        is_among_heads = len(cells) > 1 or (index + 1 in found and lines[index + 1].page == line.page)
        if _masked(line) in running or all(
            is_head(c) or (is_among_heads and _DATE.fullmatch(c)) for c in cells
        ):
            found.add(index)
    return {index for index in found if not amounts_in(lines[index])}


def _running_lines(lines: Sequence[Line]) -> set[str]:
    """Those at the head or foot of most pages between the first title and the last."""
    titled = [line.page for line in lines if line.page and _RATE.match(line.text) and line.text[:4].isupper()]
    pages = [
        list(page) for number, page in groupby(lines, lambda line: line.page or 0)
        if titled and titled[0] <= number <= titled[-1] + 1
    ]  # fmt: skip
    if len(pages) < MIN_PAGES:
        return set()
    running: set[str] = set()
    for edges in ([page[:EDGE_LINES] for page in pages], [page[::-1][:EDGE_LINES] for page in pages]):
        for row in zip(*edges, strict=False):
            text, count = Counter(map(_masked, row)).most_common(1)[0]
            if count < RUNNING_SHARE * len(pages) or any(
                _is_of_the_sheet(line) for line in row if _masked(line) == text
            ):
                break
            running.add(text)
    return running


def _is_of_the_sheet(line: Line) -> bool:
    """Schedules of one page each begin and end alike, and none of that is furniture."""
    text = line.text
    is_part = _RATE.match(text) or _OPENING.match(text) or text.endswith(".") or "charge" in text.lower()
    return bool(is_part or amounts_in(line) or any(periods_in(text)))


def _masked(line: Line) -> str:
    return re.sub(r"(?i)(?<=page )\d+", "", " ".join(line.text.split()))


def _numbered_apart(sections: list[Section]) -> list[Section]:
    """Two schedules may share a number. The residential one, or the first, keeps it: others add initials."""
    by_number: dict[tuple[str | None, str | None], list[Section]] = {}
    for section in sections:
        if section.kind == "rate":
            by_number.setdefault((section.zone, section.identifier), []).append(section)
    for alike in by_number.values():
        keeper = min(alike, key=lambda section: not re.match("(?i)residential", section.title or ""))
        for section in alike:
            words = re.findall(r"\b(?!(?i:rate)\b)[A-Z]", section.title or "")
            if words and (section.title or "").lower() != (keeper.title or "").lower():
                section.identifier = f"{section.identifier}-{''.join(words)}"
    return sections
