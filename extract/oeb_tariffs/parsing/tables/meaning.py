"""What a label, a heading or a column says of the figure under it."""

from dataclasses import dataclass, fields, replace
from decimal import Decimal
from typing import Literal

from oeb_tariffs.model import Band, Service


@dataclass(frozen=True)
class Meaning:
    component: str | None = None
    name: str | None = None
    option: str | None = None
    bound: Literal["minimum", "maximum"] | None = None
    months: tuple[int, ...] | None = None
    rate_zone: str | None = None
    rate_class: str | None = None
    service: Service | None = None
    band: Band | None = None
    block: Literal["next", "over", "rest", "demand_days", "load_factor"] | None = None
    size: Decimal | None = None

    def refined(self, by: "Meaning") -> "Meaning":
        """This meaning, narrowed by a label or column under it. Names add up; the rest is replaced."""
        changes = {f.name: getattr(by, f.name) for f in fields(by) if getattr(by, f.name) is not None}
        if self.name and by.name:
            changes["name"] = f"{self.name}, {by.name}"
        return replace(self, **changes)
