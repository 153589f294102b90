"""What `oeb-tariffs check` prints: a tariff's own checks, or its comparison with the Board's data."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import asdict
from pathlib import Path

from oeb_tariffs.board.comparison import BoardCheck
from oeb_tariffs.cli.text.layout import finding_lines, indented, table_lines, verdict
from oeb_tariffs.model import Tariff
from oeb_tariffs.model.units import unit_symbol
from oeb_tariffs.presentation.names import name_of, number


def checks_lines(tariff: Tariff) -> Iterator[str]:
    yield from (f"{tariff.filing.docket}: {verdict(tariff)}", "")
    checks = [(c.name, c.outcome, f"{c.compared:,}" if c.compared else "") for c in tariff.checks]
    yield from table_lines([("Check", "Outcome", "Compared"), *checks], "<<>")
    if tariff.reconciliation:
        heading = ("Revenue, $000", "Filed", "Recomputed", "Tolerance", "")
        revenue = [
            (row.rate, *map(number, (row.filed, row.recomputed, row.tolerance)), _reconciled(row.reconciled))
            for row in tariff.reconciliation
        ]
        yield from ("", *table_lines([heading, *revenue], "<>>><"))
    if tariff.findings:
        yield from ("", "Findings", *indented(finding_lines(tariff.findings)))


def checks_record(tariff: Tariff) -> dict[str, object]:
    parts = {"status", "checks", "reconciliation", "findings"}
    return {
        "docket": tariff.filing.docket,
        **tariff.model_dump(mode="json", include=parts, exclude_none=True),
    }


def comparison_lines(tariff: Tariff, comparison: BoardCheck, against: Path) -> Iterator[str]:
    counts = Counter(pair.outcome for pair in comparison.pairs)
    tally = {"agree": counts["agrees"], "differ": counts["differs"], "not checked": counts["not checked"]}
    yield f"{tariff.filing.docket} ({verdict(tariff)}) against {against.name}, for {comparison.day}"
    rows = [
        (name_of(p.rate_zone), p.label, number(p.ours), number(p.boards), unit_symbol(p.unit), p.outcome)
        for p in comparison.pairs
    ]
    yield from (
        "",
        *table_lines([("Zone", "Residential sales", "Tariff", "Board", "", ""), *rows], "<<>><<"),
        "",
    )
    yield ", ".join(f"{words}: {count}" for words, count in tally.items() if count).capitalize() + "."
    yield from (f"Note: {note}" for note in comparison.notes)


def comparison_record(tariff: Tariff, comparison: BoardCheck) -> dict[str, object]:
    return {
        "docket": tariff.filing.docket,
        "status": tariff.status,
        "date": comparison.day,
        "agrees": not comparison.differences,
        "figures": [asdict(pair) | {"outcome": pair.outcome} for pair in comparison.pairs],
        "notes": comparison.notes,
    }


def _reconciled(reconciled: bool) -> str:
    return "reconciled" if reconciled else "NOT reconciled"
