"""Tell what a file is, and hand it to its reader."""

import hashlib
from collections.abc import Callable
from pathlib import Path

from oeb_tariffs.files import decode_text, read_bytes
from oeb_tariffs.reading.document import Document
from oeb_tariffs.reading.text import read_lines


def read_document(
    path: Path,
    *,
    password: str | None = None,
    detailed: Callable[[str], bool] | None = None,
    progress: Callable[[str, int, int], None] | None = None,
) -> Document:
    data = read_bytes(path, 200)
    if data.startswith(b"%PDF"):
        from oeb_tariffs.reading.pdf.page import read

        return Document(path.name, hashlib.sha256(data).hexdigest(), "pdf", *read(path, password))
    text = decode_text(data, path)
    pages = text.rstrip().count("\f") + 1 if "\f" in text else None
    return Document(path.name, hashlib.sha256(data).hexdigest(), "text", tuple(read_lines(text)), pages)
