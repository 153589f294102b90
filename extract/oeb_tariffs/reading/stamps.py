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
    rf"|(?P<annex>(?:appendix|attachment):? {_NAME})"
    r"|(?P<page>page:? \d{1,4}(?: of \d{1,4})?)"
    r"|(?P<order>(?:draft |final |interim )?rate order|working papers)"
    r"|(?P<plus>plus (?:appendi(?:x|ces)|attachments?)(?: [A-Z]\b)?))[ ,;|/-]{0,3}",
    re.IGNORECASE,
)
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


def split_plain_stamps(lines: list[Line]) -> tuple[list[str], list[Line]]:
    """The stamps of a page read without positions, where each is a series of whole lines."""
    stamps: list[str] = []
    rest: list[Line] = []
    start = 0
    while start < len(lines):
        kinds: list[str] = []
        end = start
        while end < len(lines) and (more := stamp_parts(lines[end].text)) and extends(kinds, more):
            kinds += more
            end += 1
        if is_stamp(kinds):
            stamps.append(", ".join(line.text for line in lines[start:end]))
            start = end
        else:
            rest.append(lines[start])
            start += 1
    return stamps, rest


def stamp_parts(text: str) -> list[str]:
    """The parts of a stamp that a text consists of: none if it holds anything else."""
    kinds = []
    at = 0
    while part := _PART.match(text, at):
        kinds.append(part.lastgroup or "")
        at = part.end()
    return kinds if at == len(text) else []


def extends(kinds: list[str], more: list[str]) -> bool:
    """A part met twice, or a docket after the page number, is a table's heading under the stamp."""
    if "page" in kinds and "docket" in more:
        return False
    return not (set(kinds) & set(more)) - _REPEATABLE


def is_stamp(kinds: list[str]) -> bool:
    found = set(kinds)
    return len(found) >= MIN_PARTS and bool(found & _PLACES) and bool(found & {"date", "page", "exhibit"})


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
