"""Revenue in findings. The papers count it in thousands of dollars."""

from collections.abc import Sequence
from decimal import Decimal

from oeb_tariffs.billing.values import places
from oeb_tariffs.checks.ledger import Ledger, Side
from oeb_tariffs.checks.rounding import Estimate, rounded, rounded_up
from oeb_tariffs.model import Figure, Scope, Severity, Source

DECIMALS = 1


def thousands(amount: Decimal) -> str:
    size = rounded(abs(amount), min(places(amount), DECIMALS))
    return f"{'-' if amount < 0 else ''}${size:,f} thousand"


def revenue_fault(
    ledger: Ledger,
    severity: Severity,
    subject: str,
    message: str,
    recomputed: Estimate,
    filed: Decimal,
    source: Source,
    figures: Sequence[Figure] = (),
    *,
    rate: str | None = None,
) -> None:
    ledger.fault(
        severity,
        subject,
        message,
        figures,
        expected=Side(filed, source),
        found=Side(rounded(recomputed.value, DECIMALS), figures[0].source if figures else source),
        tolerance=rounded_up(recomputed.tolerance(filed), DECIMALS),
        bears_on=[Scope(rate_class=rate)] if rate and severity == "error" and not figures else (),
    )
