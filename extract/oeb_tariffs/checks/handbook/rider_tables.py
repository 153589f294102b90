"""A rider's table has no hole, and a row for each rate that it applies to."""

from collections import Counter

from oeb_tariffs.checks.grouping import grouped
from oeb_tariffs.checks.handbook.completeness import bundled_schedules, is_negotiated
from oeb_tariffs.checks.ledger import Ledger, sheet_key
from oeb_tariffs.model import Figure, Rider, Schedule, Tariff, zones_overlap
from oeb_tariffs.words import in_words, some_of

CLASS_RIDERS = ("gas_cost_adjustment", "revenue_adjustment", "deferral_clearance", "carbon_charges")
MIN_ROWS_ALIKE = 2

Cells = frozenset[tuple[str, str | None]]


def check_rider_tables(tariff: Tariff, ledger: Ledger) -> None:
    bundled = bundled_schedules(tariff)
    # A rate that sells no gas has no figure in a column for sales.
    unbundled = {schedule.rate for schedule in tariff.schedules} - {schedule.rate for schedule in bundled}
    for rider in tariff.all_riders:
        figures = [f for f in rider.charges if f.rate_class and f.component != "other"]
        # A rider that adjusts each charge apart has rows as various as the rates' charges.
        by_charge = rider.kind != "one_time_adjustment" and any(
            figure.component.endswith("_adjustment") for figure in figures
        )
        cells = [] if by_charge else [figure for figure in figures if figure.rate_class not in unbundled]
        for table in grouped(cells, lambda figure: figure.rate_zone).values():
            _check_cells(rider, table, ledger)
        for schedule in bundled if rider.kind in CLASS_RIDERS else ():
            _check_row(rider, figures, schedule, ledger)


def _check_cells(rider: Rider, table: list[Figure], ledger: Ledger) -> None:
    """A row that has only some of the cells that most rows have has lost the others."""
    rows = grouped(table, lambda figure: figure.rate_class)
    cells: dict[str | None, Cells] = {
        rate: frozenset((figure.component, figure.service) for figure in row) for rate, row in rows.items()
    }
    usual, count = Counter(cells.values()).most_common(1)[0]
    for rate, held in cells.items() if count >= MIN_ROWS_ALIKE else ():
        lost = _owed(usual, held) - held if held < usual else None
        if not lost:
            ledger.agree()
            continue
        zone = rows[rate][0].rate_zone
        names = sorted(in_words(" for ".join(filter(None, cell))) for cell in lost)
        # Parts without their total leave no doubt that a figure was printed.
        is_certain = any(("adjustment", service) in lost for part, service in held if part.endswith("_part"))
        row = f"Rate {rate} ({in_words(zone)})" if zone else f"Rate {rate}"
        ledger.fault(
            "error" if is_certain else "warning",
            "/".join(filter(None, [zone, rider.name, f"rate {rate}"])),
            f"{rider.name} has no {some_of(names)} under {row}, though it has for the other rates.",
            source=rows[rate][0].source,
        )


def _owed(usual: Cells, held: Cells) -> Cells:
    """A rate may do without a whole part, which its sums then show, and so without a total of it alone."""
    parts = {component for component, _ in held if component.endswith("_part")}
    if not parts:
        return usual
    paying = {service for component, service in usual if component in parts}
    return frozenset(
        (component, service)
        for component, service in usual
        if component in parts or (service in paying and not component.endswith("_part"))
    )


def _check_row(rider: Rider, figures: list[Figure], schedule: Schedule, ledger: Ledger) -> None:
    rates = {
        f.rate_class for f in figures if zones_overlap(f.rate_zone or rider.rate_zone, schedule.rate_zone)
    }
    applies = (rider.letter in schedule.riders or not schedule.riders) and not is_negotiated(schedule)
    if schedule.rate in rates or f"{schedule.rate_zone}/{schedule.rate}" in rider.exempt:
        ledger.agree()
    elif rates and applies:
        message = f"{rider.name} has no row for {ledger.sheet_name(schedule)}, so its bills go without it."
        ledger.fault("warning", f"{sheet_key(schedule)}/{rider.name}", message, source=rider.source)
