"""The types of the tariff JSON."""

from oeb_tariffs.model.base import Model, Number, Service, Source
from oeb_tariffs.model.figure import Band, Basis, Block, Confirmation, Correction, Edge, Figure, Reading
from oeb_tariffs.model.findings import CheckResult, Doubt, Finding, Note, Reconciliation, Scope, Severity
from oeb_tariffs.model.sheet import Footer, Rider, RiderKind, Schedule, Sheet, zone_covers, zones_overlap
from oeb_tariffs.model.tariff import DocumentInfo, Filing, Order, RateChange, Status, Tariff, Witness

__all__ = [
    "Band",
    "Basis",
    "Block",
    "CheckResult",
    "Confirmation",
    "Correction",
    "DocumentInfo",
    "Doubt",
    "Edge",
    "Figure",
    "Filing",
    "Finding",
    "Footer",
    "Model",
    "Note",
    "Number",
    "Order",
    "RateChange",
    "Reading",
    "Reconciliation",
    "Rider",
    "RiderKind",
    "Schedule",
    "Scope",
    "Service",
    "Severity",
    "Sheet",
    "Source",
    "Status",
    "Tariff",
    "Witness",
    "zone_covers",
    "zones_overlap",
]
