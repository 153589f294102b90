"""What runs of spaces mean in a text file: nothing, a page's layout, or tabs that an editor expanded."""

import re
from itertools import groupby

# Converters leave the odd run of spaces in prose; a layout has them on many lines.
LAYOUT_SHARE = 0.05
TAB_WIDTHS = (8, 4)
# Gaps follow a tab width if this share of at least this many do.
REGULAR_SHARE = 0.95
MIN_GAPS = 40

_SPACED_CELLS = re.compile(r"\S {3,}\S")
_INNER_GAP = re.compile(r"(?<=\S) {3,}(?=\S)")
_SPACES = re.compile(" +")
_FIGURE_AHEAD = re.compile(r"(?:<\w>)?[(\\$-]{0,3}\d[\d,]{0,20}\.\d")


def is_laid_out(rows: list[str]) -> bool:
    spaced = sum(1 for row in rows if "|" not in row and _SPACED_CELLS.search(row.replace("\xa0", " ")))
    tabbed = sum(1 for row in rows if "\t" in row.strip())
    return spaced > max(tabbed, LAYOUT_SHARE * sum(1 for row in rows if row.strip()))


def with_tabs_restored(rows: list[str]) -> list[str]:
    """Expanded tabs do not line up under their headings as a layout does, but they can be counted."""
    gaps = [gap.span() for row in rows for gap in _INNER_GAP.finditer(row)]
    if len(gaps) < MIN_GAPS or any("\t" in row for row in rows):
        return rows
    for width in TAB_WIDTHS:
        if sum((end - start) % width == 0 for start, end in gaps) >= REGULAR_SHARE * len(gaps):
            return [row.replace(" " * width, "\t") for row in rows]
        if sum(end % width == 0 for _, end in gaps) >= REGULAR_SHARE * len(gaps):
            blocks = groupby(rows, key=lambda row: bool(row.strip()))
            return [row for _, block in blocks for row in _tabs_to_stops(list(block), width)]
    return rows


def _tabs_to_stops(block: list[str], width: int) -> list[str]:
    """One space that ends on a stop may be a tab: it is, where a row has fewer cells than its table."""
    if not any("   " in row for row in block):
        return block
    on_stops = [[gap.span() for gap in _SPACES.finditer(row) if gap.end() % width == 0] for row in block]
    sure = [[(start, end) for start, end in gaps if end - start > 1 or not start] for gaps in on_stops]
    counts = [sum(end // width - start // width for start, end in gaps) for gaps in sure]
    most = max(counts)
    restored = []
    for row, gaps, certain, count in zip(block, on_stops, sure, counts, strict=True):
        doubtful = sorted(set(gaps) - set(certain), key=lambda gap: (-_boundary_signs(row, gap[0]), gap))
        taken = doubtful[: most - count]
        if not certain and len(taken) < most:
            taken = []
        restored.append(_with_tabs(row, sorted(certain + taken), width))
    return restored


def _boundary_signs(row: str, space: int) -> int:
    """How much a space looks like the end of a cell."""
    before, after = row[space - 1], row[space + 1 : space + 2]
    if row.rfind("(", 0, space) > row.rfind(")", 0, space):
        return 0
    return 2 * bool(_FIGURE_AHEAD.match(row, space + 1)) + (before in "0123456789)") + (not after.islower())


def _with_tabs(row: str, gaps: list[tuple[int, int]], width: int) -> str:
    parts: list[str] = []
    done = 0
    for start, end in gaps:
        parts += row[done:start], "\t" * (end // width - start // width)
        done = end
    return "".join(parts) + row[done:]
