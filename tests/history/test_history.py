"""A charge through time. Expected figures are those that the filings print."""

import csv
import io
import json
from datetime import date

import pytest
from defusedxml import ElementTree

from oeb_tariffs.diff import Profile
from oeb_tariffs.history.chart import history_svg
from oeb_tariffs.history.series import history
from oeb_tariffs.library import Span
from small_tariffs import charge, home, tariff


def timeline(*periods):
    return [
        Span(tariff(home(charge("gas_supply", price)), effective=start), start, end)
        for price, start, end in periods
    ]


QUARTERS = timeline(
    ("10", date(2020, 1, 1), date(2020, 3, 31)),
    ("12", date(2020, 4, 1), date(2020, 6, 30)),
    ("9", date(2021, 1, 1), date(2021, 3, 31)),
)


def by_docket(cli, *arguments):
    return {
        row["docket"]: row for row in csv.DictReader(io.StringIO(cli("history", *arguments, "-f", "csv").out))
    }


def test_a_gap_is_a_step_of_its_own():
    steps = history(QUARTERS, "gas_supply", rate="1").steps
    assert [list(step.values.values()) for step in steps] == [[10], [12], [], [9]]
    assert (steps[2].start, steps[2].end, steps[2].tariff) == (date(2020, 7, 1), date(2020, 12, 31), None)


def test_a_short_period_within_a_long_one_opens_no_gap():
    spans = timeline(("1", date(2020, 1, 1), date(2020, 6, 30)), ("2", date(2020, 2, 1), date(2020, 2, 29)))
    spans += timeline(("3", date(2020, 7, 1), date(2020, 9, 30)))
    assert all(step.tariff for step in history(spans, "gas_supply", rate="1").steps)


def test_bills_are_a_year_under_each_tariff():
    steps = history(QUARTERS, rate="1", profile=Profile(volumes=[100] * 12)).steps
    assert [step.values.get("With riders") for step in steps] == [120, 144, None, 108]


def test_the_chart_draws_nothing_across_a_gap():
    drawing = ElementTree.fromstring(history_svg(history(QUARTERS, "gas_supply", rate="1")))
    (gap,) = drawing.findall(".//*[@class='gap']")
    left, right = float(gap.get("x")), float(gap.get("x")) + float(gap.get("width"))
    lines = [path.get("d")[1:].replace("H", " ").split() for path in drawing.findall(".//*[@class='value']")]
    assert float(lines[1][2]) == pytest.approx(left)
    assert float(lines[2][0]) == pytest.approx(right)
    heights = [float(line[1]) for line in lines]
    assert heights[1] < heights[0] < heights[2]


def test_gas_supply_across_the_bundled_library(cli):
    rows = by_docket(cli, "gas_supply", "--rate", "1")
    printed = {"EB-2005-0001": "43.1074", "EB-2010-0186": "17.2987", "EB-2026-0221": "9.4741", "": ""}
    assert {docket: rows[docket]["Gas supply"] for docket in printed} == printed
    assert rows["EB-2007-0701"]["remarks"] == "not in this filing"
    assert "never billed" in rows["EB-2009-0172"]["remarks"]


def test_a_charge_that_once_held_transportation_says_so(cli):
    rows = by_docket(cli, "delivery")
    assert "includes transportation" in rows["EB-2005-0001"]["remarks"]
    assert "includes transportation" not in rows["EB-2012-0352"]["remarks"]


def test_a_rider_is_followed_for_one_service_through_its_old_column(cli):
    rows = by_docket(cli, "revenue_adjustment", "--service", "western_t")
    assert [rows[docket]["Revenue adjustment"] for docket in ("EB-2005-0001", "EB-2009-0172")] == [
        "0.2165",
        "-1.9040",
    ]


def test_the_table_json_and_page_show_gaps(cli):
    assert "gap" in cli("history").out
    assert None in [step["docket"] for step in json.loads(cli("history", "--json").out)["steps"]]
    assert 'class="gap"' in cli("history", "-f", "html").out


@pytest.mark.parametrize(
    ("arguments", "remedy"),
    [
        (["supply"], "gas_supply"),
        (["--rate", "100"], "--rate-zone"),
        (["--rate", "7"], "The rates are"),
        (["--rate", "110"], "--annual-volume"),
    ],
)
def test_unusable_arguments_get_a_remedy(cli, arguments, remedy):
    run = cli("history", *arguments)
    assert (run.code, run.out) == (2, "")
    assert remedy in run.err
