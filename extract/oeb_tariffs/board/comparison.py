"""A tariff against the Board's own record of the same date: its feed, or its table of past prices."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from pathlib import Path

from oeb_tariffs.board import feed_layout as layout
from oeb_tariffs.board.feed import MAX_FEED_MB, read_feed
from oeb_tariffs.board.feed_records import is_xml
from oeb_tariffs.board.feed_values import feed_values, residential_areas
from oeb_tariffs.board.price_history import PriceHistory, Quarter
from oeb_tariffs.errors import TariffError
from oeb_tariffs.files import read_text
from oeb_tariffs.library.periods import period_of, was_billed
from oeb_tariffs.model import Tariff, units

HISTORY_ZONE = "egd"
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
    """One figure in both. `ours` is None where the filing does not print it, and then it is not checked."""

    rate_zone: str
    label: str
    ours: Decimal | None
    boards: Decimal
    unit: str

    @property
    def outcome(self) -> str:
        return "not checked" if self.ours is None else "agrees" if self.ours == self.boards else "differs"


@dataclass
class BoardCheck:
    day: date
    pairs: list[Pair]
    notes: list[str]

    @property
    def differences(self) -> list[Pair]:
        return [pair for pair in self.pairs if pair.outcome == "differs"]


def check_against(tariff: Tariff, path: Path | str) -> BoardCheck:
    """Compare the residential sales rates with a GasBillData.xml, or with the CSV of past prices."""
    path, filing = Path(path), tariff.filing
    if filing.effective is None:
        raise TariffError(f"The effective date of {filing.docket} was not read. Supply it by a correction.")
    text = read_text(path, MAX_FEED_MB)
    if is_xml(text):
        result = _against_feed(tariff, filing.effective, read_feed(path))
    else:
        result = _against_history(tariff, filing.effective, PriceHistory(text, path), path)
    if any(pair.ours is None for pair in result.pairs):
        result.notes.append(
            "What is not checked is on a rider that the filing lacks, or prints only as a total."
        )
    if result.differences and not was_billed(filing):
        result.notes.append(f"{filing.docket} was never billed: the Board's record has the interim rates.")
    elif result.differences and filing.kind == "application":
        result.notes.append(f"{filing.docket} is as filed: the Board's record has what was approved.")
    return result


def _against_feed(tariff: Tariff, effective: date, feed: Tariff) -> BoardCheck:
    period = period_of(tariff.filing)
    theirs = {area: schedule.footers[0].effective for area, schedule in residential_areas(feed)}
    day = feed.filing.effective
    if day is None or period is None or not effective <= day <= period.end:
        raise TariffError(
            f"{feed.document.name} has the rates of {day}, and {tariff.filing.docket} those of {effective}. "
            "Give the feed of the same quarter, or see what changed with `oeb-tariffs diff`."
        )
    result = BoardCheck(day, [], [])
    for area, _ in residential_areas(tariff):
        begins = theirs.get(area)
        if begins is None or begins > period.end:
            result.notes.append(f"Not checked: the feed has no rates for {area.rate_zone} in this period.")
            continue
        boards = feed_values(feed, area, day).fields
        pairs = _pairs(tariff, area, day, {field: _shown(field, boards[field]) for field in _LABELS})
        result.pairs += [pair for pair in pairs if pair.ours or pair.boards]
    if not result.pairs:
        raise TariffError(f"{feed.document.name} has none of the service areas of {tariff.filing.docket}.")
    return result


def _against_history(tariff: Tariff, day: date, history: PriceHistory, path: Path) -> BoardCheck:
    area = next((area for area, _ in residential_areas(tariff) if area.rate_zone == HISTORY_ZONE), None)
    if area is None:
        raise TariffError(
            f"The table of past prices is for the EGD zone, which {tariff.filing.docket} lacks."
        )
    if day not in history.days:
        raise TariffError(f"{path} has no row for {day}. {_rows_near(history, day)}")
    quarter, notes = _signed(history.quarter(day))
    boards = {"CM": quarter.commodity, "CMPA": quarter.adjustment}
    return BoardCheck(day, _pairs(tariff, area, day, boards), notes)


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
    if effective in (None, commodity + adjustment):
        return quarter, []
    if effective == commodity - adjustment:
        note = (
            f"Line {line} has {adjustment} for the adjustment, but its effective price shows {-adjustment}."
        )
        return quarter._replace(adjustment=-adjustment), [note]
    return quarter, [f"Line {line} does not add up: {commodity} and {adjustment} do not make {effective}."]


def _pairs(tariff: Tariff, area: layout.Area, day: date, boards: dict[str, Decimal]) -> list[Pair]:
    ours, unknown = feed_values(tariff, area, day), set[str]()
    if ours.undivided or tariff.rider("gas_cost_adjustment") is None:
        unknown |= layout.ADJUSTMENTS.keys()
    if tariff.rider("carbon_charges") is None:
        unknown |= layout.CARBON.keys()
    own = {field: _shown(field, ours.fields[field]) for field in boards if field not in unknown}
    return [Pair(area.rate_zone, _LABELS[f], own.get(f), value, _unit(f)) for f, value in boards.items()]


def _unit(field: str) -> str:
    return units.PER_MONTH if field == "MC" else units.M3 if field.endswith("High") else units.CENTS_PER_M3


def _shown(field: str, value: Decimal) -> Decimal:
    """A field as the filings print it. Padding with zeros changes no value."""
    if field.endswith("High"):
        return value
    return value + Decimal("0.00") if field == "MC" else value.scaleb(2) + Decimal("0.0000")
