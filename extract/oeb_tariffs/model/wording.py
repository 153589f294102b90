"""Fingerprints of labels and sentences. They are kept in place of the words, which are not ours."""

import hashlib
import re

FINGERPRINT_DIGITS = 10

_MONTH = r"(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*\.?"
DATED = re.compile(rf"\b{_MONTH}\s*(?:\d{{1,2}}(?:st|nd|rd|th)?\s*,?\s*)?(?:19|20)\d\d\b", re.IGNORECASE)
_NOT_A_LETTER = re.compile(r"[^a-z]+")


def letters_of(text: str) -> str:
    """The letters alone. Dates, figures, punctuation and spacing change without the wording changing."""
    return _NOT_A_LETTER.sub("", DATED.sub("", text.lower()))


def fingerprint(text: str) -> str:
    return digest(letters_of(text))


def digest(letters: str) -> str:
    return hashlib.sha256(letters.encode()).hexdigest()[:FINGERPRINT_DIGITS]


# Prices, dates and footnote marks move from quarter to quarter.
_MOVING = re.compile(
    r"\$ ?[\d,.]+|[\d,]*\.\d+|\b(?:\d{1,2}(?:st|nd|rd|th)? ?,? ?)?(?:19|20)\d\d\b(?:-\d+)?|\(\d\)|\^\d"
)


def whole_numbers_of(text: str) -> tuple[str, ...]:
    """A fingerprint masks every digit, but 'Phase 1 Levy' is not 'Phase 2 Levy', nor Rate 1 Rate 6."""
    return tuple(re.findall(r"(?<![a-z])[0-9]+", _MOVING.sub(" ", text).replace(",", "")))
