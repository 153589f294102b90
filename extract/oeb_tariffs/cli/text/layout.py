"""What the library's commands print alike: a tariff's heading, its findings, and plain tables."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence

from rich.cells import cell_len

from oeb_tariffs.model import Finding, Source, Tariff
from oeb_tariffs.words import counted, printable

GAP = "  "
MOST_OF_A_KIND = 8


def verdict(tariff: Tariff) -> str:
    """'as filed, reconciled, 2 warnings'."""
    filing = tariff.filing
    counts = {"error": len(tariff.errors), "warning": len(tariff.warnings)}
    parts = [filing.standing, tariff.status.replace("failed", "FAILED")]
    parts += ["partial"] if filing.partial and filing.kind != "feed" else []
    return ", ".join([*parts, *(counted(count, noun) for noun, count in counts.items() if count)])


def finding_lines(findings: Iterable[Finding]) -> Iterator[str]:
    for finding in findings:
        yield f"{'accepted ' if finding.accepted else ''}{finding.severity} [{finding.id}]: {finding.message}"
        sides = (
            ("expected", finding.expected, finding.expected_source),
            ("found", finding.found, finding.found_source),
            ("tolerance", finding.tolerance, None),
        )
        if details := [text for side in sides if (text := _side(*side))]:
            yield f"{GAP}{', '.join(details)}"
        if others := [name for name in finding.figures if name not in finding.message]:
            yield f"{GAP}figures: {', '.join(others)}"
        if finding.accepted:
            yield f"{GAP}reason: {finding.accepted}"


def _side(name: str, value: str | None, source: Source | None) -> str:
    place = source.place if source else ""
    if not value:
        return f"at {place}" if place else ""
    return f"{name} {value} ({place})" if place else f"{name} {value}"


def findings_in_brief(findings: Sequence[Finding]) -> Iterator[str]:
    """Every error, and the first few warnings of each check."""
    counts: Counter[str] = Counter()
    for finding in findings:
        counts[finding.check] += finding.severity == "warning"
        if finding.severity == "error" or counts[finding.check] <= MOST_OF_A_KIND:
            yield from finding_lines([finding])
    for check, count in counts.items():
        if count > MOST_OF_A_KIND:
            more = counted(count - MOST_OF_A_KIND, f"more '{check}' warning")
            yield f"...and {more}. The JSON has them all, and `oeb-tariffs check` prints them."


def table_lines(rows: Sequence[Sequence[str]], alignment: str) -> Iterator[str]:
    """Columns lined up, '<' to the left and '>' to the right. No figure or id is ever cut or folded."""
    widths = [max(map(cell_len, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        padded = (
            cell + " " * (width - cell_len(cell)) if side == "<" else " " * (width - cell_len(cell)) + cell
            for cell, width, side in zip(row, widths, alignment, strict=True)
            if width
        )
        yield GAP.join(padded).rstrip()


def indented(lines: Iterable[str]) -> Iterator[str]:
    return (f"{GAP}{line}" for line in lines)


def print_lines(lines: Iterable[str]) -> None:
    for line in lines:
        print(printable(line))
