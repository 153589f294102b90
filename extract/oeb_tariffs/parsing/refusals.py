"""Documents that hold no gas tariff, each refused as what it is."""

import re

from oeb_tariffs.errors import NotAFilingError
from oeb_tariffs.parsing.patterns import wording
from oeb_tariffs.reading.document import Document
from oeb_tariffs.words import counted

MIN_MENTIONS = 2

_ELECTRICITY = re.compile(r"\bk(?:Wh?|VA)\b|kilowatt", re.IGNORECASE)
_GAS = re.compile(r"m³|cubic\s*met|\btherms?\b|\b[MC]cf\b|\bDth\b", re.IGNORECASE)
_NOTICE = wording(
    r"Notice (?:to|for) (?:\w+\s){0,3}?Customers|Customer (?:Rate )?Notice|Dear (?:Valued )?Customer"
    r"|Important (?:Information|Notice)|Notice of (?:Rate|Price) Change"
    r"|\byour (?:natural )?(?:gas )?(?:bill|rates)"
)


def refuse_other_kinds(document: Document, text: str) -> None:
    """For a document with no known layout's footers, whose rows might pass for a gas tariff's."""
    electric = len(_ELECTRICITY.findall(text))
    if electric >= MIN_MENTIONS and electric > len(_GAS.findall(text)):
        raise NotAFilingError(
            f"{document.name} is not an Ontario gas rate filing: it is an electricity tariff, priced in kWh "
            "or kW. Use a gas distributor's rate order."
        )
    if _NOTICE.search(text) and not document.unread:
        raise NotAFilingError(
            f"{document.name} is not an Ontario gas rate filing: it is a customer notice, which describes a "
            "change and leaves out charges. Use the rate order that it announces."
        )


def nothing_found(document: Document) -> NotAFilingError:
    if document.unread:
        pages = counted(len(document.unread), "page")
        return NotAFilingError(
            f"{document.name} has {pages} that could not be read. {document.unread[0].reason}"
        )
    return NotAFilingError(
        f"{document.name} is not an Ontario gas rate filing: no rate schedule or rider was found in it. "
        "Use a rate order or application that includes the Rate Handbook, and is not truncated before it."
    )
