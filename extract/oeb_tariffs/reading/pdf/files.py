"""Opening and rendering a PDF with pdfium, within the limits."""

from pathlib import Path
from typing import TYPE_CHECKING

import pypdfium2 as pdfium
from pypdfium2 import raw

from oeb_tariffs.errors import UnreadableFileError
from oeb_tariffs.reading import limits

if TYPE_CHECKING:
    from PIL.Image import Image

POINTS_PER_INCH = 72
MAX_RENDER_PIXELS = 25_000_000


def open_pdf(path: Path, password: str | None, content: bytes | None = None) -> pdfium.PdfDocument:
    """`content` stands in for a path that cannot be read twice, such as a pipe."""
    try:
        pdf = pdfium.PdfDocument(content or path, password=password)
    except pdfium.PdfiumError as error:
        if error.err_code == raw.FPDF_ERR_PASSWORD and password:
            return _open_without_password(path, content)
        raise UnreadableFileError(_refusal(path, error.err_code)) from error
    except OSError as error:
        raise UnreadableFileError(f"{path} can no longer be read. Put it back and try again.") from error
    if (pages := len(pdf)) > limits.MAX_PAGES:
        pdf.close()
        raise UnreadableFileError(
            f"{path} has {pages:,} pages, over the limit of {limits.MAX_PAGES:,}. {limits.REMEDY}"
        )
    return pdf


def _open_without_password(path: Path, content: bytes | None) -> pdfium.PdfDocument:
    try:
        pdfium.PdfDocument(content or path).close()
    except pdfium.PdfiumError as error:
        raise UnreadableFileError(f"The password does not open {path}. Check --password.") from error
    return open_pdf(path, None, content)


def _refusal(path: Path, code: int | None) -> str:
    if code == raw.FPDF_ERR_PASSWORD:
        return f"{path} is encrypted. Give its password with --password."
    if code == raw.FPDF_ERR_SECURITY:
        return f"{path} is encrypted in a way that no password opens. Ask for an unprotected copy."
    return f"{path} is a damaged PDF: its pages cannot be found. Download or save it again."


def load_page(pdf: pdfium.PdfDocument, number: int, path: Path) -> pdfium.PdfPage:
    try:
        inches = max(pdf.get_page_size(number - 1)) / POINTS_PER_INCH
        if inches > limits.MAX_PAGE_INCHES:
            raise UnreadableFileError(
                f"Page {number} of {path} is {inches:,.0f} inches long, over the limit of "
                f"{limits.MAX_PAGE_INCHES}. {limits.REMEDY}"
            )
        return pdf[number - 1]
    except pdfium.PdfiumError as error:
        raise UnreadableFileError(
            f"{path} is a damaged PDF: page {number} cannot be opened. Download or save it again."
        ) from error


def shown_turn(page: pdfium.PdfPage) -> int:
    """The quarter turns with which a viewer shows a page."""
    return int(page.get_rotation()) // 90


def render(page: pdfium.PdfPage, turn: int, scale: float) -> "Image":
    """The page in the frame of `turn`. A huge page comes at a smaller scale than was asked for."""
    width, height = page.get_size()
    scale = min(scale, (MAX_RENDER_PIXELS / (width * height)) ** 0.5)
    image: Image = page.render(scale=scale, rotation=(turn - shown_turn(page)) % 4 * 90).to_pil()
    return image.convert("RGB")
