"""How many figures the checks protect: change each digit of each figure in turn, and see what is said.

python benchmarks/protection.py [-v]    (-v lists the figures for which some change is no error)

The changes are made to the bundled tariffs, as a misreading would make them. A figure is as well
protected as its worst digit. tests/checks/test_digit_changes.py does a sample in the filings' text.
"""

import sys
from collections import Counter
from decimal import Decimal
from pathlib import Path

from oeb_tariffs.checks import run_checks
from oeb_tariffs.model import Schedule
from oeb_tariffs.model.storage import read_tariff

TARIFFS = Path(__file__).resolve().parent.parent / "validated_tariffs"
OUTCOMES = ("error", "warning", "last digit", "unnoticed")


def misreadings(number):
    """The number with each digit in turn one higher."""
    text = f"{number:f}"
    for place, digit in enumerate(text):
        if digit.isdigit():
            yield Decimal(f"{text[:place]}{(int(digit) + 1) % 10}{text[place + 1 :]}")


def outcome(tariff, figure, before):
    run_checks(tariff)
    said = {f.severity for f in tariff.findings if figure.id in f.figures and f.message not in before}
    return next((severity for severity in OUTCOMES if severity in said), "unnoticed")


def value_outcomes(tariff, figure, before):
    printed = figure.value
    for figure.value in misreadings(printed):
        yield outcome(tariff, figure, before)
    figure.value = printed


def size_outcomes(tariff, sheet, figure, before):
    """Sizes accumulate, so a changed one moves every later edge but the printed start of the open block."""
    block = figure.block
    later = [
        other.block
        for other in sheet.charges_of(figure.component)
        if other.block
        and other.block.end
        and other.block.number > block.number
        and other.months == figure.months
    ]
    edges = [block.end, *(edge for b in later for edge in (b.start, b.end))] if block.end else [block.start]
    edges = list({id(edge): edge for edge in edges}.values())
    size = block.end.m3 - block.start.m3 if block.end else block.start.m3
    for changed in misreadings(size):
        for edge in edges:
            edge.m3 += changed - size
        yield outcome(tariff, figure, before)
        for edge in edges:
            edge.m3 -= changed - size


def protection(outcomes):
    """The worst outcome, but 'last digit' where only a change in the last place goes unnoticed."""
    *leading, last = outcomes
    if last == "unnoticed" and leading and "unnoticed" not in leading:
        return "last digit"
    return max([*leading, last], key=OUTCOMES.index)


def measure(tariff):
    """Each figure's kind, id and worst outcome."""
    run_checks(tariff)
    before = {finding.message for finding in tariff.findings}
    repeated = {
        figure.id
        for _, figure in tariff.figures()
        if {"rates", "credits"} & {c.check for c in figure.confirmed_by}
    }
    for sheet, figure in list(tariff.figures()):
        if figure.value is None:
            continue
        if figure.id in repeated:
            kind = "prices that the papers repeat"
        elif isinstance(sheet, Schedule):
            kind = "terms of schedules" if figure in sheet.terms else "other prices of schedules"
        else:
            kind = (
                "gas cost adjustment"
                if sheet.kind == "gas_cost_adjustment"
                else "other riders and adjustments"
            )
        yield kind, figure.id, protection(value_outcomes(tariff, figure, before))
        if figure.block and figure.block.start.is_fixed and (figure.block.end or figure.block.start).is_fixed:
            yield (
                "block sizes",
                figure.id,
                protection(size_outcomes(tariff, sheet, figure, before)),
            )


def main():
    for path in sorted(TARIFFS.glob("EB-*.json")):
        tariff = read_tariff(path)
        results = list(measure(tariff))
        counts = Counter((name, worst) for kind, _, worst in results for name in (kind, "all"))
        print(f"\n{tariff.filing.docket:<34}", *(f"{name:>10}" for name in ("figures", *OUTCOMES)))
        for kind in [*sorted({kind for kind, _, _ in results}), "all"]:
            row = [counts[kind, name] for name in OUTCOMES]
            print(f"{kind:<34}", *(f"{count:>10}" for count in (sum(row), *row)), flush=True)
        if "-v" in sys.argv:
            print(*(f"  {worst}: {name}" for _, name, worst in results if worst != "error"), sep="\n")


if __name__ == "__main__":
    main()
