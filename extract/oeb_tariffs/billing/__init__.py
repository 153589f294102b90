"""Itemised bills from a tariff. The vectorised path is in `billing.bulk`, apart because it loads NumPy."""

from oeb_tariffs.billing.comparison import compare_rates
from oeb_tariffs.billing.engine import bill
from oeb_tariffs.billing.inputs import Account, Usage
from oeb_tariffs.billing.profiles import typical_volumes
from oeb_tariffs.billing.result import Bill, BillPart, Line, Year
from oeb_tariffs.billing.year import bill_year

__all__ = [
    "Account",
    "Bill",
    "BillPart",
    "Line",
    "Usage",
    "Year",
    "bill",
    "bill_year",
    "compare_rates",
    "typical_volumes",
]
