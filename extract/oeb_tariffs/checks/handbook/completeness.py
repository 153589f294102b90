"""No charge was dropped: each schedule has the charges of its kind, for every month."""

from oeb_tariffs.checks.grouping import MONTHS, apart_from, grouped
from oeb_tariffs.checks.ledger import Ledger, sheet_key
from oeb_tariffs.model import Schedule, Severity, Tariff, zones_overlap
from oeb_tariffs.model.figure import month_names
from oeb_tariffs.words import in_words, some_of

# What only a schedule that both delivers and sells gas has.
BUNDLED_SIGNS = ("load_balancing", "gas_supply_buy_sell", "minimum_bill_supply", "transportation_dawn")
# One of these is expected of a schedule if all the others of its kind have it, and there are enough of them.
SIBLING_CHARGES = ("customer", "transportation", "transportation_dawn", "load_balancing")
MIN_SIBLINGS = 3


def check_completeness(tariff: Tariff, ledger: Ledger) -> None:
    if tariff.filing.missing:
        message = f"The filing refers to {some_of(tariff.filing.missing)}, which it does not hold."
        ledger.fault("warning", "missing", message)
    bundled = bundled_schedules(tariff)
    for schedule in bundled:
        _check_charges(schedule, [other for other in bundled if other is not schedule], ledger)
    for schedule in tariff.schedules:
        if schedule.familiar and not schedule.charges:
            message = f"No charge was read for {ledger.sheet_name(schedule)}."
            ledger.fault("error", sheet_key(schedule), message, source=schedule.source)
        _check_seasons(schedule, ledger)


def bundled_schedules(tariff: Tariff) -> list[Schedule]:
    """Those that both deliver and sell gas, known by several signs since any one charge may be lost."""
    supplied = [part for rider in tariff.riders for part in rider.charges_of("commodity_part")]

    def is_bundled(schedule: Schedule) -> bool:
        components = {charge.component for charge in schedule.charges} - {"other"}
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
    return any(charge.bound for charge in schedule.charges if charge.component in ("delivery", "gas_supply"))


def _check_charges(schedule: Schedule, others: list[Schedule], ledger: Ledger) -> None:
    def require(component: str, severity: Severity, reason: str) -> None:
        if schedule.charges_of(component):
            ledger.agree()
        else:
            message = f"{ledger.sheet_name(schedule)} has no {in_words(component)} charge, {reason}."
            ledger.fault(severity, f"{sheet_key(schedule)}/{component}", message, source=schedule.source)

    require("delivery", "error", "which every bundled rate has")
    require("gas_supply", "error", "which every bundled rate has")
    peers = [s for s in others if s.rate_zone == schedule.rate_zone and not is_negotiated(s)]
    # Contract rates list charges that general service rates fold into delivery.
    alike = [peer for peer in peers if _is_contract(peer) == _is_contract(schedule)]
    for component in () if is_negotiated(schedule) else SIBLING_CHARGES:
        if _all_have(peers, component) or _all_have(alike, component):
            require(component, "warning", "though the other rates of its kind do")


def _all_have(schedules: list[Schedule], component: str) -> bool:
    return len(schedules) >= MIN_SIBLINGS and all(schedule.charges_of(component) for schedule in schedules)


def _is_contract(schedule: Schedule) -> bool:
    return any(schedule.charges_of(component) for component in ("demand", "minimum_bill"))


def _check_seasons(schedule: Schedule, ledger: Ledger) -> None:
    billed = (f for f in schedule.charges if f.basis in ("month", "volume") and not f.conditional)
    for figures in grouped(billed, lambda figure: apart_from(figure, "months", "block")).values():
        if all(figure.months for figure in figures):
            priced = {month for figure in figures for month in figure.months or ()}
            if unpriced := [month for month in MONTHS if month not in priced]:
                message = f"{ledger.name(figures[0])} has no counterpart for {month_names(unpriced)}."
                ledger.fault("error", f"{figures[0].id}/months", message, figures[:1])
            else:
                ledger.agree()
