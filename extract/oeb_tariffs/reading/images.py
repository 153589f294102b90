"""Pages as pictures, in the same frame as their words' boxes."""

from collections.abc import Iterable, Iterator
from pathlib import Path

from PIL.Image import Image

from oeb_tariffs.reading.pdf.pool import Pool


def render_pages(
    path: Path, pages: Iterable[int], *, scale: float, password: str | None = None
) -> Iterator[tuple[int, Image]]:
    """Each page upright, at `scale` pixels to the point. A scan is levelled as it was for OCR."""
    with Pool(path, password) as pool:
        yield from pool.each("oeb_tariffs.reading.pdf.page:picture", list(dict.fromkeys(pages)), scale)
