"""A handbook cut into its sheets by their title and footer boxes, either of which may be lost."""

import re
from collections.abc import Sequence
from itertools import pairwise
from typing import Literal

from rapidfuzz import fuzz

from oeb_tariffs.parsing.amounts import amounts_in
from oeb_tariffs.parsing.layouts.description import Boxes, Layout
from oeb_tariffs.parsing.patterns import RATE_ID
from oeb_tariffs.parsing.sections.footers import FooterBox, footer_length, read_footer
from oeb_tariffs.parsing.sections.section import Section
from oeb_tariffs.parsing.sections.titles import TitleBox, is_title, title_box_at, with_titles_first
from oeb_tariffs.reading.document import Line

LOGO_LIKENESS = 65
MAX_LITTER_LENGTH = 3
# More lines than a page holds: after a sheet's last footer, they are another part of the filing.
MAX_TAIL_LINES = 70

_CLASS_ROW = re.compile(rf"\s*Rate\s*{RATE_ID}\s+[($-]*\d+\.\d")
_MAY_GO_ON = ("gas_cost_adjustment", "revenue_adjustment")
_LAST_WORD = re.compile(r"[a-z]{2}[.:]")


def cut_at_boxes(printed: Sequence[Line], layout: Layout, boxes: Boxes) -> list[Section]:
    lines, cutter, index = with_titles_first(printed), _Cutter(layout, boxes), 0
    while index < len(lines):
        if box := title_box_at(lines, index):
            cutter.title_box(box, _opens_soon(lines[index + box.length : index + box.length + 2], boxes))
            index += box.length
        elif cutter.current and (length := footer_length(lines, index)):
            cutter.footer(read_footer(lines[index : index + length]))
            index += length
        else:
            if _ends_a_sentence(lines, index) or not _is_litter(lines[index], boxes.logo):
                cutter.line(lines[index], lines[index + 1 : index + 3])
            index += 1
    cutter.finish()
    for before, section in pairwise(cutter.sections):
        # Some riders open in the same words as a schedule.
        if before.kind == "rider" and not (section.identifier or section.title) and section.rider_kind:
            section.kind = "rider"
    return [section for section in cutter.sections if section.identifier or section.has_figures]


class _Cutter:
    def __init__(self, layout: Layout, boxes: Boxes) -> None:
        self._layout, self._boxes = layout, boxes
        self.sections: list[Section] = []
        self.current: Section | None = None
        # Lines after a sheet's last footer: they are its own only if the handbook goes on after them.
        self._tail: list[Line] | None = None
        self._previous: Line | None = None
        # The tail begins with a heading that is usually outside the handbook.
        self._may_have_left = False

    def title_box(self, box: TitleBox, opens: bool) -> None:
        current = self.current
        if current and current.kind == box.kind and _continues(current, box, opens):
            self._keep_tail()
            current.identifier = current.identifier or box.identifier
            current.title = current.title or box.title
        else:
            self._start(Section(box.kind, box.line, self._layout, box.identifier, box.title))

    def footer(self, box: FooterBox) -> None:
        if self.current:
            if box.footer or self._may_have_left:
                self._keep_tail()
            self.current.boxes.append(box)
            if box.last_page:
                self.current.closed = True
                self._tail = self._tail or []

    def line(self, line: Line, following: tuple[Line, ...]) -> None:
        text = " ".join(line.text.split())
        then = " ".join(word for each in following for word in each.text.split())
        if self._boxes.outside.match(text):
            self._meet_outside_heading()
        elif kind := self._kind_opened(text, then, line.page):
            section = Section(kind, line, self._layout, title=self._take_title())
            if any(head.match(f"{text} {then}") for head in self._boxes.rider_tables.values()):
                section.lines = self._take_tail_on(line.page)
            self._start(section)
        self._previous = line
        if self.current is None or text == f"{self.current.identifier} {self.current.title}":
            return
        if self._tail is None:
            self.current.add(line)
            self.current.closed = self.current.closed or bool(self._boxes.closing.match(text))
        elif len(self._tail) < MAX_TAIL_LINES:
            self._tail.append(line)
        else:
            self._leave()

    def _meet_outside_heading(self) -> None:
        """It ends a sheet that has closed. An open one goes on, if its own footer or title box follows."""
        if self.current is None or self.current.closed:
            self._leave()
        else:
            self._tail, self._may_have_left = self._tail or [], True

    def _leave(self) -> None:
        self.current, self._tail, self._may_have_left = None, None, False

    def finish(self) -> None:
        """A sheet that lacks its footer keeps all that a page could hold."""
        if self._may_have_left:
            self._keep_tail()

    def _kind_opened(self, text: str, then: str, page: int | None) -> Literal["rate", "rider"] | None:
        """Whether this line begins a sheet that has no title box. Its first words may wrap on into `then`."""
        current = self.current
        if current and _is_empty_rider_before(current, text):
            return "rider"
        fresh = current is not None and not current.has_figures and not current.closed
        if self._boxes.opening_heading.fullmatch(text):
            if "rider" in then[: len("This rider")]:
                return None if fresh else "rider"
            # A rider may have parts with an applicability of their own.
            within_rider = current is not None and current.kind == "rider" and not current.closed
            return None if fresh or (within_rider and not self._boxes.rate_opening.match(then)) else "rate"
        if self._boxes.rate_opening.match(text):
            return None if fresh else "rate"
        if self._boxes.rider_opening.match(text):
            return None if fresh or (current and _is_mid_page(current, page)) else "rider"
        begins = current and not fresh and _heads_another_table(current, f"{text} {then}", self._boxes)
        return "rider" if begins else None

    def _take_title(self) -> str | None:
        """A title that lost its box stands on the line before the sheet."""
        line = self._previous
        title = line.cells[-1].strip() if line else ""
        if not is_title(title):
            return None
        for lines in (self._tail, self.current and self.current.lines):
            if lines and lines[-1] is line:
                lines.pop()
        return title

    def _take_tail_on(self, page: int | None) -> list[Line]:
        """A table's heading may be stacked, and known only by its last line."""
        if not self._tail or page is None:
            return []
        taken = [line for line in self._tail if line.page == page]
        self._tail = [line for line in self._tail if line.page != page]
        return taken

    def _start(self, section: Section) -> None:
        if self._may_have_left and not any(map(amounts_in, self._tail or ())):
            self._leave()
        self._keep_tail()
        self.current = section
        self.sections.append(section)

    def _keep_tail(self) -> None:
        """A table by rate class after a sheet's last page is a rider whose title is lost."""
        rows = [line for line in self._tail or [] if _CLASS_ROW.match(line.text)]
        is_after = self.current and self.current.closed and self.current.rider_kind not in _MAY_GO_ON
        if self._tail and len(rows) > 1 and is_after:
            self.current = Section("rider", self._tail[0], self._layout)
            self.sections.append(self.current)
        for line in self._tail or []:
            if self.current:
                self.current.add(line)
        self._tail, self._may_have_left = None, False


def _continues(current: Section, box: TitleBox, opens: bool) -> bool:
    if opens and current.has_figures:
        # The same number may come twice running, in two rate zones.
        return current.kind == "rider" and box.identifier == current.identifier and not current.closed
    if current.identifier:
        return box.identifier == current.identifier
    if box.kind == "rate":
        return not current.closed
    return box.title is None and box.identifier == _usual_letter(current)


def _is_empty_rider_before(current: Section, text: str) -> bool:
    """A bare 'RIDER: D', followed by the wording of a rider that goes by another letter."""
    if current.kind != "rider" or current.title or current.lines or not current.identifier:
        return False
    cue = next((cue for cue in current.layout.riders.cues if cue.wording and cue.wording.search(text)), None)
    return cue is not None and cue.usual_letter != current.identifier


def _is_mid_page(current: Section, page: int | None) -> bool:
    """A sheet does not begin on a page that another's title box heads."""
    is_open = current.identifier is not None and not current.closed
    return is_open and page is not None and bool(current.lines) and current.lines[-1].page == page


def _heads_another_table(current: Section, text: str, boxes: Boxes) -> bool:
    for kind, head in boxes.rider_tables.items():
        if head.match(text):
            if current.kind == "rate":
                return current.closed
            if kind is None:
                return current.rider_kind in ("transportation_service", "buy_sell_service")
            return kind != current.rider_kind and (
                current.closed or not current.title or kind != "revenue_adjustment"
            )
    return False


def _usual_letter(section: Section) -> str | None:
    kind = section.rider_kind
    return next((cue.usual_letter for cue in section.layout.riders.cues if cue.kind == kind), None)


def _opens_soon(lines: tuple[Line, ...], boxes: Boxes) -> bool:
    return any(boxes.opening_heading.fullmatch(line.text.strip()) for line in lines)


def _ends_a_sentence(lines: Sequence[Line], index: int) -> bool:
    """The last word of a sentence may wrap, and be as short as litter."""
    return bool(_LAST_WORD.fullmatch(lines[index].text)) and lines[index - 1].text[-1:].isalpha()


def _is_litter(line: Line, logo: str) -> bool:
    """What is left of a logo or of a box's edge."""
    text = line.text.strip()
    if text.isalpha() and text.isupper() and fuzz.ratio(text, logo) >= LOGO_LIKENESS:
        return True
    return (
        len(text) <= MAX_LITTER_LENGTH
        and text not in ("-", "to")
        and not any(c.isdigit() for c in text)
        and text != "N/A"
    )
