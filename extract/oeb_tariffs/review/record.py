"""What a review has done to a tariff, and what the tariff was before it."""

import hashlib
from collections.abc import Iterator
from decimal import Decimal
from typing import Any

from oeb_tariffs.model import Correction, Figure, Filing, Rider, Tariff
from oeb_tariffs.model.review import Edit, Review

_MEANING = {"unit", "basis", "band", "credit", "conditional", "start", "end"}


def id_as_read(figure: Figure) -> str:
    return figure.read_as or figure.id


def ids_as_read(tariff: Tariff) -> dict[str, str]:
    """By the id that each figure has now."""
    return {figure.id: id_as_read(figure) for _, figure in tariff.figures()}


def review_of(tariff: Tariff) -> Review:
    """Format version 1 kept corrections only beside their figures, so its record is made up from those."""
    if tariff.review:
        return tariff.review
    edits = [
        Edit(action="figure", sheet=sheet.key, figure=f.id, original=_before(f, made), changes=[made])
        for sheet, f in tariff.figures()
        if (made := f.correction)
    ]
    entries: dict[str, Any] = {
        "figure": [{"id": e.figure, c.field: c.value, "reason": c.reason} for e in edits for c in e.changes],
        "date": [],
        "accept": [{"id": f.id, "reason": f.accepted} for f in tariff.findings if f.accepted],
    }
    for name, holder in dated(tariff):
        for made in holder.corrections:
            entry = {"value": made.value, "reason": made.reason}
            if made.field == "energy_content":
                entries[made.field] = entry
            else:
                entries["date"].append({"of": name, "field": made.field, **entry})
    return Review(corrections={kind: held for kind, held in entries.items() if held}, edits=edits)


def _before(figure: Figure, made: Correction) -> Figure:
    original = figure.model_copy(update={"correction": None, "confirmed_by": []}, deep=True)
    read = None if made.original is None else Decimal(made.original)
    if made.field == "value":
        original.value = read
    elif original.block and original.block.end and read is not None:
        original.block.end.m3 = original.block.start.m3 + read
    return original


def dated(tariff: Tariff) -> list[tuple[str, Filing | Rider]]:
    return [("Filing", tariff.filing), *((rider.name, rider) for rider in tariff.all_riders)]


def corrections_of(tariff: Tariff, *, carried: bool = True) -> Iterator[tuple[str, Correction]]:
    """Each change with its subject. `carried` includes those that earlier decisions made."""
    for name, holder in dated(tariff):
        yield from ((f"{name} {made.field}", made) for made in holder.corrections)
    for edit in review_of(tariff).edits:
        for made in edit.changes if carried or not edit.decision else ():
            yield edit.figure + ("" if made.field == "value" else f" {made.field}"), made


def figures_as_read(tariff: Tariff) -> dict[str, object]:
    """What the filing gave for each figure, in a form to compare."""
    figures: dict[str, Figure | None] = {id_as_read(figure): figure for _, figure in tariff.figures()}
    figures |= {edit.figure: edit.original for edit in review_of(tariff).edits}
    return {
        name: (figure.value, _size(figure), figure.model_dump(mode="json", include=_MEANING))
        for name, figure in figures.items()
        if figure
    }


def _size(figure: Figure) -> object:
    block = figure.block
    if block is None or block.end is None:
        return None
    return block.end.m3 - block.start.m3, block.end.demand_days, block.end.load_factor


def dates_as_read(tariff: Tariff) -> dict[str, str]:
    """The dates that decide a bill."""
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


def reading_digest(tariff: Tariff) -> str:
    """The same for a tariff before and after its review."""
    facts = sorted({**figures_as_read(tariff), **dates_as_read(tariff)}.items())
    return hashlib.sha256(repr([tariff.filing.docket, facts]).encode()).hexdigest()
