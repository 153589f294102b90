"""A checksum of what the checks vouched for, which shows when a tariff file has been edited since."""

import hashlib

from oeb_tariffs.model.tariff import Tariff


def checksum_of(tariff: Tariff) -> str:
    """Stored tariffs hold this, so what goes into it must never change.

    What format version 2 added goes in only for a tariff that has it.
    """
    filing = tariff.filing
    with_meanings = filing.layout or (tariff.review and tariff.review.edits)
    facts: list[object] = [tariff.status, filing.docket, filing.kind, filing.effective, filing.implemented]
    facts.append(filing.superseded_by and filing.superseded_by.effective)
    facts += [day for rider in tariff.riders for day in (rider.start, rider.end)]
    for _, figure in tariff.figures():
        edges = (figure.block.start, figure.block.end) if figure.block else ()
        value = None if figure.value is None else f"{figure.value:f}"
        facts += [figure.id, value, figure.unit, figure.months, *(edge and edge.m3 for edge in edges)]
        facts += (
            [figure.start, figure.end, figure.billed] if figure.start or figure.end or figure.billed else []
        )
        facts += [figure.basis, figure.credit, figure.conditional] if with_meanings else []
    facts += [filing.rate_change, filing.tax_rate] if filing.rate_change or filing.tax_rate else []
    return hashlib.sha256("\n".join(map(str, facts)).encode()).hexdigest()
