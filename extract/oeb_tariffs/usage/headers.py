"""Finding the header row of a usage file, and what its columns hold."""

import re
import unicodedata
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from oeb_tariffs.errors import UnreadableFileError
from oeb_tariffs.words import either, in_words, listed

HEADER_WITHIN_ROWS = 100
# For each field, the headers that name it outright, then those that do so only for want of a better.
_HEADERS = {
    "account": (
        "account|account (id|no|number|num|name)|acct( no| number)?|compte",
        "(customer|client|site|meter|premise|building|facility|location)( id| no| number| name)?|id|name",
    ),
    "volume": (
        "(gas |metered |monthly |natural gas )?(volume|consumption|usage|use|used)|consommation",
        "(billed|actual|total) (volume|consumption|usage)|quantity|qty|gas|vol|metered|",
    ),
    "start": (
        "(bill |billed |billing |read |service )?(period )?(from|start|begin)( date)?|date from|du",
        "(previous|prior|last) (meter )?read(ing)? date",
    ),
    "end": (
        "(bill |billed |billing |read |service )?(period )?(to|end|ending|through)( date)?|date to|au",
        "(current )?(meter )?read(ing)? date|date",
    ),
    "month": ("(bill |billed |billing |year )?month|mois", "(bill |billing )?period"),
    "year": ("year|annee",),
    "rate": ("rate( class| code| number| no| schedule)?", "tariff|tarif|class|schedule"),
    "rate_zone": ("rate zone", "zone|service area"),
    "service": ("service( type)?",),
    "option": ("option",),
    "contract_demand": ("contract(ed)? demand", "daily demand|cd"),
    "annual_contract_volume": ("annual contract volume",),
    "elevation_zone": ("elevation zone",),
    "elevation_factor": ("(elevation|pressure|atmospheric pressure) factor", "factor|pef( value)?"),
    "supply_price": ("(supply|marketer) price",),
    "storage_space": ("storage space",),
    "storage_deliverability": ("storage deliverability",),
    "storage_throughput": ("storage throughput",),
    "unit": ("units?( of measure)?|uom",),
}
_QUANTITIES = ("volume", "contract_demand", "storage_space")
CUBIC_METRES = r"m ?3|cubic met(re|er)s?|cu m|metres cubes"
_OUR_UNITS = re.compile(rf"\b(in |en )?({CUBIC_METRES})( (per )?(d|day|month))?\b")
_OTHER_UNITS = re.compile(r"\$|gj|mj|cf\b|therm|kwh|\bft|feet|btu|10\W?3|000|thousand|dam3|e3m3|litre")


@dataclass(frozen=True)
class Header:
    cells: Sequence[str]
    columns: dict[str, int]

    @property
    def ignored(self) -> list[str]:
        used = self.columns.values()
        return [cell.strip() for index, cell in enumerate(self.cells) if cell.strip() and index not in used]


def best_row(rows: Sequence[Sequence[str]], columns: Mapping[str, str]) -> tuple[int, int]:
    """The score and index of the row most like a header. A title may hold one header word too."""
    scores = [_score(row, columns) for row in rows] or [0]
    return max(scores), scores.index(max(scores))


def no_header(path: Path) -> UnreadableFileError:
    return UnreadableFileError(
        f"{path} has no header row with a column of m³, such as Volume, Consumption or Usage, in its first "
        f"{HEADER_WITHIN_ROWS} rows. Add one, or name the column with --column volume=HEADER."
    )


def _score(cells: Sequence[str], named: Mapping[str, str]) -> int:
    """How many fields a row names. A row that names no quantity is no header."""
    fields = _candidates(cells, named)
    return len(fields) if any(field in fields for field in _QUANTITIES) else 0


def read_header(cells: Sequence[str], named: Mapping[str, str]) -> Header:
    """`named` gives, for any field, the header that the user says holds it."""
    found = _candidates(cells, named)
    for field, header in named.items():
        if field not in found:
            raise UnreadableFileError(f"--column {field}={header}: the header row has no such column.")
    for field, columns in found.items():
        if len(columns) > 1 and field != "account":
            raise UnreadableFileError(
                f"The columns {listed(repr(cells[column]) for column in columns)} could each be "
                f"the {in_words(field)}. Choose one with --column {field}=HEADER."
            )
    return Header(cells, {field: columns[0] for field, columns in found.items()})


def check_fields(named: Mapping[str, str]) -> None:
    for field in named:
        if field not in _HEADERS:
            raise UnreadableFileError(f"--column knows no field {field!r}. Name {either(_HEADERS)}.")


def plain_words(text: str) -> str:
    """Lower-case words without accents or punctuation: 'm³/Day' as 'm3 day'."""
    return " ".join(re.findall(r"[a-z0-9]+", _folded(text)))


def _folded(text: str) -> str:
    parts = unicodedata.normalize("NFKD", text)
    return "".join(char for char in parts if not unicodedata.combining(char)).lower()


def _candidates(cells: Sequence[str], named: Mapping[str, str]) -> dict[str, list[int]]:
    chosen = {
        field: [index for index, cell in enumerate(cells) if cell.strip().lower() == header.strip().lower()]
        for field, header in named.items()
    }
    taken = {index for columns in chosen.values() for index in columns}
    meanings = {index: _meaning(cell) for index, cell in enumerate(cells) if index not in taken}
    for field, patterns in _HEADERS.items():
        matches = (
            [index for index, words in meanings.items() if words is not None and re.fullmatch(pattern, words)]
            for pattern in patterns
        )
        chosen.setdefault(field, next(filter(None, matches), []))
    return {field: columns for field, columns in chosen.items() if columns}


def _meaning(cell: str) -> str | None:
    """A header's words without its unit, which for a bare 'm³' leaves none. None if it cannot be ours."""
    if _OTHER_UNITS.search(_folded(cell)):
        return None
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", cell)
    words = plain_words(re.sub(r"(?<=\S)\s*[(\[].*?[)\]]", " ", spaced))
    return " ".join(_OUR_UNITS.sub("", words).split()) if words else None
