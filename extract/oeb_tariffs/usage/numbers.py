"""Numbers as spreadsheets save them: either decimal mark, with or without thousands separators."""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterable, Sequence

import numpy as np

from oeb_tariffs.billing.scaled import MILLION, Integers, shifted
from oeb_tariffs.billing.values import PLACES, Range, exact
from oeb_tariffs.errors import BillingError, UnreadableFileError

BLANK = -1
MARKS = {"point": ".", "comma": ","}
_OTHER = {".": ",", ",": "."}
_GAPS = " '’"
_DRESSING = re.compile(r"^['+]|\s*m3$", re.IGNORECASE)
_EXPONENT = re.compile(r"-?\d+([.,]\d+)?[eE][-+]?\d{1,3}")
_FORMS = {
    mark: re.compile(rf"-?(\d+|[1-9]\d{{0,2}}([{other}{_GAPS}]\d{{3}})+|(?=[{mark}]\d))([{mark}]\d*)?")
    for mark, other in _OTHER.items()
}
_WITHOUT_SEPARATORS = {
    mark: str.maketrans({**dict.fromkeys(other + _GAPS), mark: "."}) for mark, other in _OTHER.items()
}
# Fifteen digits at most, so that a float holds each exactly enough.
_PLAIN_COLUMN = re.compile(rf"(?:[0-9]{{0,9}}+(?:(?<=[0-9])\.[0-9]{{1,{PLACES}}}+)?+\n)*+")


class NumberReader:
    """Reads a file's numbers. Its decimal mark is given, or learnt from the first cells that show it."""

    def __init__(self, mark: str | None, delimiter: str | None) -> None:
        if mark is not None and mark not in (*MARKS, *MARKS.values()):
            raise BillingError(f"--decimal-mark must be point or comma, not {mark!r}.")
        self.mark = MARKS.get(mark or "", mark)
        self.notes: list[str] = []
        self._delimiter = delimiter

    def learn(self, columns: Iterable[Sequence[str]], lines: Sequence[int]) -> None:
        """Settle the decimal mark if these cells show it, or if any of them depends on it."""
        if self.mark:
            return
        votes: Counter[str] = Counter()
        doubtful: tuple[int, str] | None = None
        for column in columns:
            if not re.search(r"[.,]", "".join(column)):
                continue
            for cell in dict.fromkeys(column):
                marks = [mark for mark, form in _FORMS.items() if form.fullmatch(_undressed(cell))]
                if len(marks) == 1:
                    votes[marks[0]] += 1
                elif marks and not doubtful and re.search(r"[.,]", cell):
                    doubtful = (lines[column.index(cell)], cell.strip())
        if votes:
            self.mark = "," if votes[","] > votes["."] else "."
        elif doubtful:
            self._assume(*doubtful)

    def _assume(self, line: int, cell: str) -> None:
        """A file that is separated by commas comes from where the decimal mark is a point."""
        if self._delimiter != "," and (self._delimiter == ";" or "," in cell):
            raise UnreadableFileError(
                f"Line {line}: {cell} is ambiguous, since its mark could be for decimals or for thousands. "
                "Give --decimal-mark point or --decimal-mark comma."
            )
        self.mark = "."
        if "," in cell:
            self.notes.append(
                f"The comma in {cell} (line {line}) was read as a thousands separator. "
                "If it marks decimals, give --decimal-mark comma."
            )

    def plain(self, cell: str, what: str) -> str | None:
        """A cell in the form that Decimal reads, or None if it is blank."""
        text, mark = _undressed(cell), self.mark or "."
        if not cell.strip():
            return None
        if _EXPONENT.fullmatch(text):
            return text.replace(",", ".")
        if _FORMS[mark].fullmatch(text):
            return text.translate(_WITHOUT_SEPARATORS[mark])
        if _FORMS[_OTHER[mark]].fullmatch(text):
            raise BillingError(
                f"The {what} {cell!r} does not fit the file's decimal mark, which is '{mark}'."
            )
        raise BillingError(f"The {what} {cell!r} is not a number.")

    def column(self, cells: Sequence[str], what: str, allowed: Range, errors: dict[int, str]) -> Integers:
        """Millionths, or BLANK. A cell that cannot be used is BLANK too, and its row is put in `errors`."""
        quick = self._plain_column(cells, allowed)
        if quick is not None:
            return quick
        known: dict[str, int] = {}
        refused: dict[str, str] = {}
        for cell in set(cells):
            try:
                text = self.plain(cell, what)
                known[cell] = BLANK if text is None else shifted(exact(text, f"The {what}", allowed), PLACES)
            except BillingError as error:
                known[cell], refused[cell] = BLANK, str(error)
        if refused:
            for row, cell in enumerate(cells):
                if cell in refused:
                    errors.setdefault(row, refused[cell])
        return np.fromiter(map(known.__getitem__, cells), np.int64, len(cells))

    def _plain_column(self, cells: Sequence[str], allowed: Range) -> Integers | None:
        """The whole column at once, if it is nothing but bare numbers in range."""
        text = "\n".join(cells) + "\n"
        if self.mark == ",":
            text = text.translate(str.maketrans(_OTHER))
        if not _PLAIN_COLUMN.fullmatch(text) or text.count("\n") != len(cells):
            return None
        numbers = np.array([float(cell) if cell else np.nan for cell in text.split("\n")[:-1]])
        if ((numbers < float(allowed.low)) | (numbers > float(allowed.high))).any():
            return None
        return np.where(np.isnan(numbers), BLANK, np.rint(numbers * MILLION)).astype(np.int64)


def _undressed(cell: str) -> str:
    text = _DRESSING.sub("", unicodedata.normalize("NFKC", cell).strip().replace("−", "-"))
    return f"-{text[1:-1]}" if text.startswith("(") and text.endswith(")") else text
