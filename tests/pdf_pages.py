"""Small PDFs, drawn for the tests of reading."""

from io import BytesIO

import pypdfium2 as pdfium
from reportlab.lib.utils import ImageReader
from reportlab.pdfbase.pdfmetrics import stringWidth
from reportlab.pdfgen.canvas import Canvas

from oeb_tariffs.reading import read_document

LETTER = (612, 792)
MAPPED_FONT = b"<</Type/Font/Subtype/Type1/BaseFont/Helvetica/ToUnicode 6 0 R>>"
ROWS = [
    ("Monthly Customer Charge", "$2,000.00"),
    ("Per cubic metre of Firm Contract Demand", "14.2200"),
    ("Per cubic metre of gas delivered", "0.9659"),
    ("Gas Cost Adjustment", "(3.0868)"),
]
TABLE = ["\t".join(row) for row in ROWS]


def width(text, size=10, font="Helvetica"):
    return stringWidth(text, font, size)


def put(canvas, x, y, text, size=10, font="Helvetica"):
    """Draw text, and give the x at which it ends."""
    canvas.setFont(font, size)
    canvas.drawString(x, y, text)
    return x + width(text, size, font)


def table(canvas, font="Helvetica", top=500):
    for index, (label, value) in enumerate(ROWS):
        put(canvas, 72, top - 16 * index, label, font=font)
        put(canvas, 450 - width(value, font=font), top - 16 * index, value, font=font)


def pdf_bytes(*pages, size=LETTER, **options):
    """A PDF with one page for each function, which is given the canvas."""
    content = BytesIO()
    canvas = Canvas(content, pagesize=size, invariant=True, **options)
    for draw in pages:
        draw(canvas)
        canvas.showPage()
    canvas.save()
    return content.getvalue()


def write_pdf(folder, *pages, **options):
    path = folder / "drawn.pdf"
    path.write_bytes(pdf_bytes(*pages, **options))
    return path


def texts(document, page=None):
    return [line.text for line in document.lines if page in (None, line.page)]


def read_drawn(folder, *pages, **options):
    return read_document(write_pdf(folder, *pages, **options))


def read_raw(folder, *parts, **options):
    path = folder / "raw.pdf"
    path.write_bytes(raw_pdf(*parts, **options))
    return read_document(path)


def doubted(document):
    """Each line with whether it is in doubt."""
    return [(line.text, line.doubt is not None) for line in document.lines]


def shown(x, text, y=500):
    return f" BT /F 10 Tf {x} {y} Td ({text}) Tj ET ".encode()


def scanned(draw, degrees=0):
    """A page that shows what `draw` draws, as a picture turned anticlockwise."""
    image = pdfium.PdfDocument(pdf_bytes(draw))[0].render(scale=3, grayscale=True).to_pil()
    image = image.rotate(degrees, expand=abs(degrees) > 45, fillcolor="white")

    def page(canvas):
        size = image.width / 3, image.height / 3
        canvas.setPageSize(size)
        canvas.drawImage(ImageReader(image), 0, 0, *size)

    return page


def turned(path, degrees):
    """Set /Rotate on every page, leaving the content as it is."""
    pdf = pdfium.PdfDocument(path.read_bytes())
    for page in pdf:
        page.set_rotation(degrees)
    pdf.save(path)
    return path


def raw_pdf(
    content,
    font=b"<</Type/Font/Subtype/Type1/BaseFont/Helvetica>>",
    streams=(),
    entries=b"",
    page=b"",
    resources=b"",
):
    """One page with a content stream written out in full. The font is /F; `streams` are objects 6 and up.

    Content may be marked as in the layer /On or /Off. A stream may be a pair: its entries and its data.
    `page` and `resources` are more entries for those dictionaries.
    """
    on, off = (b"%d 0 R" % (len(streams) + number) for number in (6, 7))
    resources = b"<</Font<</F 4 0 R>>/Properties<</On %s/Off %s>>%s>>" % (on, off, resources)
    streams = [stream if isinstance(stream, tuple) else (b"", stream) for stream in streams]
    objects = [
        b"<</Type/Catalog/Pages 2 0 R/OCProperties<</OCGs[%s %s]/D<</OFF[%s]>>>>>>" % (on, off, off),
        b"<</Type/Pages/Kids[3 0 R]/Count 1>>",
        b"<</Type/Page/Parent 2 0 R/MediaBox[0 0 612 792]/Contents 5 0 R/Resources%s%s>>" % (resources, page),
        font,
        b"<</Length %d%s>>stream\n%s\nendstream" % (len(content), entries, content),
        *(b"<</Length %d%s>>stream\n%s\nendstream" % (len(data), own, data) for own, data in streams),
        b"<</Type/OCG/Name(New)>>",
        b"<</Type/OCG/Name(Old)>>",
    ]
    body, index = b"%PDF-1.4\n", b"0000000000 65535 f \n"
    for number, source in enumerate(objects, 1):
        index += b"%010d 00000 n \n" % len(body)
        body += b"%d 0 obj\n%s\nendobj\n" % (number, source)
    count = len(objects) + 1
    trailer = b"trailer<</Size %d/Root 1 0 R>>\nstartxref\n%d\n%%%%EOF\n" % (count, len(body))
    return body + b"xref\n0 %d\n" % count + index + trailer


def unicode_map(names):
    """A ToUnicode stream that gives each one-byte code its text."""
    pairs = "".join(f"<{code:02x}> <{text.encode('utf-16-be').hex()}>\n" for code, text in names.items())
    return (
        "begincmap 1 begincodespacerange <00> <ff> endcodespacerange\n"
        f"{len(names)} beginbfchar\n{pairs}endbfchar endcmap"
    ).encode()
