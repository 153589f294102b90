"""The charges of two tariffs, lined up by what they mean and who pays them."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from functools import cached_property

from oeb_tariffs.checks.grouping import TEMPORARY_RIDERS, grouped
from oeb_tariffs.checks.scopes import columns_meet
from oeb_tariffs.model import Block, Figure, Rider, Schedule, Sheet, zones_overlap
from oeb_tariffs.model.components import RATE_RIDER
from oeb_tariffs.model.units import DOLLARS_PER_UNIT

_ON_REQUEST = ("service_charges", "balancing_service")


@dataclass(eq=False)
class Charge:
    """The figures of one line of a bill: its blocks, bands and seasons."""

    sheet: Sheet
    figures: list[Figure]

    @property
    def first(self) -> Figure:
        return self.figures[0]

    @cached_property
    def rate(self) -> str | None:
        return self.sheet.rate if isinstance(self.sheet, Schedule) else self.first.rate_class

    @cached_property
    def zone(self) -> str | None:
        return self.first.rate_zone or self.sheet.rate_zone

    @cached_property
    def rider_kind(self) -> str | None:
        return self.sheet.kind if isinstance(self.sheet, Rider) else None

    @cached_property
    def end(self) -> date | None:
        return self.first.end or (self.sheet.end if isinstance(self.sheet, Rider) else None)

    @cached_property
    def meaning(self) -> tuple[object, ...]:
        """A carbon charge is the same on a schedule as on a rider. An adjustment is known by its rider."""
        figure = self.first
        owner = self.rider_kind if figure.component.endswith("adjustment") else None
        return owner, figure.component, figure.name, figure.bound, figure.elevation_zone, self.is_regular

    @cached_property
    def is_regular(self) -> bool:
        """Whether it goes on bills unasked."""
        figure = self.first
        is_understood = figure.component != "other" or bool(figure.billed)
        is_priced = figure.basis not in ("none", "occurrence")
        return is_understood and is_priced and not figure.conditional and self.rider_kind not in _ON_REQUEST

    @cached_property
    def is_temporary(self) -> bool:
        """Whether it settles a past balance, and so comes, goes and changes sign."""
        component = self.first.component
        is_adjustment = component.endswith("adjustment") or component == RATE_RIDER
        return is_adjustment or self.rider_kind in TEMPORARY_RIDERS

    @property
    def has_amount(self) -> bool:
        return any(figure.value for figure in self.figures)

    @cached_property
    def slices(self) -> dict[object, Figure]:
        return {(frozenset(f.months or ()), _edges(f.block), f.band): f for f in self.figures}

    def shares_customers(self, other: "Charge") -> bool:
        return (
            _meet(self.rate, other.rate)
            and zones_overlap(self.zone, other.zone)
            and _meet(self.first.option, other.first.option)
            and columns_meet(self.first.service, other.first.service)
        )


def charges_of(sheets: Iterable[Sheet]) -> list[Charge]:
    """A rider's parts only explain its totals, and are left out."""
    return [
        Charge(sheet, figures)
        for sheet in sheets
        for figures in grouped((f for f in sheet.charges if not f.is_part), _line_of_bill).values()
    ]


def counterparts(charge: Charge, others: Iterable[Charge]) -> list[Charge]:
    """Those that the same customers pay: of its own service and period, where there are any."""
    found = [other for other in others if charge.shares_customers(other)]
    found = [other for other in found if other.first.service == charge.first.service] or found
    return [other for other in found if other.end == charge.end] or found


def amount(figure: Figure) -> Decimal | None:
    """What the customer pays for one unit, in dollars where the figure is a price."""
    if figure.value is None:
        return None
    return figure.value * DOLLARS_PER_UNIT.get(figure.unit, 1) * (-1 if figure.credit else 1)


def _meet(one: str | None, other: str | None) -> bool:
    return one == other or one is None or other is None


def _line_of_bill(f: Figure) -> tuple[object, ...]:
    payers = f.rate_zone, f.rate_class, f.service, f.option, f.elevation_zone
    return f.component, f.name, f.basis, f.bound, f.conditional, f.start, f.end, *payers


def _edges(block: Block | None) -> object:
    if block is None or (block.end is None and block.start.is_fixed and not block.start.m3):
        return None
    return tuple(edge and (edge.m3, edge.demand_days, edge.load_factor) for edge in (block.start, block.end))
