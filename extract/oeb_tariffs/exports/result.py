"""What an export gives back."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple, Self

from oeb_tariffs.model import Doubt, Finding


class _Pair(NamedTuple):
    content: bytes
    notes: list[str]


class Export(_Pair):
    """A file's content, notes on what its format could not express, and the doubts that bear on it.

    It unpacks as `content, notes`.
    """

    doubts: Sequence[Doubt] = ()

    def __new__(cls, content: bytes, notes: Iterable[str], findings: Iterable[Finding] = ()) -> Self:
        made = super().__new__(cls, content, list(dict.fromkeys(notes)))
        messages = {finding.id: finding.message for finding in findings}
        made.doubts = [Doubt(finding=name, message=message) for name, message in messages.items()]
        return made
