"""How many figures the checks protect: change each digit of each figure in turn, and see what is said.

python benchmarks/protection.py [-v]    (-v lists the figures for which some change is no error)
python benchmarks/protection.py --witness    (today's billed prices, with and without a witness)

The changes are made to the bundled tariffs, as a misreading would make them. A figure is as well
protected as its worst digit. tests/checks/test_digit_changes.py does a sample in the filings' text.
"""

import sys
from collections import Counter
from datetime import date
from decimal import Decimal
from pathlib import Path

from oeb_tariffs.checks import run_checks
from oeb_tariffs.checks.witness.charges import charges_of
from oeb_tariffs.model import Schedule, zones_overlap
from oeb_tariffs.model.storage import read_tariff
from oeb_tariffs.pipeline.witness import examine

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


def billed_prices(tariff):
    """The prices, other than zero, that go unasked on a bill of a rate that the tariff holds."""
    rates = [(schedule.rate, schedule.rate_zone) for schedule in tariff.schedules]
    return [
        (charge, figure)
        for charge in charges_of([*tariff.schedules, *tariff.riders])
        if charge.is_regular and any(charge.rate == r and zones_overlap(charge.zone, z) for r, z in rates)
        for figure in charge.figures
        if figure.value
    ]


def quarter_before(tariff):
    """A stand-in for the last handbook, which is not held: every price for a volume is 1% higher."""
    earlier = tariff.model_copy(deep=True)
    earlier.filing.docket, earlier.filing.effective = "EB-2026-0156", date(2026, 7, 1)
    for _, figure in earlier.figures():
        if figure.value and figure.basis == "volume":
            figure.value = round(figure.value * Decimal("1.01"), 4)
    return earlier


def damages(charge, figure, prices):
    """Each kind of damage, as the new value of each figure that it touches. None removes the figure."""
    value, digits = figure.value, list(misreadings(figure.value))
    first_digit = next(
        place for place, digit in enumerate(f"{abs(value):f}".replace(".", "")) if digit != "0"
    )
    yield "row lost", [(figure, None)]
    yield "point one place right", [(figure, value * 10)]
    yield "point one place left", [(figure, round(value / 10, 4))]
    yield "sign changed", [(figure, -value)]
    beside = [
        f for c, f in prices if c.sheet is charge.sheet and c.rate == charge.rate and f.unit == figure.unit
    ]
    place = beside.index(figure)
    if other := next((f for f in [*beside[place:], *beside[place::-1]] if f.value != value), None):
        yield "swapped with the next", [(figure, other.value), (other, value)]
    yield "first digit", [(figure, digits[first_digit])]
    yield "last digit", [(figure, digits[-1])]


def is_noticed(tariff, earlier, charge, figure, damage):
    """Whether a doubt then names the price, or the bills of its rate. There is none to begin with."""
    sheet = charge.sheet
    charges, values = sheet.charges, [each.value for each, _ in damage]
    for each, value in damage:
        each.value = value
    sheet.charges = [f for f in charges if f is not figure or f.value is not None]
    doubts = examine(tariff, earlier).doubts
    sheet.charges = charges
    for (each, _), value in zip(damage, values, strict=True):
        each.value = value
    neighbours = {f.id for f in charge.figures} if damage[0][1] is None else {figure.id}
    scopes = (scope for doubt in doubts for scope in doubt.bears_on or ())
    return any(neighbours.intersection(doubt.figures) for doubt in doubts) or any(
        scope.rate_class == charge.rate and zones_overlap(scope.rate_zone, charge.zone) for scope in scopes
    )


def witness_table():
    tariff = read_tariff(TARIFFS / "EB-2026-0221.application.json")
    witnesses = {
        "none": [],
        "the feed": [read_tariff(TARIFFS / "FEED-2026-07-01.json")],
        "a handbook": [quarter_before(tariff)],
    }
    assert not any(examine(tariff, earlier).doubts for earlier in witnesses.values())
    prices, tried, missed = billed_prices(tariff), Counter(), {name: set() for name in witnesses}
    for charge, figure in prices:
        for kind, damage in list(damages(charge, figure, prices)):
            tried[kind] += 1
            for name, earlier in witnesses.items():
                if not is_noticed(tariff, earlier, charge, figure, damage):
                    missed[name].add((kind, figure.id))
    print(f"{'Noticed, by witness':<24}", *(f"{name:>10}" for name in ("prices", *witnesses)))
    gross = [kind for kind in tried if "digit" not in kind]
    rows = [(kind, [kind], count) for kind, count in tried.items()]
    for title, kinds, count in [*rows, ("all but the digits", gross, len(prices))]:
        lost = (len({name for kind, name in misses if kind in kinds}) for misses in missed.values())
        print(f"{title:<24}", f"{count:>10}", *(f"{1 - number / count:>10.0%}" for number in lost))
    if "-v" in sys.argv:
        print(
            *(f"  {kind}: {name}" for kind, name in sorted(missed["a handbook"]) if kind in gross), sep="\n"
        )


def digit_tables():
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
    witness_table() if "--witness" in sys.argv else digit_tables()
