import json
from datetime import date
from decimal import Decimal

import pytest

from check_support import change, figure
from library_support import AYLMER, saved, write_feed
from support import bundled, shared

HEADER = "Date,Commodity price (¢/m³),Gas cost adjustment (¢/m³),Effective price (¢/m³)\n"
JULY = "2010-07-01,17.2987,-1.0873,16.2114\n"
# EB-2026-0221's Rate 1 and Riders C and J, in $/m³.
OCTOBER = {
    **{"ED": "2026-10-01", "MC": "27.69", "DT1High": "30", "DT2High": "85", "DT3High": "170"},
    **{"DT4High": "99999", "DCT1": "0.142691", "DCT2": "0.134308", "DCT3": "0.127744", "DCT4": "0.12285"},
    **{"TC": "0.054818", "CM": "0.094741", "CMPA": "-0.003661", "TCPA": "0.003634", "DCPA": "0.005349"},
}


@pytest.fixture
def table(tmp_path):
    def write(text, encoding="utf-8"):
        (tmp_path / "prices.csv").write_text(text, encoding=encoding)
        return tmp_path / "prices.csv"

    return write


def compared(cli, docket, path):
    run = cli("check", docket, "--against", path, "--json")
    record = json.loads(run.out)
    pairs = {pair["label"]: (pair["ours"], pair["boards"], pair["outcome"]) for pair in record["figures"]}
    return run.code, pairs, " ".join(record["notes"])


def test_july_2010_agrees_with_the_boards_table(cli):
    code, pairs, _ = compared(cli, "EB-2010-0186", shared("oeb/historical-prices-egd.csv"))
    assert code == 0
    assert pairs == {
        "Gas supply": ("17.2987", "17.2987", "agrees"),
        "Commodity adjustment": ("-1.0873", "-1.0873", "agrees"),
    }


def test_october_2012_was_approved_with_another_adjustment(cli):
    code, pairs, notes = compared(cli, "EB-2012-0352", shared("oeb/historical-prices-egd.csv"))
    assert code == 1
    assert pairs == {
        "Gas supply": ("10.7186", "10.7186", "agrees"),
        "Commodity adjustment": ("-1.9039", "-1.9119", "differs"),
    }
    assert "as filed" in notes


@pytest.mark.parametrize(
    ("docket", "prices"), [("EB-2005-0001", ("43.1074", "43.1228")), ("EB-2009-0172", ("19.8119", "19.9690"))]
)
def test_rates_that_were_never_billed_differ_and_it_says_why(cli, docket, prices):
    code, pairs, notes = compared(cli, docket, shared("oeb/historical-prices-egd.csv"))
    assert (code, pairs["Gas supply"]) == (1, (*prices, "differs"))
    assert "never billed" in notes


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        (HEADER + JULY, "utf-16"),
        ("Past prices\n\n" + HEADER.upper() + "\n" + JULY.replace("-1.0873", "(1.0873)"), "cp1252"),
        (HEADER.replace(",", ";") + "01/04/2010;1;1;2\n01/07/2010;17,2987;−1,0873;16,2114\n", "utf-8-sig"),
        (HEADER + "1/1/2010,1,1,2\n7/1/2010,17.2987,-1.0873,16.2114\n", "utf-8"),
        ("Gas cost adjustment\tDate\tCommodity price\n-1.0873\tJul 2010\t17.2987\n", "utf-8"),
    ],
)
def test_the_table_is_read_as_spreadsheets_save_it(cli, table, text, encoding):
    code, pairs, _ = compared(cli, "EB-2010-0186", table(text, encoding))
    assert (code, [pair[1] for pair in pairs.values()]) == (0, ["17.2987", "-1.0873"])


def test_a_lost_minus_is_restored_from_the_effective_price_and_noted(cli, table):
    code, pairs, notes = compared(cli, "EB-2010-0186", table(HEADER + JULY.replace("-1.0", "1.0")))
    assert (code, pairs["Commodity adjustment"][1]) == (0, "-1.0873")
    assert "Line 2 has 1.0873" in notes


@pytest.mark.parametrize(
    ("docket", "text", "words"),
    [
        ("EB-2012-0352", HEADER + JULY, "no row for 2012-10-01. Its nearest is 2010-07-01"),
        ("EB-2010-0186", HEADER, "no rows at all"),
        ("EB-2010-0186", HEADER + "soon,1,1,2\n", "date on line 2 could not be read"),
        ("EB-2010-0186", HEADER + JULY.replace("17.2987", "n/a"), "'n/a' is not a price"),
        ("EB-2010-0186", HEADER + JULY.replace("17.2987", "17,2987"), "more cells than the header"),
        ("EB-2010-0186", HEADER + JULY + JULY.replace("17.", "18."), "Lines 2 and 3"),
        ("EB-2010-0186", "name,age\nAda,36\n", "neither the Board's"),
        ("EB-2007-0701", HEADER + JULY, "no residential schedule"),
    ],
)
def test_with_nothing_to_compare_it_refuses(cli, table, docket, text, words):
    refused = cli("check", docket, "--against", table(text))
    assert (refused.code, refused.out) == (2, "")
    assert words in refused.err


def test_a_feed_of_the_same_rates_agrees_and_names_the_areas_it_lacks(cli, tmp_path):
    code, pairs, notes = compared(cli, "EB-2026-0221", write_feed(tmp_path / "feed.xml", OCTOBER))
    assert (code, len(pairs)) == (0, 15)
    assert "no rates for union_south" in notes


@pytest.mark.parametrize(
    ("change", "label"),
    [
        ({"DCT2": "0.134309"}, "Delivery, block 2"),
        ({"DT2High": "86"}, "End of delivery block 2"),
        ({"SC": "0.01"}, "Storage"),
        ({"TCPA": "0"}, "Transportation adjustment"),
    ],
)
def test_each_difference_from_a_feed_is_named(cli, tmp_path, change, label):
    code, pairs, _ = compared(cli, "EB-2026-0221", write_feed(tmp_path / "feed.xml", OCTOBER | change))
    assert (code, [name for name, pair in pairs.items() if pair[2] == "differs"]) == (1, [label])


def test_a_feed_of_another_quarter_is_refused(cli, tmp_path):
    refused = cli(
        "check", "EB-2026-0221", "--against", write_feed(tmp_path / "feed.xml", {"ED": "2026-07-01"})
    )
    assert refused.code == 2
    assert "same quarter" in refused.err


def test_a_rider_that_the_filing_lacks_is_not_checked(cli, table, tmp_path):
    tariff = bundled("EB-2010-0186")
    tariff.riders.remove(tariff.rider("gas_cost_adjustment"))
    _, pairs, _ = compared(cli, saved(tariff, tmp_path / "tariff.json"), table(HEADER + JULY))
    assert pairs["Commodity adjustment"] == (None, "-1.0873", "not checked")


def redated(tmp_path, day, kind="order"):
    """Today's handbook with the prices that the Board records for Union in January 2024."""
    tariff = bundled("EB-2026-0221")
    tariff.filing.docket, tariff.filing.kind = "EB-2023-0330", kind
    tariff.filing.effective = tariff.filing.implemented = tariff.rider("gas_cost_adjustment").start = day
    for sheet in tariff.sheets:
        sheet.footers = []
    change(tariff, "union_south/rate-m1/gas_supply", "15.4022")
    return saved(tariff, tmp_path / "tariff.json")


def outcomes(record):
    return {
        (pair["rate_zone"], pair["label"]): (pair["boards"], pair["outcome"]) for pair in record["figures"]
    }


@pytest.mark.parametrize(
    ("docket", "agrees"), [("EB-2010-0186", True), ("EB-2012-0352", False), ("EB-2005-0001", False)]
)
def test_with_no_file_the_bundled_tables_are_used_and_an_explained_difference_is_no_failure(
    cli, docket, agrees
):
    run = cli("check", docket, "--json")
    assert (run.code, json.loads(run.out)["price_tables"]["agrees"]) == (0, agrees)


@pytest.mark.parametrize("docket", ["EB-2007-0701", "EB-2026-0221"])
def test_the_tables_may_have_nothing_to_compare(cli, docket):
    run = cli("check", docket)
    assert (run.code, "no price to compare" in run.out) == (0, True)


@pytest.mark.parametrize(("kind", "code"), [("order", 1), ("application", 0)])
def test_every_zone_is_compared_and_an_order_must_agree(cli, tmp_path, kind, code):
    run = cli("check", redated(tmp_path, date(2024, 1, 1), kind), "--json")
    supply = {
        zone: seen
        for (zone, label), seen in outcomes(json.loads(run.out)["price_tables"]).items()
        if label == "Gas supply"
    }
    assert run.code == code
    assert supply == {
        "egd": ("11.7575", "differs"),
        "union_north_east": ("15.6846", "differs"),
        "union_north_west": ("12.1436", "differs"),
        "union_south": ("15.4022", "agrees"),
    }


def test_nothing_differs_from_a_row_that_does_not_add_up(cli, tmp_path):
    run = cli("check", redated(tmp_path, date(2017, 10, 1)), "--rate-zone", "union_south", "--json")
    record = json.loads(run.out)["price_tables"]
    assert (run.code, {outcome for _, outcome in outcomes(record).values()}) == (0, {"not checked"})
    assert "do not add up" in record["notes"][0]


def test_a_table_is_known_by_its_prices_or_named(cli, tmp_path, table):
    tariff = redated(tmp_path, date(2024, 1, 1))
    south = table(HEADER + "2024-01-01,15.4022,3.8484,19.2506\n")
    record = json.loads(cli("check", tariff, "--against", south, "--json").out)
    assert outcomes(record)["union_south", "Gas supply"] == ("15.4022", "agrees")
    assert "prices of union_south" in cli("check", "EB-2010-0186", "--against", south).err
    unknown = table("Date,Gas Supply (¢/m³)\n2024-01-01,9.5866\n")
    run = cli("check", tariff, "--against", unknown, "--rate-zone", "union_north_west", "--json")
    assert (run.code, outcomes(json.loads(run.out))) == (
        0,
        {("union_north_west", "Gas supply"): ("9.5866", "agrees")},
    )


# EB-2026-0225's General Service rate, which the feed calls Rate 1.
AYLMER_OCTOBER = AYLMER | {
    **{"ED": "2026-10-01", "MC": "28.73", "DT1High": "1000", "DCT1": "0.120116", "DCT2": "0.095904"},
    **{"TC": "0.029161", "CM": "0.173032", "DCPA": "0", "CMPA": "0", "TCPA": "0", "FacCC": "0"},
}


def test_the_feeds_aylmer_rate_is_general_service_without_its_riders(cli, tmp_path):
    code, pairs, _ = compared(cli, "EB-2026-0225", write_feed(tmp_path / "feed.xml", AYLMER_OCTOBER))
    assert (code, pairs["Customer charge"]) == (0, ("28.73", "28.73", "agrees"))


def test_an_unfamiliar_charge_is_matched_by_its_price_or_noted(cli, tmp_path):
    tariff = bundled("EB-2026-0225")
    carriage = figure(tariff, "epcor_aylmer/rate-1-gs/transportation")
    carriage.component, carriage.name, carriage.billed = "other", "carriage", True
    extra = carriage.model_copy(update={"id": "extra", "name": "pipeline levy", "value": Decimal("1.5")})
    tariff.schedules[1].charges.append(extra)
    feed = write_feed(tmp_path / "feed.xml", AYLMER_OCTOBER)
    code, pairs, notes = compared(cli, saved(tariff, tmp_path / "tariff.json"), feed)
    assert (code, pairs["Transportation"]) == (0, ("2.9161", "2.9161", "agrees"))
    assert "the feed has no pipeline levy" in notes
