"""Exhibit stamps: the block in a page's margin that says where in a filing the page belongs."""

import re
from dataclasses import replace

from oeb_tariffs.reading.document import Line

MIN_PARTS = 3
# In text laid out with spaces: the first column of the right margin, how far out of line a stamp's
# edges may be, and how many lines apart its parts.
MARGIN_COLUMN = 50
ALIGNMENT_COLUMNS = 12
LINE_STEP = 4

_DATE = r"(?:\d{4}-\d\d-\d\d|[A-Z][a-z]{2,8}\.? \d{1,2}, \d{4}|\d{1,2}/\d{1,2}/\d{2,4})"
_NAME = r"\"?(?-i:[A-Z\d])[\w.-]{0,24}(?<!\.)\"?"
_PART = re.compile(
    rf"(?:(?P<date>(?:(?:re-?)?filed|updated|corrected|revised|original|amended):? ?{_DATE})"
    r"|(?P<docket>(?:EB|RP)-\d{4}-\d{4})"
    rf"|(?P<exhibit>exhibit:? {_NAME})|(?P<tab>tab:? {_NAME})|(?P<schedule>schedule:? {_NAME})"
    rf"|(?P<annex>(?:appendix|attachment|section):? {_NAME})"
    r"|(?P<page>page:? \d{1,4}(?: of \d{1,4})?)"
    r"|(?P<order>(?:draft |final |interim )?rate order|working papers)"
    r"|(?P<state>(?:draft|final|interim|updated|corrected)$)"
    r"|(?P<plus>plus (?:appendi(?:x|ces)|attachments?)(?: [A-Z]\b)?))[ \t,;|/-]{0,3}",
    re.IGNORECASE,
)
# No part of a stamp is without one of these.
HINT = re.compile(
    "filed|updated|corrected|revised|original|amended|eb|rp|exhibit|tab|schedule|appendi|attachment|section"
    "|page|order|papers|draft|final|interim"
)
_FILED = re.compile(rf"Filed:? ?{_DATE}")
_REPEATABLE = {"date", "annex"}
_PLACES = {"exhibit", "tab", "schedule", "annex"}


def split_laid_out_stamps(lines: list[Line]) -> tuple[list[str], list[Line]]:
    """The stamps of text laid out with spaces, where they end the lines beside them, and what is left."""
    stacks: list[list[int]] = []
    for index, line in enumerate(lines):
        if line.words and _last_cell_column(line) >= MARGIN_COLUMN and stamp_parts(line.cells[-1]):
            if stacks and _is_under([lines[above] for above in stacks[-1]], line):
                stacks[-1].append(index)
            else:
                stacks.append([index])
    stamps = [stack for stack in stacks if is_stamp(_last_cell_kinds([lines[index] for index in stack]))]
    stamped = {index for stack in stamps for index in stack}
    rest = (_without_last_cell(line) if index in stamped else line for index, line in enumerate(lines))
    texts = [", ".join(lines[index].cells[-1] for index in stack) for stack in stamps]
    return texts, [line for line in rest if line.text]


def split_plain_stamps(lines: list[Line], *, keep_opening: bool = False) -> tuple[list[str], list[Line]]:
    """The stamps of text without positions, where each is a series of whole lines or part of one.

    A stamp that opens a file interrupts nothing. With `keep_opening` it stays, to be cited for its date.
    """
    stamps: list[str] = []
    start = (keep_opening and _end_of_stamp(lines, 0)) or 0
    rest = lines[:start]
    while start < len(lines):
        if end := _end_of_stamp(lines, start):
            stamps.append(", ".join(" ".join(line.text.split()) for line in lines[start:end]))
            start = end
            continue
        line = lines[start]
        if "Filed" in line.text and not line.words and (span := _stamp_within(line.text)):
            before, after = line.text[: span[0]], line.text[span[1] :]
            stamps.append(line.text[slice(*span)].strip())
            rest += [replace(line, text=text.strip()) for text in (before, after) if text.strip()]
        else:
            rest.append(line)
        start += 1
    return stamps, rest


def _end_of_stamp(lines: list[Line], start: int) -> int | None:
    kinds: list[str] = []
    end = start
    while end < len(lines) and lines[end].page == lines[start].page:
        more = stamp_parts(lines[end].text.strip())
        # What follows a whole stamp's page number is the page's own heading, such as 'Appendix B'.
        is_whole = kinds[-1:] == ["page"] and is_stamp(kinds) and more != ["plus"]
        if not more or is_whole or not extends(kinds, more):
            break
        kinds += more
        end += 1
    return end if end > start and is_stamp(kinds) else None


def _stamp_within(text: str) -> tuple[int, int] | None:
    """A stamp, from its date to its page number, that copying has run into a line of the page."""
    if not (filed := _FILED.search(text)):
        return None
    kinds, at = [], filed.start()
    while "page" not in kinds and (part := _PART.match(text, at)):
        kinds.append(part.lastgroup or "")
        at = part.end()
    return (filed.start(), at) if "page" in kinds and is_stamp(kinds) else None


def stamp_parts(text: str) -> list[str]:
    """The parts of a stamp that a text consists of: none if it holds anything else."""
    kinds = []
    at = 0
    while part := _PART.match(text, at):
        kinds.append(part.lastgroup or "")
        at = part.end()
    return kinds if at == len(text) else []


def extends(kinds: list[str], more: list[str]) -> bool:
    """A part met twice, or a docket or schedule after the page number, is of a table under the stamp.

    A page number before the date is the footer of the page before.
    """
    if ("page" in kinds and {"docket", "schedule"} & set(more)) or (kinds == ["page"] and "date" in more):
        return False
    return not (set(kinds) & set(more)) - _REPEATABLE


def is_stamp(kinds: list[str]) -> bool:
    found = set(kinds)
    if len(found) < MIN_PARTS:
        return False
    return {"date", "page"} <= found or bool(found & _PLACES and found & {"date", "page", "exhibit"})


def _last_cell_column(line: Line) -> float:
    start = line.text.rfind("\t") + 1
    return next(word.left for word in line.words if word.start >= start)


def _last_cell_kinds(lines: list[Line]) -> list[str]:
    return [kind for line in lines for kind in stamp_parts(line.cells[-1])]


def _is_under(stack: list[Line], line: Line) -> bool:
    return (
        line.page == stack[-1].page
        and line.number - stack[-1].number <= LINE_STEP
        and abs(_last_cell_column(line) - _last_cell_column(stack[-1])) <= ALIGNMENT_COLUMNS
        and extends(_last_cell_kinds(stack), stamp_parts(line.cells[-1]))
    )


def _without_last_cell(line: Line) -> Line:
    text = line.text.rpartition("\t")[0]
    return replace(line, text=text, words=tuple(word for word in line.words if word.end <= len(text)))
