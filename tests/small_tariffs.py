"""Tariffs of a few figures, built in place, for the tests of comparisons and pages."""

from datetime import date
from decimal import Decimal
from itertools import pairwise

from oeb_tariffs.model import Block, DocumentInfo, Edge, Figure, Filing, Rider, Schedule, Tariff
from oeb_tariffs.model.identity import assign_ids


def charge(component, value, **more):
    monthly = component == "customer"
    usual = {"unit": "$/month" if monthly else "cents/m3", "basis": "month" if monthly else "volume"}
    return Figure(component=component, value=None if value is None else Decimal(value), **usual | more)


def blocks(prices, ends, **more):
    edges = [Edge(m3=Decimal(edge)) for edge in (0, *ends)]
    return [
        charge("delivery", price, block=Block(number=number, start=start, end=end), **more)
        for number, (price, (start, end)) in enumerate(zip(prices, pairwise([*edges, None]), strict=True), 1)
    ]


def schedule(rate, *charges, zone="egd", **more):
    return Schedule(name=f"Rate {rate}", rate=rate, rate_zone=zone, charges=list(charges), **more)


def home(*charges, **more):
    return schedule("1", *charges, customers="residential", **more)


def rider(letter, kind, *charges, **more):
    return Rider(name=f"Rider {letter}", letter=letter, kind=kind, charges=list(charges), **more)


def adjustment(value, service="sales", rate_class="1", **more):
    return charge("adjustment", value, service=service, rate_class=rate_class, **more)


def tariff(*sheets, docket="EB-2020-0001", status="consistent", **filing):
    made = Tariff(
        status=status,
        filing=Filing(docket=docket, **{"kind": "order", "effective": date(2020, 1, 1)} | filing),
        document=DocumentInfo(name=f"{docket}.txt", sha256="0" * 64, format="text"),
        schedules=[sheet for sheet in sheets if isinstance(sheet, Schedule)],
        riders=[sheet for sheet in sheets if isinstance(sheet, Rider)],
    ).model_copy(deep=True)
    assign_ids(made.sheets)
    return made


def sheet_of(result, name, zone=None):
    (found,) = (s for s in result.sheets if s.sheet.name == name and zone in (None, s.rate_zone))
    return found


def kinds(sheet):
    return [change.kind for change in sheet.structure]
