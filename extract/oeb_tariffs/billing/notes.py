"""What a bill says of its own limits: the tariff's standing, and the charges that it leaves out."""

from collections.abc import Iterator

from oeb_tariffs.billing.charges import Charge, label_of
from oeb_tariffs.billing.inputs import Usage
from oeb_tariffs.billing.requested_charges import can_be_asked_for
from oeb_tariffs.billing.rider_charges import runs
from oeb_tariffs.billing.schedule_charges import STORAGE_BASES, is_regular, storage_quantity
from oeb_tariffs.billing.terms import COMBINED, SUPPLIED_BY_UTILITY, Terms
from oeb_tariffs.billing.unread import unread
from oeb_tariffs.billing.values import months_later, option_name
from oeb_tariffs.model import Figure, Finding, Sheet
from oeb_tariffs.model.components import RATE_RIDER
from oeb_tariffs.model.units import unit_symbol
from oeb_tariffs.words import either, in_words, listed

MONTHS_IN_QUARTER = 3
DEFICIENCY_NOTE = "Any annual volume deficiency is left out: bill the contract year with --volumes to see it."
TRANSPORTATION_INCLUDED = "These rates include transportation to Ontario."
_AT_MARKET_PRICES = {"market_overrun": "unauthorized overrun gas", "market_underrun": "underrun gas"}
_IN_KIND = {"fuel_ratio": "Fuel", "unaccounted_for_gas": "Unaccounted-for gas"}


def tariff_notes(terms: Terms) -> Iterator[str]:
    filing = terms.tariff.filing
    if terms.tariff.status == "failed":
        yield f"{filing.docket} FAILED its checks, so this bill cannot be trusted. See `oeb-tariffs check`."
    if filing.edit_warning:
        yield filing.edit_warning
    yield from filing.caveats
    if filing.kind == "feed":
        yield "The rates are from the Board's bill calculator feed, not from a rate order."
    namesakes = (s for s in terms.tariff.schedules if s.answers_to(terms.account.rate))
    if not terms.account.rate_zone and (zones := [s.rate_zone for s in namesakes if s is not terms.schedule]):
        rate = terms.account.rate
        yield f"Another distributor has a Rate {rate}: for that, give --rate-zone {either(zones)}."
    yield from _date_notes(terms)


def omissions(terms: Terms, usage: Usage, charges: list[Charge], doubts: list[Finding]) -> Iterator[str]:
    yield from _corrections(charges)
    yield from _unrecognised(terms, doubts)
    yield from _out_of_period(terms)
    yield from _not_asked_for(terms, charges)
    yield from _service_notes(terms, charges)
    market = [words for component, words in _AT_MARKET_PRICES.items() if terms.value(component)]
    if market:
        yield f"Any {either(market)} is settled at market prices, and is not on this bill."
    for component, words in _IN_KIND.items():
        if ratio := terms.value(component):
            yield f"{words} of {ratio}% is supplied in kind, and is not on this bill."
    absent = {f"Rider {letter}" for letter in terms.schedule.riders} - {r.name for r in terms.tariff.riders}
    if absent:
        yield f"Left out, as named by the schedule but not in the filing: {listed(sorted(absent))}."
    yield from _storage_notes(terms, usage, charges)
    if usage.interruptible_volume is not None and terms.option != COMBINED:
        yield f"--interruptible-volume is not used: it is for --option {COMBINED}."
    if usage.heat_content is None and terms.heat_content_base and terms.pays("gas_supply"):
        yield f"Gas supply is priced at {terms.heat_content_base} MJ/m³. Give --heat-content to adjust it."


def _storage_notes(terms: Terms, usage: Usage, charges: list[Charge]) -> Iterator[str]:
    unbilled = [basis for basis in STORAGE_BASES if all(charge.figure.basis != basis for charge in charges)]
    offered = {figure.basis for figure in terms.own_charges}
    if extras := [option_name(basis) for basis in unbilled if basis in offered]:
        yield f"Storage service is left out. If it is contracted, give {listed(extras)}."
    for basis in unbilled:
        if storage_quantity(terms, usage, basis) is not None:
            yield f"{option_name(basis)} is not used: nothing on this bill is priced on it."


def _date_notes(terms: Terms) -> Iterator[str]:
    filing, month = terms.tariff.filing, terms.day.replace(day=1)
    later = filing.superseded_by
    if filing.effective is None:
        yield f"The date on which {filing.docket} takes effect could not be read."
        return
    quarter = months_later(filing.effective, -((filing.effective.month - 1) % MONTHS_IN_QUARTER))
    if month < filing.effective.replace(day=1):
        yield f"This month is before {filing.docket} took effect on {filing.effective}: other rates applied."
    elif later and later.effective and month >= later.effective:
        yield f"{filing.docket} was superseded by {later.docket or 'another order'} on {later.effective}."
    elif filing.implemented and month < filing.implemented.replace(day=1):
        yield f"{filing.docket} was not implemented until {filing.implemented}: customers paid interim rates."
    elif month >= months_later(quarter, MONTHS_IN_QUARTER):
        yield f"Rates change quarterly, and those of {filing.docket} are for the quarter from {quarter}."


def _corrections(charges: list[Charge]) -> Iterator[str]:
    for charge in charges:
        for figure in (tier.figure for tier in charge.tiers):
            if change := figure.correction:
                yield (
                    f"{charge.sheet.name} {figure.title}: its {in_words(change.field)} was corrected from "
                    f"{change.original or 'none'} to {change.value}. {change.reason}"
                )


def _unrecognised(terms: Terms, doubts: list[Finding]) -> Iterator[str]:
    sheets: list[Sheet] = [terms.schedule, *(r for r in terms.tariff.riders if str(r.kind) != "gas_supply")]
    for sheet in sheets:
        unpriced = [figure for figure in sheet.charges if _cannot_be_priced(figure)]
        if figures := terms.select(sheet, unpriced):
            yield f"Left out, as not recognised on {sheet.name}: {'; '.join(map(_printed, figures))}."
        for figure in figures:
            if not figure.conditional and figure.value != 0 and terms.in_season(figure):
                message = f"{sheet.name} has a charge that is not on this bill: {_printed(figure)}."
                doubts += unread(terms, [figure], message)


def _out_of_period(terms: Terms) -> Iterator[str]:
    """Charges with dates of their own that have no price on the day."""
    for sheet in (terms.schedule, *terms.tariff.riders):
        dated = [figure for figure in sheet.charges if figure.start or figure.end]
        figures = [
            f for f in terms.select(sheet, sheet.charges if dated else []) if is_regular(f) and f.value
        ]
        running = {label_of(sheet, figure) for figure in figures if figure.runs_between(terms.day, terms.day)}
        periods: dict[str, list[str]] = {}
        for figure in figures:
            if not figure.is_part and (label := label_of(sheet, figure)) not in running:
                periods.setdefault(runs(figure.start, figure.end), []).append(label)
        rate_riders = {label_of(sheet, figure) for figure in figures if figure.component == RATE_RIDER}
        for period, labels in periods.items():
            if len(set(labels)) == 1:
                yield f"{labels[0]} is not applied: it {period}."
            else:
                subject = "The rate riders" if set(labels) == rate_riders else listed(labels)
                yield f"{subject} are not applied: each {period}."


def _cannot_be_priced(figure: Figure) -> bool:
    if figure.conditional:
        return figure.component == "other" and not can_be_asked_for(figure)
    return not is_regular(figure) and figure.component not in ("seasonal_overrun", "elevation_factor")


def _printed(figure: Figure) -> str:
    price = "" if figure.value is None else f" ({figure.value} {unit_symbol(figure.unit)}".rstrip() + ")"
    return f"{figure.name or figure.source.label or figure.component}{price}"


def _not_asked_for(terms: Terms, charges: list[Charge]) -> Iterator[str]:
    billed = {charge.figure.component for charge in charges}
    left = [
        label_of(terms.schedule, figure).partition(":")[0].lower()
        for figure in terms.own_charges
        if figure.conditional
        and terms.in_season(figure)
        and can_be_asked_for(figure)
        and (figure.component not in billed or figure.component == "other")
        and all(charge.figure.id != figure.id for charge in charges)
        and figure.basis not in ("annual_deficiency", *STORAGE_BASES)
    ]
    if left:
        yield f"Left out unless asked for with --charge: {listed(left)}. See --list-charges."
    if "minimum_bill" not in billed and terms.select(
        terms.schedule, terms.schedule.charges_of("minimum_bill")
    ):
        yield DEFICIENCY_NOTE


def _service_notes(terms: Terms, charges: list[Charge]) -> Iterator[str]:
    billed = {charge.figure.component for charge in charges}
    buys_own_gas = terms.service not in SUPPLIED_BY_UTILITY and terms.schedule.charges_of("gas_supply")
    if as_printed := [
        name for name in terms.schedule.negotiable if name in billed - {*terms.account.negotiated}
    ]:
        yield f"Billed as printed, though --negotiated may set other prices: {listed(as_printed)}."
    if buys_own_gas and terms.account.supply_price is None:
        yield "The gas itself is bought from a marketer, and is left out. Give --supply-price to add it."
    rider = terms.tariff.rider("transportation_service")
    has_credits = rider is not None and rider.charges_of("transportation_credit")
    if rider and has_credits and terms.service == "ontario_t" and "transportation_credit" not in billed:
        yield (
            f"{TRANSPORTATION_INCLUDED} {rider.name} credits it back by point of "
            "acceptance, and that credit is left out: see --list-charges."
        )
