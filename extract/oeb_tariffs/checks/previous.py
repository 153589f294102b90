"""The previous rates that a filing's working papers print, as a tariff of their own."""

from oeb_tariffs.checks.ledger import signed_sum
from oeb_tariffs.checks.papers.matching import RateClass, rate_classes
from oeb_tariffs.model import Figure, Filing, Schedule, Tariff
from oeb_tariffs.words import in_words

__all__ = ["previous_tariff"]


def previous_tariff(tariff: Tariff) -> Tariff | None:
    """A partial tariff whose figures have the ids of this one's, or None if no previous rate is printed.

    It has no riders. Blocks and seasons are this tariff's, as the papers print one set for both dockets,
    and so it fails if this tariff does.
    """
    schedules = [s for rate in rate_classes(tariff).values() if (s := _schedule(rate)).charges]
    if tariff.papers is None or not schedules:
        return None
    own, replaced = tariff.filing, tariff.filing.replaces
    docket = tariff.papers.previous_docket or f"before {own.docket}"
    filing = Filing(
        utility=own.utility,
        docket=docket,
        kind=own.kind,
        effective=replaced.effective if replaced and replaced.docket == docket else None,
        energy_content=own.energy_content,
        partial=True,
        inferred=[f"These are the previous rates that the working papers of {own.docket} print."],
    )
    order = [schedule.rate for schedule in tariff.schedules]
    schedules.sort(key=lambda schedule: order.index(schedule.rate))
    return Tariff(
        status="failed" if tariff.status == "failed" else "consistent",
        filing=filing,
        document=tariff.document.model_copy(),
        schedules=schedules,
    )


def _schedule(rate: RateClass) -> Schedule:
    charges = [previous for figure in rate.schedule.charges if (previous := _figure(rate, figure))]
    return rate.schedule.model_copy(
        update={"charges": charges, "terms": [], "footers": [], "riders": []}
    ).model_copy(deep=True)


def _figure(rate: RateClass, figure: Figure) -> Figure | None:
    """None for a ceiling too, where the papers print only the price that was negotiated under it."""
    rows = (row for row in rate.rows_of(figure) if row.previous is not None and row.bound == figure.bound)
    row = next(rows, None)
    if row is None:
        return None
    parts = [row, *rate.folded_rows(row)]
    terms = [part.previous for part in parts if part.previous is not None]
    if len(terms) < len(parts):
        return None
    names = " and ".join(in_words(part.component) for part in parts)
    return figure.model_copy(
        update={
            "value": sum(terms[1:], terms[0]),
            "inferred": f"The papers' {names}, {signed_sum(terms)}, added as the schedule adds them."
            if parts[1:]
            else None,
            # The box is that of the new rate.
            "source": row.source.model_copy(update={"box": None}),
            "note": None,
            "readings": [],
            "confirmed_by": [],
            "correction": None,
        }
    )
