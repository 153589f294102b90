"""What is known of the Board's feed that it does not say itself.

It is applied as a feed is read, and as a stored one is opened, since release 0.1 stored them without it.
"""

from collections.abc import Iterator

from oeb_tariffs.model import Note, Schedule, Scope, Tariff, zone_covers
from oeb_tariffs.model.identity import assign_ids

# By zone and the feed's rate class, the number of the same schedule in the utility's rate order.
RATE_IN_ORDER = {("epcor_aylmer", "1"): "1-GS"}
# The narrowest zone comes first.
_LACKS = {
    "epcor_aylmer": (
        "For EPCOR Aylmer the Board's feed has the General Service Rate 1 (1-GS), not the Residential one, "
        "and lacks the rate riders."
    ),
    "epcor_south_bruce": (
        "For EPCOR Southern Bruce the Board's feed lacks the rate riders and an upstream charge, "
        "which has left a 200 m³ bill about 13% short."
    ),
    "epcor": "For EPCOR the Board's feed lacks the rate riders.",
}


def lack_in(rate_zone: str | None) -> str | None:
    """What the feed leaves out of a zone's bills."""
    return next((lack for zone, lack in _LACKS.items() if zone_covers(zone, rate_zone)), None)


def complete_feed(feed: Tariff) -> bool:
    """Add what the feed does not have yet, and say whether there was any. Its checks are then out of date."""
    misnamed = [s for s in feed.schedules if (s.rate_zone, s.rate) in RATE_IN_ORDER]
    for schedule in misnamed:
        _rename(schedule, feed)
    stated = {schedule.stated_tax_rate for schedule in feed.schedules if schedule.term("sales_tax")}
    lacks_tax = feed.filing.tax_rate is None and len(stated) == 1 and None not in stated
    if lacks_tax:
        (feed.filing.tax_rate,) = stated
    doubts = [note for schedule in feed.schedules for note in _doubts(schedule) if note not in feed.notes]
    feed.notes += doubts
    return bool(misnamed or lacks_tax or doubts)


def _rename(schedule: Schedule, feed: Tariff) -> None:
    rate = RATE_IN_ORDER[schedule.rate_zone, schedule.rate]
    for _, figure in feed.figures():
        if (figure.rate_zone, figure.rate_class) == (schedule.rate_zone, schedule.rate):
            figure.rate_class = rate
    schedule.alias, schedule.rate, schedule.name = schedule.rate, rate, f"Rate {rate}"
    assign_ids(feed.sheets)


def _doubts(schedule: Schedule) -> Iterator[Note]:
    zone, tax = [Scope(rate_zone=schedule.rate_zone)], schedule.term("sales_tax")
    if lack := lack_in(schedule.rate_zone):
        yield Note(message=f"{lack} Load EPCOR's rate order for a whole bill.", doubt=True, bears_on=zone)
    if tax and tax.value is not None and schedule.stated_tax_rate is None:
        message = f"{schedule.title} has a GST of {tax.value:f}%, which is no tax rate. Bills use Ontario's."
        yield Note(message=message, doubt=True, bears_on=zone)
