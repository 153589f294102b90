"""The summary of rate changes: each charge's previous rate, change and new rate."""

from oeb_tariffs.model.papers import WorkingPapers
from oeb_tariffs.parsing.papers.charges import ChargeReader
from oeb_tariffs.parsing.papers.lost_blocks import without_broken_ladders
from oeb_tariffs.parsing.papers.tables import Table

TABLE = "summary of rate changes"
COLUMNS = 3


def read_rate_changes(tables: list[Table], papers: WorkingPapers) -> None:
    reader = ChargeReader()
    for table in tables:
        for entry in reader.entries(table.rows):
            if entry.kind and len(entry.amounts) == COLUMNS:
                charge = entry.charge(entry.amounts[-1])
                charge.previous, charge.change, charge.value = (amount.value for amount in entry.amounts)
                papers.rate_changes.append(charge)
            elif entry.kind or "r" in entry.shapes:
                papers.unread.append(entry.row.unread(TABLE, entry.rate))
    papers.rate_changes = without_broken_ladders(papers.rate_changes, TABLE, papers.unread)
