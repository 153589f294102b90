"""A schedule's dated charges leave no day without a price, and its riders are all there and all end."""

from datetime import date, timedelta

from oeb_tariffs.checks.grouping import grouped
from oeb_tariffs.checks.ledger import Ledger
from oeb_tariffs.model import Figure, Schedule, Scope, Tariff
from oeb_tariffs.model.components import OTHER, RATE_RIDER

DAY = timedelta(days=1)
MIN_PEERS = 3


def check_own_periods(tariff: Tariff, ledger: Ledger) -> None:
    for schedule in tariff.schedules:
        for rider in schedule.charges_of(RATE_RIDER):
            if rider.end is None and rider.value:
                message = f"{ledger.name(rider)} has no end date that could be read, so it never stops."
                ledger.fault("warning", f"{rider.id}/end", message, [rider], doubt=True)
            else:
                ledger.agree()
        _check_riders_of_the_others(schedule, tariff, ledger)
        lasting = [
            f for f in schedule.charges if f.component not in (OTHER, RATE_RIDER) and not f.conditional
        ]
        for figures in grouped(lasting, lambda figure: figure.id.partition("/period-")[0]).values():
            if any(figure.start or figure.end for figure in figures):
                _check_gaps(schedule, figures, tariff.filing.effective or date.min, ledger)


def _check_riders_of_the_others(schedule: Schedule, tariff: Tariff, ledger: Ledger) -> None:
    """A new rider has no witness but the other schedules."""
    peers = [s for s in tariff.schedules if s is not schedule and s.rate_zone == schedule.rate_zone]
    named = [{(f.name or "").lower(): f for f in each.charges_of(RATE_RIDER)} for each in peers]
    own = [(figure.name or "").lower() for figure in schedule.charges]
    for name, rider in named[0].items() if len(peers) >= MIN_PEERS and schedule.familiar else ():
        if all(name in each for each in named) and not any(name in each for each in own):
            message = (
                f"{ledger.sheet_name(schedule)} lacks the rider '{rider.name}', which all other rates have."
            )
            scope = Scope(rate_zone=schedule.rate_zone, sheet=schedule.name, start=rider.start, end=rider.end)
            subject = f"{schedule.key}/{name}"
            ledger.fault("warning", subject, message, source=schedule.source, doubt=True, bears_on=[scope])


def _check_gaps(schedule: Schedule, figures: list[Figure], effective: date, ledger: Ledger) -> None:
    gaps: list[tuple[date, date | None]] = []
    priced_to: date | None = effective
    for figure in sorted(figures, key=lambda figure: figure.start or date.min):
        if priced_to and figure.start and figure.start > priced_to:
            gaps.append((priced_to, figure.start - DAY))
        priced_to = priced_to and figure.end and max(priced_to, figure.end + DAY)
    gaps += [(priced_to, None)] if priced_to else []
    first = figures[0]
    for start, end in gaps:
        when = f"from {start} to {end}" if end else f"from {start} on"
        scope = Scope(
            rate_zone=first.rate_zone or schedule.rate_zone,
            sheet=schedule.name,
            component=first.component,
            option=first.option,
            # A charge that stops for good may have been given the dates of another.
            start=start if end and start > effective else None,
            end=end,
        )
        message = f"{ledger.name(first)} has dates of its own, and no price {when}. Bills then go without it."
        ledger.fault("warning", f"{first.id}/gap", message, source=first.source, doubt=True, bears_on=[scope])
    if not gaps:
        ledger.agree()
