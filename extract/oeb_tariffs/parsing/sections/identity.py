"""Which schedule or rider a section is, where its title box does not say."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field

from oeb_tariffs.model import RiderKind
from oeb_tariffs.parsing.layouts.description import RateCue, RiderCue
from oeb_tariffs.parsing.passage import Passage
from oeb_tariffs.parsing.patterns import is_capitals
from oeb_tariffs.parsing.sections.section import Section
from oeb_tariffs.parsing.tables.labels import squeezed
from oeb_tariffs.parsing.tables.meaning import Meaning
from oeb_tariffs.parsing.vocabulary.bearing import could_bear_on_a_price
from oeb_tariffs.words import listed

_RATE_ZONE = re.compile(r"rate\s*zones?", re.IGNORECASE)


@dataclass
class Identity:
    """A rate number or rider letter, with how it was worked out and any doubt that remains."""

    identifier: str | None
    inferred: list[str] = field(default_factory=list)
    doubt: str | None = None


def part_under(section: Section, *headings: str) -> range:
    """The lines under a heading such as APPLICABILITY, or the section's first if it has no such heading."""
    texts = [line.text.strip() for line in section.lines]
    start = next((index + 1 for index, text in enumerate(texts) if text.startswith(headings)), 0)
    parts = section.layout.parts
    ends = (
        at
        for at in range(start + 1, len(texts))
        if is_capitals(texts[at]) or parts.get(squeezed(texts[at])) == Meaning()
    )
    return range(start, next(ends, len(texts)))


def text_under(section: Section, *headings: str) -> str:
    return " ".join(section.lines[index].text for index in part_under(section, *headings))


def names_its_zone(section: Section) -> bool:
    heading = section.layout.zone_heading
    return heading is not None and any(line.text.startswith(heading) for line in section.lines)


def _zones_named(section: Section) -> list[str]:
    layout = section.layout
    if section.zone:
        return [section.zone]
    text = text_under(section, layout.zone_heading or "") if names_its_zone(section) else ""
    unknown = ["_".join(name.lower().split()) for name in layout.any_zone.findall(text)]
    return layout.zones_named_in(text) or unknown


def zone_of(section: Section, rate: str) -> str:
    named, usual = _zones_named(section), section.layout.usual_zones(rate)
    return next(iter([zone for zone in usual if zone in named] or named or usual))


def _doubt_of_zone(section: Section, rate: str) -> str | None:
    named, zone = _zones_named(section), zone_of(section, rate)
    if len(named) > 1:
        return f"is for the zones {listed(named)}, and is kept under {zone} alone"
    should_name = names_its_zone(section) or (not section.layout.boxes and len(section.layout.zones) > 1)
    if should_name and not set(named) & {each.name for each in section.layout.zones}:
        return f"names no rate zone that is known, and is kept under {zone}"
    return None


def identify_rates(sections: Sequence[Section]) -> list[Identity]:
    """Rate numbers from the title boxes, and from wording and order for the schedules without one."""
    identities = [Identity(section.identifier) for section in sections]
    candidates = [[] if section.identifier else _rates_worded_like(section) for section in sections]
    for index, section in enumerate(sections):
        if section.identifier:
            rate = section.identifier
            identities[index].doubt = _doubt_of_zone(section, rate) or _contradiction(section, rate)
            continue
        taken = {identity.identifier for identity in identities}
        free = [rate for rate in candidates[index] if rate not in taken]
        fitting = _in_order(free, identities, index, [cue.rate for cue in _cues(section)]) or free
        if not fitting:
            doubt = "has no title box, and its wording is that of no known rate"
            identities[index] = Identity(f"unknown-{index + 1}", doubt=doubt)
            continue
        left_for_later = sum(later == candidates[index] for later in candidates[index + 1 :])
        sure = len(fitting) - left_for_later <= 1
        identities[index] = Identity(
            fitting[0],
            ["the rate number, from the applicability wording and the order of the schedules"],
            None if sure else f"has no title box, and could as well be Rate {fitting[1]}",
        )
    return identities


def _contradiction(section: Section, rate: str) -> str | None:
    """A title box that has strayed to another page would give the wrong prices its number."""
    has_cue = any(cue.rate == rate for cue in _cues(section))
    worded = (
        _rates_worded_like(section) if has_cue and zone_of(section, rate) == section.layout.first_zone else []
    )
    return (
        f"is worded like Rate {worded[0]}, despite its title box" if worded and rate not in worded else None
    )


def _cues(section: Section) -> Sequence[RateCue]:
    return section.layout.boxes.rates if section.layout.boxes else ()


def _rates_worded_like(section: Section) -> list[str]:
    applicability = text_under(section, "APPLICABILITY")
    worded = [cue.rate for cue in _cues(section) if cue.wording.search(applicability)]
    titled = [cue.rate for cue in _cues(section) if cue.title == section.title]
    return [rate for rate in worded if rate in titled] or worded or titled


def _in_order(rates: list[str], identities: list[Identity], index: int, order: list[str]) -> list[str]:
    places = [order.index(each.identifier) if each.identifier in order else None for each in identities]
    before = next((place for place in reversed(places[:index]) if place is not None), -1)
    after = next((place for place in places[index + 1 :] if place is not None), len(order))
    return [rate for rate in rates if before < order.index(rate) < after]


def identify_rider(
    section: Section, earlier: Sequence[RiderKind], references: str
) -> tuple[RiderKind, Identity]:
    """A rider's kind and letter. `references` is the text of the schedules, which name their riders."""
    identity = Identity(section.identifier)
    kind = section.rider_kind
    boxes = section.layout.boxes
    if kind is None and section.has_figures and boxes and boxes.rider_tables[None].search(section.opening):
        # The two adjustment riders have the same table, and the gas cost one comes first.
        kind = "revenue_adjustment" if "gas_cost_adjustment" in earlier else "gas_cost_adjustment"
        identity.inferred.append("the kind of rider, from its table and its place among the riders")
    elif kind and not section.title:
        identity.inferred.append("the kind of rider, from its wording")
    if not section.identifier:
        identity.identifier = _letter_of(kind, references, section.layout.riders.cues)
        identity.inferred.append("the letter, from the kind of rider")
    return kind or "other", identity


def _letter_of(kind: RiderKind | None, references: str, cues: Sequence[RiderCue]) -> str | None:
    for cue in cues:
        if cue.kind == kind:
            pattern = rf"(?:{cue.title.pattern})(?:\s+Rider)?\s+contained\s+in\s+Rider\s+\W?(?-i:([A-Z]))\b"
            named = re.search(pattern, references, re.IGNORECASE)
            return named[1] if named else cue.usual_letter
    return None


def claim_zone(section: Section, passage: Passage) -> None:
    """The line that names a schedule's zone has been read, unless it says more."""
    layout = section.layout
    for index in part_under(section, layout.zone_heading or "") if names_its_zone(section) else ():
        line = section.lines[index]
        if layout.zones_named_in(line.text) and not could_bear_on_a_price(_RATE_ZONE.sub("", line.text)):
            passage.claim_line(line)
