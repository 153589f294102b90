"""Which figure of a schedule a row of the working papers is about."""

from dataclasses import dataclass
from decimal import Decimal
from itertools import combinations

from oeb_tariffs.checks.grouping import grouped
from oeb_tariffs.model import Figure, Schedule, Tariff
from oeb_tariffs.model.figure import month_names
from oeb_tariffs.model.papers import PaperCharge, WorkingPapers
from oeb_tariffs.words import in_words

# What a schedule may fold into its delivery charge though the papers list it apart.
FOLDABLE = ("load_balancing", "transportation")
# The papers say only 'demand' or 'commodity' where a schedule says what the charge is for.
COMPONENTS = {
    "demand": ("demand", "transportation_demand"),
    "commodity": ("storage_commodity", "delivery", "transportation"),
}


@dataclass(frozen=True)
class RateClass:
    """A schedule, the papers' rows for its rate, and the components that it folds into delivery."""

    schedule: Schedule
    rows: list[PaperCharge]
    folded: tuple[str, ...] = ()

    def figures(self, row: PaperCharge) -> list[Figure]:
        """The figures that a row repeats: more than one if it does not tell seasons or services apart."""
        components = _components(row)
        alike = [f for f in self.schedule.charges if f.component in components and _same_place(f, row)]
        under_heading = [f for f in alike if row.heading and _is_under(f, row.heading)]
        return under_heading or [f for f in alike if row.heading is None or not (f.option or f.name)]

    def rows_of(self, figure: Figure) -> list[PaperCharge]:
        rows = (row for row in self.rows if figure.component in _components(row))
        return [row for row in rows if any(other is figure for other in self.figures(row))]

    def folded_rows(self, row: PaperCharge) -> list[PaperCharge]:
        """The rows that the schedule adds to this one, taken from the same table where it has them."""
        if row.component != "delivery":
            return []
        rows = [r for r in self.rows if r.months == row.months and r.value is not None]
        rows.sort(key=lambda other: type(other) is not type(row))
        by_component = grouped(rows, lambda other: other.component)
        return [by_component[component][0] for component in self.folded if component in by_component]

    def terms(self, row: PaperCharge) -> list[Decimal]:
        """The papers' rates that add up to the schedule's figure."""
        return [r.value for r in [row, *self.folded_rows(row)] if r.value is not None]


def rate_classes(tariff: Tariff) -> dict[str, RateClass]:
    """The rates that both the papers and the schedules have."""
    rows = grouped(paper_charges(tariff.papers), lambda row: row.rate)
    schedules = grouped(tariff.schedules, lambda schedule: schedule.rate)
    return {rate: _best_folding(schedules[rate][0], rows[rate]) for rate in rows if rate in schedules}


def paper_charges(papers: WorkingPapers | None) -> list[PaperCharge]:
    rows = [*papers.rate_changes, *papers.revenue_lines] if papers else []
    return [row for row in rows if not row.component.endswith("_credit")]


def _best_folding(schedule: Schedule, rows: list[PaperCharge]) -> RateClass:
    """A charge that the schedule lacks is folded into delivery, or lost. The delivery prices tell which."""
    lacking = [c for c in FOLDABLE if not schedule.charges_of(c) and any(row.component == c for row in rows)]
    choices = [chosen for size in (1, 0, 2) for chosen in combinations(lacking, size)]
    return max((RateClass(schedule, rows, folded) for folded in choices), key=_agreeing_deliveries)


def _agreeing_deliveries(rate: RateClass) -> int:
    deliveries = [row for row in rate.rows if row.component == "delivery"]
    return sum(figure.value == sum(rate.terms(row)) for row in deliveries for figure in rate.figures(row))


def _components(row: PaperCharge) -> tuple[str, ...]:
    return COMPONENTS.get(row.component, (row.component,))


def _same_place(figure: Figure, row: PaperCharge) -> bool:
    same_block = (figure.block.number if figure.block else 1) == (row.block.number if row.block else 1)
    same_months = not (figure.months and row.months) or not set(figure.months).isdisjoint(row.months)
    return same_block and same_months and (row.bound is None or figure.bound == row.bound)


def _is_under(figure: Figure, heading: str) -> bool:
    return heading in (figure.option or "") or heading in (figure.name or "").lower()


def row_title(row: PaperCharge) -> str:
    parts = [row.component, row.heading, row.months and month_names(row.months), row.block, row.bound]
    return f"Rate {row.rate} " + ", ".join(in_words(str(part)) for part in parts if part)


def row_key(row: PaperCharge) -> str:
    block = row.block and f"block {row.block.number}"
    parts = [
        f"rate {row.rate}",
        row.heading,
        row.component,
        row.months and month_names(row.months),
        block,
        row.bound,
    ]
    return "/".join(str(part) for part in parts if part)
