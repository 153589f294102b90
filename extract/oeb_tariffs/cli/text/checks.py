"""What `oeb-tariffs check` prints: a tariff's own checks, or its comparison with the Board's data."""

from collections import Counter
from collections.abc import Iterator
from pathlib import Path

from oeb_tariffs.board.comparison import BoardCheck
from oeb_tariffs.board.past_prices import CREDIT, SOURCE
from oeb_tariffs.cli.text.layout import finding_lines, indented, table_lines, verdict
from oeb_tariffs.model import Tariff, Witness
from oeb_tariffs.model.units import unit_symbol
from oeb_tariffs.presentation.names import name_of, number
from oeb_tariffs.words import listed


def checks_lines(tariff: Tariff, past: BoardCheck | None = None) -> Iterator[str]:
    yield from (f"{tariff.filing.docket}: {verdict(tariff)}", "")
    checks = [(c.name, c.outcome, f"{c.compared:,}" if c.compared else "") for c in tariff.checks]
    yield from table_lines([("Check", "Outcome", "Compared"), *checks], "<<>")
    yield from ("", _witnesses(tariff))
    if tariff.reconciliation:
        heading = ("Revenue, $000", "Filed", "Recomputed", "Tolerance", "")
        revenue = [
            (row.rate, *map(number, (row.filed, row.recomputed, row.tolerance)), _reconciled(row.reconciled))
            for row in tariff.reconciliation
        ]
        yield from ("", *table_lines([heading, *revenue], "<>>><"))
    if past:
        yield from ("", f"Against {SOURCE}, for {past.day}", *_comparison_lines(past), f"Source: {CREDIT}.")
    else:
        yield "The Board's price tables have no price to compare. Give a newer table or feed with --against."
    doubts = tariff.doubts
    if doubts:
        yield from ("", "Doubts, which could change a bill", *indented(finding_lines(doubts)))
    if others := [finding for finding in tariff.findings if not finding.is_open_doubt]:
        yield from ("", "Other findings" if doubts else "Findings", *indented(finding_lines(others)))


def _witnesses(tariff: Tariff) -> str:
    def named(witness: Witness) -> str:
        if witness.same_filing:
            return f"the bundled copy of {witness.docket}"
        return witness.docket if witness.kind == "feed" else f"{witness.docket} ({witness.effective})"

    if not tariff.witnesses:
        return "No witness: the library has none of its rates from the three years before it."
    return f"Witness{'es' * (len(tariff.witnesses) > 1)}: {listed(map(named, tariff.witnesses))}."


def checks_record(tariff: Tariff, past: BoardCheck | None = None) -> dict[str, object]:
    parts = {"status", "checks", "reconciliation", "findings"}
    return {
        "docket": tariff.filing.docket,
        **tariff.model_dump(mode="json", include=parts, exclude_none=True),
        "witnesses": [witness.docket for witness in tariff.witnesses],
        "price_tables": past and _comparison_fields(past) | {"source": CREDIT},
    }


def against_lines(tariff: Tariff, comparison: BoardCheck, against: Path) -> Iterator[str]:
    yield f"{tariff.filing.docket} ({verdict(tariff)}) against {against.name}, for {comparison.day}"
    yield from _comparison_lines(comparison)


def _comparison_lines(comparison: BoardCheck) -> Iterator[str]:
    counts = Counter(pair.outcome for pair in comparison.pairs)
    tally = {"agree": counts["agrees"], "differ": counts["differs"], "not checked": counts["not checked"]}
    rows = [
        (name_of(p.rate_zone), p.label, number(p.ours), number(p.boards), unit_symbol(p.unit), p.outcome)
        for p in comparison.pairs
    ]
    if rows:
        heading = ("Zone", "Residential sales", "Tariff", "Board", "", "")
        yield from ("", *table_lines([heading, *rows], "<<>><<"), "")
        yield ", ".join(f"{words}: {count}" for words, count in tally.items() if count).capitalize() + "."
    yield from (f"Note: {note}" for note in comparison.notes)


def comparison_record(tariff: Tariff, comparison: BoardCheck) -> dict[str, object]:
    return {"docket": tariff.filing.docket, "status": tariff.status, **_comparison_fields(comparison)}


def _comparison_fields(comparison: BoardCheck) -> dict[str, object]:
    fields = ("rate_zone", "label", "ours", "boards", "unit", "outcome")
    return {
        "date": comparison.day,
        "agrees": not comparison.differences,
        "figures": [{name: getattr(pair, name) for name in fields} for pair in comparison.pairs],
        "notes": comparison.notes,
    }


def _reconciled(reconciled: bool) -> str:
    return "reconciled" if reconciled else "NOT reconciled"
