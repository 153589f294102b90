"""Pairing the sheets of two tariffs: schedules by rate, riders by kind, each within one rate zone."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass

from oeb_tariffs.model import Figure, Rider, Schedule, Sheet, Tariff, zone_covers, zones_overlap

SheetKey = tuple[str, str, int]


@dataclass(frozen=True)
class SheetPair:
    rate_zone: str | None
    old: Sheet | None
    new: Sheet | None

    @property
    def sheet(self) -> Sheet:
        sheet = self.new or self.old
        assert sheet is not None
        return sheet


def zones_of(tariff: Tariff) -> list[str]:
    named = [sheet.rate_zone for sheet in tariff.sheets] + [f.rate_zone for _, f in tariff.figures()]
    return list(dict.fromkeys(filter(None, named)))


def has_zone(tariff: Tariff, zone: str | None) -> bool:
    return zone is None or any(zones_overlap(own, zone) for own in zones_of(tariff))


def pair_sheets(old: Tariff, new: Tariff) -> list[SheetPair]:
    """Each sheet is cut down to the zone of its pair."""
    keyed = [_keyed(old), _keyed(new)]
    zones = [zones_of(old), zones_of(new)]
    known = list(dict.fromkeys([*zones[1], *zones[0]]))
    pairs = []
    for key in dict.fromkeys([*keyed[1], *keyed[0]]):
        sides = [side.get(key, []) for side in keyed]
        for zone in _zones_to_compare([*sides[1], *sides[0]], known):
            before, after = (
                _within(sheets, zone) if not own or any(zones_overlap(z, zone) for z in own) else None
                for sheets, own in zip(sides, zones, strict=True)
            )
            if before or after:
                pairs.append(SheetPair(zone, before, after))
    return sorted(pairs, key=lambda pair: _place(pair, known))


def _keyed(tariff: Tariff) -> dict[SheetKey, list[Sheet]]:
    keyed: dict[SheetKey, list[Sheet]] = {}
    seen: Counter[tuple[str, str, str | None]] = Counter()
    for sheet in tariff.sheets:
        family, name = _identity(sheet)
        seen[family, name, sheet.rate_zone] += 1
        keyed.setdefault((family, name, seen[family, name, sheet.rate_zone]), []).append(sheet)
    return keyed


def _identity(sheet: Sheet) -> tuple[str, str]:
    if isinstance(sheet, Rider):
        return sheet.kind, (sheet.title or sheet.name).casefold() if sheet.kind == "other" else ""
    return "schedule", sheet.name


def _zones_to_compare(sheets: list[Sheet], known: list[str]) -> Iterator[str | None]:
    """The sheets' zones. One that another sheet subdivides gives way to its parts."""
    named = dict.fromkeys(
        sheet.rate_zone or zone for sheet in sheets for zone in [f.rate_zone for f in sheet.figures] or [None]
    )
    smallest = [zone for zone in known if not any(z != zone and zone_covers(zone, z) for z in known)]
    found: dict[str | None, None] = {}
    for zone in named:
        subdivided = any(other and other != zone and zone_covers(zone, other) for other in named)
        found |= dict.fromkeys([z for z in smallest if zone_covers(zone, z)] if subdivided else [zone])
    return iter(found)


def _within(sheets: list[Sheet], zone: str | None) -> Sheet | None:
    for sheet in sheets:
        if not zones_overlap(sheet.rate_zone, zone):
            continue
        charges, terms = in_zone(sheet.charges, zone), in_zone(sheet.terms, zone)
        if charges or terms or not sheet.figures:
            return sheet.model_copy(update={"charges": charges, "terms": terms})
    return None


def in_zone(figures: list[Figure], zone: str | None) -> list[Figure]:
    """The figures that apply in a zone. They keep a zone of their own only where it is narrower."""
    return [
        figure.model_copy(update={"rate_zone": None}) if zone_covers(figure.rate_zone, zone) else figure
        for figure in figures
        if zones_overlap(figure.rate_zone, zone)
    ]


def _place(pair: SheetPair, known: list[str]) -> tuple[int, int, str, int]:
    zone = known.index(pair.rate_zone) if pair.rate_zone else len(known)
    sheet = pair.sheet
    if isinstance(sheet, Schedule):
        digits = "".join(filter(str.isdecimal, sheet.rate))
        return zone, 0, "".join(filter(str.isalpha, sheet.rate)), int(digits or 0)
    lettered = isinstance(sheet, Rider) and sheet.letter
    return zone, 1 if lettered else 2, sheet.name, 0
