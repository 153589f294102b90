"""A tariff's residential rates as the fields of the Board's feed."""

from collections import defaultdict
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from oeb_tariffs.billing import Account
from oeb_tariffs.billing.flattening import ZERO, FlatCharge, FlatMonth, flatten, price_at, step_starts
from oeb_tariffs.billing.pricing import price
from oeb_tariffs.billing.values import trimmed
from oeb_tariffs.board import feed_layout as layout
from oeb_tariffs.errors import TariffError
from oeb_tariffs.model import Schedule, Tariff, zone_covers
from oeb_tariffs.model.components import RATE_RIDER

_OWN_FIELD = {component: field for field, component in (layout.CHARGES | layout.CARBON).items()}
# Whatever else a rider adds is an adjustment to delivery.
_ADJUSTMENT_FIELD = {
    **{component: field for field, component in layout.ADJUSTMENTS.items()},
    "gas_supply_adjustment": "CMPA",
    "transportation_adjustment": "TCPA",
    "storage_adjustment": "SCPA",
}


class FeedValues(NamedTuple):
    """Fields in the feed's units. `undivided` is a gas cost adjustment whose parts are not printed."""

    fields: dict[str, Decimal]
    undivided: Decimal
    month: FlatMonth


def residential_areas(tariff: Tariff) -> list[tuple[layout.Area, Schedule]]:
    """The feed's service areas for which a tariff has the schedule."""
    found = [
        (area, schedule)
        for area in layout.AREAS
        for schedule in tariff.schedules
        if schedule.rate == area.rate and zone_covers(schedule.rate_zone, area.rate_zone)
    ]
    if not found:
        raise TariffError(
            f"{tariff.filing.docket} has no residential schedule (Rate 1, 01 or M1), and the Board's data "
            "is for those alone. Use a filing that has one."
        )
    return found


def field_of(component: str) -> str:
    """The field that holds a charge, or for delivery the first of them."""
    fields = {"customer": "MC", "delivery": "DCT1"} | _OWN_FIELD | _ADJUSTMENT_FIELD
    return fields.get(component, "DCPA")


def feed_values(tariff: Tariff, area: layout.Area, day: date, *, own_riders: bool = True) -> FeedValues:
    """`own_riders` are those printed within the schedule, which the Board's own feed leaves out."""
    month = flatten(tariff, Account(rate=area.rate, rate_zone=area.rate_zone, service="sales"), day)
    charges = [flat for flat in month.charges if own_riders or flat.charge.figure.component != RATE_RIDER]
    fields: dict[str, Decimal] = defaultdict(Decimal, MC=sum((flat.fixed for flat in charges), ZERO))
    delivery, undivided, parts = [], ZERO, _parts(month)
    for flat in charges:
        component, first_price = flat.charge.figure.component, price_at([flat], ZERO)
        is_rider = flat.charge.rider is not None or component == RATE_RIDER
        if len(flat.steps) > 1 and (component in _OWN_FIELD or is_rider):
            raise TariffError(f"The feed has no blocks for {flat.charge.label.lower()}. Use another format.")
        if component in _OWN_FIELD:
            fields[_OWN_FIELD[component]] += first_price
        elif not is_rider:
            delivery.append(flat)
        elif flat.charge.rider != "gas_cost_adjustment":
            fields[_ADJUSTMENT_FIELD.get(component, "DCPA")] += first_price
        elif not parts:
            undivided += first_price
    for component, amount in parts:
        fields[_ADJUSTMENT_FIELD.get(component, "DCPA")] += amount
    prices = {field: fields[field] for field in ("MC", *layout.CHARGES, *layout.ADJUSTMENTS, *layout.CARBON)}
    values = {field: trimmed(value) for field, value in (prices | _tiers(delivery)).items()}
    return FeedValues(values, undivided, month)


def _parts(month: FlatMonth) -> list[tuple[str, Decimal]]:
    """The parts of the gas cost adjustment, if it runs in the month and they make up the whole of it."""
    terms = month.plan.terms
    rider = terms.tariff.rider("gas_cost_adjustment")
    figures = terms.select(rider, rider.charges) if rider else []
    parts = [
        (figure.component, price(figure, Decimal(1)))
        for figure in figures
        if figure.is_part and figure.value is not None
    ]
    billed = price_at((flat for flat in month.charges if flat.charge.sheet is rider), ZERO)
    return parts if sum(amount for _, amount in parts) == billed else []


def _tiers(delivery: list[FlatCharge]) -> dict[str, Decimal]:
    starts = step_starts(delivery)
    if len(starts) > len(layout.TIERS) or starts[-1] >= layout.OPEN_ENDED:
        raise TariffError(
            f"The feed holds {len(layout.TIERS)} delivery blocks below {layout.OPEN_ENDED} m³, "
            "and this tariff's do not fit. Use another format."
        )
    used = [
        (start, end, price_at(delivery, start))
        for start, end in zip(starts, [*starts[1:], layout.OPEN_ENDED], strict=True)
    ]
    fields: dict[str, Decimal] = {}
    for tier in layout.TIERS:
        low, high, charge = used[tier - 1] if tier <= len(used) else (ZERO, ZERO, ZERO)
        fields |= {f"DT{tier}Low": low, f"DT{tier}High": high, f"DCT{tier}": charge}
    return fields
