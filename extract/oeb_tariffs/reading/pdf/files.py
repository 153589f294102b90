"""Opening and rendering a PDF with pdfium, within the limits."""

from collections.abc import Callable, Iterator
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

import pypdfium2 as pdfium
from pypdfium2 import raw

from oeb_tariffs.errors import UnreadableFileError
from oeb_tariffs.reading import limits

if TYPE_CHECKING:
    from PIL.Image import Image

MAX_RENDER_PIXELS = 25_000_000
MAX_ATTACHMENT_DEPTH = 3


class PdfFile:
    """An open PDF. The pages of the PDFs attached to it are numbered on from its own.

    `ask` puts a question to the process that the work is for.
    """

    def __init__(
        self, path: Path, password: str | None, content: bytes | None, ask: Callable[[Any], Any]
    ) -> None:
        self.path, self.ask, self._password = path, ask, password
        self.own = _open(content or path, password, str(path))
        _limit_pages(len(self.own), path)

    @cached_property
    def attached(self) -> list[pdfium.PdfDocument]:
        attached, pages = [], len(self.own)
        for pdf in self._attached_to(self.own, MAX_ATTACHMENT_DEPTH):
            attached.append(pdf)
            _limit_pages(pages := pages + len(pdf), self.path)
        return attached

    def locate(self, number: int) -> tuple[pdfium.PdfDocument, int]:
        """The document that holds a page, and the page's index there."""
        index = number - 1
        for pdf in [self.own] if number <= len(self.own) else [self.own, *self.attached]:
            if index < len(pdf):
                return pdf, index
            index -= len(pdf)
        raise UnreadableFileError(f"{self.path} has no page {number}. Name the file that was read.")

    def close(self) -> None:
        for pdf in (self.own, *vars(self).get("attached", ())):
            pdf.close()

    def _attached_to(self, holder: pdfium.PdfDocument, depth: int) -> Iterator[pdfium.PdfDocument]:
        for index in range(holder.count_attachments() if depth else 0):
            try:
                attachment = holder.get_attachment(index)
                data = bytes(attachment.get_data())
            except pdfium.PdfiumError:
                # A link to a file outside has no data.
                continue
            if b"%PDF-" in data[: limits.HEAD_BYTES]:
                pdf = _open(data, self._password, f"{attachment.get_name()}, attached to {self.path},")
                yield pdf
                yield from self._attached_to(pdf, depth - 1)


def own_pages(file: PdfFile) -> int:
    return len(file.own)


def attached_pages(file: PdfFile) -> int:
    return sum(map(len, file.attached))


def _open(source: Path | bytes, password: str | None, name: str) -> pdfium.PdfDocument:
    try:
        return pdfium.PdfDocument(source, password=password)
    except pdfium.PdfiumError as error:
        if error.err_code != raw.FPDF_ERR_PASSWORD or not password:
            raise UnreadableFileError(_refusal(name, error.err_code)) from error
    except OSError as error:
        raise UnreadableFileError(f"{name} can no longer be read. Put it back and try again.") from error
    try:
        return pdfium.PdfDocument(source)
    except pdfium.PdfiumError as error:
        raise UnreadableFileError(
            f"The password does not open {name.rstrip(',')}. Check --password."
        ) from error


def _refusal(name: str, code: int | None) -> str:
    if code == raw.FPDF_ERR_PASSWORD:
        return f"{name} is encrypted. Give its password with --password."
    if code == raw.FPDF_ERR_SECURITY:
        return f"{name} is encrypted in a way that no password opens. Ask for an unprotected copy."
    return f"{name} is a damaged PDF: its pages cannot be found. Download or save it again."


def _limit_pages(pages: int, path: Path) -> None:
    if pages > limits.MAX_PAGES:
        raise UnreadableFileError(
            f"{path} has {pages:,} pages, over the limit of {limits.MAX_PAGES:,}. {limits.REMEDY}"
        )


def alone(pdf: pdfium.PdfDocument, index: int) -> pdfium.PdfDocument:
    """A page as a document of its own, unencrypted and with all that it inherited."""
    copy = pdfium.PdfDocument.new()
    copy.import_pages(pdf, [index])
    return copy


def shown_turn(page: pdfium.PdfPage) -> int:
    """The quarter turns with which a viewer shows a page."""
    return int(page.get_rotation()) // 90


def render(page: pdfium.PdfPage, turn: int, scale: float) -> "Image":
    """The page in the frame of `turn`. A huge page comes at a smaller scale than was asked for."""
    width, height = page.get_size()
    scale = min(scale, (MAX_RENDER_PIXELS / (width * height)) ** 0.5)
    image: Image = page.render(scale=scale, rotation=(turn - shown_turn(page)) % 4 * 90).to_pil()
    return image.convert("RGB")
