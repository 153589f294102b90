"""Keeping text as text in files that a spreadsheet will open."""

import codecs

_FORMULA_STARTS = ("=", "+", "-", "@", "＝", "＋", "－", "＠")
_CONTROL_STARTS = ("\t", "\r", "\n")


def as_text(cell: str) -> str:
    """A text cell that no spreadsheet takes for a formula. Not for numbers: it would quote a minus."""
    risky = cell.startswith(_CONTROL_STARTS) or cell.lstrip().startswith(_FORMULA_STARTS)
    return f"'{cell}" if risky else cell


def for_excel(csv: str | bytes) -> bytes:
    """Without the byte order mark, Excel reads UTF-8 as Windows-1252 and shows m³ as mÂ³."""
    data = csv.encode() if isinstance(csv, str) else csv
    return codecs.BOM_UTF8 + data.replace(b"\r\n", b"\n").replace(b"\n", b"\r\n")
