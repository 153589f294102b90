"""The detailed revenue calculations, and the revenue by rate class."""

import re
from decimal import Decimal
from typing import Literal

from oeb_tariffs.model.papers import ClassRevenue, RevenueLine, RevenueTotal, WorkingPapers
from oeb_tariffs.parsing.papers.charges import ChargeReader, Entry
from oeb_tariffs.parsing.papers.lost_blocks import without_broken_ladders
from oeb_tariffs.parsing.papers.rows import RATE, Row
from oeb_tariffs.parsing.papers.tables import Table

TABLE = "revenue calculation"
Layouts = dict[str, tuple[str | None, ...]]

# The columns of a line, by the shapes of its amounts. Conversions lose whole columns, hence the short ones.
# A table that compares two dockets has a column that is not kept: the revenue at the previous rate.
ONE_DOCKET: Layouts = {
    "nrn": ("quantity", "value", "revenue"),
    "nn": ("quantity", "revenue"),
    "nr": ("quantity", "value"),
}
TWO_DOCKETS: Layouts = {
    "nrnrrn": ("quantity", "previous", None, "change", "value", "revenue"),
    "nrnrr": ("quantity", "previous", None, "change", "value"),
    "nnn": ("quantity", None, "revenue"),
}
# A comparison by class prints the previous revenue, the change and the new revenue, each by component.
COMPARED_SETS = 3


def read_revenue(tables: list[Table], papers: WorkingPapers) -> None:
    reader = ChargeReader()
    factors: dict[str, Decimal] = {}
    for table in tables:
        layouts = TWO_DOCKETS if len(table.serials) > 1 else ONE_DOCKET | TWO_DOCKETS
        for entry in reader.entries(table.rows):
            if entry.kind == "factor":
                factors[entry.rate] = entry.amounts[-1].value
            elif entry.is_total:
                papers.revenue_totals += [] if entry.kind == "increase" else [_total(entry, factors)]
            elif line := _line(entry, layouts):
                papers.revenue_lines.append(line)
            elif entry.kind or len(entry.amounts) > 1:
                papers.unread.append(entry.row.unread(TABLE, entry.rate))
    papers.revenue_lines = without_broken_ladders(papers.revenue_lines, TABLE, papers.unread)


def _total(entry: Entry, factors: dict[str, Decimal]) -> RevenueTotal:
    return RevenueTotal.model_validate(
        {
            "rate": entry.rate,
            "covers": "all" if entry.kind == "season" else entry.kind,
            "months": None if entry.kind in ("all", "adjusted") else entry.months,
            "factor": factors.get(entry.rate) if entry.kind == "adjusted" else None,
            "revenue": entry.amounts[-1].value,
            "source": entry.row.source(entry.amounts[-1]),
        }
    )


def _line(entry: Entry, layouts: Layouts) -> RevenueLine | None:
    if entry.kind is None or not entry.amounts:
        return None
    if entry.kind.endswith("_credit"):
        return RevenueLine(**dict(entry.charge(entry.amounts[-1])), revenue=entry.amounts[-1].value)
    pattern = entry.shapes.replace("-", ".")
    columns = next((names for shapes, names in layouts.items() if re.fullmatch(pattern, shapes)), None)
    if columns is None:
        return None
    amounts = {name: amount for name, amount in zip(columns, entry.amounts, strict=True) if name}
    charge = entry.charge(amounts.get("value", entry.amounts[-1]))
    return RevenueLine(**dict(charge) | {name: amount.value for name, amount in amounts.items()})


def read_class_revenues(tables: list[Table], papers: WorkingPapers) -> None:
    for table in tables[:1]:
        sets = COMPARED_SETS if len(table.serials) > 1 else 1
        for row in table.rows:
            if revenue := _class_revenue(row, sets):
                papers.class_revenues.append(revenue)
                if revenue.kind == "total":
                    return


def _class_revenue(row: Row, sets: int) -> ClassRevenue | None:
    name, amounts = row.label, row.amounts
    if not name and amounts:
        name, amounts = amounts[0].text, amounts[1:]
    if len(amounts) <= sets or len(amounts) % sets:
        return None
    *parts, total = amounts[-len(amounts) // sets :]
    return ClassRevenue(
        kind=_class_kind(name),
        name=name,
        parts=[part.value for part in parts],
        revenue=total.value,
        source=row.source(total),
    )


def _class_kind(name: str) -> Literal["rate", "subtotal", "other", "total"]:
    if re.fullmatch(RATE, name):
        return "rate"
    if name.lower().startswith("sub"):
        return "subtotal"
    return "total" if name.lower() == "total" else "other"
