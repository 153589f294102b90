"""A charge as both engines take it: what is priced and by which figures, before any volume is known."""

from collections.abc import Iterable
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from functools import cached_property

from oeb_tariffs.billing.pricing import price
from oeb_tariffs.billing.terms import Terms
from oeb_tariffs.billing.values import ONE, keyword, option_name
from oeb_tariffs.errors import BillingError
from oeb_tariffs.model import Edge, Figure, Rider, RiderKind, Sheet, units
from oeb_tariffs.model.components import RATE_RIDER
from oeb_tariffs.words import capitalised, in_words

MJ_PER_GJ = 1000
ON_VOLUME = ("volume", "energy")
COUNTED = ("month", "account")
# These multiply another volume than the month's: a past year's, or one that changes hands.
OWN_VOLUME = ("one_time_adjustment", "capacity_repurchase", "title_transfer", "average_transportation")
_MONTHLY = (*COUNTED, "contract_demand", "mean_daily_volume", "storage_space", "storage_deliverability")
_LABELS = {
    "customer": "Customer charge",
    "demand": "Contract demand",
    "transportation_dawn": "Transportation from Dawn",
    "gas_supply_buy_sell": "Gas supply (buy/sell)",
    "days_use_discount": "Days-of-use discount",
    "minimum_bill": "Annual volume deficiency",
    "minimum_bill_supply": "Annual volume deficiency, gas supply",
    "direct_purchase_admin": "Direct purchase administration",
    "direct_purchase_cap": "Direct purchase, over the maximum",
    "storage_commodity": "Injection and withdrawal",
}


@dataclass(frozen=True)
class DaysOfUse:
    """How many times a days-of-use discount counts: once from `first` days, or once a day up to `last`."""

    annual_volume: Decimal
    first: Decimal
    last: Decimal | None = None

    def times(self, demand: Decimal) -> int:
        days = self.annual_volume // demand if demand else Decimal(0)
        if self.last is None:
            return int(days >= self.first)
        return int(max(min(days, self.last) - self.first, Decimal(0)))


@dataclass(frozen=True)
class Tier:
    """One price, and the slice of the charge's quantity that it applies to."""

    figure: Figure
    start: Edge | None = None
    end: Edge | None = None
    days_of_use: DaysOfUse | None = None

    @classmethod
    def of(cls, figure: Figure) -> "Tier":
        return cls(figure, figure.block.start, figure.block.end) if figure.block else cls(figure)

    def times(self, demand: Decimal) -> int:
        """How many times the price counts at a contract demand: never outside its band."""
        if self.figure.band and not self.figure.band.holds(demand):
            return 0
        return self.days_of_use.times(demand) if self.days_of_use else 1

    @cached_property
    def price(self) -> Decimal:
        """Dollars for one unit."""
        return price(self.figure, ONE)

    @cached_property
    def rate(self) -> Decimal | None:
        """The price in its printed unit, and negative for a credit."""
        value = self.figure.value
        return -value if value and self.figure.credit else value

    @cached_property
    def label(self) -> str:
        if days := self.days_of_use:
            return f"for {days.first} days" if days.last is None else f"m³ × days over {days.first}"
        return ", ".join(str(part) for part in (self.figure.band, self.figure.block) if part)

    @property
    def needs_demand(self) -> bool:
        moving_edge = any(edge and not edge.is_fixed for edge in (self.start, self.end))
        return moving_edge or self.figure.band is not None or self.days_of_use is not None


@dataclass(frozen=True)
class Charge:
    """One line of a bill.

    Its quantity is `fixed`, or else the contract demand or billed volume, as its basis says. `less` is
    taken off that, `cap` limits it, and `scale` turns it into the unit of the price. `factor` multiplies
    the amount. `asked_as` is the name by which a conditional charge was asked for.
    """

    sheet: Sheet
    tiers: tuple[Tier, ...]
    label: str
    fixed: Decimal | None = None
    less: Decimal = Decimal(0)
    cap: Decimal | None = None
    has_monthly_limits: bool = False
    scale: Decimal = Decimal(1)
    factor: Fraction | None = None
    asked_as: str | None = None

    @cached_property
    def figure(self) -> Figure:
        return self.tiers[0].figure

    @cached_property
    def rider(self) -> RiderKind | None:
        if isinstance(self.sheet, Rider):
            return self.sheet.kind
        return "other" if self.figure.component == RATE_RIDER else None

    @property
    def is_counted(self) -> bool:
        return self.figure.basis in COUNTED

    @property
    def is_plain(self) -> bool:
        """Whether one price holds for any quantity."""
        return not (self.figure.block or self.figure.band)

    @property
    def is_one_off(self) -> bool:
        figure = self.figure
        return figure.basis in ("occurrence", "annual_deficiency") or figure.component in OWN_VOLUME

    @property
    def is_monthly(self) -> bool:
        """Whether its price is for a month, and so is prorated."""
        return self.figure.basis in _MONTHLY and not self.is_one_off

    @property
    def on_demand(self) -> bool:
        return self.fixed is None and self.figure.basis == "contract_demand"

    @cached_property
    def on_volume(self) -> bool:
        return self.fixed is None and not self.on_demand

    @property
    def needs_demand(self) -> bool:
        return self.on_demand or any(tier.needs_demand for tier in self.tiers)


def by_charge(figures: Iterable[Figure]) -> list[list[Figure]]:
    """Figures gathered into charges: a charge's blocks, bands, seasons and bounds go together."""
    figures = list(figures)
    options = {figure.option for figure in figures} - {None}
    groups: dict[tuple[object, ...], list[Figure]] = {}
    for figure in figures:
        name = figure.name or (figure.source.label if figure.component == "other" else None)
        key = (
            figure.component,
            name,
            figure.basis,
            figure.start,
            figure.end,
            len(options) > 1 and figure.option,
        )
        groups.setdefault(key, []).append(figure)
    return list(groups.values())


def names_of(figure: Figure) -> list[str]:
    """What a user may call a charge, the fullest name first."""
    if not figure.name:
        return [figure.component]
    return [keyword(f"{figure.component} {figure.name}"), keyword(figure.name), figure.component]


def label_of(sheet: Sheet, figure: Figure) -> str:
    if figure.component == "other" and (printed := figure.name or figure.source.label):
        return capitalised(printed)
    label = _LABELS.get(figure.component) or _as_label(figure.component)
    if isinstance(sheet, Rider) and figure.component == "adjustment":
        label = _as_label(sheet.kind)
    return f"{label}: {in_words(figure.name)}" if figure.name else label


def charge_of(terms: Terms, sheet: Sheet, figures: list[Figure], fixed: Decimal | None) -> Charge:
    """The charge that these figures make up, all of which must be priced and none repeated."""
    terms.require_one_zone(figures)
    for figure in figures:
        if figure.value is None or figure.unit not in units.DOLLARS_PER_UNIT:
            raise BillingError(
                f"{sheet.name} has no usable price for {figure.title} ({figure.note or 'not printed'}). "
                "Supply it in a corrections file."
            )
    slices = [(str(figure.block), str(figure.band)) for figure in figures]
    if len(set(slices)) < len(slices):
        raise BillingError(
            f"{sheet.name} has more than one price for {figures[0].title}, and a bill cannot choose. "
            "`oeb-tariffs show` lists them."
        )
    _require_whole_blocks(sheet, figures)
    per_gj = fixed is None and figures[0].unit == units.DOLLARS_PER_GJ
    scale = _gj_per_m3(terms, figures[0]) if per_gj else Decimal(1)
    return Charge(sheet, tuple(map(Tier.of, figures)), label_of(sheet, figures[0]), fixed, scale=scale)


def missing(terms: Terms, field: str) -> BillingError:
    unit = "m³ a day" if field in ("contract_demand", "storage_deliverability") else "m³"
    return BillingError(
        f"{terms.schedule.name} is priced on {in_words(field)}: give {option_name(field)} in {unit}."
    )


def _require_whole_blocks(sheet: Sheet, figures: list[Figure]) -> None:
    """A gap between blocks would give gas away, and an overlap would charge for it twice."""
    blocks = sorted((f.block for f in figures if f.block and not f.band), key=lambda block: block.number)
    starts, ends = [block.start for block in blocks], [block.end for block in blocks]
    if not blocks:
        return
    from_zero = starts[0].is_fixed and starts[0].m3 == 0
    if not from_zero or [*starts[1:], None] != ends or len(blocks) < len(figures):
        raise BillingError(
            f"The {in_words(figures[0].component)} blocks of {sheet.name} do not meet from zero to "
            "an open last block, so some gas has no one price. `oeb-tariffs show` lists them."
        )


def _as_label(name: str) -> str:
    return capitalised(in_words(name))


def _gj_per_m3(terms: Terms, figure: Figure) -> Decimal:
    content = terms.energy_content
    if content is None:
        raise BillingError(
            f"The price of {figure.title} is per GJ, and the filing states no energy content. "
            "Supply one in a corrections file."
        )
    return content / MJ_PER_GJ
