"""What a new tariff does to a typical home's bills, in each zone."""

from collections.abc import Iterator
from contextlib import suppress
from datetime import date, timedelta

from oeb_tariffs.diff import Profile
from oeb_tariffs.diff.profiles import is_home_rate, price_zones
from oeb_tariffs.diff.result import Movement
from oeb_tariffs.errors import TariffError
from oeb_tariffs.library import Library
from oeb_tariffs.library.feeds import lack_in
from oeb_tariffs.library.periods import first_day
from oeb_tariffs.model import Tariff
from oeb_tariffs.pipeline.updating.result import BillChange


def bill_changes(new: Tariff, library: Library) -> Iterator[BillChange]:
    start = first_day(new.filing)
    homes = [schedule for schedule in new.schedules if is_home_rate(new, schedule)]
    for rate, zone in ((home.rate, zone) for home in homes for zone in price_zones(home, home.rate_zone)):
        with suppress(TariffError):
            year = Profile().year(new, rate, zone)
            bill = BillChange(
                rate_zone=zone,
                rate=rate,
                annual_volume=year.volume,
                new=year.subtotal,
                in_doubt=bool(year.doubts),
            )
            if start and (old := _tariff_before(new, start, bill, library)):
                with suppress(TariffError):
                    _compare(bill, old)
            yield bill


def _tariff_before(new: Tariff, start: date, bill: BillChange, library: Library) -> Tariff | None:
    """The one in force the day before or, across a gap, the last one."""
    earlier = [span for span in reversed(library.timeline()) if span.start < start]
    if lack_in(bill.rate_zone):
        # Between a feed and an order, what the feed lacks would pass for a change.
        alike = (s.tariff for s in earlier if (s.tariff.filing.kind == "feed") == (new.filing.kind == "feed"))
        wanted = bill.rate, bill.rate_zone
        return next((t for t in alike if any((s.rate, s.rate_zone) == wanted for s in t.schedules)), None)
    for day in sorted({min(span.end, start - timedelta(1)) for span in earlier}, reverse=True):
        with suppress(TariffError):
            return library.in_force(day, rate=bill.rate, rate_zone=bill.rate_zone).tariff
    return None


def _compare(bill: BillChange, old: Tariff) -> None:
    year = Profile().year(old, bill.rate, bill.rate_zone)
    total = Movement(year.subtotal, bill.new)
    bill.previous, bill.old, bill.change, bill.percent = (
        old.filing.docket,
        total.old,
        total.change,
        total.percent,
    )
    bill.in_doubt |= bool(year.doubts)
