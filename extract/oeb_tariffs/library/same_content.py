"""Whether two tariffs of one docket say the same, as read and as reviewed."""

from oeb_tariffs.model import Tariff
from oeb_tariffs.review.record import corrections_of, dates_as_read, figures_as_read, id_as_read, review_of


def same_reading(one: Tariff, other: Tariff) -> bool:
    """The same figures before any correction, and no date on which both speak and disagree."""
    return _same_dates(one, other) and figures_as_read(one) == figures_as_read(other)


def added_sheets(partial: Tariff, fuller: Tariff) -> list[str]:
    """The sheets that a fuller copy adds, if it is the same as the partial one in all else."""
    known = {sheet.key for sheet in partial.sheets}
    added = [sheet for sheet in fuller.sheets if sheet.key not in known]
    of_added = {id_as_read(figure) for sheet in added for figure in sheet.figures}
    rest = {name: read for name, read in figures_as_read(fuller).items() if name not in of_added}
    is_same = _same_dates(partial, fuller) and rest == figures_as_read(partial)
    return [sheet.name for sheet in added] if is_same else []


def _same_dates(one: Tariff, other: Tariff) -> bool:
    ours, theirs = dates_as_read(one), dates_as_read(other)
    return all(ours[name] == theirs[name] for name in ours.keys() & theirs.keys())


def date_differences(held: Tariff, new: Tariff) -> list[str]:
    before, after = dates_as_read(held), dates_as_read(new)
    return [
        f"{name}: {after.get(name, 'not read')} here, {before.get(name, 'not read')} there."
        for name in before | after
        if before.get(name) != after.get(name)
    ]


def review(tariff: Tariff, *, carried: bool = True) -> dict[str, tuple[str, str]]:
    """All that a reviewer has done to a tariff: what was changed, to its new value and the reason.

    `carried` includes what earlier decisions did.
    """
    left_out = [] if carried else [used.reason for used in review_of(tariff).decisions]
    done = {subject: (made.value, made.reason) for subject, made in corrections_of(tariff, carried=carried)}
    accepted = {
        f"finding {f.id}": ("accepted", f.accepted)
        for f in tariff.findings
        if f.accepted is not None and f.accepted not in left_out
    }
    return done | accepted


def same_review(one: Tariff, other: Tariff) -> bool:
    """The same changes and acceptances, checked, decided and signed alike."""
    ours, theirs = (review_of(tariff).model_dump(exclude={"edits", "corrections"}) for tariff in (one, other))
    return review(one) == review(other) and ours == theirs


def review_changes(held: Tariff, new: Tariff) -> list[str]:
    before, after = review(held), review(new)
    return [f"Dropped the earlier correction of {subject}." for subject in before if subject not in after]


def shifted_corrections(held: Tariff, new: Tariff) -> list[str]:
    """Corrections that were written against one reading, and now stand over another."""
    before = dict(corrections_of(held))
    return [
        f"The correction of {subject} replaced {before[subject].original or 'nothing'}, but this document "
        f"reads {made.original or 'nothing'}: check that it still applies."
        for subject, made in corrections_of(new)
        if subject in before and before[subject].original != made.original
    ]
