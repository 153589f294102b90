"""Nothing was dropped: schedules have the charges of their kind, and rider tables have no holes."""

from collections import Counter

from oeb_tariffs.checks.grouping import apart_from, grouped
from oeb_tariffs.checks.ledger import Ledger, in_words, listed, sheet_key
from oeb_tariffs.model import Figure, Rider, Schedule, Severity, Tariff, zone_covers
from oeb_tariffs.model.figure import month_names

YEAR = range(1, 13)
# What only a schedule that both delivers and sells gas has.
BUNDLED_SIGNS = ("load_balancing", "gas_supply_buy_sell", "minimum_bill_supply", "transportation_dawn")
# A charge is expected of a schedule if every one of at least this many others of its kind has it.
MIN_SIBLINGS = 2
SIBLING_CHARGES = ("customer", "transportation", "transportation_dawn", "load_balancing")
CLASS_RIDERS = ("gas_cost_adjustment", "revenue_adjustment", "deferral_clearance", "carbon_charges")


def check_completeness(tariff: Tariff, ledger: Ledger) -> None:
    if tariff.filing.missing:
        message = f"The filing refers to {listed(tariff.filing.missing)}, which it does not hold."
        ledger.fault("warning", "missing", message)
    schedules = [schedule for schedule in tariff.schedules if schedule.familiar]
    bundled = [schedule for schedule in schedules if _is_bundled(schedule, tariff)]
    for schedule in bundled:
        _check_charges(schedule, [s for s in bundled if s is not schedule], ledger)
    for schedule in schedules:
        if not schedule.charges:
            message = f"No charge was read for {ledger.sheet_name(schedule)}."
            ledger.fault("error", sheet_key(schedule), message, source=schedule.source)
        _check_seasons(schedule, ledger)
    for rider in [*tariff.riders, *tariff.one_time_adjustments]:
        for table in grouped(_by_class(rider), lambda figure: figure.rate_zone).values():
            _check_cells(rider, table, ledger)
        if rider.kind in CLASS_RIDERS:
            _check_classes(rider, bundled, ledger)


def _is_bundled(schedule: Schedule, tariff: Tariff) -> bool:
    components = {charge.component for charge in schedule.charges}
    sells_gas = "gas_supply" in components and len(components) > 1
    adjusts_gas = any(
        f.component == "commodity_part"
        and f.rate_class == schedule.rate
        and _same_zone(f.rate_zone, schedule)
        for rider in tariff.riders
        for f in rider.charges
    )
    return (
        sells_gas or adjusts_gas or schedule.customers is not None or not components.isdisjoint(BUNDLED_SIGNS)
    )


def _check_charges(schedule: Schedule, others: list[Schedule], ledger: Ledger) -> None:
    def require(component: str, severity: Severity, reason: str) -> None:
        if schedule.charges_of(component):
            ledger.agree()
        else:
            message = f"{ledger.sheet_name(schedule)} has no {in_words(component)} charge, {reason}."
            ledger.fault(severity, f"{sheet_key(schedule)}/{component}", message, source=schedule.source)

    require("delivery", "error", "which every bundled rate has")
    require("gas_supply", "error", "which every bundled rate has")
    siblings = [other for other in others if other.rate_zone == schedule.rate_zone]
    for component in SIBLING_CHARGES:
        if _siblings_have(component, schedule, siblings):
            require(component, "warning", "though the other rates of its kind do")


def _siblings_have(component: str, schedule: Schedule, siblings: list[Schedule]) -> bool:
    """Contract rates list charges that general service rates fold into delivery, so like goes with like."""
    alike = [s for s in siblings if _is_contract(s) == _is_contract(schedule)]
    return len(alike) >= MIN_SIBLINGS and all(sibling.charges_of(component) for sibling in alike)


def _is_contract(schedule: Schedule) -> bool:
    return any(schedule.charges_of(component) for component in ("demand", "minimum_bill"))


def _check_seasons(schedule: Schedule, ledger: Ledger) -> None:
    billed = (f for f in schedule.charges if f.basis in ("month", "volume") and not f.conditional)
    for figures in grouped(billed, lambda figure: apart_from(figure, "months", "block")).values():
        if all(figure.months for figure in figures):
            priced = {month for figure in figures for month in figure.months or ()}
            if unpriced := [month for month in YEAR if month not in priced]:
                message = f"{ledger.name(figures[0])} has no counterpart for {month_names(unpriced)}."
                ledger.fault("error", f"{figures[0].id}/months", message, figures[:1])
            else:
                ledger.agree()


def _by_class(rider: Rider) -> list[Figure]:
    return [figure for figure in rider.charges if figure.rate_class and figure.component != "other"]


def _check_cells(rider: Rider, table: list[Figure], ledger: Ledger) -> None:
    """A row that has only some of the cells that most rows have has lost the others."""
    rows = grouped(table, lambda figure: figure.rate_class)
    cells = {rate: frozenset((f.component, f.service) for f in figures) for rate, figures in rows.items()}
    usual, count = Counter(cells.values()).most_common(1)[0]
    for rate, held in cells.items() if count >= MIN_SIBLINGS else ():
        if not held < usual:
            ledger.agree()
            continue
        lost = sorted(in_words(" for ".join(filter(None, cell))) for cell in usual - held)
        zone = rows[rate][0].rate_zone
        ledger.fault(
            "warning",
            "/".join(filter(None, [zone, rider.name, f"rate {rate}"])),
            f"{rider.name} has no {listed(lost)} under Rate {rate}, though it has for the other rates.",
            source=rows[rate][0].source,
        )


def _check_classes(rider: Rider, schedules: list[Schedule], ledger: Ledger) -> None:
    for schedule in schedules:
        rates = {
            f.rate_class for f in _by_class(rider) if _same_zone(f.rate_zone or rider.rate_zone, schedule)
        }
        if schedule.rate in rates:
            ledger.agree()
        elif rates and (rider.letter in schedule.riders or not schedule.riders):
            message = (
                f"{rider.name} has no row for {ledger.sheet_name(schedule)}, so its bills go without it."
            )
            ledger.fault("warning", f"{sheet_key(schedule)}/{rider.name}", message, source=rider.source)


def _same_zone(zone: str | None, schedule: Schedule) -> bool:
    return zone_covers(zone, schedule.rate_zone) or zone_covers(schedule.rate_zone, zone)
