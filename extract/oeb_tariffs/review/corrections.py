"""Applying a reviewer's corrections. The tariff keeps what the filing gave beside each change."""

from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date
from decimal import Decimal
from pathlib import Path
from typing import Any, NamedTuple

from oeb_tariffs.checks import run_checks
from oeb_tariffs.errors import TariffError
from oeb_tariffs.model import Correction, Filing, Finding, Note, Order, Rider, Tariff
from oeb_tariffs.review.corrections_file import (
    Addition,
    Corrections,
    DateCorrection,
    Entry,
    FigureCorrection,
    Removal,
    read_corrections,
)
from oeb_tariffs.review.editing import Editor
from oeb_tariffs.review.meaning import MisfitError
from oeb_tariffs.review.record import dated, ids_as_read
from oeb_tariffs.review.sign_off import sign_off_of
from oeb_tariffs.review.subjects import is_about_label, message_of

UNMATCHED = "A correction no longer matches:"


class Applied(NamedTuple):
    """An entry, with the sheet and the figure (by its id as read) that it changed."""

    entry: Entry
    sheet: str | None
    figure: str | None = None


def says_what_the_row_is(entry: Entry) -> bool:
    return isinstance(entry, Removal | Addition) or (
        isinstance(entry, FigureCorrection) and bool(entry.meaning or entry.has_dates_or_blocks)
    )


def apply_corrections(tariff: Tariff, path: Path | str) -> None:
    """Correct a tariff in place and run its checks again.

    A figure or date that cannot be corrected is an error, since the reviewer has said that it is wrong.
    """
    correct(tariff, corrections_for(tariff, Path(path)))


def corrections_for(tariff: Tariff, path: Path) -> Corrections:
    corrections = read_corrections(path)
    if not corrections.is_for(tariff.filing.docket):
        raise TariffError(
            f"{path} is for {corrections.docket}, and the filing is {tariff.filing.docket}. "
            "Give the corrections for this docket."
        )
    return corrections


def correct(tariff: Tariff, corrections: Corrections) -> list[Applied]:
    before = {finding.id: finding for finding in tariff.findings}
    tariff.notes = [note for note in tariff.notes if not note.message.startswith(UNMATCHED)]
    editor = Editor(tariff)
    applied = _apply_entries(editor, corrections)
    editor.finish()
    run_checks(tariff)
    _settle(tariff, applied, before)
    for acceptance in corrections.accept:
        if finding := same_finding(tariff, before.get(acceptance.id)) or _by_id(
            tariff, acceptance.id, before
        ):
            finding.accepted = acceptance.reason
        elif acceptance.id not in before:
            tariff.notes.append(Note(message=f"{UNMATCHED} there is no finding {acceptance.id} to accept."))
    run_checks(tariff)
    review = editor.review
    review.corrections = _merged(review.corrections, corrections.entries)
    review.reviewer, review.date = (
        corrections.reviewer or review.reviewer,
        corrections.reviewed or review.date,
    )
    review.sign_off = sign_off_of(tariff, corrections) or review.sign_off
    return applied


def _apply_entries(editor: Editor, corrections: Corrections) -> list[Applied]:
    tariff, applied = editor.tariff, []
    named: list[Removal | FigureCorrection] = [*corrections.drop, *corrections.figure]
    for entry in named:
        with _reporting(tariff):
            for name in editor.named(entry.id):
                edit = editor.drop(name, entry) if isinstance(entry, Removal) else editor.change(name, entry)
                applied.append(Applied(entry, edit.sheet, name))
    for addition in corrections.add:
        with _reporting(tariff):
            edit = editor.add(addition)
            applied.append(Applied(addition, edit.sheet, edit.figure))
    for change in corrections.date:
        with _reporting(tariff):
            subject = _correct_date(tariff, change)
            applied.append(Applied(change, subject.key if isinstance(subject, Rider) else None))
    if content := corrections.energy_content:
        _log(tariff.filing, "energy_content", tariff.filing.energy_content, content.value, content.reason)
        tariff.filing.energy_content = content.value
    return applied


@contextmanager
def _reporting(tariff: Tariff) -> Iterator[None]:
    try:
        yield
    except MisfitError as cause:
        tariff.notes.append(Note(severity="error", message=f"{UNMATCHED} {cause} Edit or remove it."))


def _settle(tariff: Tariff, applied: list[Applied], before: dict[str, Finding]) -> None:
    """Close the findings that the entries answer. What a check finds of the new figures stays open."""
    as_read = ids_as_read(tariff)
    explained = {each.figure: each.entry.reason for each in applied if says_what_the_row_is(each.entry)}
    valued = {
        each.figure: each.entry.reason for each in applied if getattr(each.entry, "value", None) is not None
    }
    noted = {note.message for note in tariff.notes if not note.key}
    for finding in tariff.findings:
        names = [as_read[name] for name in finding.figures if name in as_read]
        reasons = explained if is_about_label(finding) else {}
        if any(finding.message.endswith(message) for message in noted):
            reasons = valued
        if names and all(name in reasons for name in names):
            finding.accepted = finding.accepted or reasons[names[0]]
    for each in applied:
        for name in each.entry.settles or ():
            answered = same_finding(tariff, before.get(name))
            # An error that sets one figure against another stands until they agree, or it is accepted.
            if answered and not (answered.severity == "error" and answered.expected):
                answered.accepted = each.entry.reason


def same_finding(tariff: Tariff, earlier: Finding | None) -> Finding | None:
    """The same finding after the checks have run again, whose id may have moved with a figure's."""
    if earlier is None:
        return None
    same = [finding for finding in tariff.findings if _substance(finding) == _substance(earlier)]
    return next((finding for finding in same if finding.id == earlier.id), next(iter(same), None))


def _substance(finding: Finding) -> tuple[object, ...]:
    return finding.check, message_of(finding), finding.found_source, finding.bears_on


def _by_id(tariff: Tariff, name: str, before: dict[str, Finding]) -> Finding | None:
    """Unless another finding has moved up into that id."""
    finding = next((finding for finding in tariff.findings if finding.id == name), None)
    others = (_substance(earlier) for earlier in before.values() if earlier.id != name)
    return None if finding and name in before and _substance(finding) in others else finding


def _merged(earlier: dict[str, Any], later: dict[str, Any]) -> dict[str, Any]:
    """The entries of two files that were applied one after the other, as one."""

    def target(entry: Any) -> object:
        if not isinstance(entry, dict):
            return entry
        return entry.get("id") or (entry["of"].lower() + entry["field"] if "of" in entry else entry)

    merged = earlier | later
    for kind, entries in earlier.items():
        if isinstance(entries, list) and kind in later:
            replaced = list(map(target, later[kind]))
            merged[kind] = [entry for entry in entries if target(entry) not in replaced] + later[kind]
    return merged


def _correct_date(tariff: Tariff, change: DateCorrection) -> Filing | Rider:
    subjects = {name.lower(): subject for name, subject in reversed(dated(tariff))}
    subjects |= {rider.key.lower(): rider for rider in tariff.all_riders if rider.rate_zone}
    subject = subjects.get(" ".join(change.of.lower().split()))
    if subject is None:
        names = ", ".join(["filing", *(rider.name for rider in tariff.all_riders)])
        raise MisfitError(f"there is no {change.of} to date; the tariff has {names}.")
    holder: Filing | Rider | Order = subject
    attribute: str = change.field
    if isinstance(subject, Filing) and change.field == "superseded":
        holder = subject.superseded_by = subject.superseded_by or Order()
        attribute = "effective"
    _log(subject, change.field, getattr(holder, attribute), change.value, change.reason)
    setattr(holder, attribute, change.value)
    return subject


def _log(
    subject: Filing | Rider, field: str, now: date | Decimal | None, value: date | Decimal, reason: str
) -> None:
    earlier = next((made for made in subject.corrections if made.field == field), None)
    original = earlier.original if earlier else None if now is None else str(now)
    subject.corrections = [
        *(made for made in subject.corrections if made is not earlier),
        Correction(field=field, original=original, value=str(value), reason=reason),
    ]
