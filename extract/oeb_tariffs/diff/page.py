"""A comparison as one HTML page."""

from typing import NamedTuple

from oeb_tariffs.diff import summary
from oeb_tariffs.diff.result import BillEffect, Diff, FigureChange, SheetChange
from oeb_tariffs.model import Rider
from oeb_tariffs.presentation.rendering import render
from oeb_tariffs.presentation.tables import Table, section_of, tables

BAR_HALF_WIDTH = 50


class Section(NamedTuple):
    change: SheetChange
    name: str
    tables: list[Table[FigureChange]]


def diff_html(diff: Diff, *, everything: bool = False) -> str:
    sections = [_section(diff, change, everything) for change in diff.sheets]
    return render(
        "oeb_tariffs.diff",
        "diff.html",
        diff=diff,
        summary=summary,
        bills=[(effect, _bars(effect)) for effect in diff.bills],
        sections=[section for section in sections if section.tables],
    )


def _section(diff: Diff, change: SheetChange, everything: bool) -> Section:
    """A sheet that changed is shown whole, so that no column has a hole where a figure stayed the same."""
    if everything or change.absence in ("added", "withdrawn"):
        rows = change.figures
    else:
        compared = [row for row in change.figures if row.compared]
        rows = compared if change.differences else []
    rider = isinstance(change.sheet, Rider)
    laid_out = tables((section_of(row.scope, term=row.term, rider=rider), row.scope, row) for row in rows)
    moved = [t for t in laid_out if any(c.differs for r in t.rows for c in r.cells.values())]
    return Section(change, summary.sheet_name(diff, change), laid_out if everything else moved)


def _bars(effect: BillEffect) -> dict[str, float]:
    """Each cause's change as a signed share of the bar's width, the largest filling its half."""
    changes = {
        cause: float(amounts.change or 0) for cause, amounts in (effect.charges | effect.riders).items()
    }
    largest = max(map(abs, changes.values()), default=0) or 1
    return {cause: round(change / largest * BAR_HALF_WIDTH, 1) for cause, change in changes.items()}
