"""Fingerprints of labels and sentences. They are kept in place of the words, which are not ours."""

import hashlib
import re

FINGERPRINT_DIGITS = 10

_MONTH = r"(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*\.?"
_DATE = re.compile(rf"\b{_MONTH} ?(?:\d{{1,2}}(?:st|nd|rd|th)? ?,? ?)?(?:19|20)\d\d\b")
_NOT_A_LETTER = re.compile(r"[^a-z]+")


def letters_of(text: str) -> str:
    """The letters alone. Dates, figures, punctuation and spacing change without the wording changing."""
    return _NOT_A_LETTER.sub("", _DATE.sub("", " ".join(text.lower().split())))


def fingerprint(text: str) -> str:
    return hashlib.sha256(letters_of(text).encode()).hexdigest()[:FINGERPRINT_DIGITS]


# Prices, dates and footnote marks move from quarter to quarter.
_MOVING = re.compile(
    r"\$ ?[\d,.]+|[\d,]*\.\d+|\b(?:\d{1,2}(?:st|nd|rd|th)? ?,? ?)?(?:19|20)\d\d\b(?:-\d+)?|\(\d\)|\^\d"
)


def whole_numbers_of(text: str) -> tuple[str, ...]:
    """A fingerprint masks every digit, but 'Phase 1 Levy' is not 'Phase 2 Levy', nor Rate 1 Rate 6."""
    return tuple(re.findall(r"(?<![a-z])[0-9]+", _MOVING.sub(" ", text).replace(",", "")))
