"""Tariffs compared by meaning: two at a time, or one charge across them all."""

from oeb_tariffs.diff.comparison import diff
from oeb_tariffs.diff.previous import diff_previous
from oeb_tariffs.diff.profiles import Profile
from oeb_tariffs.diff.result import Diff

__all__ = ["Diff", "Profile", "diff", "diff_previous"]
