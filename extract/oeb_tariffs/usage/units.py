"""The units in which people keep gas, and the words that name them."""

import re
import unicodedata
from decimal import Decimal
from typing import NamedTuple

from oeb_tariffs.errors import BillingError


class Unit(NamedTuple):
    """`size` is in m³, or in MJ for a unit of energy."""

    name: str
    size: Decimal
    is_energy: bool = False


M3 = Unit("m³", Decimal(1))
KWH = Unit("kWh", Decimal("3.6"), True)
_FEET = r"(cubic f[eo]+t|cu ft|ft ?3|s?cf|pieds cubes)"
_METRES = r"([sn]?m ?3|cubic met(re|er)s?|cu m|cbm|metres? cubes?)"
_THOUSAND = r"(thousands?( of)?|x?1 ?000|000s?|10 ?3|e3)"
# Longer names first. The therm and Btu are the International Table's.
_UNITS = {
    rf"millions?( of)? {_FEET}|mms?cf": Unit("million cubic feet", Decimal("28316.846592")),
    rf"{_THOUSAND} ?{_FEET}|[mk]s?cf": Unit("Mcf", Decimal("28.316846592")),
    rf"(hundreds?( of)?|x?100|centum) ?{_FEET}|[ch]cf": Unit("ccf", Decimal("2.8316846592")),
    _FEET: Unit("cubic feet", Decimal("0.028316846592")),
    rf"{_THOUSAND} ?{_METRES}|{_METRES} (x )?{_THOUSAND}|dam ?3|kcm": Unit("thousand m³", Decimal(1000)),
    rf"{_METRES}|cm": M3,
    r"gj|giga ?joules?": Unit("GJ", Decimal(1000), True),
    r"mj|mega ?joules?": Unit("MJ", Decimal(1), True),
    r"mm ?btu|million btus?|dth|de[ck]a ?therms?": Unit("MMBtu", Decimal("1055.05585262"), True),
    r"kbtu|thousand btus?": Unit("kBtu", Decimal("1.05505585262"), True),
    r"therms?|thm": Unit("therms", Decimal("105.505585262"), True),
    r"e?kwh|(kilo|thousand )watt ?hours?": KWH,
}
NAMES = re.compile(rf"\b(in |en )?({'|'.join(_UNITS)})( (per |a )?(d|day|month))?\b")
# A quantity beside one of these is in no unit that we know, whatever else its header says.
FOREIGN = re.compile(
    r"\b(lit(re|er)s?|l|gal(lon)?s?|kg|lbs?|pounds?|ton(ne)?s?|bbl|barrels?|[mg]?wh|m?btus?|[kt]j|joules?"
    r"|thousands?|millions?|hundreds?|000s?|x?10+|ft|feet|cubic|cu|fluid|oz|ounces?|yards?|yd ?3)\b"
)
_KNOWN = "m³, ccf, Mcf, cubic feet, GJ, MJ, therms or MMBtu"
_LABELLED = re.compile(
    r"\b(?:uom|units? of measure(?:ment)?|unites?|units|^unit) *[:=\t][ \t]*(?!\d+\w?(?:\t|$))(\S[^\t]*)",
    re.MULTILINE,
)
_OF_GAS = re.compile(
    r"\b(usage|use|consum\w+|consommation|volumes?|gas|quantit\w+|readings?|units?|in)\b|\("
    r"|\b(therms|cubic|\w+joules|mmbtu)\b|\b[cm]cf\b.*\b(report|history|data)\b|\b(month|dai|hour)ly [cm]cf\b"
)
# '38 MJ/m3' and 'total 900 m3' state a figure, not the unit of the table.
_FIGURE_OR_RATIO = re.compile(r"\S+ ?(/| per ) ?(m3|gj|ccf|therm)\w*|[:=] ?[\d.,]+ ?[a-z]+3?")


def folded(text: str) -> str:
    parts = unicodedata.normalize("NFKD", text)
    return "".join(char for char in parts if not unicodedata.combining(char)).lower()


def plain_words(text: str) -> str:
    """Lower-case words without accents or punctuation: 'm³/Day' as 'm3 day'."""
    return " ".join(re.findall(r"[a-z0-9]+", folded(text)))


def units_in(words: str) -> list[Unit]:
    names = (found[2] for found in NAMES.finditer(words))
    return [next(unit for pattern, unit in _UNITS.items() if re.fullmatch(pattern, name)) for name in names]


def unit_named(text: str) -> Unit:
    """Words in brackets outrank an abbreviation, as Portfolio Manager's MCF is a million cubic feet."""
    spelt_out = re.fullmatch(r"\s*\w+\s*\((.+)\)\s*", text)
    for words in map(plain_words, [spelt_out[1], text.partition("(")[0]] if spelt_out else [text]):
        if NAMES.fullmatch(words):
            return units_in(words)[0]
    raise BillingError(f"The unit {text.strip()!r} is not known. Volumes must be in {_KNOWN}.")


def unit_in_titles(rows: list[list[str]]) -> str | None:
    """What the rows above a header give as the unit: 'UOM: CCF', or 'Monthly usage in GJ'."""
    text = "\n".join("\t".join(cell.strip() for cell in row if cell.strip()) for row in rows)
    if labelled := _LABELLED.search(folded(text)):
        return labelled[1].partition("\n")[0]
    # Initials in a customer's name are no unit.
    lines = [line for line in folded(text).split("\n") if _OF_GAS.search(line) or NAMES.fullmatch(line)]
    stated = _FIGURE_OR_RATIO.sub(" ", " ".join(lines))
    words = plain_words(re.sub(r"\((?=[a-z]{3,}\))", " in ", stated))
    if foreign := re.search(rf"\bin ({FOREIGN.pattern})", NAMES.sub("", words)):
        return foreign[1]
    distinct = {units_in(found[2])[0]: found[2] for found in NAMES.finditer(words)}
    return " or ".join(distinct.values()) or None
