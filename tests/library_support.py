"""Made-up tariffs and feeds for the library's tests."""

from datetime import date

from oeb_tariffs.library import file_name
from oeb_tariffs.model import DocumentInfo, Figure, Filing, Order, Schedule, Tariff
from oeb_tariffs.model.storage import write_tariff

AREA = {
    **{"Lic": "1", "ExtID": "1117", "Dist": "Enbridge Gas", "SA": "All", "RC": "1", "ED": "2031-01-01"},
    **{"MC": "30.50", "DT1Low": "0", "DT1High": "40", "DT2Low": "41", "DT2High": "99999"},
    **{"DT3Low": "0", "DT3High": "0", "DCT1": "0.15", "DCT2": "0.125", "DCT3": "0"},
    **{"DCPA": "0.001", "SC": "0", "SCPA": "0", "CM": "0.11", "CMPA": "-0.02", "TC": "0.06", "TCPA": "0.003"},
    **{"FedCC": "0", "FacCC": "0.000145", "GST": "0.13"},
}
AYLMER = {"Dist": "EPCOR Natural Gas Limited Partnership", "SA": "Aylmer"}
SOUTH = {"Dist": "Union Gas", "SA": "South", "RC": "M1"}


def feed_text(*areas):
    """A feed with one record for each set of changes to AREA. None leaves a field out."""
    records = (
        "".join(f"<{name}>{text}</{name}>\n" for name, text in (AREA | area).items() if text is not None)
        for area in areas or [{}]
    )
    body = "".join(f"<GasBillData>\n{record}</GasBillData>\n" for record in records)
    return f'<?xml version="1.0" encoding="UTF-8"?>\n<dataroot>\n{body}</dataroot>\n'


def write_feed(path, *areas):
    path.parent.mkdir(exist_ok=True)
    path.write_text(feed_text(*areas), encoding="utf-8")
    return path


def order(docket=None, effective=None):
    return Order(docket=docket, effective=effective and date.fromisoformat(effective))


def shelve(folder, docket, effective, kind="order", rates=("1", "6"), zone="egd", **filing):
    """Put a bare tariff straight into a library's folder."""
    charge = Figure(component="customer", value="20.00", unit="$/month", basis="month")
    tariff = Tariff(
        status="consistent",
        filing=Filing(docket=docket, kind=kind, effective=effective, **filing),
        document=DocumentInfo(name="made-up.txt", sha256="0" * 64, format="text"),
        schedules=[Schedule(name=f"Rate {r}", rate=r, rate_zone=zone, charges=[charge]) for r in rates],
    )
    folder.mkdir(exist_ok=True)
    write_tariff(tariff, folder / file_name(tariff))
    return folder / file_name(tariff)


def figure(tariff, figure_id):
    return next(figure for _, figure in tariff.figures() if figure.id == figure_id)


def saved(tariff, path):
    write_tariff(tariff, path)
    return path


def snapshot(folder):
    return {
        path: (path.read_bytes(), path.stat().st_mtime_ns) for path in folder.rglob("*") if path.is_file()
    }
