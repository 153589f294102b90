"""The title box at the head of a handbook page."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from oeb_tariffs.parsing.patterns import is_capitals
from oeb_tariffs.parsing.sections.footers import footer_length
from oeb_tariffs.reading.document import Line

MAX_TITLE_LENGTH = 140

_LABEL = re.compile(r"(?P<label>R?ATE\s*NUMBER|RATE|RIDER)\s*(?P<colon>:)?\s*(?P<rest>.*)")
# The digits of a rate number are spaced wide, and may come apart.
_RATE = re.compile(r"(?P<id>[A-Z]?\d(?:\s?\d){0,2}(?:[A-Z](?![A-Za-z]))?)(?![\d.,])[\s:-]*(?P<title>.*)")
_RIDER = re.compile(r'"?(?P<id>[A-Z])"?(?![A-Za-z])[\s:-]*(?P<title>.*)')
CONTINUED = re.compile(r"\s*[(-]?\s*\bcont(?:inued|'d|\.)\)?$", re.IGNORECASE)
_OPENING = re.compile(r"APPLICABILITY|AVAILABILITY")


@dataclass(frozen=True)
class TitleBox:
    kind: Literal["rate", "rider"]
    identifier: str | None
    title: str | None
    line: Line
    length: int


def title_box_at(lines: Sequence[Line], start: int) -> TitleBox | None:
    """The box that begins at `start`. Its label, number and title may be on one line or on several."""
    if len(lines[start].text) > MAX_TITLE_LENGTH:
        return None
    if not any("ATE" in line.text or "RIDER" in line.text for line in lines[start : start + 3]):
        return None
    texts = [" ".join(line.text.split()) for line in lines[start : start + 4]] + [""] * 3
    texts = _with_label_first([CONTINUED.sub("", text) for text in texts], lines, start)
    label = _LABEL.fullmatch(texts[0])
    if not label:
        return None
    kind: Literal["rate", "rider"] = "rider" if label["label"] == "RIDER" else "rate"
    length = 1 if label["rest"] else 2
    rest = label["rest"] or texts[1]
    named = _named(label, rest)
    if not label["colon"] and not (
        named and any(_OPENING.match(text) for text in texts[length : length + 2])
    ):
        return None
    if not named:
        lost_number = label["label"] != "RATE" and is_title(rest)
        return TitleBox(kind, None, rest, lines[start], length) if lost_number else None
    title = named["title"]
    if not title and is_title(texts[length]):
        title, length = texts[length], length + 1
    return TitleBox(kind, "".join(named["id"].split()), title or None, lines[start], length)


def _with_label_first(texts: list[str], lines: Sequence[Line], start: int) -> list[str]:
    """A large number and title stand higher on the page than their small label, so may come before it."""
    first = lines[start]
    heads_page = first.page is not None and (not start or lines[start - 1].page != first.page)
    at = 2 if is_title(texts[1]) and not _LABEL.fullmatch(texts[1]) else 1
    label = _LABEL.fullmatch(texts[at])
    if not (
        label and label["colon"] and (first.words or heads_page) and lines[start + at].page == first.page
    ):
        return texts
    above = f"{texts[0]} {label['rest']}".strip()
    is_its_own = _named(label, texts[0]) and not _named(label, label["rest"] or texts[at + 1])
    return [f"{label['label']}:", above, *texts[1:at], *texts[at + 1 :]] if is_its_own else texts


def with_titles_first(lines: Sequence[Line]) -> tuple[Line, ...]:
    """Text copied from a PDF comes in drawing order, where a page's title box may follow its body."""
    ordered: list[Line] = []
    page_start, has_title, index = 0, False, 0
    while index < len(lines):
        line = lines[index]
        if ordered and line.page != ordered[-1].page:
            page_start, has_title = len(ordered), False
        box = title_box_at(lines, index)
        length = box.length if box else footer_length(lines, index)
        end = index + (length or 1)
        # With no page breaks, a bare rider box before a footer is an empty rider.
        may_trail = box and (line.page is not None or box.kind == "rate" or box.title)
        # A line with positions is where it is printed.
        if may_trail and not line.words and not has_title and _ends_page(lines, end):
            ordered[page_start:page_start] = lines[index:end]
        else:
            ordered += lines[index:end]
        has_title = has_title or box is not None
        ends_page = (
            line.page is None and length and not box and any("Page" in x.text for x in lines[index:end])
        )
        if ends_page:
            page_start, has_title = len(ordered), False
        elif line.page is None and not page_start and _OPENING.match(line.text):
            page_start = len(ordered) - 1
        index = end
    return tuple(ordered)


def _ends_page(lines: Sequence[Line], index: int) -> bool:
    """Whether nothing but a page's footer comes from `index` on."""
    page = lines[index - 1].page
    if index == len(lines) or lines[index].page != page:
        return True
    end = index + footer_length(lines, index)
    if page is None:
        return any("Page" in line.text for line in lines[index:end])
    return end > index and (end == len(lines) or lines[end].page != page)


def _named(label: re.Match[str], text: str) -> re.Match[str] | None:
    named = (_RIDER if label["label"] == "RIDER" else _RATE).fullmatch(text)
    if named and named["title"] and not named["title"].isupper():
        # 'RATE:' also heads the table of charges, so after it only a title in capitals will do.
        return named if label["label"] != "RATE" and named["title"].istitle() else None
    return named


def is_title(text: str) -> bool:
    names_a_sheet = re.search(r"\b(?:SERVICE|RIDER|STORAGE|FACTORS|CHARGES|ADJUSTMENT)\b", text)
    heads_a_part = ":" in text or re.search(
        r"TERMS AND|CHARACTER OF|RATES AND|DIRECT PURCHASE|OVERRUN|ADDITIONAL", text
    )
    return is_capitals(text) and len(text) <= MAX_TITLE_LENGTH and bool(names_a_sheet) and not heads_a_part
