"""A tariff against the Board's own record of the same date: its feed, or its table of past prices."""

from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal
from pathlib import Path

from oeb_tariffs.arithmetic import exactly
from oeb_tariffs.billing.values import keyword
from oeb_tariffs.board import feed_layout as layout
from oeb_tariffs.board.feed import MAX_FEED_MB, read_feed
from oeb_tariffs.board.feed_records import is_xml
from oeb_tariffs.board.feed_values import feed_values, residential_areas
from oeb_tariffs.board.past_prices import RATES, past_price, past_prices
from oeb_tariffs.board.price_history import PriceHistory, Quarter
from oeb_tariffs.errors import TariffError
from oeb_tariffs.files import read_text
from oeb_tariffs.library.periods import period_of, was_billed
from oeb_tariffs.model import Figure, Filing, Tariff, units, zone_covers
from oeb_tariffs.model.components import OTHER
from oeb_tariffs.words import either

USUAL_ZONE = "egd"
_LABELS = {
    "MC": "Customer charge",
    **{f"DT{tier}High": f"End of delivery block {tier}" for tier in layout.TIERS},
    **{f"DCT{tier}": f"Delivery, block {tier}" for tier in layout.TIERS},
    "SC": "Storage",
    "TC": "Transportation",
    "CM": "Gas supply",
    "DCPA": "Delivery adjustment",
    "SCPA": "Storage adjustment",
    "TCPA": "Transportation adjustment",
    "CMPA": "Commodity adjustment",
    "FedCC": "Federal carbon",
    "FacCC": "Facility carbon",
}


@dataclass(frozen=True)
class Pair:
    """One figure in both. `ours` is None where the filing does not print it, and then it is not checked.

    Nor is a difference from a figure of the Board's that is itself `in_doubt`.
    """

    rate_zone: str
    label: str
    ours: Decimal | None
    boards: Decimal
    unit: str
    in_doubt: bool = False

    @property
    def outcome(self) -> str:
        if self.ours == self.boards:
            return "agrees"
        return "not checked" if self.ours is None or self.in_doubt else "differs"


@dataclass
class BoardCheck:
    day: date
    pairs: list[Pair]
    notes: list[str]

    @property
    def differences(self) -> list[Pair]:
        return [pair for pair in self.pairs if pair.outcome == "differs"]


@exactly
def check_against(tariff: Tariff, path: Path | str, *, rate_zone: str | None = None) -> BoardCheck:
    """Compare the residential sales rates with a GasBillData.xml, or with a CSV of past prices.

    A CSV does not name its zone. Unless `rate_zone` does, it is told by its prices.
    """
    path, filing = Path(path), tariff.filing
    if filing.effective is None:
        raise TariffError(f"The effective date of {filing.docket} was not read. Supply it by a correction.")
    text = read_text(path, MAX_FEED_MB)
    if is_xml(text):
        result = _against_feed(tariff, filing.effective, read_feed(path), rate_zone)
    else:
        result = _against_history(tariff, filing.effective, PriceHistory(text, path), path, rate_zone)
    return _explained(tariff, result)


@exactly
def check_past_prices(tariff: Tariff, *, rate_zone: str | None = None) -> BoardCheck | None:
    """The same against the bundled price tables, in each zone. None if they lack its quarter or its rates."""
    day = tariff.filing.effective
    if day is None or (rate_zone is None and not _has_residential_rate(tariff)):
        return None
    result = BoardCheck(day, [], [])
    for area in _areas(tariff, rate_zone):
        if (price := past_price(area.rate_zone, day)) is None:
            continue
        try:
            pairs = _pairs(tariff, area, day, _fields(price.gas_supply, price.commodity_adjustment))
        except TariffError as error:
            result.notes.append(f"Not checked in {area.rate_zone}: {error}")
            continue
        result.pairs += [replace(pair, in_doubt=price.in_doubt) for pair in pairs]
        result.notes += [f"For {area.rate_zone}, {price.flaw}."] if price.flaw else []
    return _explained(tariff, result) if result.pairs or result.notes else None


def should_agree(filing: Filing) -> bool:
    """The Board's record has the rates that were approved and billed, and no others."""
    return filing.kind != "application" and was_billed(filing)


def _explained(tariff: Tariff, result: BoardCheck) -> BoardCheck:
    filing = tariff.filing
    if any(pair.ours is None for pair in result.pairs):
        result.notes.append(
            "What is not checked is on a rider that the filing lacks, or prints only as a total."
        )
    if result.differences and not was_billed(filing):
        result.notes.append(f"{filing.docket} was never billed: the Board's record has the interim rates.")
    elif result.differences and filing.kind == "application":
        result.notes.append(f"{filing.docket} is as filed: the Board's record has what was approved.")
    return result


def _has_residential_rate(tariff: Tariff) -> bool:
    try:
        return bool(residential_areas(tariff))
    except TariffError:
        return False


def _areas(tariff: Tariff, rate_zone: str | None) -> list[layout.Area]:
    held = [area for area, _ in residential_areas(tariff)]
    if chosen := [area for area in held if zone_covers(rate_zone and keyword(rate_zone), area.rate_zone)]:
        return chosen
    raise TariffError(
        f"{tariff.filing.docket} has no residential rate in {rate_zone}. "
        f"Give --rate-zone {either(area.rate_zone for area in held)}."
    )


def _against_feed(tariff: Tariff, effective: date, feed: Tariff, rate_zone: str | None) -> BoardCheck:
    period = period_of(tariff.filing)
    theirs = {area: schedule.footers[0].effective for area, schedule in residential_areas(feed)}
    day = feed.filing.effective
    if day is None or period is None or not effective <= day <= period.end:
        raise TariffError(
            f"{feed.document.name} has the rates of {day}, and {tariff.filing.docket} those of {effective}. "
            "Give the feed of the same quarter, or see what changed with `oeb-tariffs diff`."
        )
    result = BoardCheck(day, [], [])
    for area in _areas(tariff, rate_zone):
        begins = theirs.get(area)
        if begins is None or begins > period.end:
            result.notes.append(f"Not checked: the feed has no rates for {area.rate_zone} in this period.")
            continue
        boards = feed_values(feed, area, day).fields
        pairs = _pairs(tariff, area, day, {field: _shown(field, boards[field]) for field in _LABELS})
        result.pairs += [pair for pair in pairs if pair.ours or pair.boards]
        listed_prices = {pair.boards for pair in pairs}
        if lacking := [f.name for f in _unfamiliar(tariff, area) if f.value not in listed_prices]:
            result.notes.append(f"Not checked in {area.rate_zone}: the feed has no {either(lacking)}.")
    if not result.pairs:
        raise TariffError(f"{feed.document.name} has none of the service areas of {tariff.filing.docket}.")
    return result


def _against_history(
    tariff: Tariff, day: date, history: PriceHistory, path: Path, rate_zone: str | None
) -> BoardCheck:
    areas = _areas(tariff, rate_zone)
    zone = None if rate_zone else _zone_of(history)
    if zone is None and len(areas) == 1:
        zone = areas[0].rate_zone
    area = next((area for area in areas if area.rate_zone == (zone or USUAL_ZONE)), None)
    if area is None:
        held = either(area.rate_zone for area in areas)
        if zone:
            raise TariffError(f"{path} has the prices of {zone}. For {tariff.filing.docket}, give {held}'s.")
        raise TariffError(f"{path} does not name its zone. Give --rate-zone {held}.")
    if day not in history.days:
        raise TariffError(f"{path} has no row for {day}. {_rows_near(history, day)}")
    quarter, notes = _signed(history.quarter(day))
    if zone is None:
        notes.append(f"The table is taken to be that of {USUAL_ZONE}. Give --rate-zone if it is another's.")
    return BoardCheck(day, _pairs(tariff, area, day, _fields(quarter.commodity, quarter.adjustment)), notes)


def _zone_of(history: PriceHistory) -> str | None:
    """The zone whose bundled prices it repeats, if any."""
    counts = {zone: sum(history.repeats(p.start, p.gas_supply) for p in past_prices(zone)) for zone in RATES}
    return max(counts, key=counts.__getitem__) if any(counts.values()) else None


def _fields(gas_supply: Decimal, adjustment: Decimal | None) -> dict[str, Decimal]:
    return {"CM": gas_supply} | ({} if adjustment is None else {"CMPA": adjustment})


def _rows_near(history: PriceHistory, day: date) -> str:
    if history.unread:
        return f"The date on line {history.unread[0]} could not be read: write it as 2012-10-01."
    if not history.days:
        return "It has no rows at all: download it again."
    nearest = min(history.days, key=lambda other: abs(other - day))
    return f"Its nearest is {nearest}, which is for other rates. Give a table or feed that has the date."


def _signed(quarter: Quarter) -> tuple[Quarter, list[str]]:
    """The table has been seen to drop a minus sign, which its effective price gives away."""
    line, commodity, adjustment, effective = quarter
    if adjustment is None or effective in (None, commodity + adjustment):
        return quarter, []
    if effective == commodity - adjustment:
        note = (
            f"Line {line} has {adjustment} for the adjustment, but its effective price shows {-adjustment}."
        )
        return quarter._replace(adjustment=-adjustment), [note]
    return quarter, [f"Line {line} does not add up: {commodity} and {adjustment} do not make {effective}."]


def _pairs(tariff: Tariff, area: layout.Area, day: date, boards: dict[str, Decimal]) -> list[Pair]:
    ours, unknown = feed_values(_familiar(tariff), area, day, own_riders=False), set[str]()
    # The Board may list a charge under its own name that the schedule prints under another.
    unfamiliar = {figure.value for figure in _unfamiliar(tariff, area) if figure.unit == units.CENTS_PER_M3}
    for field in boards.keys() & layout.CHARGES.keys():
        if not ours.fields[field] and boards[field] in unfamiliar:
            ours.fields[field] = boards[field].scaleb(-2)
    if ours.undivided or tariff.rider("gas_cost_adjustment") is None:
        unknown |= layout.ADJUSTMENTS.keys()
    if tariff.rider("carbon_charges") is None:
        unknown |= layout.CARBON.keys()
    own = {field: _shown(field, ours.fields[field]) for field in boards if field not in unknown}
    return [Pair(area.rate_zone, _LABELS[f], own.get(f), value, _unit(f)) for f, value in boards.items()]


def _familiar(tariff: Tariff) -> Tariff:
    """Without the charges for which the Board's record has no field."""
    schedules = [
        schedule.model_copy(update={"charges": [f for f in schedule.charges if f.component != OTHER]})
        for schedule in tariff.schedules
    ]
    return tariff.model_copy(update={"schedules": schedules})


def _unfamiliar(tariff: Tariff, area: layout.Area) -> list[Figure]:
    schedules = (schedule for each, schedule in residential_areas(tariff) if each == area)
    return [figure for schedule in schedules for figure in schedule.charges_of(OTHER) if figure.billed]


def _unit(field: str) -> str:
    return units.PER_MONTH if field == "MC" else units.M3 if field.endswith("High") else units.CENTS_PER_M3


def _shown(field: str, value: Decimal) -> Decimal:
    """A field as the filings print it. Padding with zeros changes no value."""
    if field.endswith("High"):
        return value
    return value + Decimal("0.00") if field == "MC" else value.scaleb(2) + Decimal("0.0000")
