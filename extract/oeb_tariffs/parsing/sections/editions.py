"""A file that holds more than one handbook."""

from collections import Counter
from collections.abc import Sequence
from datetime import date

from oeb_tariffs.model import Note
from oeb_tariffs.parsing.sections.section import Section
from oeb_tariffs.parsing.sources import source_of

Edition = tuple[date, str]


def latest_edition(sections: Sequence[Section], notes: list[Note]) -> list[Section]:
    """Where schedules are printed again under another order, the sheets of the latest order alone."""
    editions = [_edition(section) for section in sections]
    printed = {
        (section.identifier, section.title, section.zone, edition)
        for section, edition in zip(sections, editions, strict=True)
        if section.kind == "rate" and section.identifier and edition
    }
    printings = Counter(each[:-1] for each in printed)
    rivals = sorted({each[-1] for each in printed if printings[each[:-1]] > 1})
    if not rivals:
        return list(sections)
    latest = rivals.pop()
    others = ", ".join(f"{docket} of {effective}".strip() for effective, docket in rivals)
    message = f"The file holds more than one handbook. That of {latest[0]} was read, and not {others}."
    first = sections[editions.index(latest)].first_line
    notes.append(Note(message=message, source=source_of(first), doubt=True))
    return [section for section, edition in zip(sections, editions, strict=True) if edition not in rivals]


def _edition(section: Section) -> Edition | None:
    footers = (box.footer for box in section.boxes if box.footer)
    return next(((each.effective, each.docket or "") for each in footers if each.effective), None)
