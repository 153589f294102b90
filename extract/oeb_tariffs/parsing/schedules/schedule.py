"""A section of the handbook into a rate schedule."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import islice
from typing import Literal

from oeb_tariffs.model import Figure, Schedule, Service
from oeb_tariffs.model.components import COMPONENTS, OFFERED_WITH, OTHER
from oeb_tariffs.parsing.layouts.description import Layout
from oeb_tariffs.parsing.passage import Passage
from oeb_tariffs.parsing.patterns import Pattern, is_capitals, parse_months, wording
from oeb_tariffs.parsing.schedules.eligibility import read_thresholds
from oeb_tariffs.parsing.sections.identity import claim_zone, names_its_zone, part_under, text_under, zone_of
from oeb_tariffs.parsing.sections.section import Section
from oeb_tariffs.parsing.sentences import Sentence, claim_constants, read_sentences
from oeb_tariffs.parsing.sources import source_of
from oeb_tariffs.parsing.tables.figures import awaits_its_price, make_figures, merge_repeats, other_figure
from oeb_tariffs.parsing.tables.labels import squeezed
from oeb_tariffs.parsing.tables.meaning import Meaning
from oeb_tariffs.parsing.tables.placed import Placed
from oeb_tariffs.parsing.tables.rows import read_rows
from oeb_tariffs.parsing.tables.unfamiliar import short_name

# What a schedule says of these before it offers a second service holds only for the first.
_OF_ONE_SERVICE = (
    "delivery", "demand", "transportation_demand", "days_use_discount", "minimum_bill",
    "authorized_overrun", "unauthorized_overrun", "overrun_threshold", "discount_",
)  # fmt: skip
_WHO_IT_IS_FOR = ("APPLICABILITY", "Applicability", "ELIGIBILITY", "Eligibility")
_NAMES_GAS = wording(r"(?:commodity|supply|gas) (?:price|charge|rate|cost)|cost of (?:natural )?gas")
_EXTRAS = ("storage",)
_DEMAND_BASES = ("contract_demand", "storage_space", "storage_deliverability")

_CUSTOMERS: dict[Literal["residential", "non_residential", "container", "distributor"], Pattern] = {
    "residential": wording("residential building"),
    "non_residential": wording("non-? residential|not meet the eligibility of[^.]{0,30}Residential"),
    "container": wording("pressurized containers"),
    "distributor": wording("any Distributor"),
}
_INTERRUPTIBLE = wording(
    "total interruption|readily accept interruption|specifies an Interruptible Contract"
    "|specifies a daily contracted demand for interruptible"
)
_MONTHLY_MINIMUM = wording(
    r"(?:Monthly Minimum Bill|minimum monthly bill) (?::|shall be)(?P<made_of>[^.]{0,140})"
)
_RIDER_REFERENCE = wording(r"\bRider\s\W?([A-Z])\b", re.NOFLAG)


def read_schedule(section: Section, passage: Passage, rate: str) -> Schedule:
    layout = section.layout
    applicability = text_under(section, *_WHO_IT_IS_FOR)
    schedule = Schedule(
        name=f"Rate {rate}",
        rate=rate,
        title=section.title,
        rate_zone=zone_of(section, rate),
        source=source_of(section.first_line, section.title or ""),
        customers=next((kind for kind, cue in _CUSTOMERS.items() if cue.search(applicability)), None),
        interruptible=bool(_INTERRUPTIBLE.search(applicability)),
        riders=sorted(set(_RIDER_REFERENCE.findall(passage.text))),
    )
    thresholds = read_thresholds(
        Passage([section.lines[index] for index in part_under(section, *_WHO_IT_IS_FOR)])
    )
    schedule.terms = merge_repeats(schedule, [*thresholds, *_stated(passage, layout.terms, layout)])
    fees = _stated(passage, layout.fees, layout)
    claim_constants(passage)
    rows = _with_doubts_settled(read_rows(passage, layout.vocabulary, layout))
    claim_zone(section, passage)
    load_factor = schedule.term("block_load_factor")
    charges = make_figures(
        [_completed(row, layout) for row in rows], load_factor.value if load_factor else None
    )
    schedule.charges = merge_repeats(schedule, [*charges, *fees])
    _guess_gas_supply(schedule)
    if _is_unfamiliar(schedule, section):
        _keep_as_other(schedule, rows, fees)
    else:
        _set_options(schedule)
        _set_seasons(schedule, passage, layout)
        stated = (names for sentence, names in layout.negotiable if sentence.search(passage.text))
        schedule.negotiable = [name for name in next(stated, ()) if _has_fixed_price(schedule, name)]
        schedule.services = _services(schedule, layout)
        schedule.monthly_minimum = _monthly_minimum(schedule, passage)
    return schedule


def _stated(passage: Passage, vocabulary: Sequence[Sentence], layout: Layout) -> list[Figure]:
    """Figures in sentences, each under the service whose heading it follows."""
    parts = [
        (index, part.option)
        for index, line in enumerate(passage.lines)
        if is_capitals(line.text) and (part := layout.parts.get(squeezed(line.text)))
    ]
    figures = []
    for index, figure in read_sentences(passage, vocabulary):
        if figure.component.startswith(_OF_ONE_SERVICE) and not figure.option:
            figure.option = next((option for start, option in reversed(parts) if start < index), None)
        figures.append(figure)
    return figures


def _completed(row: Placed, layout: Layout) -> Placed:
    component = row.meaning.component or layout.by_label_and_unit.get((squeezed(row.label), row.unit))
    return replace(row, meaning=replace(row.meaning, component=component))


def _with_doubts_settled(rows: list[Placed]) -> list[Placed]:
    """A known label under an unknown heading is that heading's charge, if a rate can do without it."""
    sure = {row.meaning for row in rows if not row.under and row.amount}

    def settled(row: Placed) -> Placed:
        component = COMPONENTS.get(row.meaning.component or "")
        if not row.under or component is None or (component.conditional and row.meaning not in sure):
            return row
        if row.meaning in sure or row.meaning.component in _EXTRAS:
            return replace(row, meaning=Meaning(), label=f"{row.under} {row.label}")
        return replace(row, inferred=f"its meaning: it stands under the unknown heading '{row.under}'")

    return [settled(row) for row in rows]


def _guess_gas_supply(schedule: Schedule) -> None:
    """Whether a schedule sells gas decides its services and riders, so a new name must not hide that."""
    billed = (each for each in schedule.charges_of(OTHER) if each.billed and not each.conditional)
    likely = [each for each in billed if each.basis == "volume" and _NAMES_GAS.search(each.name or "")]
    if len(likely) == 1 and not schedule.charges_of("gas_supply"):
        (figure,) = likely
        figure.inferred = f"its meaning: '{figure.name}' is unfamiliar, and no other row is gas supply"
        figure.component, figure.name, figure.billed = "gas_supply", None, None


def _is_unfamiliar(schedule: Schedule, section: Section) -> bool:
    """The less we have seen of a schedule, the less it takes to put our reading of it in doubt."""
    typed = [charge for charge in schedule.charges if charge.component != OTHER]
    unknown_labels = sum(charge.component == OTHER and not charge.billed for charge in schedule.charges)
    known = schedule.rate in section.layout.zone(schedule.rate_zone).rates
    reworded = names_its_zone(section) and schedule.rate in section.layout.seen_only_in_old_form
    if known and not reworded:
        return not typed and unknown_labels > 0
    components = {
        charge.component for charge in schedule.charges if charge.component != OTHER or charge.billed
    }
    sound = (
        all(charge.value is not None or charge.conditional or awaits_its_price(charge) for charge in typed)
        and all(reading.value == charge.value for charge in typed for reading in charge.readings)
        and (
            bool(components & {"delivery", "demand", OTHER})
            or "gas_supply" not in components
            or len(components) == 1
        )
    )
    return not (schedule.charges and sound and unknown_labels <= len(typed) // 2)


def _keep_as_other(schedule: Schedule, rows: list[Placed], fees: list[Figure]) -> None:
    schedule.familiar = False
    schedule.charges = [
        other_figure(replace(row, astray=True)) for row in rows if row.amount and not row.amount.is_dash
    ]
    schedule.charges += [
        Figure(
            component=OTHER,
            name=short_name(fee.source.label),
            value=fee.value,
            unit=fee.unit,
            source=fee.source,
        )
        for fee in fees
    ]


def _set_options(schedule: Schedule) -> None:
    """An option that has only a customer charge is not offered."""
    priced = {charge.option for charge in schedule.charges if charge.component != "customer"}
    if priced - {None}:
        schedule.charges = [each for each in schedule.charges if each.option is None or each.option in priced]
    offered = list(dict.fromkeys(charge.option for charge in schedule.charges if charge.option))
    if len(offered) == 1:
        first = "interruptible" if offered == ["firm"] else "firm"
        restated = tuple(charge.component for charge in schedule.charges if charge.option)
        for figure in schedule.figures:
            if not figure.option and (
                figure.component in restated or figure.component.startswith(_OF_ONE_SERVICE)
            ):
                figure.option = first
        offered.insert(0, first)
    schedule.options = offered
    for figure in schedule.charges_of(OTHER):
        named = [option for option in offered if option in re.findall(r"[\w-]+", (figure.name or "").lower())]
        figure.option = named[0] if len(named) == 1 and not figure.option else figure.option


def _set_seasons(schedule: Schedule, passage: Passage, layout: Layout) -> None:
    for component, sentence in layout.seasons.items():
        if match := sentence.search(passage.text):
            for charge in schedule.charges_of(component):
                charge.months = charge.months or parse_months(match[1])


def _has_fixed_price(schedule: Schedule, component: str) -> bool:
    return any(charge.bound is None for charge in schedule.charges_of(component))


def add_general_terms(schedules: Sequence[Schedule], whole: Passage, layout: Layout) -> None:
    """What the handbook says once of all its contract rates."""
    for _, term in islice(read_sentences(whole, layout.general_terms), 1):
        for schedule in schedules:
            is_bundled_contract = schedule.charges_of("minimum_bill") and schedule.charges_of(
                "load_balancing"
            )
            if is_bundled_contract and not schedule.term(term.component):
                schedule.terms.append(term.model_copy(deep=True))


def _services(schedule: Schedule, layout: Layout) -> list[Service]:
    has = {charge.component for charge in schedule.charges}
    if "gas_supply" not in has:
        return ["transportation" if has & {"transportation", "transportation_demand"} else "distribution"]
    if "delivery" not in has:
        return ["sales"]
    offered = layout.zone(schedule.rate_zone).services
    return [service for service in offered if OFFERED_WITH.get(service, "delivery") in has]


def _monthly_minimum(schedule: Schedule, passage: Passage) -> list[str]:
    match = _MONTHLY_MINIMUM.search(passage.text)
    made_of = squeezed(match["made_of"]) if match else ""
    bases: list[str] = ["month"] if "customercharge" in made_of else []
    if "demand" in made_of:
        bases += [
            basis for basis in _DEMAND_BASES if any(charge.basis == basis for charge in schedule.charges)
        ]
    return bases
