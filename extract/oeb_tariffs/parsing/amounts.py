"""The money-like figures of a line, with their signs and units."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from itertools import pairwise

from oeb_tariffs.model import Source, units
from oeb_tariffs.parsing.patterns import blank_matches
from oeb_tariffs.parsing.sources import source_of
from oeb_tariffs.reading.document import Box, Line

# A percentage that ends a longer line than this is prose, not a table row.
MAX_ROW_WORDS = 8
MAX_LEAD_IN = 40
# A number with no unit is money-like from two decimals, and with four it is so even within prose.
MIN_DECIMALS, RATE_DECIMALS = 2, 4

NUMBER = r"(?:\d{1,3}(?:,\d{3}){1,5}|\d{1,15})(?:\.\d{1,10})?|\.\d{1,10}"
_GAP = r"[ \t]{0,8}"
_PER = rf"{_GAP}(?:/|per){_GAP}"
_QUANTITY = (
    r"(?:10³m³|m³|cubic met(?:re|er)|GJ|month|account|transaction|hour|day|d|year|annum|meter)(?![a-z])"
)
_CURRENCY = r"¢|cents?|dollars?"
UNIT = rf"(?:(?:{_CURRENCY}|\$|c(?=/))?(?:{_PER}{_QUANTITY}){{1,2}}|(?:{_CURRENCY})(?![a-z])|%)"

# A comma is a decimal mark where it cannot be parting thousands: no price is a thousand cents.
_WITH_COMMA = (
    rf"(?P<comma>(?:0,\d{{3}}|\d{{1,4}},(?:\d{{2}}|\d{{4,6}}|\d{{3}}(?=\)?{_GAP}(?:¢|cents))))"
    r"(?![\d,]|\.\d))"
)

_AMOUNT = re.compile(
    # A figure may touch the word before it ('EDA4.8009'), but not a lone letter: that may be a digit.
    rf"(?:(?<![\w.,?\ufffd/-])|(?<=³)|(?<=[a-z]{{2}})(?=\$|\d{{1,3}}\.\d))"
    rf"(?P<lead>[(-]?(?:\${_GAP})?[(-]?)(?P<number>{_WITH_COMMA}|{NUMBER})(?![.,]?[\d?\ufffd])"
    rf"(?P<close>\))?(?:{_GAP}(?P<unit>{UNIT}|\$(?= *$))|(?![\w/]))(?P<late>\))?"
    r"(?P<credit>(?<=\d)-(?!\S)|[ \t]{1,8}(?-i:CR|Cr|cr)\b)?",
    re.IGNORECASE,
)
_DASH = re.compile(rf"(?<!\S)(?:\$ ?)?(?:-{{1,2}}|N/A)(?:{_GAP}(?P<unit>{UNIT})|(?!\S))", re.IGNORECASE)
_ILLEGIBLE = re.compile(
    rf"(?<!\S)(?:(?=\S{{0,14}}[\d\ufffd])\S{{1,15}}?{_GAP}(?P<unit>¢/m³)"
    r"|\$(?=\S{0,14}[\d\ufffd])[^\s/]{1,15}(?=\t|$)|\(?\d{1,3}\.\d{0,4}[^\s\d.,)%]\S{0,4}(?=\t|$))"
)
_MAY_HAVE_AMOUNTS = re.compile(r"[\d\ufffd-]|[Nn]/[Aa]")
_FOOTNOTE_MARK = re.compile(r"\(\d\)|\*{1,3}(?!\S)")
_UNIT = re.compile(rf"(?=[¢$cd]){UNIT}", re.IGNORECASE)

_UNIT_IN_LABEL = re.compile(rf"\((?=[¢$cd]){UNIT}\)[\s:]{{1,200}}[\d,]{{1,15}}\s*$", re.IGNORECASE)
_PRICED_IN_PERCENT = re.compile(
    r"\b(?:fee|charged?|surcharge|levy|premium|penalty|rate|price)(?: of| is| at| equal to|:)?\s{1,8}$",
    re.IGNORECASE,
)

_UNIT_NAMES = {
    "¢/m³": units.CENTS_PER_M3,
    "¢/m³/d": units.CENTS_PER_M3_DAY,
    "¢/m³/day": units.CENTS_PER_M3_DAY,
    "¢/m³/month": units.CENTS_PER_M3,
    "$/annum": units.PER_YEAR,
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
    # What about the figure is a guess.
    guessed: str | None = None
    # The sheet that is named in the place of a price.
    refers_to: str | None = None

    @property
    def printed(self) -> str:
        return self.line.text[self.start : self.end]

    @property
    def is_dash(self) -> bool:
        return self.value is None and not (self.illegible or self.refers_to)

    @property
    def cell(self) -> int:
        return self.line.text.count("\t", 0, self.start)

    @property
    def box(self) -> Box | None:
        return self.line.box(self.start, self.end)

    @property
    def centre(self) -> float | None:
        """Across the page. A line with no cells is running text, and its positions say nothing."""
        box = self.box if "\t" in self.line.text else None
        return (box[0] + box[2]) / 2 if box else None

    def source(self, label: str) -> Source:
        return source_of(self.line, label, (self.start, self.end))


def parse_number(text: str) -> Decimal:
    return Decimal(re.sub(r"[,\s]", "", text))


def unit_in(text: str) -> str | None:
    """The unit that a column heading or a label names."""
    return next(iter(units_in(text)), None)


def units_in(text: str) -> list[str]:
    return [_unit_name(match[0]) for match in _UNIT.finditer(text) if re.search("/|per", match[0])]


def unit_of_row(amounts: Sequence[Amount]) -> str | None:
    """A row may print its unit once, after its last figure."""
    return next((each.unit for each in reversed(amounts) if each.unit and each.unit != units.PERCENT), None)


def without_spare_dashes(amounts: Sequence[Amount], columns: int) -> list[Amount]:
    """In a row with too many cells, a dash before a figure is its minus, or only parts it from its label."""
    spare = [
        index
        for index, (dash, figure) in enumerate(pairwise(amounts))
        if dash.is_dash and not dash.unit and figure.value and figure.line is dash.line
    ]
    if len(amounts) - len(spare) != columns:
        return list(amounts)
    kept = list(amounts)
    for index in spare:
        dash, figure = amounts[index : index + 2]
        follows_label = columns == 1 and not dash.line.text[: dash.start].endswith("\t")
        value = -figure.value if figure.value and not follows_label else figure.value
        kept[index + 1] = replace(
            figure, start=dash.start, value=value, guessed="its sign: a dash stands apart from it"
        )
    return [each for index, each in enumerate(kept) if index not in spare]


def without_footnote_marks(text: str) -> str:
    return blank_matches(_FOOTNOTE_MARK, text)


def amounts_in(line: Line, text: str | None = None, decimals: int = MIN_DECIMALS) -> list[Amount]:
    """The amounts of a line, or of `text`: the same line with some parts blanked."""
    text = without_footnote_marks(line.text if text is None else text)
    if not _MAY_HAVE_AMOUNTS.search(text):
        return []
    found = [amount for match in _AMOUNT.finditer(text) if (amount := _amount(line, match, decimals))]
    for pattern in (_DASH, _ILLEGIBLE):
        rest = blanked(text, [(amount.start, amount.end) for amount in found])
        found += [_valueless(line, match, pattern is _ILLEGIBLE) for match in pattern.finditer(rest)]
    return _outside_prose(sorted(found, key=lambda amount: amount.start), text)


def blanked(text: str, spans: list[tuple[int, int]]) -> str:
    if not spans:
        return text
    characters = list(text)
    for start, end in spans:
        characters[start:end] = " " * (end - start)
    return "".join(characters)


def _amount(line: Line, match: re.Match[str], least_decimals: int) -> Amount | None:
    lead, unit = match["lead"], match["unit"] or ""
    if "$" in lead and not unit.startswith("$"):
        unit = f"${unit}"
    if not re.match(r"[$¢cd%]", unit, re.IGNORECASE):
        unit = ""
    number = match["number"].replace(",", ".") if match["comma"] else match["number"]
    decimals = len(number.partition(".")[2])
    ends_priced_row = match.end() == len(match.string.rstrip()) and _UNIT_IN_LABEL.search(match.string)
    if not unit and decimals < least_decimals and not ends_priced_row:
        return None
    opened, closed = "(" in lead, bool(match["close"] or match["late"])
    value = parse_number(number)
    if value and ("-" in lead or match["credit"] or (opened and closed)):
        value = -value
    name = _unit_name(unit) if unit else None
    guessed = "its decimal mark, which is printed as a comma" if match["comma"] else None
    unbalanced = opened != closed and bool(value)
    return Amount(line, match.start(), match.end(), value, name, unbalanced=unbalanced, guessed=guessed)


def _valueless(line: Line, match: re.Match[str], illegible: bool) -> Amount:
    unit = match["unit"] and unit_in(match["unit"])
    return Amount(line, match.start(), match.end(), None, unit or None, illegible)


def _unit_name(printed: str) -> str:
    text = re.sub(r"\s+", "", printed.lower()).replace("per", "/").replace("gj", "GJ")
    text = re.sub(r"cubicmet..", "m³", re.sub(r"^c(?:ents?)?", "¢", re.sub(r"^dollars?", "$", text)))
    return _UNIT_NAMES.get(text) or text.replace("10³", "10^3").replace("³", "3").replace("¢", "cents")


def _outside_prose(amounts: list[Amount], text: str) -> list[Amount]:
    """Money counts anywhere. A bare number, dash or percentage counts only where a table has it."""
    kept: list[Amount] = []
    for amount in reversed(amounts):
        following = text[amount.end : kept[-1].start if kept else len(text)]
        ends_cell = not following.partition("\t")[0].strip()
        if amount.unit == units.PERCENT:
            before = text[: amount.start].rpartition("\t")[2]
            is_row = (
                not following.strip()
                and len(before.split()) <= MAX_ROW_WORDS
                and before[:1] == before[:1].upper()
            )
            counts = is_row or bool(_PRICED_IN_PERCENT.search(before[-MAX_LEAD_IN:]))
        elif amount.is_dash:
            counts = bool(amount.unit) or not following.strip()
        else:
            counts = bool(amount.unit) or ends_cell or _has_a_rates_precision(amount)
        if counts:
            kept.append(amount)
    return kept[::-1]


def _has_a_rates_precision(amount: Amount) -> bool:
    return amount.value is not None and amount.value.as_tuple().exponent == -RATE_DECIMALS
