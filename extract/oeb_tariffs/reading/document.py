"""The one form that every reader produces."""

from dataclasses import dataclass, field
from functools import partial
from typing import Literal, NamedTuple

Box = tuple[float, float, float, float]


class Word(NamedTuple):
    """The characters `start:end` of a line's text, and where they stand.

    In a PDF the position is in points from the top left of the upright page. In text laid
    out with spaces, `left` and `right` are character columns and `top` and `bottom` are 0.
    """

    start: int
    end: int
    left: float
    top: float
    right: float
    bottom: float


# A filing has tens of thousands of words, and this makes one at a third of the cost.
new_word = partial(tuple.__new__, Word)


@dataclass(frozen=True, slots=True)
class Line:
    """A line of clean text, with a tab between cells.

    Readers remove markup and write cubic metres as 'm³' and '10³m³', a minus as '-', a
    footnote mark as ' (1)' and a glyph that they cannot name as U+FFFD. '$', '-' and
    parentheses touch their number. A blank cell is kept only where the source marks one.
    `number` counts lines through a text file, or down a PDF page. `words` is empty where
    the source has no positions. `doubt` says, in a sentence, why the text may not be what the page shows.
    """

    text: str
    number: int
    page: int | None = None
    words: tuple[Word, ...] = ()
    ocr: bool = False
    doubt: str | None = None

    def __reduce__(self) -> tuple[object, ...]:
        """Lines come from the workers as pickles, and plain tuples travel fastest."""
        words = list(map(tuple, self.words))
        return _unpickled, (self.text, self.number, self.page, words, self.ocr, self.doubt)

    @property
    def cells(self) -> list[str]:
        return self.text.split("\t")

    def box(self, start: int = 0, end: int | None = None) -> Box | None:
        """The box around the words that `text[start:end]` touches."""
        stop = len(self.text) if end is None else end
        words = [word for word in self.words if word.start < stop and word.end > start]
        if not words:
            return None
        return (
            min(word.left for word in words),
            min(word.top for word in words),
            max(word.right for word in words),
            max(word.bottom for word in words),
        )


def _unpickled(
    text: str, number: int, page: int | None, words: list[tuple[float, ...]], ocr: bool, doubt: str | None
) -> Line:
    return Line(text, number, page, tuple(map(new_word, words)), ocr, doubt)


@dataclass(frozen=True, slots=True)
class UnreadPage:
    """A page with content that could not be read. The reason includes the remedy."""

    page: int
    reason: str


@dataclass(frozen=True, slots=True)
class Document:
    name: str
    sha256: str
    format: Literal["pdf", "text"]
    lines: tuple[Line, ...]
    pages: int | None = None
    stamps: tuple[str, ...] = ()
    unread: tuple[UnreadPage, ...] = ()
    # Text whose last line has no line ending.
    ends_mid_line: bool = False
    # A PDF whose path cannot be opened again, such as a pipe.
    content: bytes | None = field(default=None, repr=False)


class Entry(NamedTuple):
    """A word of a cell in the second reading, and the number of words beside it on that line of the cell."""

    text: str
    box: Box
    neighbours: int


class PageReading(NamedTuple):
    """One page's part of a Document."""

    lines: list[Line]
    stamps: list[str]
    unread: str | None = None
