"""Doubts of the engine's own: charges that a tariff holds and that a bill could not price for certain."""

from collections.abc import Iterable

from oeb_tariffs.billing.terms import Terms
from oeb_tariffs.model import Figure, Finding


def unread(terms: Terms, figures: Iterable[Figure], message: str) -> list[Finding]:
    """A doubt about these figures, unless the checks have raised one: that one a reviewer can settle."""
    ids = [figure.id for figure in figures]
    raised = (finding for finding in terms.tariff.findings if finding.doubt or finding.accepted)
    if any(ids[0] in finding.figures for finding in raised):
        return []
    name = f"unread:{ids[0]}"
    return [Finding(id=name, check="billing", severity="warning", doubt=True, figures=ids, message=message)]
