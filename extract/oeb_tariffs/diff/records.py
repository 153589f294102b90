"""A comparison as JSON and as CSV. Amounts are decimal strings."""

import csv
import io
import json
from collections.abc import Iterable, Iterator, Mapping, Sequence
from decimal import Decimal
from typing import Any

from oeb_tariffs.diff import summary
from oeb_tariffs.diff.result import (
    BillEffect,
    Diff,
    FigureChange,
    Movement,
    SheetChange,
    SideDoubt,
    WordingChange,
)
from oeb_tariffs.model import Edge, Figure, Tariff
from oeb_tariffs.model.figure import month_numbers
from oeb_tariffs.presentation.names import label_of
from oeb_tariffs.spreadsheets import as_text

Record = dict[str, Any]
_AMOUNTS = ("old", "new", "change", "percent")
# Quoted rates have no standing of their own.
_QUOTED = {"kind": "quoted", "status": None}
CSV_COLUMNS = (
    *("record", "outcome", "rate_zone", "schedule", "label", *_AMOUNTS, "unit"),
    *(f"like_for_like_{amount}" for amount in _AMOUNTS),
    *("rate_class", "service", "elevation_zone", "component", "name", "option", "months"),
    *("block_from", "block_to", "bound", "old_source", "new_source", "note"),
)


def as_json(data: object) -> str:
    def plain(value: object) -> str:
        return f"{value:f}" if isinstance(value, Decimal) else str(value)

    return json.dumps(data, indent=2, ensure_ascii=False, default=plain) + "\n"


def as_csv(columns: Sequence[str], records: Iterable[Mapping[str, object]]) -> str:
    def cell(value: object) -> str:
        return f"{value:f}" if isinstance(value, Decimal) else "" if value is None else as_text(str(value))

    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(map(as_text, columns))
    writer.writerows([cell(record.get(column)) for column in columns] for record in records)
    return text.getvalue()


def diff_json(diff: Diff, *, everything: bool = False) -> str:
    return as_json(
        {
            "old": _side(diff.old, diff.old_name) | (_QUOTED if diff.old_is_quoted else {}),
            "new": _side(diff.new, diff.new_name),
            "differs": diff.differs,
            "counts": dict(sorted(diff.counts.items())),
            "notes": diff.notes,
            "doubts": [_doubt(doubt) for doubt in diff.doubts],
            "bills": [_bill(effect) for effect in diff.bills],
            "structure": list(_structure(diff)),
            "wording": [_wording(change) for change in diff.wording],
            "figures": [_figure(change, row) for change, row in _rows(diff, everything)],
        }
    )


def diff_csv(diff: Diff, *, everything: bool = False) -> str:
    """One table. `record` says what each row is: a note, a doubt, a bill's cause, a figure and so on."""
    return as_csv(CSV_COLUMNS, _csv_records(diff, everything))


def _csv_records(diff: Diff, everything: bool) -> Iterator[Record]:
    yield from ({"record": "note", "note": note} for note in diff.notes)
    for doubt in diff.doubts:
        stake = {doubt.side: doubt.amount, "unit": "$/year"} if doubt.amount is not None else {}
        yield {"record": "doubt", "label": doubt.finding, "note": summary.doubt_line(doubt), **stake}
    for effect in diff.bills:
        shared = {"rate_zone": effect.rate_zone, "schedule": f"Rate {effect.rate}", "service": effect.service}
        for cause, amounts, total in summary.bill_rows(effect):
            kind = {"record": "bill_total" if total else "bill_cause", "label": cause, "unit": "$/year"}
            yield {**shared, **kind, **_amounts(amounts), "note": summary.bill_title(effect)}
        yield from ({**shared, "record": "note", "note": note} for note in effect.notes)
    for item in _structure(diff):
        yield {**item, "record": "structure", "outcome": item["kind"], "label": item["message"]}
    for reworded in diff.wording:
        where = {"record": "wording", "rate_zone": reworded.sheet.rate_zone, "schedule": reworded.sheet.name}
        if reworded.sentences is None:
            yield {**where, "label": summary.wording_tally(reworded)}
        for sentence in reworded.sentences or ():
            marked = " ".join(piece.marked for piece in sentence.pieces)
            yield {**where, "outcome": sentence.outcome, "label": marked}
    for change, row in _rows(diff, everything):
        alike = _amounts(row.like_for_like) if row.like_for_like else {}
        yield {
            **_figure(change, row),
            **{f"like_for_like_{amount}": value for amount, value in alike.items()},
            "record": "figure",
            "old_source": row.old and row.old.source.place,
            "new_source": row.new and row.new.source.place,
        }


def _rows(diff: Diff, everything: bool) -> Iterator[tuple[SheetChange, FigureChange]]:
    for change in diff.sheets:
        for row in change.figures:
            if everything or row.differs:
                yield change, row


def _side(tariff: Tariff, name: str) -> Record:
    filing = tariff.filing.model_dump(include={"docket", "kind", "effective", "partial"})
    return {"name": name, **filing, "status": tariff.status, "document": tariff.document.name}


def _amounts(values: Movement) -> Record:
    return {amount: getattr(values, amount) for amount in _AMOUNTS}


def _bill(effect: BillEffect) -> Record:
    return {
        **vars(effect),
        "charges": [{"cause": cause, **_amounts(amounts)} for cause, amounts in effect.charges.items()],
        "without_riders": _amounts(effect.without_riders),
        "riders": [{"cause": cause, **_amounts(amounts)} for cause, amounts in effect.riders.items()],
        "with_riders": effect.with_riders and _amounts(effect.with_riders),
        "doubts": [_doubt(doubt) for doubt in effect.doubts],
    }


def _doubt(doubt: SideDoubt) -> Record:
    return {name: value for name, value in vars(doubt).items() if value is not None}


def _wording(change: WordingChange) -> Record:
    sentences = [
        {
            "outcome": each.outcome,
            "old": each.old,
            "new": each.new,
            "words": [p._asdict() for p in each.pieces],
        }
        for each in change.sentences or ()
    ]
    return {
        "rate_zone": change.sheet.rate_zone,
        "schedule": change.sheet.name,
        **{count: getattr(change, count) for count in ("added", "removed", "changed")},
        "sentences": None if change.sentences is None else sentences,
    }


def _structure(diff: Diff) -> Iterator[Record]:
    yield from ({"rate_zone": None, "schedule": None, **vars(item)} for item in diff.structure)
    absences = {
        "not_in_old": f"Not in this filing: {diff.old_name}",
        "not_in_new": f"Not in this filing: {diff.new_name}",
    }
    for change in diff.sheets:
        where = {"rate_zone": change.rate_zone, "schedule": change.sheet.name}
        if change.absence:
            message = absences.get(change.absence, f"{change.sheet.name} {change.absence}")
            yield {**where, "kind": change.absence, "message": message}
        yield from ({**where, **vars(item)} for item in change.structure)


def _figure(change: SheetChange, row: FigureChange) -> Record:
    scope = row.scope
    return {
        "outcome": row.outcome,
        "rate_zone": scope.rate_zone or change.rate_zone,
        "schedule": change.sheet.name,
        "label": label_of(scope),
        **_amounts(row.values),
        "unit": scope.unit,
        "like_for_like": row.like_for_like and _amounts(row.like_for_like),
        **{
            key: getattr(scope, key)
            for key in ("rate_class", "service", "elevation_zone", "component", "name")
        },
        "option": scope.option,
        "months": month_numbers(scope.months) or None,
        "block_from": _edge(scope.block.start if scope.block else None),
        "block_to": _edge(scope.block.end if scope.block else None),
        "bound": scope.bound,
        "old_id": row.old and row.old.id,
        "new_id": row.new and row.new.id,
        "old_source": _source(row.old),
        "new_source": _source(row.new),
        "note": row.note,
    }


def _edge(edge: Edge | None) -> Decimal | str | None:
    return None if edge is None else edge.m3 if edge.is_fixed else str(edge)


def _source(figure: Figure | None) -> Record | None:
    return figure.source.model_dump(mode="json", exclude_none=True) if figure else None
