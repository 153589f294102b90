"""The sections of a document into schedules and riders, with every line of each accounted for."""

import re
from collections.abc import Container, Sequence
from textwrap import shorten

from oeb_tariffs.model import Footer, Note, Rider, Schedule, Scope, Sheet, units
from oeb_tariffs.model.components import OTHER
from oeb_tariffs.parsing.accounting import Wording, account_for
from oeb_tariffs.parsing.filing import sentence_footers
from oeb_tariffs.parsing.layouts.description import Layout
from oeb_tariffs.parsing.passage import Passage
from oeb_tariffs.parsing.riders.overlaps import bill_once
from oeb_tariffs.parsing.riders.periods import complete_period
from oeb_tariffs.parsing.riders.rider import RateClass, is_voluntary, join_riders, read_rider
from oeb_tariffs.parsing.schedules.schedule import add_general_terms, read_schedule
from oeb_tariffs.parsing.schedules.supply import price_gas_supply, rates_served, read_supply
from oeb_tariffs.parsing.sections.identity import identify_rates, identify_rider
from oeb_tariffs.parsing.sections.section import Section
from oeb_tariffs.parsing.sources import source_of
from oeb_tariffs.parsing.tables.figures import merge_repeats

MAX_QUOTE = 400

# Riders whose sentences stand in the cells of a table, so that each typesetting mixes them differently.
_INTERLEAVED = ("service_charges", "elevation_factors", "balancing_service")
# A rider that few pay may be changed into one that all do.
_FOR_EVERYONE = re.compile(
    r"\b(?:all|every|each)\s+(?:\w+\s+)?(?:customers?|bills?|rates?|gas)\b|mandatory", re.I
)


class Sheets:
    def __init__(
        self, layout: Layout, sections: Sequence[Section], whole: Passage, notes: list[Note]
    ) -> None:
        self.layout, self.sections, self.notes = layout, sections, notes
        self.schedules: list[Schedule] = []
        self.riders: list[Rider] = []
        self.classes: list[RateClass] = []
        self._read: list[tuple[Sheet, Section, Passage]] = []
        rates = [section for section in sections if section.kind == "rate"]
        self._read_schedules(rates)
        add_general_terms(self.schedules, whole, layout)
        schedules_text = " ".join(line.text for section in rates for line in section.lines)
        for section in sections:
            if section.kind == "rider":
                self._read_rider(section, schedules_text, whole)
            elif section.kind == "supply":
                self._read_supply(section)
        self.riders.sort(key=lambda rider: rider.name)
        bill_once(self.schedules, self.riders, schedules_text)

    @property
    def has_prices(self) -> bool:
        """With no layout to vouch for it, a document must at least price gas by the cubic metre."""
        charges = [charge for sheet in (*self.schedules, *self.riders) for charge in sheet.charges]
        by_volume = any(
            each.unit in units.PER_VOLUME and each.value and not each.inferred for each in charges
        )
        return any(each.component != OTHER for each in charges) and (by_volume or not self.layout.is_unknown)

    def account(self, known: Container[str]) -> dict[str, list[Wording]]:
        """Each sheet's wording. What is new and could bear on a price is added to the notes."""
        wording: dict[str, list[Wording]] = {}
        for sheet, section, passage in self._read:
            found = account_for(
                passage, known, by_word=isinstance(sheet, Rider) and sheet.kind in _INTERLEAVED
            )
            earlier = wording.setdefault(sheet.key, [])
            new = {each.identity: each for each in reversed(found) if each.is_doubted}
            for each in earlier:
                new.pop(each.identity, None)
            earlier += found
            sheet.wording = " ".join(each.fingerprint for each in earlier) or None
            # A schedule that cannot be billed has one finding for all of it.
            if not isinstance(sheet, Schedule) or sheet.familiar:
                self.notes += [
                    self._doubt(each, sheet, section) for each in found if new.get(each.identity) is each
                ]
        return wording

    def _doubt(self, wording: Wording, sheet: Sheet, section: Section) -> Note:
        quote = shorten(wording.text, MAX_QUOTE, placeholder="…")
        scopes = [Scope(rate_zone=sheet.rate_zone, sheet=sheet.name)]
        is_doubt = True
        if isinstance(sheet, Rider) and _FOR_EVERYONE.search(quote) and sheet.is_conditional:
            scopes.append(Scope(rate_zone=sheet.rate_zone))
        elif isinstance(sheet, Rider) and sheet.kind == "gas_supply":
            scopes[0].component = "gas_supply"
        elif isinstance(sheet, Rider) and sheet.kind == "other":
            naming = [each for each in self.schedules if sheet.letter in each.riders]
            if 0 < len(naming) < len(self.schedules):
                scopes = [
                    Scope(rate_zone=each.rate_zone, sheet=sheet.name, rate_class=each.rate) for each in naming
                ]
            is_doubt = not (sheet.empty and is_voluntary(section))
        return Note(
            message=f'{sheet.name} has wording that was not read, and could bear on a price: "{quote}"',
            sheet=sheet.name,
            source=source_of(wording.line, quote),
            doubt=is_doubt or None,
            bears_on=scopes,
            quote=wording.text,
            key=wording.fingerprint,
        )

    def _read_schedules(self, sections: Sequence[Section]) -> None:
        for section, identity in zip(sections, identify_rates(sections), strict=True):
            passage = Passage(section.lines)
            schedule = read_schedule(section, passage, identity.identifier or "")
            schedule.inferred, schedule.footers = identity.inferred, _footers(section, passage)
            if identity.doubt:
                scope = Scope(rate_zone=schedule.rate_zone, sheet=schedule.name)
                message = f"The schedule read as {schedule.name} {identity.doubt}."
                self.notes.append(
                    Note(
                        message=message,
                        sheet=schedule.name,
                        source=schedule.source,
                        doubt=True,
                        bears_on=[scope],
                    )
                )
            if first := next((each for each in self.schedules if each.key == schedule.key), None):
                first.charges = merge_repeats(first, [*first.charges, *schedule.charges])
                first.footers += schedule.footers
            else:
                self.schedules.append(schedule)
            self._read.append((first or schedule, section, passage))

    def _read_rider(self, section: Section, schedules_text: str, whole: Passage) -> None:
        passage = Passage(section.lines)
        kind, identity = identify_rider(section, [rider.kind for rider in self.riders], schedules_text)
        zones = {schedule.rate: schedule.rate_zone for schedule in reversed(self.schedules)}
        rider, classes = read_rider(section, passage, kind, identity.identifier, zones, self.notes)
        rider.inferred, rider.footers = identity.inferred, _footers(section, passage)
        complete_period(rider, whole.text)
        self.classes += classes
        # An order prints its revenue adjustment twice: in the handbook, and as an appendix.
        if first := next(
            (each for each in self.riders if (each.letter, each.kind) == (rider.letter, kind)), None
        ):
            join_riders(first, rider)
        else:
            self.riders.append(rider)
        self._read.append((first or rider, section, passage))

    def _read_supply(self, section: Section) -> None:
        passage, zone = Passage(section.lines), section.zone or self.layout.first_zone
        supply = read_supply(section, passage)
        supply.rate_zone, supply.footers = zone, _footers(section, passage)
        price_gas_supply([each for each in self.schedules if each.rate_zone == zone], supply)
        served = rates_served(passage)
        self.classes += [(zone, rate) for rate in served]
        for each in self.schedules:
            is_served = each.rate_zone == zone and each.rate.partition("-")[0] in served
            if is_served and each.familiar and not each.charges_of("gas_supply"):
                message = f"{each.name} has no gas supply charge, though {supply.name} is for it."
                scope = Scope(rate_zone=zone, sheet=each.name)
                self.notes.append(Note(message=message, source=each.source, doubt=True, bears_on=[scope]))
        self.riders.append(supply)
        self._read.append((supply, section, passage))


def _footers(section: Section, passage: Passage) -> list[Footer]:
    return [*(box.footer for box in section.boxes if box.footer), *sentence_footers(passage)]
