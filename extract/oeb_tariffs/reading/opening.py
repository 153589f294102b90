"""Tell what a file is, and hand it to its reader."""

import hashlib
import re
from collections.abc import Callable
from pathlib import Path

from oeb_tariffs.errors import UnreadableFileError
from oeb_tariffs.files import MEGABYTE, decode_text, read_bytes, wide_or_marked_encoding
from oeb_tariffs.progress import Progress
from oeb_tariffs.reading import limits
from oeb_tariffs.reading.document import Document, PageReading, UnreadPage
from oeb_tariffs.reading.pdf.pool import Pool
from oeb_tariffs.reading.stamps import split_laid_out_stamps, split_plain_stamps
from oeb_tariffs.reading.text import read_lines

# A PDF of no more pages than this may be the cover of those attached to it.
COVER_PAGES = 3
BYTES_PER_PAGE = 20_000
TAIL_BYTES = 65536
BINARY_SAMPLE = 65536
BINARY_SHARE = 0.02

_PDF_HEADER = re.compile(rb"%PDF-\d\.\d[^\r\n]{0,20}[\r\n]")
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x19\x1c-\x1f]")
_OTHER_FORMATS = (
    (b"PK\x03\x04", "a ZIP archive, or a Word or Excel file"),
    (b"\xd0\xcf\x11\xe0", "a Word or Excel file"),
    (b"\x1f\x8b", "a gzip archive"),
    (b"{\\rtf", "a Rich Text file"),
    ((b"\x89PNG", b"\xff\xd8\xff", b"GIF8", b"II*\x00", b"MM\x00*"), "an image"),
)


def read_document(
    path: Path,
    *,
    password: str | None = None,
    detailed: Callable[[str], bool] | None = None,
    progress: Progress | None = None,
) -> Document:
    """Read a PDF, a scan or a text file.

    `detailed` is shown each PDF page's plain text and says whether the page needs cells and positions.
    Without it every page gets them. `progress` is called with a task, the pages done and their total.
    """
    data = read_bytes(path, limits.MAX_PDF_MB)
    sha256 = hashlib.sha256(data).hexdigest()
    if not _PDF_HEADER.search(data, 0, limits.HEAD_BYTES):
        return _text_document(path, data, sha256)
    if b"%%EOF" not in data[-TAIL_BYTES:]:
        raise UnreadableFileError(
            f"{path} is a truncated PDF: its end is missing. Download or save it again."
        )
    # A pipe cannot be read twice, and /dev/stdin is another file in another process.
    reopens = path.is_file() and path.parts[1:2] not in (("dev",), ("proc",))
    content = None if reopens else data
    likely_pages = len(data) // BYTES_PER_PAGE
    del data
    with Pool(path, password, content) as pool:
        # Workers take a while to start, so they do not wait for the count of pages.
        pool.hire(likely_pages)
        pages = _read_pages(pool, f"Reading {path.name}", detailed or (lambda _: True), progress)
    return Document(
        path.name,
        sha256,
        "pdf",
        lines=tuple(line for page in pages for line in page.lines),
        pages=len(pages),
        stamps=tuple(dict.fromkeys(stamp for page in pages for stamp in page.stamps)),
        unread=tuple(UnreadPage(number, page.unread) for number, page in enumerate(pages, 1) if page.unread),
        content=content,
    )


def _read_pages(
    pool: Pool, task: str, detailed: Callable[[str], bool], progress: Progress | None
) -> list[PageReading]:
    """The file's own pages and, if they are only a cover, those of the PDFs attached to it."""
    pages: list[PageReading] = []

    def read(count: int) -> None:
        numbers = range(len(pages) + 1, len(pages) + count + 1)
        if progress and numbers:
            progress(task, len(pages), numbers[-1])
        for number, page in pool.each("oeb_tariffs.reading.pdf.page:read_page", numbers, answer=detailed):
            pages.append(page)
            if progress:
                progress(task, number, numbers[-1])

    read(pool.once("oeb_tariffs.reading.pdf.files:own_pages"))
    if len(pages) <= COVER_PAGES or not any(
        detailed("\n".join(line.text for line in page.lines)) for page in pages
    ):
        read(pool.once("oeb_tariffs.reading.pdf.files:attached_pages"))
    return pages


def _text_document(path: Path, data: bytes, sha256: str) -> Document:
    _refuse_other_formats(path, data)
    if len(data) > limits.MAX_TEXT_MB * MEGABYTE:
        raise UnreadableFileError(
            f"{path} is larger than the limit of {limits.MAX_TEXT_MB} MB for text. {limits.REMEDY}"
        )
    text = decode_text(data, path)
    _refuse_unwieldy(path, text)
    pages = text.rstrip().count("\f") + 1 if "\f" in text else None
    stamps, lines = split_laid_out_stamps(read_lines(text))
    whole_lines, lines = split_plain_stamps(lines, keep_opening=True)
    ends_mid_line = not text.rstrip(" \t").endswith(("\n", "\f"))
    return Document(
        path.name,
        sha256,
        "text",
        tuple(lines),
        pages,
        tuple(dict.fromkeys(stamps + whole_lines)),
        ends_mid_line=ends_mid_line,
    )


def _refuse_unwieldy(path: Path, text: str) -> None:
    if not text.strip():
        raise UnreadableFileError(f"{path} is empty but for white space. Download or save it again.")
    if text.count("\n") + text.count("\f") > limits.MAX_TEXT_LINES:
        raise UnreadableFileError(
            f"{path} has more than the limit of {limits.MAX_TEXT_LINES:,} lines. {limits.REMEDY}"
        )
    for number, row in enumerate(text.split("\n"), 1):
        if len(row) > limits.MAX_LINE_CHARACTERS:
            raise UnreadableFileError(
                f"Line {number} of {path} is over the limit of {limits.MAX_LINE_CHARACTERS:,} characters. "
                "Save the filing with its line breaks."
            )


def _refuse_other_formats(path: Path, data: bytes) -> None:
    for signature, kind in _OTHER_FORMATS:
        if data.startswith(signature):
            raise UnreadableFileError(f"{path} is {kind}, not a PDF or text. Save the filing as a PDF.")
    sample = data[:BINARY_SAMPLE].decode(wide_or_marked_encoding(data) or "latin-1", "replace")
    if path.suffix.lower() == ".pdf":
        kind = "a web page" if re.search("<!doctype html|<html", sample, re.IGNORECASE) else "no PDF header"
        raise UnreadableFileError(
            f"{path} is not a PDF: it holds {kind}. Download it again or, if it is text, name it .txt."
        )
    if len(_CONTROL.findall(sample)) > BINARY_SHARE * len(sample):
        raise UnreadableFileError(f"{path} is binary data, not a PDF or text. Name the filing's PDF or text.")
