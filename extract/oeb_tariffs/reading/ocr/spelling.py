"""OCR's habitual misreadings of units and spaces. Digits are never guessed."""

import re
import unicodedata
from collections.abc import Sequence

from oeb_tariffs.reading.notation import UNKNOWN_GLYPH

MIN_DIGIT_CONFIDENCE = 0.5

_FULL_WIDTH = re.compile("[\uff01-\uff5e\uffe0]")
_FIGURE = re.compile(r"\d(?:[\d,.]{0,30}\d)?")
# A letter that resembles a digit, inside a figure.
_SPOILT_FIGURE = re.compile(
    r"(?<![\w.,])(?=[\dOolI,]{0,12}\.[\dOolI]{2})(?=[OolI,.]{0,12}\d)[\dOolI,.]{4,24}(?!\w)"
)
_HABITS = (
    (re.compile(r"(?<=[/\d (])m ?[²3°º?'\"^*](?![\w])"), "m³"),
    (re.compile(r"(?:(?<=[\d( ])|^)[cCeé¢¤€£φøØ] ?[/lI1] ?m(?:³|\b)"), "¢/m³"),
    (re.compile(r"(?<=\d)(?=¢|[a-z]{3})|(?<=[A-Za-z][a-z]{2})(?=\d|\([¢$])|(?<=\d,)(?=\d{4}\b)"), " "),
    (re.compile(r"(?<![\w])S(?= ?\d{1,3}(?:,\d{3})*\.\d\d)"), "$"),
)


def respelt(text: str, confidences: Sequence[float]) -> str:
    """`confidences` has one value a character. A figure with a doubtful digit is given as illegible."""

    def certain(figure: re.Match[str]) -> str:
        is_cube = figure[0] == "3" and text[: figure.start()].endswith("m")
        doubt = min(confidences[figure.start() : figure.end()], default=1) < MIN_DIGIT_CONFIDENCE
        return UNKNOWN_GLYPH * len(figure[0]) if doubt and not is_cube else figure[0]

    spelt = _FIGURE.sub(certain, _FULL_WIDTH.sub(lambda wide: unicodedata.normalize("NFKC", wide[0]), text))
    for pattern, meant in _HABITS:
        spelt = pattern.sub(meant, spelt)
    return _SPOILT_FIGURE.sub(_illegible_if_lettered, spelt).strip()


def _illegible_if_lettered(figure: re.Match[str]) -> str:
    return UNKNOWN_GLYPH * len(figure[0]) if any(map(str.isalpha, figure[0])) else figure[0]
