"""What a filing says of itself: docket, kind and dates."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from typing import TypeVar

from oeb_tariffs.errors import NotAFilingError
from oeb_tariffs.model import Filing, Footer, Note, Order, Source
from oeb_tariffs.parsing.layouts.description import Layout
from oeb_tariffs.parsing.passage import Passage
from oeb_tariffs.parsing.patterns import DATE, DOCKET, parse_date, parse_docket, wording
from oeb_tariffs.parsing.sections.footers import FooterBox
from oeb_tariffs.reading.document import Document

LETTERHEAD_LINES = 40
COVER_LINES = 20
NO_DOCKET = "UNKNOWN"

T = TypeVar("T")

_IN_FORCE = wording(rf"(?:on and after|rate schedule is effective) ({DATE})")
_REPLACES = wording(rf"as the Board Order ,? (?:Interim|Final)? ({DOCKET})")
_ISSUED = wording(rf"(?:ISSUED|DATED) at Toronto ,? (?:on )?({DATE})")
_ORDERS = wording(r"(?-i:THE (?:ONTARIO ENERGY )?(?:BOARD|OEB) (?:THEREFORE )?ORDERS)")
_FILED = wording(rf"Filed : ({DATE})")
_LETTER_DATE = wording(rf"(?m:^[^\S\n]*({DATE})[^\S\n]*$)")
_IMPLEMENTED = wording(rf"be implemented (?:on|by|effective) ({DATE})")
_EFFECTIVE = wording(rf"effective (?:date|from|on|as of)? :? ({DATE})")
_ANY_DOCKET = wording(DOCKET)


def sentence_footers(passage: Passage) -> Iterator[Footer]:
    """The dates in a sheet's effective-date paragraph."""
    dates = {parse_date(match[1]): match for match in _IN_FORCE.finditer(passage.text)}
    for effective, match in dates.items():
        if effective:
            yield Footer(kind="sentence", effective=effective, source=passage.source(match, 1, match[0]))


def read_filing(
    document: Document,
    layout: Layout,
    whole: Passage,
    footers: Sequence[Footer],
    boxes: Sequence[FooterBox],
    notes: list[Note],
) -> Filing:
    """Where the sheets disagree the majority stands, and the checks name the others."""
    filing = Filing(
        docket=commonest(footer.docket for footer in footers) or "", kind="application", layout=layout.name
    )
    filing.effective = commonest(footer.effective for footer in footers)
    filing.implemented = commonest(footer.implemented for footer in footers)
    for name in ("docket", "effective", "implemented"):
        value = getattr(filing, name)
        if footer := next((footer for footer in footers if value and getattr(footer, name) == value), None):
            filing.sources[name] = footer.source
    if not filing.docket:
        filing.docket, filing.sources["docket"] = _docket_of_the_text(document, whole, layout)
        filing.inferred.append("the docket, as the first that the filing names: no footer has one")
        message = f"No footer gives the docket, so it is taken to be {filing.docket}."
        notes.append(Note(message=message, source=filing.sources["docket"]))
    if filing.effective is None and not layout.boxes and (match := _EFFECTIVE.search(whole.text)):
        filing.effective, filing.sources["effective"] = parse_date(match[1]), whole.source(match, 1)
    if layout.is_unknown:
        message = (
            "The document is in no known layout, so only its plain rows were read. Compare them with it."
        )
        notes.append(Note(message=message, doubt=True))
    filing.rate_change = next(
        (rule for rule, cue in layout.rate_change.items() if cue.search(whole.text)), None
    )
    named = [
        (match.start(), name) for name, cue in layout.utilities.items() if (match := cue.search(whole.text))
    ]
    filing.utility = min(named)[1] if named else None
    if not _read_cover(filing, whole, layout):
        _read_kind(filing, document, whole, final=any(box.final for box in boxes))
    _read_neighbours(filing, whole, footers, boxes)
    return filing


def commonest(values: Iterable[T | None]) -> T | None:
    counts = Counter(value for value in values if value is not None)
    return counts.most_common(1)[0][0] if counts else None


def _docket_of_the_text(document: Document, whole: Passage, layout: Layout) -> tuple[str, Source]:
    if match := _ANY_DOCKET.search(" ".join(document.stamps)):
        return parse_docket(match[0]), Source(label="exhibit stamp")
    if match := _ANY_DOCKET.search(whole.text):
        return parse_docket(match[0]), whole.source(match)
    if layout.is_unknown:
        return NO_DOCKET, Source()
    raise NotAFilingError(
        f"{document.name} names no Ontario Energy Board docket, such as EB-2012-0352. "
        "Use the handbook as it was filed, with its page footers."
    )


def _read_cover(filing: Filing, whole: Passage, layout: Layout) -> bool:
    """Whether the Board's own cover opens the document. The last date that stands alone on it is its own."""
    cover = Passage([line for line in whole.lines[:COVER_LINES] if line.page == whole.lines[0].page])
    if not layout.order_title.search(cover.text) or "draft" in cover.text.lower():
        return False
    filing.kind = "order"
    dates = list(_LETTER_DATE.finditer(cover.text))
    if issued := _ISSUED.search(whole.text):
        filing.filed, filing.sources["filed"] = parse_date(issued[1]), whole.source(issued, 1)
    elif dates:
        filing.filed, filing.sources["filed"] = parse_date(dates[-1][1]), cover.source(dates[-1], 1)
    return True


def _read_kind(filing: Filing, document: Document, whole: Passage, *, final: bool) -> None:
    """Footers say 'Board Order' in an application too: only the Board's own signing makes an order."""
    filed = _FILED.search(whole.text)
    stamp = _FILED.search(" ".join(document.stamps))
    orders = _ORDERS.search(whole.text)
    issued = orders and _ISSUED.search(whole.text, orders.end())
    letterhead = Passage(whole.lines[:LETTERHEAD_LINES])
    letter = _LETTER_DATE.search(letterhead.text) if "Dear" in letterhead.text else None
    # An application may attach an earlier order, which was issued before the application's own date.
    own_date = next((parse_date(match[1]) for match in (letter, filed, stamp) if match), None)
    issue_date = parse_date(issued[1]) if issued else None
    if issued and issue_date and not (own_date and own_date > issue_date):
        filing.kind, filing.filed, filing.sources["filed"] = "order", issue_date, whole.source(issued, 1)
        return
    filing.filed = own_date
    if dated := letter or filed:
        filing.sources["filed"] = whole.source(dated, 1)
    if own_date is None:
        filing.kind = "order" if final else "application"
        evidence = "its footers say 'Final'" if final else "nothing shows that the Board approved it"
        filing.inferred.append(f"the kind of filing: {evidence}")


def _read_neighbours(
    filing: Filing, whole: Passage, footers: Sequence[Footer], boxes: Sequence[FooterBox]
) -> None:
    stated = [parse_docket(match[1]) for match in _REPLACES.finditer(whole.text)]
    replaced = Order(
        docket=commonest([*stated, *(box.replaces for box in boxes)]),
        effective=commonest(footer.replaces_effective for footer in footers),
    )
    filing.replaces = replaced if replaced.docket or replaced.effective else None
    successors = (
        (box.superseded_by.docket, box.superseded_by.effective) for box in boxes if box.superseded_by
    )
    if successor := commonest(successors):
        filing.superseded_by = Order(docket=successor[0], effective=successor[1])
    if filing.implemented is None and (match := _IMPLEMENTED.search(whole.text)):
        filing.implemented, filing.sources["implemented"] = (
            parse_date(match[1]),
            whole.source(match, 1, match[0]),
        )
