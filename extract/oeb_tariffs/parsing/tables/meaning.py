"""What a label, a heading or a column says of the figure under it."""

from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal
from typing import Literal

from oeb_tariffs.model import Band, Service

# What a charge becomes when it is priced on contract demand. Any other becomes unfamiliar.
_ON_DEMAND = {
    None: "demand",
    "demand": "demand",
    "delivery": "demand",
    "transportation": "transportation_demand",
    "transportation_demand": "transportation_demand",
}


@dataclass(frozen=True)
class Meaning:
    component: str | None = None
    name: str | None = None
    option: str | None = None
    bound: Literal["minimum", "maximum"] | None = None
    # Empty for the months that no other row names.
    months: tuple[int, ...] | None = None
    rate_zone: str | None = None
    rate_class: str | None = None
    service: Service | None = None
    band: Band | None = None
    block: Literal["next", "range", "over", "rest", "demand_days", "load_factor"] | None = None
    size: Decimal | None = None
    low: Decimal | None = None
    start: date | None = None
    end: date | None = None
    credit: bool | None = None
    # Priced on contract demand, whatever its component.
    on_demand: bool | None = None

    def refined(self, by: "Meaning") -> "Meaning":
        """This meaning, narrowed by a label or column under it. Names add up; the rest is replaced."""
        changes = {name: value for name, value in vars(by).items() if value is not None}
        if self.name and by.name:
            changes["name"] = f"{self.name}, {by.name}"
        if by.component == "demand":
            changes |= {"component": _ON_DEMAND.get(self.component), "on_demand": True}
        return replace(self, **changes)
