import json

import pytest

from billing_support import Y2012
from oeb_tariffs.model.storage import write_tariff
from support import bundled

HOME = ("--rate", 1, "--volume", 200)


def test_json_has_decimal_strings(cli):
    run = cli("bill", Y2012, *HOME, "--month", "2012-11", "--json")
    result = json.loads(run.out)
    assert [line["amount"] for line in result["lines"]] == ["20.00", "15.12", "10.92", "21.44", "-3.65"]
    assert (run.code, result["subtotal"], result["tax"], result["total"]) == (0, "63.83", "8.30", "72.13")


def test_the_tariff_is_found_by_date(cli):
    run = cli("bill", *HOME, "--month", "2026-11")
    assert run.code == 0
    assert "EB-2026-0221" in run.out
    assert "84.90" in run.out
    assert "30 to 85 m³" in run.out
    assert run.out.count("as filed") == 1


def test_a_date_in_a_gap_is_refused_unless_the_nearest_is_asked_for(cli):
    refused = cli("bill", *HOME, "--month", "2011-03")
    assert (refused.code, refused.out) == (2, "")
    assert all(words in refused.err for words in ("EB-2010-0186", "EB-2012-0352", "--nearest"))
    result = json.loads(cli("bill", *HOME, "--month", "2011-03", "--nearest", "--json").out)
    assert result["docket"] == "EB-2010-0186"
    assert "nearest" in result["notes"][0]


def test_a_year_takes_each_months_tariff(cli):
    run = cli("bill", "--rate", "M1", "--annual-volume", 2200, "--month", "2026-04", "--nearest", "--json")
    year = json.loads(run.out)
    assert year["volume"] == "2200"
    assert len({bill["docket"] for bill in year["bills"]}) == 3


@pytest.mark.parametrize(
    ("arguments", "remedy"),
    [
        (("--rate", "01", "--volume", 1, "--month", "2026-05"), "--rate-zone"),
        ((Y2012, "--volume", 1), "--rate 1"),
        ((Y2012, "--rate", 1), "--volume"),
        ((Y2012, *HOME, "--contract-demand", "-5"), "negative"),
        ((Y2012, *HOME, "--annual-volume", 2400), "--volume cannot be used for a year"),
        ((Y2012, *HOME, "--from", "2012-10-01"), "--from needs --to"),
        ((Y2012, *HOME, "--elevation-zone", 39), "zones 1 to 38"),
        ((Y2012, *HOME, "--negotiated", "delivery"), "needs a value"),
        ((Y2012, *HOME, "--sheet", "May"), "without --usage"),
    ],
)
def test_unusable_arguments(cli, arguments, remedy):
    run = cli("bill", *arguments)
    assert (run.code, run.out) == (2, "")
    assert remedy in run.err


def test_a_failed_tariff_never_bills_quietly(cli, tmp_path):
    failed = bundled(Y2012)
    failed.status = "failed"
    path, usage = tmp_path / "failed.json", tmp_path / "usage.csv"
    write_tariff(failed, path)
    usage.write_text("month,rate,volume\n2012-11,1,200\n")
    year = ("--annual-volume", 2400)
    for command, *rest in (
        ("bill", *HOME),
        ("bill", "--rate", 1, *year),
        ("bill", "--usage", usage),
        ("compare", *year),
    ):
        run = cli(command, path, *rest)
        assert run.code == 1
        assert "cannot be trusted" in run.err


def test_every_listed_charge_with_a_price_can_be_asked_for(cli):
    account = (Y2012, "--rate", 170, "--contract-demand", 50_000, "--month", "2012-12", "--json")
    listed = [
        row
        for row in json.loads(cli("bill", *account, "--list-charges").out)
        if row["price"] != "not printed"
    ]
    asked = [word for row in listed for word in ("--charge", row["charge"].replace("QUANTITY", "10"))]
    lines = json.loads(cli("bill", *account, "--volume", 1000, *asked).out)["lines"]
    assert len(listed) > 20
    assert [line["label"] for line in lines[-len(listed) :]] == [row["label"] for row in listed]


def test_compare_prints_a_ranking_and_why_the_rest_are_out(cli):
    run = cli("compare", "--month", "2026-10", "--rate-zone", "union-south", "--annual-volume", 60_000)
    assert run.code == 0
    assert "\nM2 " in run.out
    assert "Rate M1 is for at most 50,000 m³ a year" in run.out
