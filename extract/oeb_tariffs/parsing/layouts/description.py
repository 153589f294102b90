"""The form of a layout: what is peculiar to one family of documents."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

from oeb_tariffs.model import RiderKind, Service
from oeb_tariffs.model.tariff import RateChange
from oeb_tariffs.parsing.patterns import NEVER, Pattern
from oeb_tariffs.parsing.sentences import Sentence
from oeb_tariffs.parsing.tables.columns import ColumnSet
from oeb_tariffs.parsing.tables.labels import Phrase, Vocabulary
from oeb_tariffs.parsing.tables.meaning import Meaning
from oeb_tariffs.parsing.vocabulary.labels import ORDINARY_LABELS

UNKNOWN = "unknown"


class Zone(NamedTuple):
    name: str
    named_by: Pattern
    # The rates of which we have read a sample, and the form of its other rates' numbers.
    rates: Sequence[str] = ()
    numbering: Pattern = NEVER
    services: Sequence[Service] = ("sales", "transportation")


class RateCue(NamedTuple):
    """How to know a schedule whose title is lost."""

    rate: str
    title: str
    wording: Pattern


class RiderCue(NamedTuple):
    kind: RiderKind
    title: Pattern
    # The next two serve only where the title is lost.
    usual_letter: str | None = None
    wording: Pattern | None = None


@dataclass(frozen=True)
class Boxes:
    """For a handbook whose pages have title and footer boxes, which a conversion may lose."""

    logo: str
    opening_heading: Pattern
    rate_opening: Pattern
    rider_opening: Pattern
    closing: Pattern
    # Headings of what lies outside the schedules and riders.
    outside: Pattern
    # The head of a rider's table, for a rider that lost both its title and its first words.
    rider_tables: Mapping[RiderKind | None, Pattern]
    # The first zone's rates, in the handbook's order, which tells apart rates of the same wording.
    rates: Sequence[RateCue]


@dataclass(frozen=True)
class RiderSheets:
    """For riders that are sheets of their own."""

    cues: Sequence[RiderCue] = ()
    labels: Mapping[RiderKind, Vocabulary] = field(default_factory=dict)
    # The rows and headings of the riders that are tables by rate class.
    class_labels: Vocabulary = field(default_factory=Vocabulary)
    zone_heading: Pattern = NEVER
    heading_words: str = ""
    zone_columns: Mapping[str, Meaning] = field(default_factory=dict)
    # The named charges of the service charges rider, as printed.
    service_charges: Mapping[str, str] = field(default_factory=dict)


@dataclass(frozen=True, eq=False)
class Layout:
    """Only the first four fields are needed. The engine knows the rest of an ordinary schedule."""

    name: str
    recognised_by: Pattern
    utilities: Mapping[str, Pattern]
    # The first is taken where none is named.
    zones: Sequence[Zone]
    # The heading under which each schedule names its zone, and the form of a name that is not known.
    zone_heading: str | None = None
    any_zone: re.Pattern[str] = NEVER
    # A page with this on it is read with its positions.
    page_cue: Pattern = NEVER
    # On the cover of a document that the Board issued.
    order_title: Pattern = NEVER
    # With no boxes, each sheet begins at a title on one line.
    boxes: Boxes | None = None
    riders: RiderSheets = field(default_factory=RiderSheets)
    labels: Sequence[Phrase] = ()
    # Labels too short to say what they price, until their unit says the rest.
    by_label_and_unit: Mapping[tuple[str, str | None], str] = field(default_factory=dict)
    # Headings, as letters alone, with what they say of all the rows after them.
    parts: Mapping[str, Meaning] = field(default_factory=lambda: {"rate": Meaning(), "rates": Meaning()})
    columns: Sequence[ColumnSet] = ()
    fees: Sequence[Sentence] = ()
    terms: Sequence[Sentence] = ()
    # Said once, outside the schedules, of every bundled contract rate.
    general_terms: Sequence[Sentence] = ()
    # Sentences that confine a component to some months, or let a contract replace printed prices.
    seasons: Mapping[str, Pattern] = field(default_factory=dict)
    negotiable: Sequence[tuple[Pattern, Sequence[str]]] = ()
    # How the filing states its rule for a billing period in which the rates change.
    rate_change: Mapping[RateChange, Pattern] = field(default_factory=dict)
    # Rates that we have seen only in an older form than that which names its zone.
    seen_only_in_old_form: Sequence[str] = ()

    @cached_property
    def vocabulary(self) -> Vocabulary:
        return Vocabulary([*self.labels, *ORDINARY_LABELS])

    @property
    def is_unknown(self) -> bool:
        return self.name == UNKNOWN

    @property
    def first_zone(self) -> str:
        return self.zones[0].name

    def zone(self, name: str) -> Zone:
        return next((zone for zone in self.zones if zone.name == name), Zone(name, NEVER))

    def zones_named_in(self, text: str) -> list[str]:
        return [zone.name for zone in self.zones if zone.named_by.search(text)]

    def known_zones(self, rate: str) -> list[str]:
        return [zone.name for zone in self.zones if rate in zone.rates]

    def usual_zones(self, rate: str) -> list[str]:
        """The zones known or likely to have a rate of this number."""
        likely = [zone.name for zone in self.zones if zone.numbering.match(rate)]
        return self.known_zones(rate) or likely or [self.first_zone]
