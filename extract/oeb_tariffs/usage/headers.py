"""Finding the header row of a usage file, and what its columns hold."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

from oeb_tariffs.errors import UnreadableFileError
from oeb_tariffs.usage import units
from oeb_tariffs.usage.units import folded, plain_words
from oeb_tariffs.words import either, in_words, listed

HEADER_WITHIN_ROWS = 100
_LAST_RANK = 99
_PERIOD = "((bill|billed|billing|read|reading|service|usage|interval|meter read) )?(period )?"
_WHEN = "( of period)?( date| day)?( ?time)?"
_USE = "(volume|consumption|usage|use|used|consumed)"
BILL_DATE = "(bill|billed|billing|invoice|statement|issue) date|date (billed|issued|of (bill|invoice))"
# These are dollars, unless the header names a unit of gas.
_ONLY_WITH_UNIT = {"total": "volume", "delivery": "deliveries", "daily delivery": "deliveries"}
# For each field, the headers that name it outright, then those that do so only for want of a better.
_HEADERS = {
    "account": (
        "account|account (id|no|number|num|name)|acct( no| number)?|compte",
        "(customer|client|site|meter|premise|building|facility|location)( id| no| number| name)?|id|name",
    ),
    "property": ("property( name)?",),
    "fuel": ("(meter|fuel|energy|utility|commodity) type|fuel", "type|utility|resource"),
    "volume": (
        f"(gas |metered |monthly |daily |hourly |natural gas )?{_USE}( quantity)?|consommation",
        f"(billed|actual|total|adjusted) (gas )?{_USE}|{_USE} billed|quantity|qty|gas|vol|metered|",
        "natural gas|billed|energy( use)?|value",
    ),
    "start": (
        f"{_PERIOD}(from|start|begin|beginning){_WHEN}|date from|first day|du|(date de )?debut",
        "(previous|prior|prev|last) (meter )?read(ing)? date",
    ),
    "end": (
        f"{_PERIOD}(to|end|ending|through|thru|until){_WHEN}|date to|last day|au|(date de )?fin",
        "(current |present )?(meter )?read(ing)? date|date",
        "(gas |flow |usage )?(day|date)|date ?time|time ?stamp|hour (ending|beginning)",
    ),
    "month": ("(bill |billed |billing |year )?month|mois", "(bill |billing |service )?(period|dates)"),
    "year": ("year|annee",),
    "time": ("time|hour( ending| beginning)?",),
    "rate": ("rate( class| code| number| no| schedule)?", "tariff|tarif|class|schedule"),
    "rate_zone": ("rate zone", "zone|service area"),
    "service": ("service( type)?",),
    "option": ("option",),
    "contract_demand": ("contract(ed)? demand", "daily demand|cd"),
    "annual_contract_volume": ("annual contract volume",),
    "deliveries": (
        "(daily |gas )?(deliveries|delivered)( volume)?|(daily )?delivery volume|nominat(ion|ed)",
    ),
    "heat_content": ("(heat|energy) (content|value)|heating value|hhv",),
    "elevation_zone": ("elevation zone",),
    "elevation_factor": ("(elevation|pressure|atmospheric pressure) factor", "factor|pef( value)?"),
    "supply_price": ("(supply|marketer) price",),
    "storage_space": ("storage space",),
    "storage_deliverability": ("storage deliverability",),
    "storage_throughput": ("storage throughput",),
    "unit": ("((usage|volume|consumption) )?(units?( of measure(ment)?)?|uom)|unite",),
}
_QUANTITIES = ("volume", "contract_demand", "storage_space")
# A bill across a change of rates prints these twice, and a file may keep both: Volume 1, Volume 2.
LATER = {"volume": "later_volume", "contract_demand": "later_contract_demand"}
_WITH_UNITS = ("volume", "contract_demand", "deliveries", "heat_content")
_TIME_OF_DAY = re.compile(r"\d\d?:\d\d(:\d\d)?( ?[ap]m)?", re.IGNORECASE)
_REMARKS = re.compile(
    r"actual|estimated?|est|billed|metered|measured|total|net|gross|(un)?adjusted|(un)?corrected|monthly"
    r"|daily|hourly|gas|optional|required|firm|\d+"
)


class Heading(NamedTuple):
    """A header cell: its words, the unit that it names, and which of a charge's lines it is."""

    words: str | None
    unit: str | None = None
    part: int | None = None


@dataclass(frozen=True)
class Header:
    """`titles` are the rows above it."""

    cells: Sequence[str]
    columns: dict[str, int]
    titles: list[list[str]]

    @property
    def ignored(self) -> list[str]:
        used = self.columns.values()
        return [cell.strip() for index, cell in enumerate(self.cells) if cell.strip() and index not in used]

    def unit_of(self, field: str) -> str | None:
        return heading(self.cells[self.columns[field]]).unit if field in self.columns else None


def best_row(rows: Sequence[Sequence[str]], columns: Mapping[str, str]) -> tuple[int, int]:
    """The score and index of the row most like a header. A title may hold one header word too."""
    scores = [_score(row, columns) for row in rows] or [0]
    return max(scores), scores.index(max(scores))


def has_dates(cells: Sequence[str], named: Mapping[str, str]) -> bool:
    return bool(_candidates(cells, named).keys() & {"end", "month"})


def bill_date_column(header: Header) -> int | None:
    words = (heading(cell).words or "" for cell in header.cells)
    return next((column for column, each in enumerate(words) if re.fullmatch(BILL_DATE, each)), None)


def no_header(path: Path) -> UnreadableFileError:
    return UnreadableFileError(
        f"{path} has no header row with a column of gas, such as Volume, Consumption or Usage, in its first "
        f"{HEADER_WITHIN_ROWS} rows. Add one, or name the column with --column volume=HEADER."
    )


def _score(cells: Sequence[str], named: Mapping[str, str]) -> int:
    """How many fields a row names. A row that names no quantity is no header."""
    fields = _candidates(cells, named)
    if fields.keys() == {"unit", "volume"} and not heading(cells[fields["volume"][0]]).words:
        # This is a title that gives the unit: UOM, CCF.
        return 0
    return len(fields) if any(field in fields for field in _QUANTITIES) else 0


def read_header(rows: Sequence[Sequence[str]], index: int, named: Mapping[str, str]) -> tuple[Header, int]:
    """The header at `index`, and the index of its last row, which is the next if that one gives its units.

    `named` gives, for any field, the header that the user says holds it.
    """
    cells, below = list(rows[index]), [*rows[index + 1 : index + 2], []][0]
    # Start Time and End Time may be times of day, beside a column of dates.
    clocks = {column for column, cell in enumerate(below) if _TIME_OF_DAY.fullmatch(cell.strip())}
    found = _candidates(["time" if column in clocks else cell for column, cell in enumerate(cells)], named)
    if "start" in found and not found.keys() & {"end", "month"} and re.search(r"\d:\d\d", " ".join(below)):
        found["end"] = found.pop("start")
    titles = [list(row) for row in rows[:index]]
    if _gives_units(cells, below, found):
        index += 1
        for column, unit in enumerate(below[: len(cells)]):
            is_measure = any(column in found.get(field, ()) for field in _WITH_UNITS)
            if is_measure and unit.strip() and unit != cells[column] and not heading(cells[column]).unit:
                cells[column] += f" [{unit.strip().strip('[]')}]"
    if "unit" not in found and (unnamed := _columns_of_units(rows[index + 1 :], len(cells), found)):
        found["unit"] = unnamed
    for field, header in named.items():
        if field not in found:
            raise UnreadableFileError(f"--column {field}={header}: the header row has no such column.")
    for field, columns in list(found.items()):
        found[field] = columns = _in_cubic_metres(cells, columns) or columns
        if field in LATER and [heading(cells[column]).part for column in columns] == [1, 2]:
            found[LATER[field]] = columns[1:]
        elif len(columns) > 1 and field not in ("account", "fuel", "time"):
            raise UnreadableFileError(
                f"The columns {listed(repr(cells[column]) for column in columns)} could each be "
                f"the {in_words(field)}. Choose one with --column {field}=HEADER."
            )
    return Header(cells, {field: columns[0] for field, columns in found.items()}, titles), index


def _columns_of_units(rows: Sequence[Sequence[str]], width: int, found: Mapping[str, list[int]]) -> list[int]:
    """The column after the volume's, if it has nothing but units, whatever its header."""
    column = found.get("volume", [width])[-1] + 1
    if column >= width or any(column in columns for columns in found.values()):
        return []
    cells = {plain_words(row[column]) for row in rows if column < len(row)} - {""}
    return [column] if cells and all(map(units.NAMES.fullmatch, cells)) else []


def _in_cubic_metres(cells: Sequence[str], columns: list[int]) -> list[int]:
    return [c for c in columns if units.units_in(plain_words(heading(cells[c]).unit or "")) == [units.M3]]


def _gives_units(header: Sequence[str], row: Sequence[str], found: Mapping[str, list[int]]) -> bool:
    def cells(*fields: str) -> list[str]:
        columns = (column for field in fields for column in found.get(field, ()))
        return [row[c] for c in columns if c < len(row) and row[c].strip() and row[c] != header[c]]

    quantities = [plain_words(cell) for cell in cells(*_QUANTITIES)]
    if not quantities or re.search(r"\d", "".join(cells("start", "end", "month"))):
        return False
    is_unit = units.NAMES.match(quantities[0])
    return bool(is_unit or not (cells("account") or re.search(r"\d", quantities[0])))


def check_fields(named: Mapping[str, str]) -> None:
    for field in named:
        if field not in _HEADERS:
            raise UnreadableFileError(f"--column knows no field {field!r}. Name {either(_HEADERS)}.")


def _candidates(cells: Sequence[str], named: Mapping[str, str]) -> dict[str, list[int]]:
    chosen = {
        field: [index for index, cell in enumerate(cells) if cell.strip().lower() == header.strip().lower()]
        for field, header in named.items()
    }
    taken = {index for columns in chosen.values() for index in columns}
    fields = {index: _fields(cell) for index, cell in enumerate(cells) if index not in taken}
    for field in _HEADERS:
        ranks = {index: each[field] for index, each in fields.items() if field in each and index not in taken}
        best = [index for index, rank in ranks.items() if rank == min(ranks.values())]
        taken.update(chosen.setdefault(field, best))
    return {field: columns for field, columns in chosen.items() if columns}


@lru_cache(maxsize=4096)
def _fields(cell: str) -> dict[str, int]:
    """The fields that a header could name, each with the rank of the pattern that it matches."""
    words, unit, part = heading(cell)
    if words is None or "$" in cell:
        return {}
    named = units.units_in(plain_words(unit or ""))
    is_price, is_ours = "¢" in cell or "cents" in folded(cell), named in ([], [units.M3])
    found = {_ONLY_WITH_UNIT[words]: _LAST_RANK} if words in _ONLY_WITH_UNIT and _is_plain(cell, unit) else {}
    for field, patterns in _HEADERS.items():
        ranks = [rank for rank, pattern in enumerate(patterns) if re.fullmatch(pattern, words)]
        fits = (field in _WITH_UNITS or is_ours) and (field == "supply_price" or not is_price)
        if ranks and fits and (part is None or field in LATER):
            # Any column of m³ is nearer to the bill than one that must be converted.
            found[field] = ranks[0] + len(patterns) * (not is_ours)
    return found


def _is_plain(cell: str, unit: str | None) -> bool:
    """Whether it is a quantity in that unit, and no price of one."""
    return bool(units.units_in(plain_words(unit or ""))) and not re.search(
        r"[/¢]|\bper\b|cents", folded(cell)
    )


@lru_cache(maxsize=4096)
def heading(cell: str) -> Heading:
    """A bare 'm³' has a unit and no words. A blank cell's words are None."""
    spaced = re.sub(r"(?<=[a-z]{2})(?=[A-Z])", " ", cell)
    if not plain_words(spaced):
        return Heading(None)
    outer = re.fullmatch(r"(.*?\S)\s*[(\[](.*)[)\]](.*)", spaced, re.DOTALL)
    bracketed = outer[2] if outer else ""
    words = plain_words(f"{outer[1]} {outer[3]}" if outer else spaced)
    inner = plain_words(bracketed)
    named = units.NAMES.search(words)
    unit = named[2] if named else None
    if units.NAMES.search(inner) and not units.FOREIGN.search(units.NAMES.sub("", inner)):
        unit = [found[2] for found in units.NAMES.finditer(inner)][-1]
    elif units.FOREIGN.search(inner) or (re.fullmatch(r"\w+", inner) and not _REMARKS.fullmatch(inner)):
        unit = unit if unit and not units.FOREIGN.search(inner) else bracketed
    words = " ".join(units.NAMES.sub("", words).split())
    if numbered := re.fullmatch(
        r"(.*?) ?(?:part )?\b([12])", f"{words} {inner}" if inner in "12" and inner else words
    ):
        return Heading(numbered[1] or None, unit, int(numbered[2]))
    return Heading(words, unit)
