"""A revenue line recomputed from the filing's volume and the schedule's price."""

from dataclasses import dataclass
from decimal import Decimal

from oeb_tariffs.checks.papers.credits import recomputed_credits
from oeb_tariffs.checks.papers.matching import RateClass
from oeb_tariffs.checks.rounding import Estimate, has_price, priced, printed, total
from oeb_tariffs.model import Figure
from oeb_tariffs.model.papers import RevenueLine, WorkingPapers
from oeb_tariffs.model.units import CENTS_PER_M3, PER_MONTH, unit_symbol

THOUSAND = 1000
PER_THOUSAND = Decimal(1) / THOUSAND


@dataclass(frozen=True)
class Repriced:
    """`revenue` is in $000. `figures` is empty where the schedule prints no price of its own for the line."""

    line: RevenueLine
    revenue: Estimate
    working: str
    figures: list[Figure]

    @property
    def agrees(self) -> bool:
        return self.line.revenue is None or self.revenue.allows(self.line.revenue)


def reprice(rate: RateClass, line: RevenueLine, papers: WorkingPapers) -> Repriced | None:
    """None if neither the schedule nor the papers give a price."""
    if line.quantity is None:
        return _credit(rate, line, papers)
    own = next((f for f in rate.figures(line) if f.bound == line.bound and has_price(f)), None)
    figure = own or _papers_price(rate, line)
    if figure is None:
        return None
    is_monthly = line.component == "customer"
    quantity = printed(line.quantity) * (1 if is_monthly else THOUSAND)
    folded = [row.value for row in rate.folded_rows(line) if own and row.value is not None]
    dollars = priced(figure, quantity) - total(priced(_in_cents(value), quantity) for value in folded)
    price = f"({' - '.join(map(str, [figure.value, *folded]))})" if folded else figure.value
    working = (
        f"{line.quantity:,f} {'bills' if is_monthly else '× 10³m³'} at {price} {unit_symbol(figure.unit)}"
    )
    return Repriced(line, dollars * PER_THOUSAND, working, [own] if own else [])


def _in_cents(value: Decimal) -> Figure:
    return Figure(component="other", value=value, unit=CENTS_PER_M3)


def _papers_price(rate: RateClass, line: RevenueLine) -> Figure | None:
    """For a charge that the schedule folds into another, leaves to negotiation, or does not offer."""
    place = (line.component, line.months, line.block, line.bound)
    rows = [line, *(row for row in rate.rows if (row.component, row.months, row.block, row.bound) == place)]
    value = next((row.value for row in rows if row.value is not None), None)
    if value is None:
        return None
    return (
        Figure(component="customer", value=value, unit=PER_MONTH)
        if line.component == "customer"
        else _in_cents(value)
    )


def _credit(rate: RateClass, line: RevenueLine, papers: WorkingPapers) -> Repriced | None:
    calculation = next((c for c in papers.credits if c.rate == line.rate), None)
    recomputed = calculation and recomputed_credits(rate.schedule, calculation)
    if calculation and recomputed and calculation.revenue == line.revenue:
        revenue, figures = recomputed
        prices = " and ".join(f"{figure.value} $/m³" for figure in figures)
        return Repriced(line, revenue, f"the mean daily volume at {prices} a month", figures)
    return None if line.revenue is None else Repriced(line, printed(line.revenue), "", [])
