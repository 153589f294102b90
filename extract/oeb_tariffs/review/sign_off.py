"""Tying the sign-off in a corrections file to the tariff that its signer saw."""

import json
import zlib
from typing import Any

from oeb_tariffs.model import Tariff
from oeb_tariffs.model.review import SignOff
from oeb_tariffs.review.corrections_file import Corrections
from oeb_tariffs.review.record import reading_digest, review_of

_CHANGE_FIGURES = ("drop", "figure", "add", "date", "energy_content")
_ONLY_WORDS = ("reason", "settles", "carry", "label", "was")


def sign_off_of(tariff: Tariff, corrections: Corrections) -> SignOff | None:
    """Once the corrections are applied. If what was signed is something else, it has lapsed already."""
    signed = corrections.sign_off
    if not (signed and corrections.reviewer and corrections.reviewed):
        return None
    makings = reading_digest(tariff), decisions_behind_figures(tariff), entries_digest(corrections.entries)
    holds = (signed.reading, sorted(signed.decisions), signed.entries) == makings
    checksum = tariff.checksum if holds else signed.checksum or signed.reading
    return SignOff(reviewer=corrections.reviewer, date=corrections.reviewed, checksum=checksum or "")


def decisions_behind_figures(tariff: Tariff) -> list[str]:
    return sorted({edit.decision for edit in review_of(tariff).edits if edit.decision})


def entries_digest(entries: dict[str, Any]) -> str:
    """It shows a file that was edited after it was signed. The page works it out too, in saving.js."""
    rows = []
    for kind in _CHANGE_FIGURES:
        held = entries.get(kind, [])
        for entry in held if isinstance(held, list) else [held]:
            rows.append([kind, sorted(item for item in entry.items() if item[0] not in _ONLY_WORDS)])
    return f"{zlib.crc32(json.dumps(rows, ensure_ascii=False, separators=(',', ':')).encode()):08x}"
