from oeb_tariffs.reading.pdf.glyphs import main_turn, read_runs
from oeb_tariffs.reading.pdf.layout import lay_out
from oeb_tariffs.reading.pdf.runs import Frame
import pypdfium2 as pdfium


def read(path, password):
    lines = []
    stamps = []
    pdf = pdfium.PdfDocument(path, password=password)
    for i in range(len(pdf)):
        page = pdf[i]
        t = page.get_textpage()
        crop = page.get_bbox()
        l, s = lay_out(read_runs(t, crop), Frame(crop, main_turn(t) or 0), (), i + 1)
        lines += l
        stamps += s
        page.close()
    return tuple(lines), len(pdf), tuple(stamps)
