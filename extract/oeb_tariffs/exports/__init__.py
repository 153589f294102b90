"""A tariff in the formats that spreadsheets and other calculators read."""

from oeb_tariffs.exports.flat import flat_csv
from oeb_tariffs.exports.result import Export
from oeb_tariffs.model import Tariff

__all__ = ["Export", "export"]


def export(tariff: Tariff, format: str = "csv") -> Export:
    return flat_csv(tariff)
