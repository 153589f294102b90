"""Narrowing a comparison to one zone or rate."""

from dataclasses import dataclass
from typing import Self

from oeb_tariffs.billing.values import keyword, rate_number
from oeb_tariffs.diff.sheets import SheetPair, in_zone, zones_of
from oeb_tariffs.errors import TariffError
from oeb_tariffs.model import Schedule, Sheet, Tariff, zone_covers, zones_overlap
from oeb_tariffs.words import listed


@dataclass(frozen=True)
class Selection:
    rate_zone: str | None
    rate: str | None

    @classmethod
    def of(cls, tariffs: list[Tariff], rate_zone: str | None, rate: str | None) -> Self:
        """As the user spelled them. One that no tariff has is refused, lest it pass for no difference."""
        zone = None if rate_zone is None else keyword(rate_zone)
        zones = list(dict.fromkeys(z for tariff in tariffs for z in zones_of(tariff)))
        if zone is not None and zone not in {*zones, *(z.rpartition("_")[0] for z in zones)} - {""}:
            raise TariffError(f"There is no rate zone {rate_zone!r} here. The zones are {listed(zones)}.")
        name = None if rate is None else rate_number(rate)
        schedules = (s for tariff in tariffs for s in tariff.schedules if zones_overlap(s.rate_zone, zone))
        rates = list(dict.fromkeys(schedule.rate for schedule in schedules))
        if name is not None and name not in rates:
            where = f"in {zone}" if zone else "here"
            raise TariffError(f"There is no Rate {name} {where}. The rates are {listed(rates)}.")
        return cls(zone, name)

    def narrowed(self, pair: SheetPair) -> SheetPair | None:
        if not zones_overlap(pair.rate_zone, self.rate_zone):
            return None
        zone = pair.rate_zone
        if self.rate_zone and zone_covers(zone, self.rate_zone):
            zone = self.rate_zone
        old, new = (sheet and self._cut(sheet, zone) for sheet in (pair.old, pair.new))
        if isinstance(pair.sheet, Schedule):
            return SheetPair(zone, old, new) if self.rate in (None, pair.sheet.rate) else None
        has_rate = any(sheet and sheet.figures for sheet in (old, new))
        return SheetPair(zone, old, new) if has_rate or self.rate is None else None

    def _cut(self, sheet: Sheet, zone: str | None) -> Sheet:
        every_class = self.rate is None or isinstance(sheet, Schedule)
        update = {
            part: [f for f in in_zone(getattr(sheet, part), zone) if every_class or f.rate_class == self.rate]
            for part in ("charges", "terms")
        }
        return sheet.model_copy(update=update)
