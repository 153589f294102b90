"""Usage files and bills, built in place."""

import csv
import io
from datetime import UTC, datetime

import openpyxl


def rows_of(result):
    return list(csv.DictReader(io.StringIO(result.out)))


def column(result, name):
    return [row[name] for row in rows_of(result)]


def workbook(*rows, others=(), edit=None):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    for title in others:
        book.create_sheet(title).append(["Month", "Volume"])
    if edit:
        edit(book)
    content = io.BytesIO()
    book.save(content)
    return content.getvalue()


def seconds(moment):
    return int(datetime.fromisoformat(moment).replace(tzinfo=UTC).timestamp())


def element(name, *inside, **children):
    inner = "".join([*inside, *(element(child, str(text)) for child, text in children.items())])
    return f"<espi:{name}>{inner}</espi:{name}>"


def green_button(*entries):
    """Each entry is an address, its content, and the addresses that it refers to."""
    body = "".join(
        f'<entry><link rel="self" href="{address}"/>'
        + "".join(f'<link rel="related" href="{link}"/>' for link in related)
        + f"<content>{content}</content></entry>"
        for address, content, *related in entries
    )
    return f'<feed xmlns="http://www.w3.org/2005/Atom" xmlns:espi="http://naesb.org/espi">{body}</feed>'


def meter(number, kind, uom, power, *readings):
    """The entries of one meter. A reading is its start in UTC, its seconds and its value."""
    point, unit = f"/UsagePoint/{number}", f"/ReadingType/{number}"
    block = (
        element("IntervalReading", element("timePeriod", duration=length, start=seconds(start)), value=value)
        for start, length, value in readings
    )
    return [
        (point, element("UsagePoint", element("ServiceCategory", kind=kind))),
        (f"{point}/MeterReading/1", element("MeterReading"), unit),
        (unit, element("ReadingType", powerOfTenMultiplier=power, uom=uom)),
        (f"{point}/MeterReading/1/IntervalBlock/1", element("IntervalBlock", *block)),
    ]
