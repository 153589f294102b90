"""A tariff in the formats that spreadsheets and other calculators read."""

from oeb_tariffs.exports.formats import FORMATS, export
from oeb_tariffs.exports.result import Export

__all__ = ["FORMATS", "Export", "export"]
