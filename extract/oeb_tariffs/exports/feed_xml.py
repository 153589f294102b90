"""The shape of the Board's GasBillData.xml: one record for each residential service area."""

from datetime import date
from decimal import Decimal
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from oeb_tariffs.billing import typical_volumes
from oeb_tariffs.board import feed_layout as layout
from oeb_tariffs.board.feed_values import FeedValues, feed_values, residential_areas
from oeb_tariffs.exports.result import Export
from oeb_tariffs.model import Schedule, Tariff
from oeb_tariffs.words import month_and_year

DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>\n'
LIMITS = (
    "The feed holds residential sales service only: no other rate or service, elevation factor, "
    "conditional charge or end date."
)


def feed_xml(tariff: Tariff, start: date) -> Export:
    root = Element(layout.ROOT)
    areas = residential_areas(tariff)
    notes = [
        LIMITS,
        f"Riders are those that run in {month_and_year(start)}, added into the price adjustments.",
    ]
    for area, schedule in areas:
        values = feed_values(tariff, area, start)
        fields = _identity(area) | {"ED": _date(tariff, schedule, start)} | _numbers(values, area, schedule)
        record = SubElement(root, layout.RECORD)
        for name in layout.FIELDS:
            SubElement(record, name).text = fields[name]
        if values.undivided:
            notes.append("The gas cost adjustment is not printed in parts, so the whole of it is in CMPA.")
        notes += values.month.notes
    if tariff.filing.kind == "application":
        notes.append("The feed cannot mark rates as filed: whatever reads it will take them as approved.")
    if tariff.filing.kind == "feed" and len(areas) < len(tariff.schedules):
        notes.append("Service areas other than the Board's usual six are left out.")
    indent(root, space="")
    return Export(f"{DECLARATION}{tostring(root, encoding='unicode')}\n".encode(), notes)


def _identity(area: layout.Area) -> dict[str, str]:
    return {
        "Lic": str(area.row),
        "ExtID": str(area.distributor_id),
        "Dist": area.distributor,
        "SA": area.name,
        "RC": area.rate_class,
    }


def _date(tariff: Tariff, schedule: Schedule, start: date) -> str:
    own = schedule.footers[0].effective if tariff.filing.kind == "feed" and schedule.footers else None
    return str(own if own and start == tariff.filing.effective else start)


def _numbers(values: FeedValues, area: layout.Area, schedule: Schedule) -> dict[str, str]:
    own = [term.value or Decimal(0) for term in schedule.terms if term.component == "typical_volume"]
    volumes = own if len(own) == len(layout.MONTHS) else typical_volumes(rate_zone=area.rate_zone)
    numbers = values.fields | dict(zip(layout.MONTHS, volumes, strict=True))
    numbers |= {"CMPA": values.fields["CMPA"] + values.undivided, "GST": values.month.plan.tax.rate}
    return {name: f"{number:f}" for name, number in numbers.items()}
