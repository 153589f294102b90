"""The summaries of the gas cost adjustment rider and of its parts."""

from oeb_tariffs.model import Service
from oeb_tariffs.model.papers import RiderSummary, WorkingPapers
from oeb_tariffs.parsing.papers.rows import Amount, Row, rate_heading
from oeb_tariffs.parsing.papers.tables import Table

# Wrapped headings lose their order, so the columns are known by their number.
SERVICES: dict[int, tuple[Service, ...]] = {
    2: ("sales", "transportation"),
    3: ("sales", "western_t", "ontario_t"),
    4: ("sales", "western_t", "ontario_t", "dawn_t"),
}


def read_rider_summaries(tables: list[Table], papers: WorkingPapers) -> None:
    for table in tables:
        rows = _rows_by_rate(table)
        width = max((len(row.amounts) for row in rows.values()), default=0)
        for rate, row in rows.items():
            columns = _columns(table.kind, row) if len(row.amounts) == width else []
            if not columns:
                papers.unread.append(row.unread("rider summary", rate))
            papers.rider_summaries += [
                RiderSummary(
                    rate=rate,
                    component=table.kind,
                    service=service,
                    value=amount.value,
                    source=row.source(amount),
                )
                for service, amount in columns
            ]


def _rows_by_rate(table: Table) -> dict[str, Row]:
    """A rate that comes again begins another table."""
    rows: dict[str, Row] = {}
    for row in table.rows:
        if row.amounts and (named := rate_heading(row.label)):
            if named[0] in rows:
                break
            rows[named[0]] = row
    return rows


def _columns(component: str, row: Row) -> list[tuple[Service | None, Amount]]:
    """A part's table ends in its total; the rider's own has a column for each service."""
    if component != "adjustment":
        return [(None, row.amounts[-1])]
    return list(zip(SERVICES.get(len(row.amounts), ()), row.amounts, strict=False))
