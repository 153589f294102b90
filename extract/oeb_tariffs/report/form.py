"""What the page's script needs in order to offer choices and write a corrections file."""

import os
import shlex
import subprocess
from collections.abc import Iterator
from pathlib import Path
from typing import Any, get_args

from oeb_tariffs.library import file_name
from oeb_tariffs.model import Basis, Figure, Rider, Service, Sheet, Tariff, zones_overlap
from oeb_tariffs.model.components import COMPONENTS, OTHER
from oeb_tariffs.model.identity import slug
from oeb_tariffs.model.units import DOLLARS_PER_UNIT, unit_symbol
from oeb_tariffs.model.wording import whole_numbers_of
from oeb_tariffs.presentation.names import label_of, name_of
from oeb_tariffs.report.agenda import ChangedSheet, OpenDoubt
from oeb_tariffs.review.meaning import ANY_BASIS, bases_of
from oeb_tariffs.review.record import id_as_read, reading_digest, review_of
from oeb_tariffs.review.sign_off import decisions_behind_figures
from oeb_tariffs.review.subjects import is_about_label, is_about_wording

Record = dict[str, Any]


def saved_name(tariff: Tariff) -> str:
    return file_name(tariff).removesuffix(".json") + ".review.toml"


def load_command(source: Path | str, corrections: Path | str, library: Path | str | None) -> str:
    words = ["oeb-tariffs", "load", str(source), "--corrections", str(corrections)]
    words += ["--library", str(library)] if library else []
    return subprocess.list2cmdline(words) if os.name == "nt" else shlex.join(words)


def sheet_label(tariff: Tariff, sheet: Sheet) -> str:
    zoned = sheet.rate_zone and len({schedule.rate_zone for schedule in tariff.schedules}) > 1
    return f"{name_of(sheet.rate_zone or '')} {sheet.name}" if zoned else sheet.name


def choices_for(doubt: OpenDoubt) -> list[str]:
    """The answers that fit a doubt, the likeliest first."""
    finding, sheet = doubt.finding, doubt.sheet
    if is_about_label(finding):
        return ["right", "means", "value", "drop"]
    has_rows = bool(doubt.figures or (sheet and sheet.charges))
    fitting = {
        "harmless" if is_about_wording(finding) else "right": True,
        "add": bool(finding.absent) or (sheet is not None and not doubt.figures) or finding.check == "blocks",
        "value": has_rows,
        "means": has_rows,
        "drop": has_rows,
        "dates": not doubt.figures and (sheet is None or isinstance(sheet, Rider)),
    }
    choices = [choice for choice, fits in fitting.items() if fits]
    likeliest: tuple[str, ...] = ("harmless", "means") if is_about_wording(finding) else ("right",)
    if any(figure.value is None for figure in doubt.figures) or finding.absent:
        likeliest = ("add",) if finding.absent else ("value",)
    return sorted(choices, key=lambda choice: choice not in likeliest)


def form_data(tariff: Tariff, doubts: list[OpenDoubt], changes: list[ChangedSheet]) -> Record:
    review = review_of(tariff)
    held = {figure.id: figure for _, figure in tariff.figures()}
    components = [OTHER, *sorted(name for name in COMPONENTS if not name.endswith("_part"))]
    return {
        "docket": tariff.filing.docket,
        "file": saved_name(tariff),
        "reading": reading_digest(tariff),
        "decisions": decisions_behind_figures(tariff),
        "earlier": review.corrections,
        "items": [_doubt(tariff, doubt) for doubt in doubts]
        + [
            {
                "isChange": True,
                "sheet": change.sheet.key,
                "rows": [id_as_read(held[row.new.id]) for row in change.rows if row.new],
                "choices": ["right", "value", "means", "drop"],
            }
            for change in changes
        ],
        "rows": _rows(tariff),
        "sheets": [
            {"key": sheet.key, "label": sheet_label(tariff, sheet), "rider": isinstance(sheet, Rider)}
            for sheet in tariff.sheets
        ],
        "unitBases": {unit: bases_of(unit) for unit in DOLLARS_PER_UNIT},
        "componentBases": {
            name: [usual.basis] for name, usual in COMPONENTS.items() if name not in ANY_BASIS
        },
        "options": {
            "component": [
                (c, "A charge under its own name" if c == OTHER else name_of(c)) for c in components
            ],
            "unit": [(unit, unit_symbol(unit)) for unit in DOLLARS_PER_UNIT],
            "basis": [(basis, name_of(basis)) for basis in get_args(Basis) if basis != "none"],
            "services": [(service, name_of(service)) for service in get_args(Service)],
            "rate_zone": [(z, name_of(z)) for z in dict.fromkeys(s.rate_zone for s in tariff.schedules)],
        },
    }


def _doubt(tariff: Tariff, doubt: OpenDoubt) -> Record:
    finding = doubt.finding
    return {
        "finding": finding.id,
        "key": finding.key,
        "kind": _kind(doubt),
        "isLabel": is_about_label(finding),
        "sheet": doubt.sheet.key if doubt.sheet else None,
        "rows": list(dict.fromkeys(map(id_as_read, doubt.figures))),
        "absent": [
            {"title": f"{label_of(figure)}, in {unit_symbol(figure.unit)}", "entry": entry}
            for figure, entry in absent_charges(tariff, doubt)
        ],
        "choices": choices_for(doubt),
    }


def _kind(doubt: OpenDoubt) -> str | None:
    """What doubts have in common if one answer may do for them all."""
    finding, figure = doubt.finding, next(iter(doubt.figures), None)
    if finding.key:
        words = finding.quote or (figure and figure.name) or ""
        return " ".join([finding.key, *whole_numbers_of(words)])
    return figure.inferred if figure and finding.check == "inferred" else None


def absent_charges(tariff: Tariff, doubt: OpenDoubt) -> Iterator[tuple[Figure, Record]]:
    """An entry to add each charge that may have been missed, but for its value, which the filing gives."""
    for figure in doubt.finding.absent or ():
        # Its id is that of an earlier tariff, and names the sheet that it stood on there.
        sheets = (s for s in tariff.sheets if zones_overlap(s.rate_zone, figure.rate_zone))
        sheet = next((s for s in sheets if slug(s.name) in figure.id.split("/")[:2]), doubt.sheet)
        if sheet and figure.unit in DOLLARS_PER_UNIT:
            said = _said_of(figure) | {"basis": figure.basis}
            implied = () if isinstance(sheet, Rider) else ("rate_class",)
            yield figure, {"sheet": sheet.key, **{k: v for k, v in said.items() if k not in implied}}


def _said_of(figure: Figure) -> Record:
    like = {"component", "name", "unit", "months", "option", "rate_class", "rate_zone", "conditional"}
    entry = figure.model_dump(mode="json", include=like, exclude_none=True)
    if block := figure.block:
        entry |= {"block_from": f"{block.start.m3:f}"} | (
            {"block_to": f"{block.end.m3:f}"} if block.end else {}
        )
    return (
        entry
        | ({"services": [figure.service]} if figure.service else {})
        | ({"sign": "credit"} if figure.credit else {})
    )


def _rows(tariff: Tariff) -> dict[str, Record]:
    """Every figure that the filing gave, by its id as read."""
    edits = review_of(tariff).edits
    originals = {edit.figure: edit.original for edit in edits}
    decided = {edit.figure: edit.decision for edit in edits if edit.decision}
    rows: dict[str, Record] = {}
    for sheet, figure in tariff.figures():
        name = id_as_read(figure)
        if name in rows and name in decided:
            rows[name]["meaning"]["services"].append(figure.service)
        if name in rows or (original := originals.get(name, figure)) is None:
            continue
        row = {
            "sheet": sheet.key,
            "title": label_of(figure),
            "label": original.source.label,
            "was": None if original.value is None else f"{original.value:f}",
            "value": None if figure.value is None else f"{figure.value:f}",
            "unit": figure.unit,
            "component": figure.component,
            "isTerm": any(figure is term for term in sheet.terms),
            "decision": decided.get(name),
            # An entry for a row displaces the decision about it, so it has to say all of that again.
            "meaning": _meaning(figure) if name in decided else None,
        }
        rows[name] = {field: value for field, value in row.items() if value}
    return rows


def _meaning(figure: Figure) -> Record:
    said = {field: value for field, value in _said_of(figure).items() if not field.startswith("block")}
    return said | {"basis": figure.basis, "conditional": bool(figure.conditional)}
