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
from oeb_tariffs.library import Library, Span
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


def steps_of(cli, *arguments):
    return json.loads(cli("history", *arguments, "--json").out)["steps"]


def test_egds_gas_supply_has_every_quarter_that_the_board_records(cli):
    steps = steps_of(cli, "gas_supply")
    quarters = {f"{year}-{month:02}-01" for year in range(2006, 2025) for month in (1, 4, 7, 10)}
    held = {step["from"] for step in steps if step["values"]}
    assert quarters - held == {"2018-07-01", "2024-07-01", "2024-10-01"}


def test_a_tariff_and_the_table_both_stand_where_they_differ(cli):
    steps = steps_of(cli, "gas_supply")
    by_day = {
        day: [(step["source"], step["values"]["Gas supply"]) for step in steps if step["from"] == day]
        for day in ("2006-01-01", "2010-07-01", "2022-07-01")
    }
    assert by_day == {
        "2006-01-01": [("filing", "43.1074"), ("price_table", "43.1228")],
        "2010-07-01": [("filing", "17.2987")],
        "2022-07-01": [("price_table", "27.6752")],
    }


@pytest.mark.parametrize(
    ("arguments", "price"),
    [
        ("gas_supply --rate-zone union_south", "15.4022"),
        ("gas_supply --rate 01 --rate-zone union_north_west", "12.1436"),
        ("gas_supply --rate-zone epcor_south_bruce", "15.4105"),
        ("gas_supply --rate 1-GS", "20.8848"),
        ("commodity_part", "2.0308"),
        ("gas_cost_adjustment --rate M1", "3.8484"),
        ("gas_cost_adjustment", None),
        ("gas_supply --rate 6", None),
        ("commodity_part --service sales --rate 110", None),
        ("bill", None),
    ],
)
def test_the_table_gives_only_the_charges_and_rates_that_it_has(cli, arguments, price):
    steps = [step for step in steps_of(cli, *arguments.split()) if step["from"] == "2024-01-01"]
    assert [value for step in steps for value in step["values"].values()] == ([price] if price else [])


def test_the_chart_marks_and_credits_the_table(cli):
    drawing = cli("history", "gas_supply", "-f", "svg").out
    lines = ElementTree.fromstring(drawing).findall(".//*[@class='value']")
    looks = {line.get("data-source"): (line.get("stroke"), line.get("stroke-width")) for line in lines}
    assert looks["price_table"] != looks["filing"]
    assert "ontario-grid-data" in drawing


def test_a_bill_in_doubt_says_so(cli):
    steps = steps_of(cli, "--rate-zone", "epcor_south_bruce")
    assert all(any("in doubt" in remark for remark in step["remarks"]) for step in steps)


def test_csv_for_excel_has_a_byte_order_mark(cli, tmp_path):
    assert cli("history", "gas_supply", "--excel", "-o", tmp_path / "h.csv").code == 0
    assert (tmp_path / "h.csv").read_bytes().startswith(b"\xef\xbb\xbffrom,to,docket")


@pytest.mark.parametrize(
    ("rate", "zone", "profile"),
    [
        ("1", "egd", Profile()),
        ("1-GS", "epcor_aylmer", Profile(annual_volume=5000)),
        ("110", "egd", Profile(annual_volume=900_000, contract_demand=10_000)),
    ],
)
def test_a_year_without_riders_is_what_the_engine_bills_without_them(rate, zone, profile):
    steps = history(Library().timeline(), rate=rate, rate_zone=zone, profile=profile).steps
    billed = [step for step in steps if step.values]
    assert len(billed) > 1
    for step in billed:
        assert step.values["Without riders"] == profile.year(step.tariff, rate, zone, riders=False).subtotal


def test_epcor_has_a_history_and_rate_1_is_still_egds(cli):
    def values(*arguments):
        return {s["docket"]: list(s["values"].values()) for s in steps_of(cli, *arguments)}

    supply = values("gas_supply", "--rate-zone", "epcor_aylmer")
    assert (supply["FEED-2026-07-01"], supply["EB-2026-0225"]) == (["17.0828"], ["17.3032"])
    assert values("customer", "--rate-zone", "epcor_aylmer")["FEED-2026-07-01"] == []
    assert values("reda_recovery", "--rate-zone", "epcor_aylmer")["EB-2026-0225"] == ["0.06"]
    assert "EB-2026-0225" not in values("customer")
