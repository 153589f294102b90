"""A rider's table has no hole, and a row for each rate that it applies to."""

from collections import Counter

from oeb_tariffs.checks.grouping import grouped
from oeb_tariffs.checks.handbook.completeness import bundled_schedules, is_negotiated
from oeb_tariffs.checks.ledger import Ledger
from oeb_tariffs.checks.scopes import columns_meet, known_absent, of_row
from oeb_tariffs.model import Figure, Rider, Schedule, Service, Tariff, zones_overlap
from oeb_tariffs.model.identity import slug
from oeb_tariffs.words import in_words, some_of

CLASS_RIDERS = ("gas_cost_adjustment", "revenue_adjustment", "deferral_clearance", "carbon_charges")
# These have a price for every zone. The others may be for one zone alone.
UNIVERSAL_RIDERS = ("gas_cost_adjustment", "carbon_charges")
# A table that has a column for any of these has one for each. Other services often go without.
NAMED_SERVICES = ("western_t", "ontario_t", "dawn_t")
MIN_ROWS_ALIKE = 2

Cells = frozenset[tuple[str, Service | None]]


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
        for table in grouped(cells, lambda figure: (figure.rate_zone, figure.start, figure.end)).values():
            _check_cells(rider, table, ledger)
        for schedule in bundled if rider.kind in CLASS_RIDERS else ():
            if not _is_reported(rider, schedule.rate_zone, schedule.rate, ledger):
                _check_row(rider, figures, schedule, ledger)
                _check_columns(rider, figures, schedule, ledger)


def _is_reported(rider: Rider, zone: str | None, rate: str | None, ledger: Ledger) -> bool:
    return any(slug(rider.name) in figure.id.split("/") for figure in known_absent(ledger, zone, rate))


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
        if not is_certain and _is_reported(rider, zone, rate, ledger):
            continue
        # A part that is lost changes no bill.
        billed = sorted({service for part, service in lost if not part.endswith("_part")}, key=str)
        row = f"Rate {rate} ({in_words(zone)})" if zone else f"Rate {rate}"
        ledger.fault(
            "error" if is_certain else "warning",
            "/".join(filter(None, [zone, rider.name, f"rate {rate}"])),
            f"{rider.name} has no {some_of(names)} under {row}, though it has for the other rates.",
            source=rows[rate][0].source,
            doubt=bool(billed),
            bears_on=[scope for column in billed for scope in of_row(rider, zone, rate, column, table[0])],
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
    elif applies and (
        rates or (figures and rider.kind in UNIVERSAL_RIDERS and rider.letter in schedule.riders)
    ):
        message = f"{rider.name} has no row for {ledger.sheet_name(schedule)}, so its bills go without it."
        ledger.fault(
            "warning",
            f"{schedule.key}/{rider.name}",
            message,
            source=rider.source,
            doubt=any(figure.value for figure in figures),
            bears_on=of_row(rider, schedule.rate_zone, schedule.rate),
        )


def _check_columns(rider: Rider, figures: list[Figure], schedule: Schedule, ledger: Ledger) -> None:
    table = [f for f in figures if zones_overlap(f.rate_zone or rider.rate_zone, schedule.rate_zone)]
    columns = {figure.service for figure in table if not figure.is_part}
    if columns.isdisjoint(NAMED_SERVICES) or not any(f.value for f in table if f.rate_class == schedule.rate):
        return
    for service in schedule.services:
        if not any(columns_meet(column, service) for column in columns):
            ledger.fault(
                "warning",
                f"{schedule.key}/{rider.name}/{service}",
                f"{rider.name} has no column for the {in_words(service)} service of "
                f"{ledger.sheet_name(schedule)}, so those bills go without it.",
                source=rider.source,
                doubt=True,
                bears_on=of_row(rider, schedule.rate_zone, schedule.rate, service),
            )
