"""No charge was dropped: each schedule has the charges of its kind, in every zone and month."""

from collections.abc import Iterator
from typing import NamedTuple

from oeb_tariffs.checks.grouping import MONTHS, apart_from, grouped, is_enbridge
from oeb_tariffs.checks.ledger import Ledger
from oeb_tariffs.checks.scopes import known_absent, of_schedule
from oeb_tariffs.model import Figure, Schedule, Tariff, zones_overlap
from oeb_tariffs.model.components import COMPONENTS
from oeb_tariffs.model.figure import month_names
from oeb_tariffs.model.identity import slug
from oeb_tariffs.words import in_words, listed, some_of

# What only a schedule that both delivers and sells gas has.
BUNDLED_SIGNS = ("load_balancing", "gas_supply_buy_sell", "minimum_bill_supply", "transportation_dawn")
ESSENTIAL = ("delivery", "gas_supply")
# What a zone's rates without a contract list apart, and others fold into delivery.
GENERAL_SERVICE_CHARGES = {"union_north": ("storage", "transportation"), "union_south": ("storage",)}
# One of these is expected of a schedule if all the others of its kind have it, and there are enough of them.
SIBLING_CHARGES = ("customer", "transportation", "transportation_dawn", "load_balancing")
MIN_SIBLINGS = 3
# Enbridge's gas cost, deferral, revenue and carbon riders. Its others are billed only on request.
RIDERS_ON_EVERY_BILL = ("C", "D", "E", "J")


class Need(NamedTuple):
    """A charge that a schedule should have: under one option or in one zone, if those are given."""

    component: str
    reason: str
    option: str | None = None
    zone: str | None = None


def check_completeness(tariff: Tariff, ledger: Ledger) -> None:
    if tariff.filing.missing:
        message = f"The filing refers to {some_of(tariff.filing.missing)}, which it does not hold."
        ledger.fault("warning", "missing", message)
        _check_named_riders(tariff, ledger)
    bundled = bundled_schedules(tariff)
    for schedule in tariff.schedules:
        if schedule.familiar and not schedule.charges:
            message = f"No charge was read for {ledger.sheet_name(schedule)}."
            scope = of_schedule(schedule)
            ledger.fault("error", schedule.key, message, source=schedule.source, bears_on=scope)
        needs = [*_of_its_kind(schedule, bundled, tariff), *_of_its_own_terms(schedule)]
        _check_needs(schedule, needs, tariff, ledger)
        _check_seasons(schedule, ledger)


def bundled_schedules(tariff: Tariff) -> list[Schedule]:
    """Those that both deliver and sell gas, known by several signs since any one charge may be lost."""
    supplied = [part for rider in tariff.riders for part in rider.charges_of("commodity_part")]

    def is_bundled(schedule: Schedule) -> bool:
        components = {charge.component for charge in schedule.charges} - {"other"}
        if not is_enbridge(schedule.rate_zone):
            # Another utility's contract rate may be priced on demand alone, and sell no gas.
            return not _is_contract(schedule) and not components.isdisjoint(ESSENTIAL)
        return (
            schedule.customers is not None
            or {"gas_supply"} < components
            or not components.isdisjoint(BUNDLED_SIGNS)
            or any(
                p.rate_class == schedule.rate and zones_overlap(p.rate_zone, schedule.rate_zone)
                for p in supplied
            )
        )

    return [schedule for schedule in tariff.schedules if schedule.familiar and is_bundled(schedule)]


def is_negotiated(schedule: Schedule) -> bool:
    return any(charge.bound for charge in schedule.charges if charge.component in ESSENTIAL)


def _check_named_riders(tariff: Tariff, ledger: Ledger) -> None:
    for letter in RIDERS_ON_EVERY_BILL:
        name = f"Rider {letter}"
        naming = [
            schedule
            for schedule in tariff.schedules
            if name in tariff.filing.missing
            and letter in schedule.riders
            and is_enbridge(schedule.rate_zone)
            and not any(slug(name) in f.id for f in known_absent(ledger, schedule.rate_zone, schedule.rate))
        ]
        if naming:
            ledger.fault(
                "warning",
                name,
                f"{name} applies to {some_of(map(ledger.sheet_name, naming))}, and is not in the filing. "
                "Bills go without any charge that it has.",
                source=naming[0].source,
                doubt=True,
                bears_on=[scope for schedule in naming for scope in of_schedule(schedule)],
            )


def _of_its_kind(schedule: Schedule, bundled: list[Schedule], tariff: Tariff) -> Iterator[Need]:
    if not any(schedule is other for other in bundled):
        return
    for component in ESSENTIAL:
        yield Need(component, "which every bundled rate has")
    if is_negotiated(schedule):
        return
    if not _is_contract(schedule):
        yield Need("customer", "which every rate without a contract has")
    # The feed has a zero for a charge that an area lacks, which is no loss.
    if not _is_contract(schedule) and tariff.filing.kind != "feed":
        for component in GENERAL_SERVICE_CHARGES.get(schedule.rate_zone, ()):
            yield Need(component, "which such rates of its zone have")
    peers = [
        other
        for other in bundled
        if other is not schedule and other.rate_zone == schedule.rate_zone and not is_negotiated(other)
    ]
    # Contract rates list charges that general service rates fold into delivery.
    alike = [peer for peer in peers if _is_contract(peer) == _is_contract(schedule)]
    for component in SIBLING_CHARGES:
        if _all_have(alike, component) or (component != "load_balancing" and _all_have(peers, component)):
            yield Need(component, "though the other rates of its kind do")


def _of_its_own_terms(schedule: Schedule) -> Iterator[Need]:
    """What the rest of the schedule shows that it must have."""
    if "contract_demand" in schedule.monthly_minimum:
        yield Need("demand", "though its minimum bill includes one")
    if schedule.term("seasonal_overrun_multiplier"):
        yield Need("seasonal_overrun", "though it gives the formula for one")
    billed = _billed(schedule)
    zones = list(dict.fromkeys(figure.rate_zone for figure in billed if figure.rate_zone))
    for figure in billed:
        for zone in zones if figure.rate_zone and not figure.name and figure.component in COMPONENTS else ():
            reason = f"though it has one for {in_words(figure.rate_zone or '')}"
            yield Need(figure.component, reason, figure.option, zone)
    if is_enbridge(schedule.rate_zone) and schedule.charges_of("gas_supply"):
        for option in schedule.options:
            yield from (Need(component, "which it needs", option) for component in ESSENTIAL)


def _check_needs(schedule: Schedule, needs: list[Need], tariff: Tariff, ledger: Ledger) -> None:
    lacking = {figure.component for figure in known_absent(ledger, schedule.rate_zone, schedule.rate)}
    # An unfamiliar row may be the charge under a new name. For a lesser one, its own doubt is enough.
    renamed = [figure.basis for figure in schedule.charges_of("other") if figure.billed]
    is_understood = is_enbridge(schedule.rate_zone) and not schedule.charges_of("other")
    reported: set[str] = set()
    for component, reason, option, zone in dict.fromkeys(needs):
        held = _held(schedule, component, tariff)
        is_on_demand = component == "delivery" and bool(schedule.charges_of("demand"))
        is_error = is_understood and component in ESSENTIAL and not held and not is_on_demand
        basis = None if component in ESSENTIAL else COMPONENTS[component].basis
        if any(_meets(figure, option, zone) for figure in held):
            ledger.agree()
        elif component not in reported and basis and basis in renamed:
            renamed.remove(basis)
            reported.add(component)
        elif component not in reported and (is_error or component not in lacking):
            reported |= set() if held else {component}
            where = [in_words(name) for name in (option, zone) if name and held]
            ledger.fault(
                "error" if is_error else "warning",
                "/".join([schedule.key, component, *where]),
                f"{ledger.sheet_name(schedule)} has no {in_words(component)} charge"
                f"{f' for {listed(where)}' if where else ''}, {reason}.",
                source=schedule.source,
                doubt=True,
                bears_on=of_schedule(schedule, component, option=option, zone=zone if held else None),
            )


def _held(schedule: Schedule, component: str, tariff: Tariff) -> list[Figure]:
    """A schedule may refer to another sheet for a price that all rates share."""
    shared = (figure for rider in tariff.riders for figure in rider.charges_of(component))
    return [*schedule.charges_of(component), *(f for f in shared if f.rate_class in (None, schedule.rate))]


def _meets(figure: Figure, option: str | None, zone: str | None) -> bool:
    return (option is None or figure.option in (None, option)) and zones_overlap(figure.rate_zone, zone)


def _all_have(schedules: list[Schedule], component: str) -> bool:
    return len(schedules) >= MIN_SIBLINGS and all(schedule.charges_of(component) for schedule in schedules)


def _is_contract(schedule: Schedule) -> bool:
    return any(charge.basis in ("contract_demand", "annual_deficiency") for charge in schedule.charges)


def _billed(schedule: Schedule) -> list[Figure]:
    monthly = (f for f in schedule.charges if f.basis in ("month", "volume", "contract_demand"))
    return [f for f in monthly if not f.conditional and (f.component != "other" or f.billed)]


def _check_seasons(schedule: Schedule, ledger: Ledger) -> None:
    for figures in grouped(_billed(schedule), lambda figure: apart_from(figure, "months", "block")).values():
        # A reviewer may have said that a charge is for one season.
        if not all(figure.months for figure in figures) or any(figure.correction for figure in figures):
            continue
        first, priced = figures[0], {month for figure in figures for month in figure.months or ()}
        if unpriced := tuple(month for month in MONTHS if month not in priced):
            # Another charge, or another utility's rate, may really be for one season.
            is_error = is_enbridge(schedule.rate_zone) and first.component in (*ESSENTIAL, "customer")
            ledger.fault(
                "error" if is_error else "warning",
                f"{first.id}/months",
                f"{ledger.name(first)} has no counterpart for {month_names(unpriced)}.",
                source=first.source,
                doubt=True,
                bears_on=of_schedule(
                    schedule, first.component, option=first.option, zone=first.rate_zone, months=unpriced
                ),
            )
        else:
            ledger.agree()
