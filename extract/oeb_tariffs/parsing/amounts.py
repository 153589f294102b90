"""The money-like figures of a line, with their signs and units."""

import re
from dataclasses import dataclass
from decimal import Decimal

from oeb_tariffs.model import units
from oeb_tariffs.reading.document import Line

# A percentage that ends a longer line than this is prose, not a table row.
MAX_ROW_WORDS = 8

NUMBER = r"(?:\d{1,3}(?:,\d{3}){1,5}|\d{1,15})(?:\.\d{1,10})?|\.\d{1,10}"
_GAP = r"[ \t]{0,8}"
_PER = rf"{_GAP}(?:/|per){_GAP}"
_QUANTITY = r"(?:10³m³|m³|cubic met(?:re|er)|GJ|month|account|transaction|hour|day|d|year|meter)(?![a-z])"
UNIT = rf"(?:(?:¢|cents?|\$|c(?=/))(?:{_PER}{_QUANTITY}){{1,2}}|(?:{_PER}{_QUANTITY}){{1,2}}|¢|cents\b|%)"

_AMOUNT = re.compile(
    # A figure may touch the word before it ('EDA4.8009'), but not a lone letter: that may be a digit.
    rf"(?:(?<![\w.,?\ufffd/-])|(?<=³)|(?<=[a-z]{{2}})(?=\$|\d{{1,3}}\.\d))"
    rf"(?P<lead>[(-]?(?:\${_GAP})?[(-]?)(?P<number>{NUMBER})(?![.,]?[\d?\ufffd])"
    rf"(?P<close>\))?(?:{_GAP}(?P<unit>{UNIT})|(?![\w/]))(?P<late>\))?",
    re.IGNORECASE,
)
_DASH = re.compile(rf"(?<!\S)(?:\$ ?)?(?:-{{1,2}}|N/A)(?:{_GAP}(?P<unit>{UNIT})|(?!\S))", re.IGNORECASE)
_ILLEGIBLE = re.compile(
    rf"(?<!\S)(?:(?=\S{{0,14}}[\d\ufffd])\S{{1,15}}?{_GAP}(?P<unit>¢/m³)"
    r"|\$(?=\S{0,14}[\d\ufffd])[^\s/]{1,15}(?=\t|$)|\(?\d{1,3}\.\d{0,4}[^\s\d.,)%]\S{0,4}(?=\t|$))"
)
_MAY_HAVE_AMOUNTS = re.compile(r"[\d\ufffd-]|[Nn]/[Aa]")
_FOOTNOTE_MARK = re.compile(r"\(\d\)|\*{1,3}(?!\S)")
_UNIT = re.compile(rf"(?=[¢$c]){UNIT}", re.IGNORECASE)

_UNIT_NAMES = {
    "¢/m³": units.CENTS_PER_M3,
    "¢/m³/d": units.CENTS_PER_M3_DAY,
    "¢/m³/day": units.CENTS_PER_M3_DAY,
    "$/month/account": units.PER_ACCOUNT,
    "%": units.PERCENT,
}


@dataclass(frozen=True)
class Amount:
    """A printed figure. With no value, it is a dash for 'none' or it is illegible."""

    line: Line
    start: int
    end: int
    value: Decimal | None
    unit: str | None = None
    illegible: bool = False
    # One parenthesis of a pair is missing, so the sign is in doubt.
    unbalanced: bool = False

    @property
    def printed(self) -> str:
        return self.line.text[self.start : self.end]

    @property
    def is_dash(self) -> bool:
        return self.value is None and not self.illegible

    @property
    def cell(self) -> int:
        return self.line.text.count("\t", 0, self.start)

    @property
    def centre(self) -> float | None:
        """Across the page. A line with no cells is running text, and its positions say nothing."""
        box = self.line.box(self.start, self.end) if "\t" in self.line.text else None
        return (box[0] + box[2]) / 2 if box else None


def parse_number(text: str) -> Decimal:
    return Decimal(text.replace(",", ""))


def unit_in(text: str) -> str | None:
    """The unit that a column heading or a label names."""
    match = _UNIT.search(text)
    return _unit_name(match[0]) if match and "/" in match[0] else None


def without_footnote_marks(text: str) -> str:
    return _FOOTNOTE_MARK.sub(lambda mark: " " * len(mark[0]), text)


def amounts_in(line: Line, text: str | None = None) -> list[Amount]:
    """The amounts of a line, or of `text`: the same line with some parts blanked."""
    text = without_footnote_marks(line.text if text is None else text)
    if not _MAY_HAVE_AMOUNTS.search(text):
        return []
    found = [amount for match in _AMOUNT.finditer(text) if (amount := _amount(line, match))]
    for pattern in (_DASH, _ILLEGIBLE):
        rest = blanked(text, [(amount.start, amount.end) for amount in found])
        found += [_valueless(line, match, pattern is _ILLEGIBLE) for match in pattern.finditer(rest)]
    return _outside_prose(sorted(found, key=lambda amount: amount.start), text)


def blanked(text: str, spans: list[tuple[int, int]]) -> str:
    characters = list(text)
    for start, end in spans:
        characters[start:end] = " " * (end - start)
    return "".join(characters)


def _amount(line: Line, match: re.Match[str]) -> Amount | None:
    lead, unit = match["lead"], match["unit"] or ""
    if "$" in lead and not unit.startswith("$"):
        unit = f"${unit}"
    if not re.match(r"[$¢c%]", unit, re.IGNORECASE):
        unit = ""
    decimals = len(match["number"].partition(".")[2])
    if not unit and decimals < len("00"):
        return None
    opened, closed = "(" in lead, bool(match["close"] or match["late"])
    value = parse_number(match["number"])
    if value and ("-" in lead or (opened and closed)):
        value = -value
    name = _unit_name(unit) if unit else None
    return Amount(line, match.start(), match.end(), value, name, unbalanced=opened != closed and bool(value))


def _valueless(line: Line, match: re.Match[str], illegible: bool) -> Amount:
    unit = match["unit"] and unit_in(match["unit"])
    return Amount(line, match.start(), match.end(), None, unit or None, illegible)


def _unit_name(printed: str) -> str:
    text = re.sub(r"\s+", "", printed.lower()).replace("per", "/").replace("gj", "GJ")
    text = re.sub(r"cubicmet..", "m³", re.sub(r"^c(?:ents?)?", "¢", text))
    return _UNIT_NAMES.get(text) or text.replace("10³", "10^3").replace("³", "3").replace("¢", "cents")


def _outside_prose(amounts: list[Amount], text: str) -> list[Amount]:
    """Money counts anywhere. A bare number, dash or percentage counts only where a table has it."""
    kept: list[Amount] = []
    for amount in reversed(amounts):
        following = text[amount.end : kept[-1].start if kept else len(text)]
        ends_cell = not following.partition("\t")[0].strip()
        if amount.unit == units.PERCENT:
            before = text[: amount.start].rpartition("\t")[2]
            counts = (
                not following.strip()
                and len(before.split()) <= MAX_ROW_WORDS
                and before[:1] == before[:1].upper()
            )
        elif amount.is_dash:
            counts = bool(amount.unit) or not following.strip()
        else:
            counts = bool(amount.unit) or ends_cell or _has_a_rates_precision(amount)
        if counts:
            kept.append(amount)
    return kept[::-1]


def _has_a_rates_precision(amount: Amount) -> bool:
    return amount.value is not None and amount.value.as_tuple().exponent == -len("0000")
