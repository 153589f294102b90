"""The Board's feed as a tariff: one residential schedule for each service area."""

import hashlib
from collections import Counter
from collections.abc import Iterator
from datetime import date
from decimal import Decimal
from pathlib import Path

from oeb_tariffs.arithmetic import exactly
from oeb_tariffs.board import feed_layout as layout
from oeb_tariffs.board.feed_records import NUMBER, Record, read_records
from oeb_tariffs.checks import run_checks
from oeb_tariffs.files import read_bytes
from oeb_tariffs.library.feeds import complete_feed
from oeb_tariffs.model import (
    Block,
    DocumentInfo,
    Edge,
    Figure,
    Filing,
    Footer,
    Note,
    Rider,
    Schedule,
    Scope,
    Source,
    Tariff,
    units,
)
from oeb_tariffs.model.identity import assign_ids, slug

MAX_FEED_MB = 5
# No Ontario gas charge has come near this many $/m³, and nearly every one in ¢/m³ is above it.
HIGHEST_PRICE = Decimal(2)
PRICES = (*(f"DCT{tier}" for tier in layout.TIERS), *layout.CHARGES, *layout.ADJUSTMENTS, *layout.CARBON)


@exactly
def read_feed(path: Path | str) -> Tariff:
    """Read and check a GasBillData.xml. Prices become ¢/m³, as the filings print them."""
    path = Path(path)
    data = read_bytes(path, MAX_FEED_MB)
    records = read_records(data, path)
    _refuse_repeats(records)
    day = _usual_date(records)
    tariff = Tariff(
        filing=Filing(docket=f"FEED-{day}", kind="feed", effective=day, implemented=day, partial=True),
        document=DocumentInfo(name=path.name, sha256=hashlib.sha256(data).hexdigest(), format="feed"),
        schedules=[_schedule(record) for record in records],
        riders=_riders(records),
        notes=[note for record in records for note in _notes(record, day)],
    )
    assign_ids(tariff.sheets)
    complete_feed(tariff)
    run_checks(tariff)
    return tariff


def _refuse_repeats(records: list[Record]) -> None:
    seen = set()
    for record in records:
        if (area := (record.rate_zone, record.text("RC"))) in seen:
            raise record.fault(f"repeats {record.title}")
        seen.add(area)


def _usual_date(records: list[Record]) -> date:
    counts = Counter(record.effective for record in records)
    return max(counts, key=lambda day: (counts[day], day))


def _schedule(record: Record) -> Schedule:
    customer = Figure(
        component="customer",
        value=record.number("MC"),
        unit=units.PER_MONTH,
        basis="month",
        source=Source(label="MC"),
    )
    # The feed has a zero where an area has no such charge, but every area has a price for gas.
    flat = [
        _price(record, field, component)
        for field, component in layout.CHARGES.items()
        if component == "gas_supply" or record.number_or_zero(field)
    ]
    return Schedule(
        name=f"Rate {record.text('RC')}",
        title=record.title,
        rate=record.text("RC"),
        rate_zone=record.rate_zone,
        customers="residential",
        services=["sales"],
        charges=[customer, *_delivery(record), *flat, *_unfamiliar(record)],
        terms=list(_terms(record)),
        footers=[Footer(effective=record.effective, source=Source(label="ED"))],
    )


def _price(record: Record, field: str, component: str) -> Figure:
    return Figure(
        component=component,
        value=record.number(field).scaleb(2) + 0,
        unit=units.CENTS_PER_M3,
        basis="volume",
        source=Source(label=field),
    )


def _delivery(record: Record) -> Iterator[Figure]:
    """The feed's lower bounds are sometimes one too high, so each block starts where the last ended."""
    used = [tier for tier in layout.TIERS if tier == 1 or record.number_or_zero(f"DT{tier}High")]
    start = Decimal(0)
    for number, tier in enumerate(used, 1):
        high = record.number(f"DT{tier}High")
        if high <= start:
            raise record.fault(f"has a DT{tier}High of {high}, not above the {start} before it")
        figure = _price(record, f"DCT{tier}", "delivery")
        end = Edge(m3=high) if high < layout.OPEN_ENDED else None
        if end or len(used) > 1:
            figure.block = Block(number=number, start=Edge(m3=start), end=end)
        yield figure
        start = high


def _unfamiliar(record: Record) -> Iterator[Figure]:
    for field, text in record.fields.items():
        if field not in layout.FIELDS and NUMBER.fullmatch(text) and (value := record.number(field)):
            source = Source(label=field)
            yield Figure(component="other", name=slug(field), value=value, unit=units.UNKNOWN, source=source)


def _terms(record: Record) -> Iterator[Figure]:
    if "GST" in record.fields:
        percent = record.number("GST").scaleb(2) + 0
        yield Figure(component="sales_tax", value=percent, unit=units.PERCENT, source=Source(label="GST"))
    for month, field in enumerate(layout.MONTHS, 1):
        if field in record.fields:
            volume, source = record.number(field), Source(label=field)
            yield Figure(
                component="typical_volume", value=volume, unit=units.M3, months=(month,), source=source
            )


def _riders(records: list[Record]) -> list[Rider]:
    adjustments = [figure for record in records for figure in _adjustments(record)]
    carbon = [figure for record in records for figure in _rider_prices(record, layout.CARBON)]
    return [
        Rider(
            name="Price adjustment", kind="gas_cost_adjustment", charges=adjustments, empty=not adjustments
        ),
        Rider(name="Carbon charges", kind="carbon_charges", charges=carbon, empty=not carbon),
    ]


def _rider_prices(record: Record, components: dict[str, str]) -> list[Figure]:
    scope = {"rate_zone": record.rate_zone, "rate_class": record.text("RC")}
    present = [field for field in components if field in record.fields]
    return [_price(record, field, components[field]).model_copy(update=scope) for field in present]


def _adjustments(record: Record) -> list[Figure]:
    parts = _rider_prices(record, layout.ADJUSTMENTS)
    if not parts:
        return []
    total = parts[0].model_copy(deep=True)
    total.component = "adjustment"
    total.value = sum((part.value for part in parts if part.value), Decimal(0))
    total.source = Source(label=" + ".join(part.source.label for part in parts))
    total.inferred = "The sum of its parts, which a bill shows as one line."
    return [figure.model_copy(update={"service": "sales"}) for figure in (total, *parts)]


def _notes(record: Record, day: date) -> Iterator[Note]:
    title = record.title
    if record.effective != day:
        yield Note(message=f"{title} has rates from {record.effective}, and the rest of the feed from {day}.")
    if record.rate_zone not in {area.rate_zone for area in layout.AREAS}:
        yield Note(message=f"{title} is not a known service area. Its rate zone is {record.rate_zone}.")
    components = layout.CHARGES | layout.ADJUSTMENTS | layout.CARBON
    if absent := [field for field in components if field not in record.fields]:
        scopes = [Scope(rate_zone=record.rate_zone, component=components[field]) for field in absent]
        yield Note(
            message=f"{title} has no {', '.join(absent)}: bills go without.", doubt=True, bears_on=scopes
        )
    for field in PRICES:
        if abs(price := record.number_or_zero(field)) >= HIGHEST_PRICE:
            yield Note(severity="error", message=f"{title} has a {field} of {price}, too high to be in $/m³.")
    for tier in layout.TIERS:
        if record.number_or_zero(f"DCT{tier}") and not record.number_or_zero(f"DT{tier}High"):
            yield Note(
                severity="error", message=f"{title} has a price in DCT{tier} for a block with no size."
            )
