"""Signs that part of a filing never reached the parser: unread pages, or a file cut short."""

from collections.abc import Sequence

from oeb_tariffs.errors import UnreadableFileError
from oeb_tariffs.model import Note, Scope, Source, Tariff
from oeb_tariffs.parsing.sections.section import Section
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


def doubted_lines(document: Document, sections: Sequence[Section], tariff: Tariff) -> list[Note]:
    """What the reader was unsure of bears on the figures of that line, or else on the sheet that holds it."""
    notes = []
    for line in (line for line in document.lines if line.doubt):
        place = line.page, line.number
        figures = [f.id for _, f in tariff.figures() if (f.source.page, f.source.line) == place]
        if figures or any((each.page, each.number) == place for s in sections for each in s.lines):
            before = [s for s in tariff.sheets if _order(s.source) <= _order(source_of(line))]
            sheet = max(before, key=lambda sheet: _order(sheet.source), default=None)
            notes.append(
                Note(
                    message=line.doubt or "",
                    sheet=sheet and sheet.name,
                    source=source_of(line),
                    doubt=True,
                    figures=figures or None,
                    bears_on=[Scope(rate_zone=sheet.rate_zone, sheet=sheet.name)]
                    if sheet and not figures
                    else None,
                )
            )
    return notes


def _order(source: Source) -> tuple[int, int]:
    return source.page or 0, source.line or 0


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
    sheet = last.identifier and f"{'Rate' if last.kind == 'rate' else 'Rider'} {last.identifier}"
    scopes = [Scope(sheet=sheet)] if sheet and last.kind != "supply" else None
    return [Note(message=message, source=source_of(end), doubt=True, bears_on=scopes)]
