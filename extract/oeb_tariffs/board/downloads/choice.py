"""Which of a case's documents may hold its tariff, best first. Types can be wrong, so titles count too."""

import re
from collections.abc import Iterable
from enum import IntEnum
from typing import NamedTuple

from oeb_tariffs.board.downloads.search import Record

# A large case files dozens of exhibits as its application.
MOST_APPLICATIONS = 3


class Kind(IntEnum):
    APPLICATION = 1
    DRAFT = 2
    DECISION = 3
    ORDER = 4


class Candidate(NamedTuple):
    record: Record
    kind: Kind

    @property
    def rank(self) -> tuple[int, str, int]:
        """The better kind, then the later."""
        return int(self.kind), self.record.registered, self.record.number


def _words(pattern: str) -> re.Pattern[str]:
    return re.compile(rf"\b(?:{pattern})\b")


_DISTRIBUTOR = _words("enbridge|epcor natural gas|egi|egdi?|englp")
_QUALIFIERS = "(?:(?:oeb|corrected|revised|amended|final|interim) )*"
_BY_THE_BOARD = _words(f"{_QUALIFIERS}(?:dec|decision)")
_TITLED_ORDER = _words(f"{_QUALIFIERS}rate ?order")
_BY_A_DISTRIBUTOR = _words("enbridge|epcor|egi|egdi?|englp")
_RATE_ORDER = _words("rate ?orders?|dro")
_DRAFT = _words("draft|dro|proposed")
_APPLICATION = _words("appl?|application")
_RATES = _words("qram|rates?|handbook|tariffs?")
_SIDE_ISSUE = _words("cost (?:awards?|claims?|eligibility)|confidential(?:ity)?|issues list|intervenors?")
_OTHER_PAPER = _words(
    "(?:cov|cvr|cover)?(?:ltr|let|letter)|irrs?|irs?|interrogator(?:y|ies)|subs?|submissions?|comments?"
    r"|reply|argument|notices?|procedural|po|transcripts?|affidavit|undertakings?|correspondence"
)


def is_followed(record: Record) -> bool:
    """A gas case of Enbridge or EPCOR. Some records name the Board as the applicant, or no one."""
    applicant = _plain(record.applicant)
    named = _plain(record.title) if applicant in ("", "ontario energy board") else applicant
    is_ours = _DISTRIBUTOR.search(named) or ("epcor" in named and _plain(record.energy) == "gas")
    return bool(is_ours) and _may_be_gas(record)


def candidates(records: Iterable[Record], *, named: bool) -> list[Candidate]:
    """Those of one case. Unless the user `named` it, only a rate order is taken with no sign of rates."""
    found = []
    for record in records:
        kind = kind_of(record) if record.is_pdf and _may_be_gas(record) else None
        about_rates = _RATES.search(_plain(f"{record.title} {record.case_type}"))
        if kind and (named or about_rates or kind in (Kind.ORDER, Kind.DRAFT)):
            found.append(Candidate(record, kind))
    found.sort(key=lambda candidate: candidate.rank, reverse=True)
    applications = [candidate for candidate in found if candidate.kind is Kind.APPLICATION]
    applications.sort(key=lambda candidate: not _RATES.search(_plain(candidate.record.title)))
    return [c for c in found if c.kind is not Kind.APPLICATION] + applications[:MOST_APPLICATIONS]


def kind_of(record: Record) -> Kind | None:
    title, types = _plain(record.title), _plain(record.types)
    typed_order = bool(_RATE_ORDER.search(types)) and not _DRAFT.search(types)
    if _BY_THE_BOARD.match(title):
        if _RATE_ORDER.search(title) and not _DRAFT.search(title):
            return Kind.ORDER
        if _SIDE_ISSUE.search(title) or (_SIDE_ISSUE.search(types) and not typed_order):
            return None
        return Kind.ORDER if typed_order else Kind.DECISION
    if _SIDE_ISSUE.search(title) or _OTHER_PAPER.search(title):
        return None
    return _kind_by_type(title, types, typed_order) or _kind_by_title(title)


def _kind_by_type(title: str, types: str, typed_order: bool) -> Kind | None:
    """A type stands unless the title says that the paper is the distributor's own."""
    if _SIDE_ISSUE.search(types) and not typed_order:
        return None
    if typed_order or "decision" in types:
        if _DRAFT.search(title):
            return Kind.DRAFT
        if _APPLICATION.search(title):
            return Kind.APPLICATION
        return Kind.ORDER if typed_order or _RATE_ORDER.search(title) else Kind.DECISION
    if _RATE_ORDER.search(types):
        return Kind.DRAFT
    if _APPLICATION.search(types) and not _OTHER_PAPER.search(types):
        return Kind.DRAFT if _RATE_ORDER.search(title) else Kind.APPLICATION
    return None


def _kind_by_title(title: str) -> Kind | None:
    """A party's title begins with its name, and the Board's with the kind of paper."""
    if _BY_A_DISTRIBUTOR.match(title) or _DRAFT.match(title):
        if _RATE_ORDER.search(title):
            return Kind.DRAFT
        return Kind.APPLICATION if _APPLICATION.search(title) else None
    return Kind.ORDER if _TITLED_ORDER.match(title) else None


def _may_be_gas(record: Record) -> bool:
    return "gas" in _plain(record.energy or "gas").split()


def _plain(text: str) -> str:
    """Words alone, in lower case: titles join them with underscores, by capitals, and to numbers."""
    return " ".join(re.findall(r"[a-z]+", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", text).lower()))
