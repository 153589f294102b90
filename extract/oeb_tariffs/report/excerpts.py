"""The pieces of a filing that show where its figures are printed."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from decimal import Decimal
from pathlib import Path

from oeb_tariffs.errors import UnreadableFileError
from oeb_tariffs.files import unreadable
from oeb_tariffs.library.sources import was_read_from
from oeb_tariffs.model import Source, Tariff
from oeb_tariffs.report.page_pictures import PagePicture, Strip, page_strips
from oeb_tariffs.report.source_lines import Passage, Passages

Place = tuple[object, ...]


@dataclass
class Excerpts:
    """Each excerpt is kept once, by number, however many figures rest on it."""

    pictures: list[PagePicture] = field(default_factory=list)
    strips: dict[int, Strip] = field(default_factory=dict)
    passages: dict[int, Passage] = field(default_factory=dict)
    numbers: dict[Place, int] = field(default_factory=dict)

    def number(self, source: Source | None, value: Decimal | None = None) -> int | None:
        if source is None:
            return None
        return self.numbers.get((source.page, source.box) if source.box else (source.line, value))


def gather_excerpts(tariff: Tariff, filing: Path, password: str | None) -> Excerpts:
    _require_same_document(tariff, filing)
    excerpts, wanted = Excerpts(), list(_sources(tariff))
    if tariff.document.format == "pdf":
        boxes = {(source.page, source.box) for source, _ in wanted if source.page and source.box}
        excerpts.pictures, strips = page_strips(filing, sorted(boxes), password)
        for number, strip in enumerate(strips, 1):
            excerpts.strips[number], excerpts.numbers[strip.page, strip.box] = strip, number
    elif tariff.document.format == "text":
        passages = Passages(filing)
        for number, (line, value) in enumerate(dict.fromkeys((s.line, v) for s, v in wanted), 1):
            if line and (passage := passages.around(line, value)):
                excerpts.passages[number], excerpts.numbers[line, value] = passage, number
    return excerpts


def _require_same_document(tariff: Tariff, filing: Path) -> None:
    if not was_read_from(tariff, filing):
        try:
            filing.open("rb").close()
        except OSError as error:
            raise unreadable(filing, error) from error
        raise UnreadableFileError(
            f"{filing} is not the document that this tariff was read from: its SHA-256 differs from that of "
            f"{tariff.document.name}. Name that file, or report on {filing} itself."
        )


def _sources(tariff: Tariff) -> Iterator[tuple[Source, Decimal | None]]:
    """Every place that the page points to, with the value to look for there."""
    for _, figure in tariff.figures():
        places = [figure.source, *(confirmation.source for confirmation in figure.confirmed_by)]
        yield from ((source, figure.value) for source in places if source)
    for finding in tariff.findings:
        yield from ((source, None) for source in (finding.expected_source, finding.found_source) if source)
    yield from ((row.source, row.filed) for row in tariff.reconciliation if row.source)
