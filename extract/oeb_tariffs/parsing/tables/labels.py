"""Row labels read as a sequence of known phrases.

A label is recognised only if all of it is: 'Carbon Delivery Charge' is not a delivery charge.
"""

import re
from collections.abc import Iterable
from dataclasses import dataclass, replace
from decimal import Decimal
from enum import IntEnum
from functools import lru_cache
from typing import Any, NamedTuple

from rapidfuzz import process
from rapidfuzz.distance import Levenshtein

from oeb_tariffs.model import Band
from oeb_tariffs.parsing.amounts import without_footnote_marks
from oeb_tariffs.parsing.patterns import parse_months
from oeb_tariffs.parsing.tables.meaning import Meaning

MAX_LABEL_LENGTH = 420
# Each line is tried as part of several labels, and a handbook repeats its sentences.
CACHED = 4096
# A word of at least this length may have one wrong letter, or two if it is long or has lost a ligature.
SHORT_WORD, LONG_WORD = 5, 11
SHORTEST_DAMAGED = 3

_WORD = re.compile(r"(?<![\w?\ufffd])(?:[^\W\d]|[?\ufffd])+(?![\w?\ufffd])|[a-z]{3,}\d[a-z]{2,}")
_NOT_KEPT = re.compile(r"[^a-z0-9³.]+|(?<!\d)\.|\.(?!\d)")
# A ligature dropped whole, and the m that OCR takes for two letters.
_MISREADINGS = (("fi", ""), ("ff", ""), ("ti", ""), ("m", "rn"))
_CUBIC_METRE = re.compile(r"cubicmet(?:re|er)s?")


class Level(IntEnum):
    """A phrase stands under the last one of a lower level."""

    FILLER = -1
    CHARGE = 0
    BASIS = 1
    SEASON = 2
    SLICE = 3


@dataclass(frozen=True)
class Phrase:
    """`pattern` is in lower case without punctuation; its spaces are only for the eye. The groups
    `size`, `months`, `option`, `low`, `high` and `included` fill the meaning, and any may fill its name."""

    pattern: str
    level: Level
    meaning: Meaning = Meaning()  # noqa: RUF009 - it is frozen
    # Heads the rows under it, and has no figure of its own.
    heading: bool = False


class Match(NamedTuple):
    phrase: Phrase
    meaning: Meaning


def squeezed(text: str) -> str:
    """Letters and numbers alone, so that wrapping, spacing and punctuation make no difference."""
    return _CUBIC_METRE.sub("m³", "".join(map(_squeezed_line, text.split("\n"))))


@lru_cache(maxsize=CACHED)
def _squeezed_line(text: str) -> str:
    return _NOT_KEPT.sub("", without_footnote_marks(text).lower().replace("&", "and"))


class Vocabulary:
    def __init__(self, phrases: Iterable[Phrase] = ()) -> None:
        self._phrases = [(re.compile(phrase.pattern.replace(" ", "")), phrase) for phrase in phrases]
        patterns = " ".join(phrase.pattern for _, phrase in self._phrases)
        # Most lines are prose, which this turns away at one stroke.
        self._any = re.compile(
            re.sub(r"\(\?P<\w+>", "(", "|".join(each.pattern for each, _ in self._phrases))
        )
        self._words = sorted({*re.findall(r"[a-z]{3,}", patterns), "cubic", "metre"})
        self._misreadings = {
            misread: word
            for word in self._words
            for letters, seen in _MISREADINGS
            if (misread := word.replace(letters, seen)) not in self._words
            and len(misread) >= SHORTEST_DAMAGED
        }
        self._parse = lru_cache(maxsize=CACHED)(self._parse_uncached)
        self._mend = lru_cache(maxsize=CACHED)(self._mend_line)

    def read(self, label: str) -> tuple[Match, ...] | None:
        """The phrases that make up a label, fillers left out. None if any of it is unknown."""
        if len(label) > MAX_LABEL_LENGTH:
            return None
        matches = self._parse(squeezed(label))
        if matches is None:
            matches = self._parse(squeezed("\n".join(map(self._mend, label.split("\n")))))
        return matches

    def _parse_uncached(self, text: str) -> tuple[Match, ...] | None:
        if not text:
            return ()
        if not self._any.match(text):
            return None
        found = [(match, phrase) for pattern, phrase in self._phrases if (match := pattern.match(text))]
        for match, phrase in sorted(found, key=lambda pair: -pair[0].end()):
            rest = self._parse(text[match.end() :])
            if rest is not None:
                return (
                    rest if phrase.level is Level.FILLER else (Match(phrase, _meaning(phrase, match)), *rest)
                )
        return None

    def _mend_line(self, text: str) -> str:
        return _WORD.sub(lambda word: self._mend_word(word[0]), text.lower())

    def _mend_word(self, word: str) -> str:
        if word in self._misreadings:
            return self._misreadings[word]
        lost_glyph = not word.isalpha() or not word.isascii()
        if len(word) < SHORT_WORD and not (lost_glyph and len(word) >= SHORTEST_DAMAGED):
            return word
        allowed = 2 if lost_glyph or len(word) >= LONG_WORD else 1
        nearest = process.extractOne(word, self._words, scorer=Levenshtein.distance, score_cutoff=allowed)
        return nearest[0] if nearest else word


def _meaning(phrase: Phrase, match: re.Match[str]) -> Meaning:
    groups = {name: text for name, text in match.groupdict().items() if text}
    meaning = phrase.meaning
    if meaning.name:
        meaning = replace(meaning, name=meaning.name.format(**groups))
    if "option" in groups:
        meaning = replace(meaning, option=groups["option"])
    if "size" in groups:
        meaning = replace(meaning, size=Decimal(groups["size"]))
    if "months" in groups:
        meaning = replace(meaning, months=parse_months(groups["months"]))
    if "low" in groups and meaning.block:
        meaning = replace(meaning, low=Decimal(groups["low"]))
    elif "low" in groups:
        high = Decimal(groups["high"]) if "high" in groups else None
        meaning = replace(
            meaning, band=Band(start=Decimal(groups["low"]), end=high, end_included="included" in groups)
        )
    return meaning


def charge(pattern: str, component: str | None = None, **meaning: Any) -> Phrase:
    return Phrase(pattern, Level.CHARGE, Meaning(component, **meaning))


def basis(pattern: str, component: str | None = None, **meaning: Any) -> Phrase:
    return Phrase(pattern, Level.BASIS, Meaning(component, **meaning))


def portion(pattern: str, **meaning: Any) -> Phrase:
    return Phrase(pattern, Level.SLICE, Meaning(**meaning))


def season(pattern: str, **meaning: Any) -> Phrase:
    return Phrase(pattern, Level.SEASON, Meaning(**meaning))


def heading(pattern: str, component: str | None = None, **meaning: Any) -> Phrase:
    return Phrase(pattern, Level.CHARGE, Meaning(component, **meaning), heading=True)


def fillers(*patterns: str) -> list[Phrase]:
    return [Phrase(pattern, Level.FILLER) for pattern in patterns]
