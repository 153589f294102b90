"""Signs that part of a filing never reached the parser: unread pages, or a file cut short."""

from collections.abc import Sequence

from oeb_tariffs.errors import UnreadableFileError
from oeb_tariffs.model import Note, Source, Tariff
from oeb_tariffs.parsing.sections.cutting import Section
from oeb_tariffs.parsing.sources import source_of
from oeb_tariffs.reading.document import Document


def unread_pages(document: Document, sections: Sequence[Section], tariff: Tariff) -> list[Note]:
    """An unread page is an error unless the handbook is whole and lies well away from it."""
    pages = [line.page or 0 for section in sections for line in (section.first_line, *section.lines)]
    beside_handbook = range(min(pages) - 1, max(pages) + 2)
    return [
        Note(
            severity="error" if tariff.filing.partial or page.page in beside_handbook else "warning",
            message=f"Page {page.page} was not read. {page.reason}",
            source=Source(page=page.page),
        )
        for page in document.unread
    ]


def early_end(document: Document, sections: Sequence[Section]) -> list[Note]:
    """A document that stops inside a sheet. If it stops inside a line, its last figure may be cut too."""
    *earlier, last = sections
    end = document.lines[-1]
    has_footers = bool(last.boxes) or any(section.boxes or section.closed for section in earlier)
    if not has_footers or last.closed or not (last.lines and last.lines[-1] is end):
        return []
    if document.ends_mid_line:
        raise UnreadableFileError(
            f"{document.name} is truncated: it stops in line {end.number}, before the end of a "
            f"{'schedule' if last.kind == 'rate' else 'rider'}. Download or save it again."
        )
    message = "The file ends before its last sheet does, so it may be truncated."
    return [Note(message=message, source=source_of(end))]
