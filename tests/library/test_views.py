"""`list`, `show` and `check` with no file to compare against."""

import json
from decimal import Decimal

import pytest

from library_support import figure, saved
from oeb_tariffs import Library
from oeb_tariffs.model.review import Review, SignOff
from support import DOCKETS, bundled

BLOCK = "egd/rate-1/delivery/block-2"


def line_with(text, words):
    return " ".join(next(line for line in text.splitlines() if words in line).split())


def test_list_gives_dates_standing_and_status(cli):
    text = cli("list").out
    assert line_with(text, "EB-2007-0701").startswith(
        "EB-2007-0701 2007-10-01 2007-12-31 as filed consistent 1 partial"
    )
    assert line_with(text, "EB-2009-0172").endswith("approved reconciled 18 never billed")
    assert "Board feed" in line_with(text, "FEED-2026-07-01")


def test_list_as_json_is_in_order_of_date(cli):
    dockets = [row["docket"] for row in json.loads(cli("list", "--json").out)]
    assert dockets == [*DOCKETS[:-1], "FEED-2026-04-01", "FEED-2026-07-01", "EB-2026-0225", DOCKETS[-1]]


@pytest.mark.parametrize("docket", [*DOCKETS, "FEED-2026-04-01"])
def test_show_leaves_no_figure_or_id_out(cli, docket):
    tables, ids = cli("show", docket).out, cli("show", docket, "--ids").out
    tariff = Library().get(docket)
    for _, shown in tariff.figures():
        assert shown.value is None or f"{shown.value:,f}" in tables
        assert f"{shown.id} " in ids
    assert all(f"[{finding.id}]" in ids for finding in tariff.findings)


def test_show_narrows_to_a_rate_with_its_rows_of_the_riders(cli):
    text = cli("show", "eb-2012-0352", "--rate", "Rate 1").out
    assert line_with(text, "30 to 85").endswith("7.7356 ¢/m³")
    assert "Rider C" in text and "-1.9039" in text
    assert "Rate 6" not in text


def test_show_narrows_to_a_zone_or_a_rider(cli):
    west = cli("show", "EB-2026-0221", "--rate", "01", "--rate-zone", "union_north_west").out
    assert "-3.2294" in west and "1.5542" not in west
    assert "empty" in line_with(cli("show", "EB-2026-0221", "--rider", "d").out, "Rider D")


@pytest.mark.parametrize(
    ("option", "words"),
    [("--rate", "The rates are 1, 6"), ("--rider", "It has A, B"), ("--rate-zone", "The zones are egd")],
)
def test_show_refuses_what_the_tariff_lacks(cli, option, words):
    refused = cli("show", "EB-2012-0352", option, "zz")
    assert refused.code == 2
    assert words in refused.err


def test_control_characters_from_a_filing_do_not_reach_the_terminal(cli, tmp_path):
    tariff = bundled("EB-2007-0701")
    tariff.schedules[0].title = "Wholesale\x1b[2J"
    assert "Wholesale [2J" in cli("show", saved(tariff, tmp_path / "tariff.json")).out


def test_check_runs_the_checks_again(cli, tmp_path):
    tariff = bundled("EB-2012-0352")
    assert cli("check", "EB-2012-0352").code == 0
    figure(tariff, BLOCK).value = Decimal("7.7856")
    path = saved(tariff, tmp_path / "edited.json")
    checked = cli("check", path)
    assert checked.code == 1
    assert "FAILED" in checked.out and BLOCK in checked.out
    assert json.loads(cli("check", path, "--json").out)["status"] == "failed"


def test_list_counts_open_doubts(cli):
    assert line_with(cli("list").out, "FEED-2026-07-01").endswith("residential only, 2 open doubts")
    rows = {row["docket"]: row["doubts"] for row in json.loads(cli("list", "--json").out)}
    assert (rows["FEED-2026-07-01"], rows["EB-2012-0352"]) == (2, 0)


def test_list_and_show_give_the_sign_off_until_a_figure_changes(cli, own_library):
    tariff = bundled("EB-2012-0352")
    tariff.review = Review(
        sign_off=SignOff(reviewer="Rates\x1b desk", date="2031-01-02", checksum=tariff.checksum)
    )
    own_library.mkdir()
    path = saved(tariff, own_library / "own.json")

    def seen():
        (row,) = (row for row in json.loads(cli("list", "--json").out) if not row["bundled"])
        return (
            row,
            line_with(cli("list").out, "your own"),
            line_with(cli("show", "EB-2012-0352").out, "Review"),
        )

    row, *lines = seen()
    assert (row["signed_off"], row["signed_on"]) == (True, "2031-01-02")
    assert all(line.endswith("signed off by Rates desk on 2031-01-02") for line in lines)
    figure(tariff, "egd/rate-1/max_dwelling_units").value = Decimal(8)
    saved(tariff, path)
    row, *lines = seen()
    assert not row["signed_off"] and all(line.endswith("has lapsed") for line in lines)
