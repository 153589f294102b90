"""One digit of a filing's schedules is changed in its text, and the command must name the figure."""

import json
import random
import re
from functools import cache

import pytest

from oeb_tariffs.pipeline.extraction import extract
from support import shared

SEED = 2012
REPEATED = {
    "customer", "demand", "delivery", "load_balancing", "transportation", "gas_supply", "gas_supply_buy_sell",
    "storage_space", "storage_deliverability", "storage_commodity", "curtailment_credit",
}  # fmt: skip
# How far above its price a block's label may stand, where a conversion tore the table.
LABEL_REACH = 20


@cache
def filing(docket):
    path = shared(f"filings/{docket}.txt")
    return path.read_text(encoding="utf-8").split("\n"), extract(path)


def repeated_figures(docket):
    """All but a ceiling on the customer charge, for which the papers print the negotiated price."""
    charges = [charge for schedule in filing(docket)[1].schedules for charge in schedule.charges]
    return [c for c in charges if c.component in REPEATED and not (c.component == "customer" and c.bound)]


def price_place(docket, figure):
    lines, _ = filing(docket)
    twins = [
        f for f in repeated_figures(docket) if (f.source.line, f.value) == (figure.source.line, figure.value)
    ]
    index = figure.source.line - 1
    matches = list(re.finditer(re.escape(f"{figure.value:,f}"), lines[index]))
    return index, matches[twins.index(figure)].span()


def size_place(docket, figure):
    lines, _ = filing(docket)
    block = figure.block
    size = block.end.m3 - block.start.m3 if block.end else block.start.m3
    pattern = rf"(?:{'first|next' if block.end else 'over'})\s+({f'{size:,f}'.replace(',', ',?')})\b"
    for index in range(figure.source.line - 1, figure.source.line - LABEL_REACH, -1):
        if match := re.search(pattern, lines[index]):
            return index, match.span(1)
    raise AssertionError(f"no label for {figure.id}")


def with_a_digit_changed(docket, place, chance):
    """The filing's text, and whether the change is of one unit in the last place."""
    lines = list(filing(docket)[0])
    index, (start, end) = place
    line = lines[index]
    at = chance.choice([at for at in range(start, end) if line[at].isdigit()])
    digit = chance.choice([digit for digit in "123456789" if digit != line[at]])
    lines[index] = line[:at] + digit + line[at + 1 :]
    return "\n".join(lines), at == end - 1 and abs(int(digit) - int(line[at])) == 1


@pytest.mark.parametrize("docket", ["EB-2009-0172", "EB-2012-0352"])
@pytest.mark.parametrize(
    ("place", "draw"), [*((price_place, n) for n in range(4)), *((size_place, n) for n in range(2))]
)
def test_a_changed_digit_fails_and_is_named(cli, tmp_path, docket, place, draw):
    chance = random.Random(f"{SEED} {docket} {place.__name__} {draw}")
    figure = chance.choice([f for f in repeated_figures(docket) if f.block or place is price_place])
    text, is_one_unit = with_a_digit_changed(docket, place(docket, figure), chance)
    (tmp_path / "filing.txt").write_text(text, encoding="utf-8")

    run = cli("extract", tmp_path / "filing.txt", "-o", tmp_path / "tariff.json")

    findings = json.loads((tmp_path / "tariff.json").read_text(encoding="utf-8"))["findings"]
    severities = {f["severity"] for f in findings if figure.id in f["message"]}
    is_sum = place is price_place and "+" in figure.confirmed_by[0].detail
    if is_sum and is_one_unit:
        assert severities
    else:
        assert (run.code, "error" in severities) == (1, True)
