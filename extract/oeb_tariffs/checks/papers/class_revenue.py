"""The recomputed revenue of every class, rolled up to the utility's total."""

from oeb_tariffs.checks.ledger import Ledger
from oeb_tariffs.checks.papers.thousands import revenue_fault, thousands
from oeb_tariffs.checks.rounding import Estimate, printed, total
from oeb_tariffs.model.papers import ClassRevenue, WorkingPapers

NAMES = {"subtotal": "all rate classes", "total": "the utility"}


def check_class_revenues(papers: WorkingPapers, recomputed: dict[str, Estimate], ledger: Ledger) -> None:
    """Revenue that no calculation covers, such as that from storage, is taken as filed."""
    above: list[Estimate] = []
    for row in papers.class_revenues:
        if row.kind == "rate" and row.name in recomputed:
            agrees = _compare(f"Rate {row.name}", recomputed[row.name], row, ledger)
            above.append(recomputed[row.name] if agrees else printed(row.revenue))
        elif row.kind in NAMES:
            if recomputed:
                _compare(NAMES[row.kind], total(above), row, ledger)
        else:
            above.append(printed(row.revenue))


def _compare(name: str, recomputed: Estimate, row: ClassRevenue, ledger: Ledger) -> bool:
    if recomputed.allows(row.revenue):
        ledger.agree()
        return True
    message = (
        f"The revenue of {name} comes to {thousands(recomputed.value)}, "
        f"but the table of revenue by rate class has {thousands(row.revenue)}."
    )
    revenue_fault(ledger, "warning", f"by class/{name}", message, recomputed, row.revenue, row.source)
    return False
