"""Applying a reviewer's corrections. The tariff keeps what the filing gave beside each change."""

from datetime import date
from decimal import Decimal
from difflib import get_close_matches
from pathlib import Path

from oeb_tariffs.checks import run_checks
from oeb_tariffs.errors import TariffError
from oeb_tariffs.model import Correction, Figure, Filing, Note, Order, Rider, Sheet, Tariff
from oeb_tariffs.review.corrections_file import (
    Acceptance,
    DateCorrection,
    FigureCorrection,
    read_corrections,
)

UNMATCHED = "A correction no longer matches:"


class _NoMatchError(Exception):
    pass


def apply_corrections(tariff: Tariff, path: Path | str) -> None:
    """Correct a tariff in place and run its checks again.

    A figure or date that cannot be corrected is an error, since the reviewer has said that it is wrong.
    """
    corrections = read_corrections(Path(path))
    if not corrections.is_for(tariff.filing.docket):
        raise TariffError(
            f"{path} is for {corrections.docket}, and the filing is {tariff.filing.docket}. "
            "Give the corrections for this docket."
        )
    tariff.notes = [note for note in tariff.notes if not note.message.startswith(UNMATCHED)]
    changes: list[FigureCorrection | DateCorrection] = [*corrections.figure, *corrections.date]
    for change in changes:
        try:
            if isinstance(change, FigureCorrection):
                _correct_figure(tariff, change)
            else:
                _correct_date(tariff, change)
        except _NoMatchError as cause:
            tariff.notes.append(Note(severity="error", message=f"{UNMATCHED} {cause} Edit or remove it."))
    if content := corrections.energy_content:
        _log(tariff.filing, "energy_content", tariff.filing.energy_content, content.value, content.reason)
        tariff.filing.energy_content = content.value
    run_checks(tariff)
    if corrections.accept:
        _accept(tariff, corrections.accept)
        run_checks(tariff)


def _correct_figure(tariff: Tariff, change: FigureCorrection) -> None:
    figures = {figure.id: (sheet, figure) for sheet, figure in tariff.figures()}
    if change.id not in figures:
        close = get_close_matches(change.id, figures, n=1)
        raise _NoMatchError(f"no figure is {change.id}" + (f"; the closest is {close[0]}." if close else "."))
    sheet, figure = figures[change.id]
    if change.block_size is None:
        figure.correction = _record(figure, change, "value", figure.value, change.value)
        figure.value = change.value
    else:
        _resize_block(sheet, figure, change, change.block_size)


def _record(
    figure: Figure, change: FigureCorrection, field: str, now: Decimal | None, wanted: Decimal | None
) -> Correction:
    earlier = figure.correction
    if earlier and earlier.field != field:
        raise _NoMatchError(f"{figure.id} already has a correction of its {earlier.field}.")
    original = earlier.original if earlier else None if now is None else f"{now:f}"
    read = None if original is None else Decimal(original)
    if change.was is not None and read not in (change.was, wanted):
        raise _NoMatchError(f"{figure.id} now reads {original or 'nothing'}, not {change.was:f}.")
    return Correction(field=field, original=original, value=f"{wanted:f}", reason=change.reason)


def _resize_block(sheet: Sheet, figure: Figure, change: FigureCorrection, size: Decimal) -> None:
    """Filings print sizes ('the next 55 m³'), so a change to one moves every later block."""
    block = figure.block
    if block is None or block.end is None:
        raise _NoMatchError(f"{figure.id} is not a block with an end, so it has no size.")
    now = block.end.m3 - block.start.m3
    figure.correction = _record(figure, change, "block_size", now, size)
    for other in sheet.charges:
        if other.block and other.block.number >= block.number and _charge(other) == _charge(figure):
            other.block = moved = other.block.model_copy(deep=True)
            moved.start = moved.start.model_copy()
            if moved.number > block.number:
                moved.start.m3 += size - now
            if moved.end:
                moved.end.m3 += size - now


def _charge(figure: Figure) -> tuple[object, ...]:
    """What the blocks of one charge have in common."""
    scope = figure.rate_zone, figure.rate_class, figure.service, figure.months, figure.option, figure.band
    return figure.component, figure.name, *scope


def _correct_date(tariff: Tariff, change: DateCorrection) -> None:
    subject = _dated_subject(tariff, change.of)
    holder: Filing | Rider | Order = subject
    attribute: str = change.field
    if isinstance(subject, Filing) and change.field == "superseded":
        holder = subject.superseded_by = subject.superseded_by or Order()
        attribute = "effective"
    _log(subject, change.field, getattr(holder, attribute), change.value, change.reason)
    setattr(holder, attribute, change.value)


def _log(
    subject: Filing | Rider, field: str, now: date | Decimal | None, value: date | Decimal, reason: str
) -> None:
    earlier = next((made for made in subject.corrections if made.field == field), None)
    original = earlier.original if earlier else None if now is None else str(now)
    subject.corrections = [
        *(made for made in subject.corrections if made is not earlier),
        Correction(field=field, original=original, value=str(value), reason=reason),
    ]


def _dated_subject(tariff: Tariff, name: str) -> Filing | Rider:
    riders = tariff.all_riders
    subjects: dict[str, Filing | Rider] = {rider.name.lower(): rider for rider in reversed(riders)}
    subjects["filing"] = tariff.filing
    key = " ".join(name.lower().split())
    if key not in subjects:
        names = ", ".join(["filing", *(rider.name for rider in riders)])
        raise _NoMatchError(f"there is no {name} to date; the tariff has {names}.")
    return subjects[key]


def _accept(tariff: Tariff, acceptances: list[Acceptance]) -> None:
    findings = {finding.id: finding for finding in tariff.findings}
    for acceptance in acceptances:
        if acceptance.id in findings:
            findings[acceptance.id].accepted = acceptance.reason
        else:
            tariff.notes.append(Note(message=f"{UNMATCHED} there is no finding {acceptance.id} to accept."))
