"""The shape of the Board's GasBillData.xml: one record for each residential service area."""

import re
from collections.abc import Iterator
from datetime import date
from decimal import Decimal
from xml.etree.ElementTree import Comment, Element, SubElement, indent, tostring

from oeb_tariffs.billing import typical_volumes
from oeb_tariffs.board import feed_layout as layout
from oeb_tariffs.board.feed_values import FeedValues, feed_values, residential_areas
from oeb_tariffs.exports.doubts import unread_fields
from oeb_tariffs.exports.result import Export
from oeb_tariffs.model import Schedule, Tariff
from oeb_tariffs.model.components import RATE_RIDER
from oeb_tariffs.words import listed, month_and_year, printable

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
    doubts = []
    for area, schedule in areas:
        values = feed_values(tariff, area, start)
        numbers = _numbers(values, area, schedule)
        unread = sorted(name for name in unread_fields(values.month) if not numbers[name])
        fields = _identity(area) | {"ED": _date(tariff, schedule, start)}
        fields |= {name: f"{number:f}" for name, number in numbers.items() if name not in unread}
        doubts += values.month.plan.doubts
        for finding in values.month.plan.doubts:
            root.append(Comment(_as_comment(f"Doubt, {area.distributor}, {area.name}: {finding.message}")))
        record = SubElement(root, layout.RECORD)
        for name in layout.FIELDS:
            SubElement(record, name).text = fields.get(name)
        if unread:
            notes.append(
                f"For {area.rate_zone}, what may not have been read is left empty: {listed(unread)}."
            )
        notes += [*_folded_in(values, area), *values.month.notes]
    if tariff.filing.kind == "application":
        notes.append("The feed cannot mark rates as filed: whatever reads it will take them as approved.")
    if tariff.filing.kind == "feed" and len(areas) < len(tariff.schedules):
        notes.append("Service areas other than the Board's usual six are left out.")
    indent(root, space="")
    return Export(f"{DECLARATION}{tostring(root, encoding='unicode')}\n".encode(), notes, doubts)


def _as_comment(text: str) -> str:
    """XML allows a comment no control character and no two hyphens together."""
    return f" {re.sub('-(?=-)', '- ', printable(text))} "


def _folded_in(values: FeedValues, area: layout.Area) -> Iterator[str]:
    """What the record holds other than as the filing prints it."""
    if values.undivided:
        yield "The gas cost adjustment is not printed in parts, so the whole of it is in CMPA."
    if area.rate != area.rate_class:
        yield f"As in the Board's feed, Rate {area.rate_class} of {area.rate_zone} is its Rate {area.rate}."
    for flat in values.month.charges:
        figure = flat.charge.figure
        if figure.component in (RATE_RIDER, "other"):
            on_volume = "DCPA" if figure.component == RATE_RIDER or flat.charge.rider else "each DCT"
            until = f", though it ends on {figure.end}" if figure.end else ""
            yield f"{flat.charge.label} is added into {on_volume if flat.steps else 'MC'}{until}."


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


def _numbers(values: FeedValues, area: layout.Area, schedule: Schedule) -> dict[str, Decimal]:
    own = [term.value or Decimal(0) for term in schedule.terms if term.component == "typical_volume"]
    volumes = own if len(own) == len(layout.MONTHS) else typical_volumes(rate_zone=area.rate_zone)
    numbers = values.fields | dict(zip(layout.MONTHS, volumes, strict=True))
    return numbers | {"CMPA": values.fields["CMPA"] + values.undivided, "GST": values.month.plan.tax.rate}
