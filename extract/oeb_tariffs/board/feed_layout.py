"""The layout of GasBillData.xml, the feed behind the Board's bill calculator."""

from decimal import Decimal
from typing import NamedTuple

from oeb_tariffs.library.feeds import RATE_IN_ORDER

ROOT = "dataroot"
RECORD = "GasBillData"
TIERS = range(1, 6)
OPEN_ENDED = Decimal(99999)
MONTHS = ("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec")

# Field to component. All are in $/m³.
CHARGES = {"SC": "storage", "TC": "transportation", "CM": "gas_supply"}
ADJUSTMENTS = {
    "DCPA": "delivery_part",
    "SCPA": "storage_part",
    "CMPA": "commodity_part",
    "TCPA": "transportation_part",
}
CARBON = {"FedCC": "federal_carbon", "FacCC": "facility_carbon"}

FIELDS = (
    *("Lic", "ExtID", "Dist", "SA", "RC", "ED", "MC"),
    *(f"DT{tier}{edge}" for tier in TIERS for edge in ("Low", "High")),
    *(f"DCT{tier}" for tier in TIERS),
    *("DCPA", "SC", "SCPA", "CM", "CMPA", "TC", "TCPA", "FedCC", "FacCC", "GST"),
    *MONTHS,
)


class Area(NamedTuple):
    """A service area, with the values that identify it in the feed."""

    rate_zone: str
    rate_class: str
    row: int
    distributor_id: int
    distributor: str
    name: str

    @property
    def rate(self) -> str:
        """The schedule's number in the utility's rate order."""
        return RATE_IN_ORDER.get((self.rate_zone, self.rate_class), self.rate_class)


_EPCOR = "EPCOR Natural Gas Limited Partnership"
AREAS = (
    Area("egd", "1", 1, 1117, "Enbridge Gas", "All"),
    Area("epcor_aylmer", "1", 2, 1219, _EPCOR, "Aylmer"),
    Area("epcor_south_bruce", "1", 3, 1219, _EPCOR, "South Bruce"),
    Area("union_north_east", "01", 4, 1448, "Union Gas", "North East"),
    Area("union_north_west", "01", 5, 1448, "Union Gas", "North West"),
    Area("union_south", "M1", 6, 1448, "Union Gas", "South"),
)
