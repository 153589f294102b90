"""Ontario Energy Board gas rate filings as cross-checked tariffs, and bills from them.

The names in `__all__` are the public API. Each is imported on first use, which keeps start-up short.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from oeb_tariffs.audit import Audit, audit_bills
    from oeb_tariffs.billing import (
        Account,
        Bill,
        Usage,
        Year,
        bill,
        bill_year,
        compare_rates,
        typical_volumes,
    )
    from oeb_tariffs.billing.bulk import bill_many
    from oeb_tariffs.diff import Profile, diff_previous
    from oeb_tariffs.diff import diff as diff_tariffs
    from oeb_tariffs.errors import TariffError
    from oeb_tariffs.exports import export
    from oeb_tariffs.library import Library
    from oeb_tariffs.model import Figure, Tariff
    from oeb_tariffs.model.storage import write_tariff
    from oeb_tariffs.pipeline.extraction import extract, wording_of
    from oeb_tariffs.pipeline.loading import load
    from oeb_tariffs.pipeline.references import open_tariff
    from oeb_tariffs.pipeline.updating import update
    from oeb_tariffs.report import report_html

_HOMES = {
    "Account": "billing.Account",
    "Audit": "audit.Audit",
    "Bill": "billing.Bill",
    "Figure": "model.Figure",
    "Library": "library.Library",
    "Profile": "diff.Profile",
    "Tariff": "model.Tariff",
    "TariffError": "errors.TariffError",
    "Usage": "billing.Usage",
    "Year": "billing.Year",
    "audit_bills": "audit.audit_bills",
    "bill": "billing.bill",
    "bill_many": "billing.bulk.bill_many",
    "bill_year": "billing.bill_year",
    "compare_rates": "billing.compare_rates",
    "diff_previous": "diff.diff_previous",
    "diff_tariffs": "diff.diff",
    "export": "exports.export",
    "extract": "pipeline.extraction.extract",
    "load": "pipeline.loading.load",
    "open_tariff": "pipeline.references.open_tariff",
    "report_html": "report.report_html",
    "typical_volumes": "billing.typical_volumes",
    "update": "pipeline.updating.update",
    "wording_of": "pipeline.extraction.wording_of",
    "write_tariff": "model.storage.write_tariff",
}

__all__ = [
    "Account",
    "Audit",
    "Bill",
    "Figure",
    "Library",
    "Profile",
    "Tariff",
    "TariffError",
    "Usage",
    "Year",
    "audit_bills",
    "bill",
    "bill_many",
    "bill_year",
    "compare_rates",
    "diff_previous",
    "diff_tariffs",
    "export",
    "extract",
    "load",
    "open_tariff",
    "report_html",
    "typical_volumes",
    "update",
    "wording_of",
    "write_tariff",
]

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        if name not in _HOMES:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        module, _, attribute = _HOMES[name].rpartition(".")
        return getattr(import_module(f"{__name__}.{module}"), attribute)

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__})
