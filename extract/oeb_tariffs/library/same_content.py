"""Whether two tariffs of one docket say the same, as read and as reviewed."""

from collections.abc import Iterator
from decimal import Decimal

from oeb_tariffs.model import Correction, Figure, Filing, Rider, Tariff

_MEANING = {"unit", "basis", "band", "credit", "conditional"}


def same_reading(one: Tariff, other: Tariff) -> bool:
    """The same figures before any correction, and no date on which both speak and disagree."""
    ours, theirs = _dates(one), _dates(other)
    same_dates = all(ours[name] == theirs[name] for name in ours.keys() & theirs.keys())
    return same_dates and _figures(one) == _figures(other)


def date_differences(held: Tariff, new: Tariff) -> list[str]:
    before, after = _dates(held), _dates(new)
    return [
        f"{name}: {after.get(name, 'not read')} here, {before.get(name, 'not read')} there."
        for name in before | after
        if before.get(name) != after.get(name)
    ]


def review(tariff: Tariff) -> dict[str, tuple[str, str]]:
    """All that a reviewer has done to a tariff: what was changed, to its new value and the reason."""
    done = {subject: (made.value, made.reason) for subject, made in corrections_of(tariff)}
    accepted = {
        f"finding {f.id}": ("accepted", f.accepted) for f in tariff.findings if f.accepted is not None
    }
    return done | accepted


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


def corrections_of(tariff: Tariff) -> Iterator[tuple[str, Correction]]:
    for name, holder in _dated(tariff):
        yield from ((f"{name} {made.field}", made) for made in holder.corrections)
    for _, figure in tariff.figures():
        if made := figure.correction:
            yield figure.id + ("" if made.field == "value" else f" {made.field}"), made


def _dated(tariff: Tariff) -> list[tuple[str, Filing | Rider]]:
    riders = tariff.all_riders
    return [("Filing", tariff.filing), *((rider.name, rider) for rider in riders)]


def _dates(tariff: Tariff) -> dict[str, str]:
    """The dates that decide a bill, as they were read."""
    filing = tariff.filing
    days = {
        "Filing effective": filing.effective,
        "Filing implemented": filing.implemented,
        "Filing superseded": filing.superseded_by.effective if filing.superseded_by else None,
    }
    for rider in tariff.riders:
        days |= {f"{rider.name} start": rider.start, f"{rider.name} end": rider.end}
    read = {name: str(day) if day else None for name, day in days.items()}
    read |= {subject: made.original for subject, made in corrections_of(tariff) if subject in read}
    return {name: day for name, day in read.items() if day}


def _figures(tariff: Tariff) -> dict[str, object]:
    return {
        figure.id: (
            _as_read(figure, "value", figure.value),
            _size(figure),
            figure.model_dump(include=_MEANING),
        )
        for _, figure in tariff.figures()
    }


def _size(figure: Figure) -> object:
    block = figure.block
    if block is None or block.end is None:
        return None
    size = _as_read(figure, "block_size", block.end.m3 - block.start.m3)
    return size, block.end.demand_days, block.end.load_factor


def _as_read(figure: Figure, field: str, now: Decimal | None) -> Decimal | None:
    made = figure.correction
    if made is None or made.field != field:
        return now
    return None if made.original is None else Decimal(made.original)
