"""Decisions about a label or a wording, which carry forward to other filings of the same layout."""

import hashlib
from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import NamedTuple, Self

from pydantic import Field, model_validator

from oeb_tariffs.checks import run_checks
from oeb_tariffs.model import Figure, Finding, Model, Note, Sheet, Tariff
from oeb_tariffs.model.components import OTHER
from oeb_tariffs.model.identity import figure_id
from oeb_tariffs.model.review import DecisionUsed
from oeb_tariffs.model.wording import fingerprint, letters_of, whole_numbers_of
from oeb_tariffs.review.corrections import Applied, same_finding, says_what_the_row_is
from oeb_tariffs.review.corrections_file import (
    Acceptance,
    Corrections,
    Day,
    Entry,
    FigureCorrection,
    Meaning,
    Removal,
    Text,
)
from oeb_tariffs.review.editing import Editor
from oeb_tariffs.review.meaning import MisfitError, restated
from oeb_tariffs.review.particulars import particulars_of
from oeb_tariffs.review.record import id_as_read, ids_as_read
from oeb_tariffs.review.subjects import figures_of, is_about_label, sheet_of
from oeb_tariffs.words import in_words

ID_DIGITS = 8


class Row(Meaning):
    """A row as it was read, and what it was decided to mean."""

    place: Text
    label: str
    read_in: str
    drop: bool | None = None

    @model_validator(mode="after")
    def _says_something(self) -> Self:
        if not (self.drop or self.meaning):
            raise ValueError("say what the row means, or drop = true")
        return self

    def is_(self, sheet: Sheet, figure: Figure) -> bool:
        ours = self.place, self.read_in, fingerprint(self.label), whole_numbers_of(self.label)
        label = _label(figure)
        return ours == (_place(sheet, figure), figure.unit, fingerprint(label), whole_numbers_of(label))


class Decision(Model):
    """`place` is the row that a label stands on, and `read` how that was billed. A wording has neither.

    With no `row`, the label was right as read, or the wording has no bearing on price.
    """

    quote: str
    reason: Text
    sheet: str | None = None
    place: str | None = None
    read: str | None = None
    layout: str | None = None
    key: Text
    docket: Text
    effective: Day | None = None
    reviewer: str | None = None
    date: Day | None = None
    row: list[Row] = Field(default_factory=list)

    @property
    def subject(self) -> tuple[object, ...]:
        return self.layout, self.sheet, self.place, self.key, whole_numbers_of(self.quote)

    @property
    def id(self) -> str:
        """Of the subject alone, so that a later decision on it takes the place of an earlier."""
        return hashlib.sha256(repr(self.subject).encode()).hexdigest()[:ID_DIGITS]

    @property
    def particulars(self) -> list[str] | None:
        """A label's prices and periods are read afresh from each filing. A sentence's are not read at all."""
        return [] if self.place else particulars_of(self.quote, self.effective)

    def is_later_than(self, tariff: Tariff) -> bool:
        effective = tariff.filing.effective
        return bool(self.effective and effective and effective < self.effective)

    def repeats(self, other: "Decision") -> bool:
        """Whether another filing's review has said the same already."""
        ours, theirs = ((each.subject, each.read, each.particulars, each.row) for each in (self, other))
        return ours == theirs and self.docket != other.docket

    @property
    def verdict(self) -> str:
        if not self.row:
            return "right as read" if self.place else "no bearing on price"
        said = (
            ", ".join(f"{name} {_plainly(value)}" for name, value in row.meaning.items()) or "dropped"
            for row in self.row
        )
        return "; ".join(dict.fromkeys(said))

    @property
    def title(self) -> str:
        return f"Decision {self.id} of {self.docket}, on '{self.quote}' in {self.sheet or 'the filing'},"


class Question(NamedTuple):
    """A doubt that a decision could settle, as it stood before any figure was changed."""

    finding: Finding
    blank: Decision
    figures: list[str]


def _plainly(value: object) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    return (" ".join(map(str, value)) if isinstance(value, list) else str(value)) or "none"


def _label(figure: Figure) -> str:
    """A row's name may come from the heading above it."""
    name, label = figure.name or "", figure.source.label
    return label if letters_of(name) in letters_of(label) else f"{name} {label}".strip()


def _treatment(figure: Figure) -> str:
    if figure.component == OTHER and not figure.billed:
        return "left off bills"
    how = "billed when asked for" if figure.conditional else "billed"
    return f"{how} by {in_words(figure.basis)}" + (", as a credit" if figure.credit else "")


def _place(sheet: Sheet, figure: Figure) -> str:
    """A figure's id, less the part that comes from its label."""
    return figure_id(sheet, figure.model_copy(update={"name": None}))


def questions_of(tariff: Tariff) -> list[Question]:
    questions = []
    for finding in (finding for finding in tariff.findings if finding.key):
        sheet, figures = sheet_of(tariff, finding), figures_of(tariff, finding)
        row = figures[0] if figures and is_about_label(finding) else None
        blank = Decision(
            quote=_label(row) if row else finding.quote or "",
            reason="-",
            sheet=sheet.key if sheet else None,
            place=_place(sheet, row) if sheet and row else None,
            read=_treatment(row) if row else None,
            layout=tariff.filing.layout,
            key=finding.key or "",
            docket=tariff.filing.docket,
            effective=tariff.filing.effective,
        )
        questions.append(Question(finding, blank, list(map(id_as_read, figures))))
    return questions


def apply_decisions(tariff: Tariff, decisions: Sequence[Decision], corrections: Corrections | None) -> None:
    """Settle what earlier decisions settle, but for what this filing's own corrections speak of."""
    review = tariff.review
    used = {*(each.id for each in review.decisions), *review.decided} if review else set()
    ours = [d for d in decisions if d.layout == tariff.filing.layout and d.id not in used]
    if not ours or tariff.filing.kind == "feed":
        return
    editor, questions = Editor(tariff), questions_of(tariff)
    spoken_for = _spoken_for(editor, corrections or Corrections())
    editor.review.unfitting, settled = [], []
    for decision in ours:
        asked = [q for q in questions if q.blank.subject == decision.subject]
        is_known = _is_known_wording(tariff, decision, questions)
        try:
            rows = _fitting_rows(tariff, decision, asked, is_known)
        except MisfitError as cause:
            if is_known or not decision.is_later_than(tariff):
                _report_misfit(editor, decision, str(cause), is_known)
            continue
        subjects = [*rows, *(q.finding.id for q in asked), *(q.figures[0] for q in asked if decision.place)]
        if spoken_for.isdisjoint(subjects) and (rows or any(q.finding.accepted is None for q in asked)):
            _use(editor, decision, rows, asked)
            settled.append((decision, asked, rows))
    editor.finish()
    run_checks(tariff)
    as_read = ids_as_read(tariff)
    for decision, asked, rows in settled:
        again = [same_finding(tariff, question.finding) for question in asked]
        again += [f for f in tariff.findings if is_about_label(f) and as_read[f.figures[0]] in rows]
        for finding in filter(None, again):
            finding.accepted = decision.reason
    run_checks(tariff)


def _spoken_for(editor: Editor, corrections: Corrections) -> set[str]:
    """The findings and rows that are decided already, by these corrections."""
    entries: list[Removal | FigureCorrection] = [*corrections.drop, *corrections.figure]
    names = {acceptance.id for acceptance in corrections.accept}
    for entry in (*entries, *corrections.add, *corrections.date):
        names.update(entry.settles or ())
    for entry in filter(says_what_the_row_is, entries):
        with suppress(MisfitError):
            names.update(editor.named(entry.id))
    return names


def _fitting_rows(
    tariff: Tariff, decision: Decision, asked: list[Question], is_known: bool
) -> dict[str, Row]:
    """The rows to change, by their ids as read: all of those decided on, or the decision is not used."""
    sheets = [sheet for sheet in tariff.sheets if sheet.key == decision.sheet]
    if not (asked or is_known):
        if not sheets and tariff.filing.partial:
            return {}
        raise MisfitError("this filing does not have that there, in those words and that unit.")
    if decision.place and len(asked) > 1:
        raise MisfitError(f"{len(asked)} rows there now have that label.")
    for now in (question.blank for question in asked):
        if now.read != decision.read:
            raise MisfitError(f"the row was {decision.read}, and is now {now.read}.")
        if now.particulars is None:
            raise MisfitError("it names a date that could bear on this filing's bills.")
        if now.particulars != decision.particulars:
            raise MisfitError("its figures or dates have changed.")
    rows = {}
    for row in decision.row:
        found = [(sheet, figure) for sheet in sheets for figure in sheet.figures if row.is_(sheet, figure)]
        if len(found) != 1:
            raise MisfitError(f"{len(found)} rows there read as '{row.label}' did, where one should.")
        if not row.drop:
            restated(*found[0], _entry(decision, row))
        rows[id_as_read(found[0][1])] = row
    return rows


def _is_known_wording(tariff: Tariff, decision: Decision, questions: list[Question]) -> bool:
    """A sentence may raise no doubt any more, yet still be printed and mean what was decided."""
    if decision.place or any(
        (q.blank.key, q.blank.sheet) == (decision.key, decision.sheet) for q in questions
    ):
        return False
    return any(decision.key in (s.wording or "").split() for s in tariff.sheets if s.key == decision.sheet)


def _entry(decision: Decision, row: Row) -> FigureCorrection:
    return FigureCorrection(id=row.place, reason=decision.reason, **row.meaning)


def _report_misfit(editor: Editor, decision: Decision, cause: str, is_known: bool) -> None:
    message = f"{decision.title} no longer fits and was not used: {cause}"
    editor.review.unfitting.append(message)
    if is_known:
        name = (decision.sheet or "").rpartition("/")[2]
        editor.tariff.notes.append(Note(message=message, sheet=name, doubt=True, quote=decision.quote))


def _use(editor: Editor, decision: Decision, rows: dict[str, Row], asked: list[Question]) -> None:
    for name, row in rows.items():
        if row.drop:
            editor.drop(name, Removal(id=name, reason=decision.reason), decision.id)
        else:
            editor.change(name, _entry(decision, row), decision.id)
    origin = decision.model_dump(include={"sheet", "quote", "reason", "docket", "reviewer", "date"})
    finding = asked[0].finding.id if asked else None
    editor.review.decisions.append(
        DecisionUsed(id=decision.id, finding=finding, verdict=decision.verdict, **origin)
    )


def decisions_made(
    tariff: Tariff, questions: list[Question], corrections: Corrections, applied: list[Applied]
) -> Iterator[Decision | str]:
    """What a review decided that carries forward, and a remark on each answer that cannot."""
    accepted = {acceptance.id: acceptance for acceptance in corrections.accept}
    labelled = {question.figures[0] for question in questions if question.blank.place}
    changed: set[str | None] = set()
    for question in questions:
        blank, acceptance = question.blank, accepted.get(question.finding.id)
        answers = [each for each in applied if _answers(each, question)]
        if acceptance and acceptance.carry is None and not blank.place:
            # To accept a sentence and correct its sheet may be to say that it does bear on the price.
            answers += [each for each in applied if _may_answer(each, question, labelled)]
        entries: list[Acceptance | Entry] = [*filter(None, [acceptance]), *(each.entry for each in answers)]
        if not entries or any(entry.carry is False for entry in entries):
            continue
        twins = sum(other.blank.subject == blank.subject for other in questions) > 1
        is_dated = blank.particulars is None
        if (blank.place and twins) or is_dated or not all(_can_carry(each, question) for each in answers):
            why = "two rows have that label" if blank.place and twins else "it rests on a value or a date"
            yield f"What was settled of '{blank.quote}' in {blank.sheet} is for this filing only: {why}."
            continue
        if blank.place and answers and question.figures[0] in changed:
            # One decision on what a row means answers every doubt about its label.
            continue
        changed.update(each.figure for each in answers if blank.place)
        rows = [_row(tariff, each) for each in answers]
        by = {"reviewer": corrections.reviewer, "date": corrections.reviewed}
        yield blank.model_copy(update={"reason": entries[0].reason, "row": rows, **by})


def _answers(applied: Applied, question: Question) -> bool:
    if question.blank.place:
        return applied.figure in question.figures and says_what_the_row_is(applied.entry)
    return question.finding.id in (applied.entry.settles or ())


def _may_answer(applied: Applied, question: Question, labelled: set[str]) -> bool:
    is_for_a_label = applied.figure in labelled and says_what_the_row_is(applied.entry)
    if applied.entry.settles or (is_for_a_label and applied.figure not in question.figures):
        return False
    return applied.sheet == question.blank.sheet or applied.figure in question.figures


def _can_carry(applied: Applied, question: Question) -> bool:
    entry = applied.entry
    if applied.sheet != question.blank.sheet or not isinstance(entry, Removal | FigureCorrection):
        return False
    if isinstance(entry, Removal):
        return True
    # A row's meaning stands apart from a misread digit, but not from a value converted to another unit.
    is_separable = bool(question.blank.place) and not (entry.unit or entry.basis)
    numbers = entry.has_dates_or_blocks or entry.block_size or (entry.value is not None and not is_separable)
    return not numbers


def _row(tariff: Tariff, applied: Applied) -> Row:
    assert tariff.review
    original = next(e.original for e in tariff.review.edits if e.figure == applied.figure and e.original)
    sheet = next(sheet for sheet in tariff.sheets if sheet.key == applied.sheet)
    said = applied.entry.meaning if isinstance(applied.entry, FigureCorrection) else {"drop": True}
    return Row(place=_place(sheet, original), label=_label(original), read_in=original.unit, **said)
