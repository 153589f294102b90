"""The working papers of a filing: rate summaries, revenue calculations and bill comparisons."""

from collections import Counter

from oeb_tariffs.model import Filing
from oeb_tariffs.model.papers import WorkingPapers
from oeb_tariffs.parsing.papers.bills import read_bills
from oeb_tariffs.parsing.papers.credits import read_credits
from oeb_tariffs.parsing.papers.rate_changes import read_rate_changes
from oeb_tariffs.parsing.papers.revenue import read_class_revenues, read_revenue
from oeb_tariffs.parsing.papers.riders import read_rider_summaries
from oeb_tariffs.parsing.papers.tables import Table, find_tables, names_a_table, own_tables
from oeb_tariffs.reading.document import Document

__all__ = ["holds_papers", "parse_papers"]


def holds_papers(page_text: str) -> bool:
    """Whether a page is worth reading in detail for its working papers."""
    return names_a_table(page_text)


def parse_papers(document: Document, filing: Filing) -> WorkingPapers | None:
    """The papers about the filing's own docket, or None if it has none."""
    tables = list(own_tables(find_tables(document.lines), filing.docket))

    def of(*kinds: str) -> list[Table]:
        return [table for table in tables if table.kind in kinds]

    papers = WorkingPapers()
    read_rate_changes(of("rate_changes"), papers)
    read_revenue(of("revenue"), papers)
    read_class_revenues(of("class_revenue"), papers)
    read_credits(of("credits"), papers)
    read_bills(of("bills"), papers, filing.docket)
    read_rider_summaries(
        of("adjustment", "commodity_part", "transportation_part", "load_balancing_part"), papers
    )
    if papers == WorkingPapers():
        return None
    papers.previous_docket = _other_docket(of("rate_changes", "revenue", "bills"), filing.docket)
    return papers


def _other_docket(tables: list[Table], own: str) -> str | None:
    others = Counter(docket for table in tables for docket in table.dockets if docket != own)
    return others.most_common(1)[0][0] if others else None
