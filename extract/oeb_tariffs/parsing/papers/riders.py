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
        rows = [(named[0], row) for row in table.rows if (named := rate_heading(row.label)) and row.amounts]
        width = max((len(row.amounts) for _, row in rows), default=0)
        seen: set[str] = set()
        for rate, row in rows:
            if rate in seen:
                break
            seen.add(rate)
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


def _columns(component: str, row: Row) -> list[tuple[Service | None, Amount]]:
    """A part's table ends in its total; the rider's own has a column for each service."""
    if component != "adjustment":
        return [(None, row.amounts[-1])]
    return list(zip(SERVICES.get(len(row.amounts), ()), row.amounts, strict=False))
