"""The part of a tariff that concerns one rate, rider or zone."""

import re

from oeb_tariffs.errors import TariffError
from oeb_tariffs.model import Figure, Rider, Schedule, Sheet, Tariff, zone_covers
from oeb_tariffs.model.identity import slug


def narrowed(
    tariff: Tariff, *, rate: str | None = None, rider: str | None = None, rate_zone: str | None = None
) -> list[Sheet]:
    """The sheets asked for, each cut down to its figures that apply."""
    zone = _zone(tariff, rate_zone)
    rate = rate and re.sub(r"^RATE\s*", "", rate.strip().upper())
    sheets = tariff.sheets if rider is None else _riders(tariff, rider)
    cut = [part for sheet in sheets if (part := _cut(sheet, rate, zone))]
    if not cut:
        offered = [schedule.rate for schedule in tariff.schedules if _overlap(schedule.rate_zone, zone)]
        what = " ".join(
            filter(None, [rate and f"for Rate {rate}", zone and f"in {zone}", rider and "on that rider"])
        )
        raise TariffError(
            f"{tariff.filing.docket} has nothing {what or 'to show'}. "
            f"Its rates are {', '.join(dict.fromkeys(offered)) or 'none'}."
        )
    return cut


def _zone(tariff: Tariff, named: str | None) -> str | None:
    if named is None:
        return None
    zone = slug(named).replace("-", "_")
    zones = {figure.rate_zone or sheet.rate_zone or "" for sheet, figure in tariff.figures()} - {""}
    if zone not in zones | {own.rpartition("_")[0] for own in zones}:
        raise TariffError(f"{tariff.filing.docket} has no zone {named!r}. It has {', '.join(sorted(zones))}.")
    return zone


def _riders(tariff: Tariff, named: str) -> list[Sheet]:
    riders = [*tariff.riders, *tariff.one_time_adjustments]
    found: list[Sheet] = [rider for rider in riders if slug(named).replace("_", "-") in _names(rider)]
    if not found:
        held = ", ".join(rider.letter or rider.name for rider in riders) or "none"
        raise TariffError(f"{tariff.filing.docket} has no rider {named!r}. It has {held}.")
    return found


def _names(rider: Rider) -> set[str]:
    return {slug(name).replace("_", "-") for name in (rider.name, rider.letter, rider.kind) if name}


def _cut(sheet: Sheet, rate: str | None, zone: str | None) -> Sheet | None:
    is_schedule = isinstance(sheet, Schedule)
    if isinstance(sheet, Schedule) and rate not in (None, sheet.rate.upper()):
        return None
    if not _overlap(sheet.rate_zone, zone):
        return None

    def wanted(figure: Figure) -> bool:
        for_rate = is_schedule or rate in (None, (figure.rate_class or "").upper())
        return for_rate and _overlap(figure.rate_zone, zone)

    kept = {part: list(filter(wanted, getattr(sheet, part))) for part in ("charges", "terms")}
    blank = not sheet.figures and (is_schedule or rate is None)
    return sheet.model_copy(update=kept) if any(kept.values()) or blank else None


def _overlap(one: str | None, other: str | None) -> bool:
    return zone_covers(one, other) or zone_covers(other, one)
