"""The bills on which a finding shows, where it has no figure to name."""

from datetime import date

from oeb_tariffs.billing.terms import SHARED_COLUMN
from oeb_tariffs.checks.ledger import Ledger
from oeb_tariffs.model import Figure, Rider, Schedule, Scope, Service, zones_overlap


def served_by(column: Service | None) -> tuple[Service | None, ...]:
    """A rider's column, and the services that it serves too where they have none of their own."""
    return column, *(service for service, shared in SHARED_COLUMN.items() if shared == column)


def columns_meet(one: Service | None, other: Service | None) -> bool:
    return one is None or other is None or one in served_by(other) or other in served_by(one)


def of_schedule(
    schedule: Schedule,
    component: str | None = None,
    *,
    option: str | None = None,
    zone: str | None = None,
    months: tuple[int, ...] | None = None,
) -> list[Scope]:
    zone = zone or schedule.rate_zone
    return [
        Scope(rate_zone=zone, rate_class=schedule.rate, component=component, option=option, months=months)
    ]


def of_row(
    rider: Rider,
    zone: str | None,
    rate: str | None,
    column: Service | None = None,
    like: Figure | None = None,
) -> list[Scope]:
    """The bills that a rider's row would be on, in the period of the rider or of the figure `like`."""
    start: date | None = (like and like.start) or rider.start
    end: date | None = (like and like.end) or rider.end
    if rider.kind == "one_time_adjustment":
        start = end = None
    place = Scope(rate_zone=zone or rider.rate_zone, sheet=rider.name, rate_class=rate, start=start, end=end)
    return [place.model_copy(update={"service": service}) for service in served_by(column)]


def known_absent(ledger: Ledger, zone: str | None, rate: str | None) -> list[Figure]:
    """The charges of a rate whose loss is in doubt already. A bill needs to be told only once."""
    absent = (figure for finding in ledger.findings for figure in finding.absent or ())
    return [
        figure for figure in absent if figure.rate_class == rate and zones_overlap(figure.rate_zone, zone)
    ]
