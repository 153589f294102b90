"""Negotiable charges: the agreed price, held to the schedule's bounds."""

from decimal import Decimal

from oeb_tariffs.billing.charges import label_of, names_of
from oeb_tariffs.billing.terms import Terms
from oeb_tariffs.errors import BillingError
from oeb_tariffs.model import Figure
from oeb_tariffs.model.units import DOLLARS_PER_UNIT, unit_symbol
from oeb_tariffs.words import listed

AT_CEILING = "billed at its ceiling"


def settled(terms: Terms, figures: list[Figure], notes: list[str]) -> list[Figure]:
    """A charge's figures with its bounds replaced by one price.

    With no agreed price a lone ceiling is billed, and noted. A range can be a hundredfold wide, so it
    is refused.
    """
    bounds = {figure.bound: figure for figure in figures if figure.bound and figure.value is not None}
    if (
        not bounds
        and _is_replaceable(terms, figures[0])
        and (price := _agreed(terms, figures[0])) is not None
    ):
        return [figures[0].model_copy(update={"value": price, "block": None, "band": None})]
    if not bounds:
        return [_quoted(terms, figure) for figure in figures]
    terms.require_one_zone(figures)
    figure = bounds.get("maximum") or bounds["minimum"]
    low = bounds["minimum"].value if "minimum" in bounds else None
    high = bounds["maximum"].value if "maximum" in bounds else None
    value = _agreed(terms, figure)
    what = f"{label_of(terms.schedule, figure)} on {terms.schedule.name} is negotiable"
    limits = f"{_limits(low, high)} {unit_symbol(figure.unit)}"
    option = f"--negotiated {names_of(figure)[0]}=PRICE"
    if value is None and low is None:
        notes.append(f"{what} and is {AT_CEILING}, {high} {unit_symbol(figure.unit)}. Give {option}.")
        return [figure]
    if value is None:
        raise BillingError(f"{what} {limits}: give {option}.")
    if value < (low or 0) or (high is not None and value > high):
        raise BillingError(f"{what} only {limits}, and {value} is outside that. Check --negotiated.")
    return [figure.model_copy(update={"value": value, "bound": None})]


def _agreed(terms: Terms, figure: Figure) -> Decimal | None:
    prices = terms.account.negotiated
    return next((prices[name] for name in names_of(figure) if name in prices), None)


def _is_replaceable(terms: Terms, figure: Figure) -> bool:
    return figure.component in terms.schedule.negotiable


def _is_open(figure: Figure) -> bool:
    """Whether the filing leaves a whole charge's price to the contract or to a quotation."""
    return figure.value is None and figure.block is None and figure.unit in DOLLARS_PER_UNIT


def _quoted(terms: Terms, figure: Figure) -> Figure:
    if not _is_open(figure):
        return figure
    value = _agreed(terms, figure)
    if value is None:
        raise BillingError(
            f"The filing gives no price for {figure.title} ({figure.note or 'none is printed'}). "
            f"Give --negotiated {names_of(figure)[0]}=PRICE, in {unit_symbol(figure.unit)}."
        )
    return figure.model_copy(update={"value": value})


def refuse_unknown_prices(terms: Terms) -> None:
    if not terms.account.negotiated:
        return
    figures = [
        f for sheet in (terms.schedule, *terms.tariff.riders) for f in terms.select(sheet, sheet.charges)
    ]
    negotiable = [f for f in figures if f.bound or _is_open(f) or _is_replaceable(terms, f)]
    for name in terms.account.negotiated:
        if not any(name in names_of(figure) for figure in negotiable):
            raise BillingError(
                f"{terms.schedule.name} has no negotiable charge {name!r} on this service and option. "
                f"Negotiable: {listed(names_of(figure)[0] for figure in negotiable)}."
            )


def _limits(low: Decimal | None, high: Decimal | None) -> str:
    return f"from {low or 0} " + ("up" if high is None else f"to {high}")
