"""GasBillData.xml as records of named fields."""

import re
from dataclasses import dataclass
from datetime import date, datetime
from decimal import Decimal
from pathlib import Path
from xml.etree.ElementTree import Element, ParseError

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import fromstring

from oeb_tariffs.board.feed_layout import AREAS, RECORD, ROOT
from oeb_tariffs.errors import UnreadableFileError
from oeb_tariffs.files import decode_text
from oeb_tariffs.model.identity import slug

# Access, which writes the feed, gives small numbers an exponent.
NUMBER = re.compile(r"[-+]?(\d{1,12}(\.\d{0,20})?|\.\d{1,20})([eE][-+]?\d{1,2})?", re.ASCII)
REMEDY = "Download GasBillData.xml from the Board again."


@dataclass(frozen=True)
class Record:
    """One service area."""

    path: Path
    position: int
    fields: dict[str, str]

    def text(self, field: str) -> str:
        if field not in self.fields:
            raise self.fault(f"has no {field}")
        return self.fields[field]

    def number(self, field: str) -> Decimal:
        if not NUMBER.fullmatch(self.text(field)):
            raise self.fault(f"has {self.text(field)[:40]!r} for {field}, which is not a number like 0.1472")
        return Decimal(self.text(field))

    def number_or_zero(self, field: str) -> Decimal:
        return self.number(field) if field in self.fields else Decimal(0)

    @property
    def effective(self) -> date:
        try:
            return datetime.fromisoformat(self.text("ED")).date()
        except ValueError:
            raise self.fault(f"has {self.text('ED')[:40]!r} for ED, not a date like 2026-04-01") from None

    @property
    def title(self) -> str:
        return f"{self.text('Dist')}, {self.text('SA')}"

    @property
    def rate_zone(self) -> str:
        """The zone of a known service area. Another is named after its distributor and area."""
        distributor, name = self.text("Dist").lower(), self.text("SA").lower()
        for area in AREAS:
            # Distributors merge and are renamed. Only "All" needs one to say which area it is.
            if name == area.name.lower() and (name != "all" or "enbridge" in distributor):
                return area.rate_zone
        return slug(self.title).replace("-", "_")

    def fault(self, problem: str) -> UnreadableFileError:
        return UnreadableFileError(f"Service area {self.position} of {self.path} {problem}. {REMEDY}")


def is_xml(text: str) -> bool:
    """Whether a file's first characters are those of a feed, and not of a filing with HTML tags."""
    return text.lstrip().startswith("<") and bool(
        re.search(rf"<(!DOCTYPE\s+|\w+:)?({ROOT}|{RECORD})\b", text)
    )


def read_records(data: bytes, path: Path) -> list[Record]:
    try:
        root = fromstring(decode_text(data, path).lstrip())
    except DefusedXmlException as error:
        raise UnreadableFileError(
            f"{path} declares XML entities, which are not expanded: the Board's feed has none. {REMEDY}"
        ) from error
    except (ParseError, ValueError) as error:
        raise UnreadableFileError(f"{path} is not well-formed XML ({error}). {REMEDY}") from error
    elements = [element for element in root.iter() if _name(element) == RECORD]
    if not elements:
        raise UnreadableFileError(f"{path} is not the Board's gas feed: it has no <{RECORD}>. {REMEDY}")
    return [_record(path, position, element) for position, element in enumerate(elements, 1)]


def _record(path: Path, position: int, element: Element) -> Record:
    record = Record(path, position, {})
    for child in element:
        if text := " ".join((child.text or "").split()):
            if _name(child) in record.fields:
                raise record.fault(f"has {_name(child)} twice")
            record.fields[_name(child)] = text
    return record


def _name(element: Element) -> str:
    return element.tag.rpartition("}")[2]
