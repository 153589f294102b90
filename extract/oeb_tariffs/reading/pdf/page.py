"""One page of a PDF, by the cheapest means that reads it rightly."""

from typing import TYPE_CHECKING, NamedTuple

import pypdfium2 as pdfium

from oeb_tariffs.errors import UnreadableFileError
from oeb_tariffs.reading import limits, ocr
from oeb_tariffs.reading.document import Box, Line, PageReading
from oeb_tariffs.reading.notation import UNKNOWN_GLYPH, tidy
from oeb_tariffs.reading.pdf.artwork import read_artwork
from oeb_tariffs.reading.pdf.covers import with_covers_doubted
from oeb_tariffs.reading.pdf.files import PdfFile, render, shown_turn
from oeb_tariffs.reading.pdf.glyphs import LostGlyphsError
from oeb_tariffs.reading.pdf.layout import lay_out
from oeb_tariffs.reading.pdf.legibility import Legibility, is_illegible, judge
from oeb_tariffs.reading.pdf.plumber import with_glyphs_named
from oeb_tariffs.reading.pdf.runs import Frame, Run
from oeb_tariffs.reading.pdf.strikes import without_struck
from oeb_tariffs.reading.pdf.styles import main_turn
from oeb_tariffs.reading.pdf.viewing import View, view_page
from oeb_tariffs.reading.pdf.visibility import visible_runs
from oeb_tariffs.reading.stamps import split_plain_stamps
from oeb_tariffs.reading.text import with_stray_threes_joined

if TYPE_CHECKING:
    from PIL.Image import Image

# With fewer legible runs than this, the text layer is a stamp and says nothing of how a scan stands.
MIN_LAYER_RUNS = 40


class TextLayer(NamedTuple):
    """What the PDF's own text gives. `lack` names what keeps that from being the whole page."""

    runs: list[Run]
    frame: Frame
    walls: list[Box]
    lack: str | None

    @property
    def sets_posture(self) -> bool:
        return self.lack is None or len(self.runs) >= MIN_LAYER_RUNS


def read_page(file: PdfFile, number: int) -> PageReading:
    """The file is asked, with the page's plain text, whether the page needs positions."""
    with view_page(file, number) as view:
        text = view.page.get_textpage()
        if text.count_chars() > limits.MAX_PAGE_CHARACTERS:
            raise UnreadableFileError(
                f"Page {number} of {file.path} has more than the limit of {limits.MAX_PAGE_CHARACTERS:,} "
                f"characters. {limits.REMEDY}"
            )
        plain = plain_text(text)
        legibility = judge(view.page, text, plain)
        if legibility.suspect or view.overlay.annotations or file.ask(plain):
            return _read_fully(view.page, number, text_layer(view, text, legibility))
        return _read_plainly(plain, number)


def picture(file: PdfFile, number: int, scale: float) -> "Image":
    """The page in the frame of its words' boxes."""
    with view_page(file, number) as view:
        text = view.page.get_textpage()
        turn = main_turn(text)
        # Reading the text switches parts of the page off.
        image = render(view.page, shown_turn(view.page) if turn is None else turn, scale)
        legibility = judge(view.page, text, plain_text(text))
        if not legibility.suspect or text_layer(view, text, legibility).sets_posture or ocr.obstacle():
            return image
        from oeb_tariffs.reading.ocr.straightening import find_posture

        posture = find_posture(view.page)
        return posture.levelled(render(view.page, posture.turn, scale))


def plain_text(text: pdfium.PdfTextPage) -> str:
    # pdfium joins a word broken at a hyphen, and leaves U+FFFE in the hyphen's place.
    return str(text.get_text_range()).replace("\r\n", "\n").replace("\ufffe", "-\n").replace("\xa0", " ")


def text_layer(view: View, text: pdfium.PdfTextPage, legibility: Legibility) -> TextLayer:
    page = view.page
    frame = Frame(page.get_bbox(), main_turn(text) or 0)
    if legibility.scrambled:
        return TextLayer([], frame, [], "fonts that give the wrong characters")
    artwork = read_artwork(legibility.contents)
    try:
        runs, hidden = visible_runs(page, text, artwork, trust_codes=legibility.trust_codes)
    except LostGlyphsError:
        return TextLayer([], frame, [], "fonts that misstate their size")
    if UNKNOWN_GLYPH in "".join([run.text for run in runs]):
        runs = with_glyphs_named(runs, page.pdf, view.place, frame)
    runs = without_struck(runs, artwork.rules + view.overlay.strikes, frame.crop)
    lack = "an image with no text layer" if legibility.pictured else None
    if is_illegible(" ".join([run.text for run in runs])):
        runs = [run for run in runs if UNKNOWN_GLYPH not in run.text and not is_illegible(run.text)]
        lack = "fonts with no Unicode map"
    runs = with_covers_doubted(runs, hidden, view.overlay, frame.crop, legibility.contents)
    walls = [box for box in map(frame.box, artwork.rules) if box[3] - box[1] > box[2] - box[0]]
    return TextLayer(runs, frame, walls, lack)


def _read_plainly(plain: str, number: int) -> PageReading:
    texts = filter(str.strip, map(tidy, plain.split("\n")))
    lines = [Line(text, index, number) for index, text in enumerate(texts, 1)]
    stamps, lines = split_plain_stamps(with_stray_threes_joined(lines))
    return PageReading(lines, stamps)


def _read_fully(page: pdfium.PdfPage, number: int, layer: TextLayer) -> PageReading:
    runs, frame, walls, unread = layer.runs, layer.frame, layer.walls, None
    if layer.lack and (obstacle := ocr.obstacle()):
        unread = f"OCR is needed for {layer.lack}. {obstacle}"
    elif layer.lack:
        from oeb_tariffs.reading.ocr.recognition import recognise

        runs = [run for run in runs if not run.ocr]
        frame, seen = recognise(page, frame.turn if layer.sets_posture else None, runs)
        runs += seen
        walls = walls if frame == layer.frame else []
    lines, stamps = lay_out(runs, frame, walls, number)
    return PageReading(with_stray_threes_joined(lines), stamps, unread)
