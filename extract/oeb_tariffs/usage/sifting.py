"""Passing over the rows of a usage file that hold no usage: blanks, totals, repeated headers, other fuels."""

from collections.abc import Iterator

import numpy as np
import polars as pl

from oeb_tariffs.usage.headers import Header
from oeb_tariffs.usage.table import FLAW, LINE
from oeb_tariffs.words import counted, some_of

_SUMS = r"(sub-?)?totals?|totaux|sum|ytd|year.to.date|average|avg|mean"
_ONLY_TOTAL = rf"(?i)^\s*(grand )?({_SUMS}):?\s*$"
_OTHER_FUELS = (
    r"(?i)electr|hydro\b|power|water|sewer|steam|propane|\boil\b|diesel|kerosene|wood|coal|coke|district"
    r"|solar|wind|waste|trash|disposed|recycl|compost|^\s*other\b"
)
# Portfolio Manager writes the first of these in every empty cell.
_NOTHING = ["Not Available", "N/A", "n/a"]
_LINES_NAMED = 6


class Sifter:
    def __init__(self, header: Header) -> None:
        self._header = header
        self._cell = {name: pl.col(str(index)) for name, index in header.columns.items()}
        self._passed: dict[str, tuple[int, list[int]]] = {}

    @property
    def notes(self) -> Iterator[str]:
        for why, (count, lines) in self._passed.items():
            named = some_of(lines) if count == len(lines) else f"{', '.join(map(str, lines))} and others"
            yield f"Passed over {counted(count, 'row')} {why}: line{'s' * (count > 1)} {named}."

    def sift(self, batch: pl.DataFrame) -> pl.DataFrame:
        if "fuel" in self._cell:
            batch = batch.with_columns(pl.col(pl.String).replace(_NOTHING, None))
        for name in self._cell.keys() & {"fuel", "service"}:
            others = batch.filter(self._cell[name].str.contains(_OTHER_FUELS))
            batch = self._without(batch, others, "of something other than gas")
        suspects = batch.filter(self._is_suspect(batch))
        if not len(suspects):
            return batch
        text = pl.concat_str(pl.exclude(LINE), separator=" ", ignore_nulls=True).str.strip_chars()
        repeats = pl.all_horizontal(
            pl.lit(self._header.cells[self._header.columns[name]]).str.contains(cell, literal=True)
            & cell.str.contains("[a-zA-Z]")
            for name, cell in self._cell.items()
        )
        batch = self._without(batch, suspects.filter((text == "") | repeats), None)
        return self._without(batch, suspects.filter(self._is_total(batch)), "of totals")

    @property
    def _date(self) -> pl.Expr | None:
        return next((self._cell[name] for name in ("end", "month", "start") if name in self._cell), None)

    def _is_suspect(self, batch: pl.DataFrame) -> pl.Expr:
        """A quick test that nearly every real row fails."""
        if self._date is None:
            return pl.lit(True)
        undated = self._date.str.contains(rf"(?i)^\D*$|{_SUMS}").fill_null(True)
        if not batch.select(self._date.unique()).select(undated.any()).item():
            undated = pl.lit(False)
        if "account" in self._cell:
            return undated | self._cell["account"].str.contains(_ONLY_TOTAL).fill_null(False)
        return undated

    def _is_total(self, batch: pl.DataFrame) -> pl.Expr:
        """With no date to miss, only the bare word marks a total: Total Foods may be a customer."""
        words = _ONLY_TOTAL if self._date is None else rf"(?i)\b({_SUMS})\b"
        labelled = pl.any_horizontal(pl.exclude(LINE, FLAW).str.contains(words))
        labels = [self._cell[name] for name in ("account", "start", "end", "month") if name in self._cell]
        if "volume" not in self._cell or not labels or len(batch) < 3:
            return labelled
        volume = self._cell["volume"].str.replace_all("[, ]", "").cast(pl.Float64, strict=False)
        unlabelled = pl.all_horizontal(cell.str.strip_chars().fill_null("") == "" for cell in labels)
        # An unlabelled last row is a total only if it is the sum of the others.
        volumes = batch.select(volume.fill_null(0)).to_series().to_numpy()
        is_sum = bool(volumes[-1] and np.isclose(volumes[:-1].sum(), volumes[-1]))
        return labelled.or_(unlabelled & pl.col(LINE).eq(batch[LINE][-1]) & is_sum)

    def _without(self, batch: pl.DataFrame, rows: pl.DataFrame, why: str | None) -> pl.DataFrame:
        if why and len(rows):
            count, lines = self._passed.get(why, (0, []))
            self._passed[why] = count + len(rows), [*lines, *rows[LINE].head(_LINES_NAMED)][:_LINES_NAMED]
        return (
            batch.join(rows.select(LINE), on=LINE, how="anti", maintain_order="left") if len(rows) else batch
        )
