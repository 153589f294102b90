"""Numbers as spreadsheets save them: either decimal mark, with or without thousands separators."""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterable

import numpy as np
import polars as pl

from oeb_tariffs.billing.scaled import Integers, millionths, shifted
from oeb_tariffs.billing.values import PLACES, Range, exact
from oeb_tariffs.errors import BillingError, UnreadableFileError

BLANK = int(np.iinfo(np.int64).min)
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
# Forms that Polars can tell at once: a point that can only mark decimals, and numbers with thousands marked.
_PLAINLY_POINT = r"^-?[0-9]+\.([0-9]{1,2}|[0-9]{4,})$"
_GROUPED = {
    mark: rf"^-?([0-9]+|[1-9][0-9]{{0,2}}([{other} ][0-9]{{3}})+)([{mark}][0-9]+)?$"
    for mark, other in _OTHER.items()
}


class NumberReader:
    """Reads a file's numbers. Its decimal mark is given, or learnt from the first cells that show it."""

    def __init__(self, mark: str | None, delimiter: str | None) -> None:
        if mark is not None and mark not in (*MARKS, *MARKS.values()):
            raise BillingError(f"--decimal-mark must be point or comma, not {mark!r}.")
        self.mark = MARKS.get(mark or "", mark)
        self.notes: list[str] = []
        self._delimiter = delimiter

    def learn(self, columns: Iterable[pl.Series], lines: Integers) -> None:
        """Settle the decimal mark if these cells show it, or if any of them depends on it."""
        if self.mark:
            return
        votes: Counter[str] = Counter()
        doubtful: tuple[int, str] | None = None
        for column in columns:
            marked = column.filter(column.str.contains("[.,]")).unique(maintain_order=True)
            plain = marked.str.contains(_PLAINLY_POINT)
            votes += Counter({".": int(plain.sum())})
            for cell in marked.filter(~plain):
                marks = [mark for mark, form in _FORMS.items() if form.fullmatch(_undressed(cell))]
                if len(marks) == 1:
                    votes[marks[0]] += 1
                elif marks and not doubtful:
                    doubtful = (lines[column.index_of(cell) or 0], cell.strip())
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

    def column(self, cells: pl.Series, what: str, allowed: Range, errors: dict[int, str]) -> Integers:
        """Millionths, or BLANK. A cell that cannot be used is BLANK too, and its row is put in `errors`."""
        numbers = self._floats(cells).to_numpy()
        usable = (numbers >= float(allowed.low)) & (numbers <= float(allowed.high))
        found = np.full(len(cells), BLANK)
        found[usable] = millionths(numbers[usable], what, allowed)
        rest = np.flatnonzero(~usable & (cells.str.len_bytes().fill_null(0) > 0).to_numpy())
        known: dict[str, int | str] = {}
        for row, cell in zip(rest.tolist(), cells.gather(rest), strict=True):
            if cell not in known:
                known[cell] = self._millionths_or_refusal(cell, what, allowed)
            if isinstance(value := known[cell], str):
                errors.setdefault(row, value)
            else:
                found[row] = value
        return found

    def _floats(self, cells: pl.Series) -> pl.Series:
        """The cells in the commonest forms, and null for the others."""
        mark = self.mark or "."
        if mark == ".":
            bare = cells.cast(pl.Float64, strict=False)
            if bare.null_count() == cells.null_count():
                return bare
        digits = cells.str.replace_all(f"[{_OTHER[mark]} ]", "").str.replace(",", ".", literal=True)
        return pl.select(
            pl.when(cells.str.contains(_GROUPED[mark])).then(digits.cast(pl.Float64, strict=False))
        ).to_series()

    def _millionths_or_refusal(self, cell: str, what: str, allowed: Range) -> int | str:
        try:
            text = self.plain(cell, what)
            return BLANK if text is None else shifted(exact(text, f"The {what}", allowed), PLACES)
        except BillingError as error:
            return str(error)


def _undressed(cell: str) -> str:
    text = _DRESSING.sub("", unicodedata.normalize("NFKC", cell).strip().replace("−", "-"))
    return f"-{text[1:-1]}" if text.startswith("(") and text.endswith(")") else text
