"""From a place in a document to the source that a figure carries."""

from oeb_tariffs.model import Source
from oeb_tariffs.reading.document import Line

MAX_LABEL = 100


def source_of(line: Line, label: str = "", span: tuple[int, int] | None = None) -> Source:
    """The source of `line.text[span]`, or of the whole line. A long label is cut: no prose is stored."""
    box = line.box(*span) if span else line.box()
    on_paper = box is not None and box[3] > box[1]
    label = " ".join(label.split())
    return Source(
        page=line.page,
        line=line.number,
        box=(round(box[0], 1), round(box[1], 1), round(box[2], 1), round(box[3], 1))
        if box and on_paper
        else None,
        label=label if len(label) <= MAX_LABEL else label[: MAX_LABEL - 1] + "…",
        ocr=line.ocr or None,
    )
