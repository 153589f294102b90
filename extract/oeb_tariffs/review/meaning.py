"""Giving a figure the meaning that a reviewer says it has."""

from collections.abc import Sequence

from oeb_tariffs.model import Basis, Block, Edge, Figure, Sheet, units
from oeb_tariffs.model.components import COMPONENTS, OTHER
from oeb_tariffs.model.figure import month_names
from oeb_tariffs.review.corrections_file import Priced
from oeb_tariffs.words import in_words, listed

# Most components say what they multiply. For these the unit has to.
ANY_BASIS = (OTHER, "adjustment", "rate_rider", "one_time_adjustment")
# The first basis is the one that a unit has unless the component or the reviewer says otherwise.
_BASES: dict[str, tuple[Basis, ...]] = {
    units.PER_MONTH: ("month",),
    units.PER_ACCOUNT: ("account",),
    units.DOLLARS: ("occurrence", "month", "account"),
    units.PER_TRANSACTION: ("occurrence",),
    units.PER_HOUR: ("occurrence",),
}
_ON_QUANTITY: tuple[Basis, ...] = (
    *("volume", "contract_demand", "energy", "annual_deficiency", "mean_daily_volume", "overrun_volume"),
    *("imbalance", "storage_space", "storage_deliverability", "storage_throughput"),
)
_VOLUME_BECOMES: dict[str, Basis] = {
    units.CENTS_PER_M3_DAY: "contract_demand",
    units.DOLLARS_PER_GJ: "energy",
}


class MisfitError(Exception):
    """An entry does not fit the tariff. The message says why, as the end of a sentence."""


def restated(sheet: Sheet, figure: Figure, entry: Priced) -> list[Figure]:
    """A copy of the figure as the entry has it, or one for each service that it names."""
    figure = figure.model_copy(deep=True)
    if entry.value is not None:
        figure.value, figure.note = entry.value, figure.note if figure.value is not None else None
    for name in ("start", "end", "months", "option", "rate_class", "rate_zone"):
        if (given := getattr(entry, name)) is not None:
            setattr(figure, name, given or None)
    if entry.months:
        figure.months = _season(entry.months)
    if entry.block_from is not None:
        end = None if entry.block_to is None else Edge(m3=entry.block_to)
        figure.block = Block(number=0, start=Edge(m3=entry.block_from), end=end)
    # To say when, or to whom, an unfamiliar row applies is to say that it is a charge.
    is_explained = figure.component == OTHER and bool(entry.meaning or entry.has_dates_or_blocks)
    is_set_aside = entry.conditional and figure.unit not in units.DOLLARS_PER_UNIT
    if entry.component or entry.unit or entry.basis or (is_explained and not is_set_aside):
        _recast(sheet, figure, entry)
    if entry.name is not None:
        figure.name = entry.name or None
    if entry.conditional is not None:
        figure.conditional = entry.conditional or None
    if entry.sign:
        figure.value = figure.value and abs(figure.value)
        figure.credit = entry.sign == "credit" or None
    if entry.services is None:
        return [figure]
    services = dict.fromkeys(entry.services or [None])
    return [figure.model_copy(update={"service": service}, deep=True) for service in services]


def _season(months: tuple[int, ...] | None) -> tuple[int, ...] | None:
    """In order from its first month, as in 12, 1, 2, 3. All twelve are no season."""
    held = set(months or ())
    first = min((month for month in held if (month - 2) % 12 + 1 not in held), default=None)
    return None if first is None else tuple(sorted(held, key=lambda month: (month - first) % 12))


def _recast(sheet: Sheet, figure: Figure, entry: Priced) -> None:
    if entry.component not in (None, figure.component):
        assert entry.component
        if figure.component == OTHER and not _has_rival(sheet, figure, entry.component):
            figure.name = None
        figure.component = entry.component
        if usual := COMPONENTS.get(entry.component):
            figure.basis, figure.conditional = usual.basis, usual.conditional or None
            figure.credit = figure.credit or usual.credit or None
    figure.unit = entry.unit or figure.unit
    if figure.unit not in units.DOLLARS_PER_UNIT:
        raise MisfitError(f"{figure.id} has no unit that a bill can use, so the entry must give one.")
    figure.basis = _basis(figure, entry)
    if figure.unit == units.DOLLARS and figure.basis == "month":
        figure.unit = units.PER_MONTH
    figure.billed = figure.component == OTHER or None


def _has_rival(sheet: Sheet, figure: Figure, component: str) -> bool:
    """A second charge of one component keeps its label, to be a line of its own."""
    return any(
        (other.rate_class, other.rate_zone) == (figure.rate_class, figure.rate_zone) and not other.correction
        for other in sheet.charges_of(component)
    )


def bases_of(unit: str) -> tuple[Basis, ...]:
    return _BASES.get(unit, _ON_QUANTITY)


def _basis(figure: Figure, entry: Priced) -> Basis:
    possible = bases_of(figure.unit)
    basis = entry.basis or figure.basis
    if not entry.basis and figure.component in ANY_BASIS and (basis not in possible or basis == "energy"):
        basis = possible[0]
    if basis not in possible:
        raise MisfitError(
            f"{figure.id} cannot be priced by {in_words(basis)} in {units.unit_symbol(figure.unit)}."
        )
    return _VOLUME_BECOMES.get(figure.unit, basis) if basis == "volume" else basis


def described(figures: Sequence[Figure]) -> dict[str, str]:
    """All that an entry can change of a row, in words. The row has one figure for each of its services."""
    figure, block = figures[0], figures[0].block
    services = [each.service for each in figures if each.service]
    is_credit = bool(figure.credit) != (figure.value is not None and figure.value < 0)
    words = {
        "value": None if figure.value is None else f"{figure.value:f}",
        "block_size": f"{block.end.m3 - block.start.m3:f}" if block and block.end else None,
        "component": figure.component,
        "unit": figure.unit,
        "basis": figure.basis,
        "sign": "credit" if is_credit else "charge",
        "conditional": "yes" if figure.conditional else "no",
        "months": month_names(figure.months) if figure.months else "all year",
        "services": listed(services) if services else "all",
        "block": block,
        **{name: getattr(figure, name) for name in ("start", "end", "option", "rate_class", "rate_zone")},
        "name": figure.name,
    }
    return {field: str(word) for field, word in words.items() if word is not None}
