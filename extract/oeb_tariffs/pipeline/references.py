"""What a user may name as a tariff: its JSON, a filing, the Board's feed, or a docket in the library."""

import re
from pathlib import Path

from oeb_tariffs.arithmetic import exactly
from oeb_tariffs.files import ENCODING_SAMPLE, unreadable, wide_or_marked_encoding
from oeb_tariffs.library import Library
from oeb_tariffs.library.opening import read_checked
from oeb_tariffs.model import Tariff
from oeb_tariffs.progress import Progress

_DOCKET = re.compile(r"(?:[A-Z]{2}-\d{4}-\d{1,4}|FEED-[\d-]+)(?::\w+)*", re.IGNORECASE)


@exactly
def open_tariff(reference: str | Path, library: Library | None = None) -> Tariff:
    """The tariff in a file, or under a docket in the library."""
    path = Path(reference)
    if is_docket(str(reference)) and not path.is_file():
        return (library or Library()).get(str(reference))
    return open_file(path)


def is_docket(reference: str) -> bool:
    return _DOCKET.fullmatch(reference) is not None


def open_file(
    path: Path,
    *,
    password: str | None = None,
    second_reading: bool = False,
    progress: Progress | None = None,
) -> Tariff:
    """A file is told by its content. Only a filing loads the PDF libraries."""
    head = _head_of(path)
    if path.suffix.lower() == ".json" or re.match(r'\{\s*"', head):
        return read_checked(path)
    if path.suffix.lower() == ".xml" or "<GasBillData" in head:
        from oeb_tariffs.board.feed import read_feed

        return read_feed(path)
    from oeb_tariffs.pipeline.extraction import extract

    return extract(path, password=password, second_reading=second_reading, progress=progress)


def _head_of(path: Path) -> str:
    if path.exists() and not path.is_file():
        # A pipe can be read only once.
        return ""
    try:
        with path.open("rb") as file:
            head = file.read(ENCODING_SAMPLE)
    except OSError as error:
        raise unreadable(path, error) from error
    return head.decode(wide_or_marked_encoding(head) or "latin-1", errors="replace").lstrip()
