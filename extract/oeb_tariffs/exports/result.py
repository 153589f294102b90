"""What an export gives back."""

from typing import NamedTuple


class Export(NamedTuple):
    """A file's content, with notes on what its format could not express."""

    content: bytes
    notes: list[str]
