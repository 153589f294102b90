import json
from decimal import Decimal

import pytest

from library_support import AYLMER, SOUTH, feed_text, figure, write_feed
from oeb_tariffs import load
from oeb_tariffs.billing import Account, Usage, bill
from oeb_tariffs.board.feed import read_feed
from oeb_tariffs.errors import UnreadableFileError
from oeb_tariffs.library import Library
from support import shared


@pytest.fixture
def path(tmp_path):
    return tmp_path / "GasBillData.xml"


def values(tariff):
    return {figure.id: figure.value for _, figure in tariff.figures()}


@pytest.mark.parametrize("day", ["2026-04-01", "2026-07-01"])
def test_the_boards_feed_gives_six_areas_and_is_bundled(day):
    feed = read_feed(shared(f"oeb/GasBillData-{day}.xml"))
    assert (feed.filing.docket, feed.filing.kind, feed.status) == (f"FEED-{day}", "feed", "consistent")
    assert [finding.bears_on[0].rate_zone for finding in feed.findings] == [
        "epcor_aylmer",
        "epcor_south_bruce",
    ]
    assert feed.filing.tax_rate == Decimal("0.13")
    assert {schedule.rate_zone: schedule.rate for schedule in feed.schedules} == {
        **{"egd": "1", "epcor_aylmer": "1-GS", "epcor_south_bruce": "1"},
        **{"union_north_east": "01", "union_north_west": "01", "union_south": "M1"},
    }
    assert values(Library().get(f"FEED-{day}")) == values(feed)


def test_the_april_feed_has_the_boards_figures():
    feed = Library().get("FEED-2026-04-01")
    blocks = [(str(f.block), f.value) for f in feed.schedules[0].charges_of("delivery")]
    assert blocks[1] == ("30 to 85 m³", Decimal("13.8902"))
    assert blocks[3] == ("over 170 m³", Decimal("12.7444"))
    assert values(feed)["union_north_east/rate-01/storage"] == Decimal("5.8412")
    adjustment = figure(feed, "egd/price-adjustment/rate-1/adjustment/sales")
    assert adjustment.value == Decimal("0.1448") - Decimal("2.9889") + Decimal("0.2744")
    assert adjustment.inferred


def test_a_bill_from_a_feed_uses_the_upper_bounds(path):
    lines = bill(read_feed(write_feed(path)), Account(rate="1"), Usage(volume=100, month="2031-02")).lines
    assert {line.component: line.unrounded for line in lines} == {
        "customer": Decimal("30.50"),
        "delivery": 40 * Decimal("0.15") + 60 * Decimal("0.125"),
        "transportation": 6,
        "gas_supply": 11,
        "adjustment": 100 * (Decimal("0.001") - Decimal("0.02") + Decimal("0.003")),
        "facility_carbon": Decimal("0.0145"),
    }


@pytest.mark.parametrize(
    "encode",
    [
        lambda text: text.encode("utf-8-sig"),
        lambda text: text.replace("\n", "\r\n").encode("utf-16"),
        lambda text: ("\n " + text.replace("<MC>", "<MC>\n  ")).encode(),
        lambda text: text.replace("<dataroot>", '<dataroot xmlns="urn:example">').encode(),
        lambda text: text.replace("0.000145", "1.45E-04").replace("01-01<", "01-01T00:00:00<").encode(),
    ],
)
def test_a_feed_saved_another_way_reads_the_same(path, encode):
    plain = values(read_feed(write_feed(path)))
    path.write_bytes(encode(feed_text()))
    assert values(read_feed(path)) == plain


@pytest.mark.parametrize("entity", ['"30.50"', 'SYSTEM "price.txt"'])
def test_entities_are_not_expanded(cli, path, entity):
    (path.parent / "price.txt").write_text("30.50")
    declaration = f"<!DOCTYPE dataroot [<!ENTITY price {entity}>]>\n<dataroot>"
    path.write_text(feed_text({"MC": "&price;"}).replace("<dataroot>", declaration))
    refused = cli("load", path)
    assert refused.code == 2
    assert "entities, which are not expanded" in refused.err


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (feed_text()[:-40], "not well-formed XML"),
        ("<dataroot><BillData/></dataroot>", "has no <GasBillData>"),
        (feed_text({"CM": None}), "area 1 .* has no CM"),
        (feed_text({}, SOUTH | {"MC": "NaN"}), "area 2 .* 'NaN' for MC"),
        (feed_text({"TC": "0,06"}), "'0,06' for TC"),
        (feed_text({"ED": "01/04/2031"}), "not a date"),
        (feed_text({"DT2High": "40"}), "DT2High of 40, not above the 40"),
        (feed_text({}, {}), "repeats Enbridge Gas, All"),
        (feed_text().replace("<SC>", "<MC>1</MC><SC>"), "has MC twice"),
    ],
)
def test_a_broken_feed_is_refused_with_its_cause(path, text, message):
    path.write_text(text)
    with pytest.raises(UnreadableFileError, match=message):
        read_feed(path)


@pytest.mark.parametrize("change", [{"CM": "11.0"}, {"DT2High": "500"}, {"DCT3": "0.1"}])
def test_a_feed_that_would_misprice_a_bill_fails(path, change):
    assert read_feed(write_feed(path, change)).status == "failed"


@pytest.mark.parametrize(
    ("change", "warning"),
    [
        ({"ED": "2030-10-01"}, "has rates from 2030-10-01"),
        ({"SA": "Lakeshore"}, "not a known service area"),
        ({"FacCC": None}, "has no FacCC"),
        ({"RNG": "0.02"}, "rng"),
    ],
)
def test_what_is_unusual_is_kept_with_a_warning(path, change, warning):
    feed = read_feed(write_feed(path, {}, SOUTH, AYLMER | change))
    assert (feed.filing.docket, feed.status, len(feed.schedules)) == ("FEED-2031-01-01", "consistent", 3)
    assert any(warning in finding.message for finding in feed.warnings)


def bill_of(feed, rate="1", rate_zone="egd"):
    return bill(feed, Account(rate=rate, rate_zone=rate_zone), Usage(volume=100, month="2031-02"))


@pytest.fixture(params=["read now", "stored by release 0.1"])
def loaded(request, path, monkeypatch):
    """A feed in the library, where Aylmer and Southern Bruce have the prices of the rest, and tax is 5%."""
    areas = [{}, AYLMER, AYLMER | {"SA": "South Bruce"}]
    write_feed(path, *(area | {"GST": "0.05"} for area in areas))
    with monkeypatch.context() as patch:
        if request.param != "read now":
            patch.setattr("oeb_tariffs.board.feed.complete_feed", lambda feed: False)
        assert [each.outcome for each in load(path)] == ["stored"]
    return Library().get("FEED-2031-01-01")


def test_a_bill_for_an_epcor_zone_says_what_the_feed_lacks(loaded):
    (aylmer,), (bruce,) = (bill_of(loaded, "1", f"epcor_{zone}").doubts for zone in ("aylmer", "south_bruce"))
    assert "not the Residential one" in aylmer.message and "riders" in aylmer.message
    assert "riders and an upstream charge" in bruce.message
    assert bill_of(loaded).doubts == []
    assert (loaded.status, loaded.filing.edited) == ("consistent", None)


@pytest.mark.parametrize("rate", ["1", "1-gs"])
def test_aylmers_rate_is_general_service_and_answers_to_the_feeds_number(cli, loaded, rate):
    arguments = ["--rate", rate, "--rate-zone", "epcor_aylmer", "--volume", "100", "--month", "2031-02"]
    billed = json.loads(cli("bill", *arguments, "--json").out)
    # 30.50 + 13.50 delivery + 6.00 transportation + 11.00 gas - 1.60 adjustment + 0.01 carbon
    assert (billed["rate"], billed["subtotal"]) == ("1-GS", "59.41")


def test_a_stored_feed_has_its_tax_rate_and_loads_again_without_conflict(loaded, path):
    assert loaded.filing.tax_rate == Decimal("0.05")
    assert [each.outcome for each in load(path)] == ["unchanged"]


def test_areas_that_differ_in_tax_each_keep_their_own(path):
    feed = read_feed(write_feed(path, {"GST": "0"}, SOUTH))
    assert [feed.tax_rate_of(schedule) for schedule in feed.schedules] == [0, Decimal("0.13")]


def test_a_tax_that_is_no_fraction_is_a_doubt_and_is_not_billed(path):
    billed = bill_of(read_feed(write_feed(path, {"GST": "13"})))
    assert billed.tax_rate == Decimal("0.13")
    assert "1300%" in billed.doubts[0].message


def test_a_corrections_file_may_still_call_aylmers_rate_1(loaded, path):
    corrections = path.with_name("review.toml")
    corrections.write_text(
        '[[figure]]\nid = "epcor_aylmer/rate-1/customer"\nvalue = "31.00"\nreason = "A slip."'
    )
    assert [each.outcome for each in load(path, corrections=corrections)] == ["corrected"]
    assert bill_of(Library().get("FEED-2031-01-01"), "1", "epcor_aylmer").lines[0].amount == 31
    assert [each.outcome for each in load(path)] == ["unchanged"]


def test_a_bill_uses_the_feeds_own_tax_rate(loaded):
    assert (bill_of(loaded).tax_rate, bill_of(loaded).tax) == (Decimal("0.05"), Decimal("2.97"))
