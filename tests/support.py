"""Paths and helpers that the tests share."""

from functools import cache
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parent.parent
SHARED = ROOT.parent / "shared"
OLD_DOCKETS = ["EB-2005-0001", "EB-2007-0701", "EB-2009-0172", "EB-2010-0186", "EB-2012-0352"]
DOCKETS = [*OLD_DOCKETS, "EB-2026-0221"]


def shared(relative):
    """A reference file, or a skipped test where the folder is absent."""
    if not SHARED.is_dir():
        pytest.skip("the reference material in ../shared is absent")
    return SHARED / relative


@cache
def _bundled(docket):
    from oeb_tariffs.model.storage import read_tariff

    (path,) = (ROOT / "validated_tariffs").glob(f"{docket}*.json")
    return read_tariff(path)


def bundled(docket):
    """A bundled tariff that the test is free to change."""
    return _bundled(docket).model_copy(deep=True)
