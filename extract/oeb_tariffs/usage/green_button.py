"""Green Button (ESPI) XML as a table: a row for each bill, or for each reading where it holds no bills."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import UTC, date, datetime, timedelta
from decimal import Decimal
from pathlib import Path
from typing import IO
from xml.etree.ElementTree import Element, ParseError

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import parse

from oeb_tariffs.billing.values import ONE_DAY
from oeb_tariffs.errors import UnreadableFileError
from oeb_tariffs.usage.headers import Header
from oeb_tariffs.usage.table import Table, batch_of
from oeb_tariffs.words import counted

_FIELDS = ("account", "start", "end", "volume", "unit")
_GAS_SERVICE, _GAS_COMMODITY, _MONEY = "1", "7", "80"
# ESPI's codes, each with a unit that we know and the power of ten between them.
_UNITS = {
    **dict.fromkeys(("42", "166", "167"), ("m3", 0)),
    **dict.fromkeys(("119", "120", "121"), ("cubic feet", 0)),
    **{"169": ("therms", 0), "31": ("MJ", -6), "132": ("kBtu", -3), "72": ("kWh", -3)},
}
# ESPI counts money in hundred-thousandths unless an item gives its own power of ten.
_MONEY_POWER = -5
_EPOCH = datetime(1970, 1, 1, tzinfo=UTC)
_EASTERN_STANDARD = -5 * 3600


@dataclass(frozen=True)
class Entry:
    """A resource, with its own address and those that it refers to."""

    content: Element
    address: str
    related: list[str]

    @property
    def kind(self) -> str:
        return self.content.tag.rpartition("}")[2]

    def owns(self, other: "Entry") -> bool:
        if self.address and (other.address.startswith(f"{self.address}/") or self.address in other.related):
            return True
        return any(f"{other.address}/".startswith(f"{link}/") for link in self.related)


def green_button_table(path: Path, file: IO[bytes]) -> Table:
    try:
        return _table(path, list(_entries(parse(file).getroot())))
    except (ParseError, DefusedXmlException, LookupError, ValueError, ArithmeticError) as error:
        raise UnreadableFileError(
            f"{path} is damaged, or is not Green Button XML ({error}). Download it again."
        ) from error


def _entries(root: Element | None) -> Iterator[Entry]:
    for entry in root.iterfind(".//{*}entry") if root is not None else ():
        links = [(link.get("rel"), link.get("href", "").rstrip("/")) for link in entry.iterfind("{*}link")]
        address = next((href for rel, href in links if rel == "self"), "")
        for content in entry.iterfind("{*}content/*"):
            yield Entry(content, address, [href for rel, href in links if rel == "related" and href])


def _table(path: Path, entries: list[Entry]) -> Table:
    points = [entry for entry in entries if entry.kind == "UsagePoint"]
    gas = [point for point in points if _text(point.content, "ServiceCategory/kind") in ("", _GAS_SERVICE)]
    offsets = (_text(entry.content, "tzOffset") for entry in entries if entry.kind == "LocalTimeParameters")
    offset = timedelta(seconds=int(next(offsets, "") or _EASTERN_STANDARD))
    types = [entry for entry in entries if entry.kind == "ReadingType"]
    rows: list[dict[str, str]] = []
    for point in gas:
        own = entries if len(points) == 1 else list(filter(point.owns, entries))
        found = _bills(own, offset) or list(_readings(own, types, offset))
        account = point.address.rpartition("/")[2] if len(gas) > 1 else ""
        rows += [{"account": account, **row} for row in sorted(found, key=lambda r: (r["start"], r["end"]))]
    if not rows:
        raise UnreadableFileError(
            f"{path} holds no Green Button bills or readings of gas. Download the usage file, not the "
            "customer file, of a gas account."
        )
    cells = list(dict.fromkeys([*_FIELDS, *(label for row in rows for label in row)]))
    header = Header(cells, {field: index for index, field in enumerate(_FIELDS)}, [])
    batch = batch_of(range(1, len(rows) + 1), [[row.get(c, "") for c in cells] for row in rows], len(cells))
    others = len(points) - len(gas)
    notes = [f"Passed over {counted(others, 'meter')} of something other than gas."] if others else []
    return Table(header, iter([batch]), lambda: 1.0, notes=notes, is_green_button=True)


def _bills(entries: list[Entry], offset: timedelta) -> list[dict[str, str]]:
    summaries = [entry.content for entry in entries if entry.kind.endswith("UsageSummary")]
    spans = {each: span for each in summaries if (span := _span(each, "billingPeriod", offset))}
    firsts = {start.date() for start, _ in spans.values()}
    rows = []
    for summary, (start, end) in spans.items():
        # Enbridge gives the billed volume as the current one, and another bill's as the last.
        used = summary.find("{*}currentBillingPeriodOverAllConsumption")
        used = summary.find("{*}overallConsumptionLastPeriod") if used is None else used
        if used is not None:
            row = {"start": str(start.date()), "end": str(_last_day(summary, end, firsts))}
            rows.append({**row, **_quantity(used, used), **_amounts(summary)})
    return rows


def _last_day(summary: Element, end: datetime, firsts: set[date]) -> date:
    """A period ends as the next begins, but Enbridge's ends as its last day, the read date, begins."""
    notes = (_text(item, "note").lower() for item in summary.iterfind("{*}costAdditionalDetailLastPeriod"))
    is_last_day = any("current read date" in note for note in notes) or end.date() + ONE_DAY in firsts
    return end.date() if is_last_day else (end - timedelta(hours=2)).date()


def _amounts(summary: Element) -> dict[str, str]:
    """Dollars by label. A label that comes twice is a charge's two lines."""
    found: dict[str, Decimal] = {}
    for item in summary.iterfind("{*}costAdditionalDetailLastPeriod"):
        if amount := _text(item, "amount"):
            is_money = _text(item, "measurement/uom") == _MONEY
            power = _text(item, "measurement/powerOfTenMultiplier") if is_money else ""
            label = _text(item, "note") or "Unnamed charge"
            found[label] = found.get(label, Decimal(0)) + Decimal(amount).scaleb(int(power or _MONEY_POWER))
    return {label: _number(amount) for label, amount in found.items() if label not in _FIELDS}


def _readings(entries: list[Entry], types: list[Entry], offset: timedelta) -> Iterator[dict[str, str]]:
    meters = [entry for entry in entries if entry.kind == "MeterReading"]
    for block in (entry for entry in entries if entry.kind == "IntervalBlock"):
        own = [each for meter in meters if meter.owns(block) for each in types if meter.owns(each)] or types
        if (
            len({(_text(each.content, "uom"), _text(each.content, "powerOfTenMultiplier")) for each in own})
            != 1
        ):
            raise ValueError("its readings have no one unit")
        if _text(own[0].content, "commodity") not in ("", "0", _GAS_COMMODITY):
            continue
        for reading in block.content.iterfind("{*}IntervalReading"):
            span = _span(reading, "timePeriod", offset)
            if span is None:
                raise ValueError("a reading has no time")
            start, end = span
            last = (
                start if end - start <= ONE_DAY + timedelta(hours=1) else end - ONE_DAY + timedelta(hours=1)
            )
            when = {"start": f"{start:%Y-%m-%d %H:%M}", "end": str(last.date())}
            yield {**when, **_quantity(reading, own[0].content)}


def _span(parent: Element, name: str, offset: timedelta) -> tuple[datetime, datetime] | None:
    """In local time. Whole days from midnight UTC, as Enbridge gives them, are already the local dates."""
    start, duration = _text(parent, f"{name}/start"), _text(parent, f"{name}/duration")
    if not start or not duration:
        return None
    first, length = _EPOCH + timedelta(seconds=int(start)), timedelta(seconds=int(duration))
    if length >= ONE_DAY - timedelta(hours=1):
        # The hour allows for a midnight in summer time.
        first += offset + timedelta(hours=1) if (first - _EPOCH) % ONE_DAY else timedelta()
    else:
        first += offset
    return first, first + length


def _quantity(measured: Element, described: Element) -> dict[str, str]:
    code, value = _text(described, "uom"), _text(measured, "value")
    unit, power = _UNITS.get(code, (f"ESPI unit {code}", 0))
    power += int(_text(described, "powerOfTenMultiplier") or 0)
    return {"volume": value and _number(Decimal(value).scaleb(power)), "unit": unit}


def _number(value: Decimal) -> str:
    # With an exponent, 1.234 cannot be taken for a thousand and more.
    return f"{value.normalize():f}e0"


def _text(element: Element, path: str) -> str:
    return (element.findtext("/".join(f"{{*}}{name}" for name in path.split("/"))) or "").strip()
