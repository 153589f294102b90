"""Pages as pictures, in the same frame as their words' boxes."""

from collections.abc import Iterable, Iterator
from pathlib import Path

import pypdfium2 as pdfium
from PIL.Image import Image

from oeb_tariffs.reading import ocr
from oeb_tariffs.reading.pdf.files import load_page, open_pdf, render, shown_turn
from oeb_tariffs.reading.pdf.glyphs import main_turn
from oeb_tariffs.reading.pdf.legibility import judge
from oeb_tariffs.reading.pdf.page import plain_text, text_layer


def render_pages(
    path: Path, pages: Iterable[int], *, scale: float, password: str | None = None
) -> Iterator[tuple[int, Image]]:
    """Each page upright, at `scale` pixels to the point. A scan is levelled as it was for OCR."""
    with open_pdf(path, password) as pdf:
        for number in pages:
            page = load_page(pdf, number, path)
            image = _upright(page, number, scale)
            page.close()
            yield number, image


def _upright(page: pdfium.PdfPage, number: int, scale: float) -> Image:
    text = page.get_textpage()
    turn = main_turn(text)
    legibility = judge(page, text, plain_text(text))
    if (
        legibility.suspect
        and not text_layer(page, number, text, legibility).sets_posture
        and not ocr.obstacle()
    ):
        from oeb_tariffs.reading.ocr.straightening import find_posture

        posture = find_posture(page)
        return posture.levelled(render(page, posture.turn, scale))
    return render(page, shown_turn(page) if turn is None else turn, scale)
