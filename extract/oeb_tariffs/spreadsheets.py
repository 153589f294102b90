"""Keeping text as text in files that a spreadsheet will open."""

_FORMULA_STARTS = ("=", "+", "-", "@", "＝", "＋", "－", "＠")
_CONTROL_STARTS = ("\t", "\r", "\n")


def as_text(cell: str) -> str:
    """A text cell that no spreadsheet takes for a formula. Not for numbers: it would quote a minus."""
    risky = cell.startswith(_CONTROL_STARTS) or cell.lstrip().startswith(_FORMULA_STARTS)
    return f"'{cell}" if risky else cell
