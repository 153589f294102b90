import json
from datetime import date

import pytest

from library_support import AYLMER, SOUTH, order, saved, shelve, write_feed
from oeb_tariffs.board.feed import read_feed
from oeb_tariffs.errors import LibraryError
from oeb_tariffs.library import Library, file_name


def found(day, **request):
    return Library().in_force(date.fromisoformat(day), **request)


def docket_on(day, **request):
    return found(day, **request).tariff.filing.docket


def refusal(day, **request):
    with pytest.raises(LibraryError) as raised:
        found(day, **request)
    return str(raised.value)


def shelve_feed(folder, *areas):
    feed = read_feed(write_feed(folder.parent / "feed.xml", *areas))
    folder.mkdir(exist_ok=True)
    saved(feed, folder / file_name(feed))


@pytest.mark.parametrize(
    ("day", "rate", "docket"),
    [
        ("2007-10-01", "200", "EB-2007-0701"),
        ("2010-07-01", "1", "EB-2010-0186"),
        ("2010-09-30", "110", "EB-2010-0186"),
        ("2012-12-31", None, "EB-2012-0352"),
        ("2026-05-15", "1", "FEED-2026-04-01"),
        ("2026-07-01", "m1", "FEED-2026-07-01"),
        ("2026-11-01", "1", "EB-2026-0221"),
    ],
)
def test_the_bundled_tariffs_are_found_by_date(day, rate, docket):
    assert docket_on(day, rate=rate) == docket


def test_an_application_is_noted_as_filed_and_only_once_on_a_bill(cli):
    assert cli("bill", "--rate", "1", "--volume", "200", "--month", "2026-11").out.count("as filed") == 1
    assert "as filed" in found("2026-11-01", rate="1").notes[0]


@pytest.mark.parametrize("day", ["2010-10-01", "2011-06-01", "2012-09-30"])
def test_a_gap_is_refused_with_both_neighbours(day):
    message = refusal(day, rate="1")
    assert "earlier is EB-2010-0186 (2010-07-01 to 2010-09-30)" in message
    assert "later is EB-2012-0352 (2012-10-01 to 2012-12-31)" in message
    assert "--nearest" in message


@pytest.mark.parametrize(("day", "docket"), [("2011-01-01", "EB-2010-0186"), ("2012-06-01", "EB-2012-0352")])
def test_the_override_takes_the_nearest_and_says_so(day, docket):
    tariff, notes = found(day, rate="1", nearest=True)
    assert tariff.filing.docket == docket
    assert f"no rates for Rate 1 in force on {day}" in notes[0]


@pytest.mark.parametrize(("day", "docket"), [("2006-02-01", "EB-2005-0001"), ("2010-02-01", "EB-2009-0172")])
def test_an_order_superseded_on_its_implementation_was_never_billed(day, docket):
    assert f"{docket} was effective from {day[:4]}-01-01 but never billed" in refusal(day, rate="1")
    tariff, notes = found(day, rate="1", nearest=True)
    assert tariff.filing.docket == docket
    assert "never billed" in notes[1]


def test_a_partial_filing_covers_only_its_rates():
    assert "EB-2007-0701 covers that day, but holds only Rate 200" in refusal("2007-11-01", rate="1")
    assert docket_on("2007-11-01", rate="1", nearest=True) == "EB-2005-0001"


def test_a_rate_or_zone_that_no_tariff_has_is_named():
    assert "No tariff in the library has rates for Rate 77" in refusal("2012-11-01", rate="77", nearest=True)
    assert "union_south" in refusal("2012-11-01", rate="1", rate_zone="atlantis")


def test_billing_starts_at_implementation(own_library):
    shelve(own_library, "EB-2030-0001", "2031-01-01", implemented="2031-05-01")
    assert "later is EB-2030-0001 (2031-05-01 to 2031-06-30)" in refusal("2031-04-30")
    assert docket_on("2031-05-01") == "EB-2030-0001"


@pytest.mark.parametrize("replaces", [order("eb-2030-0001"), order(effective="2031-01-01")])
@pytest.mark.parametrize(("start", "last"), [("2031-07-01", "2031-06-30"), ("2031-02-01", "2031-01-31")])
def test_a_tariff_runs_until_the_filing_that_replaces_it(own_library, replaces, start, last):
    shelve(own_library, "EB-2030-0001", "2031-01-01")
    shelve(own_library, "EB-2031-0002", start, kind="application", replaces=replaces)
    assert (docket_on(last), docket_on(start)) == ("EB-2030-0001", "EB-2031-0002")


def test_a_later_filing_that_replaces_another_leaves_a_gap(own_library):
    shelve(own_library, "EB-2030-0001", "2031-01-01")
    shelve(own_library, "EB-2031-0002", "2031-07-01", replaces=order("EB-2031-0001", "2031-01-01"))
    assert "earlier is EB-2030-0001 (2031-01-01 to 2031-03-31)" in refusal("2031-04-01")


def test_a_partial_filing_does_not_end_or_extend_a_handbook(own_library):
    shelve(own_library, "EB-2030-0001", "2031-01-01")
    shelve(
        own_library, "EB-2031-0002", "2031-02-01", rates=["6"], partial=True, replaces=order("EB-2030-0001")
    )
    assert docket_on("2031-03-01", rate="1") == "EB-2030-0001"
    assert docket_on("2031-03-01", rate="6") == "EB-2031-0002"


@pytest.mark.parametrize(
    ("first", "second"), [("EB-2030-0001", "EB-2030-0002"), ("EB-2030-0002", "EB-2030-0001")]
)
def test_of_two_orders_from_one_day_the_replacement_counts(own_library, first, second):
    shelve(own_library, first, "2031-01-01")
    shelve(own_library, second, "2031-01-01", replaces=order(first))
    assert docket_on("2031-01-01") == second


def test_a_stated_supersession_sets_the_end(own_library):
    shelve(own_library, "EB-2030-0001", "2031-01-01", superseded_by=order("EB-2031-0009", "2031-09-01"))
    assert docket_on("2031-08-31") == "EB-2030-0001"
    assert "no rates in force on 2031-09-01" in refusal("2031-09-01")


def test_an_order_outranks_its_application_even_on_days_that_it_gave_up(own_library):
    shelve(own_library, "EB-2030-0001", "2031-01-01", kind="application")
    shelve(own_library, "EB-2030-0001", "2031-01-01", implemented="2031-02-01")
    library = Library()
    assert library.get("eb-2030-0001").filing.kind == "order"
    assert library.get("EB-2030-0001:application").filing.kind == "application"
    assert found("2031-02-01", rate="1") == (library.get("EB-2030-0001"), [])
    assert "its order does not" in refusal("2031-01-15", rate="1")
    assert [span.tariff.filing.kind for span in library.timeline() if span.start.year == 2031] == ["order"]


@pytest.mark.parametrize(("kind", "winner"), [("order", "EB-2030-0001"), ("application", "FEED-2031-01-01")])
def test_the_feed_ranks_between_an_order_and_an_application(own_library, kind, winner):
    shelve(own_library, "EB-2030-0001", "2031-01-01", kind=kind)
    shelve_feed(own_library, {}, SOUTH)
    tariff, notes = found("2031-02-01", rate="1")
    assert tariff.filing.docket == winner
    assert "also covers this day" in notes[-1]
    assert docket_on("2031-02-01", rate="M1") == "FEED-2031-01-01"
    assert docket_on("2031-02-01", rate="6") == docket_on("2031-02-01") == "EB-2030-0001"


def test_a_service_area_of_the_feed_starts_on_its_own_date(own_library):
    shelve_feed(own_library, {}, SOUTH, AYLMER | {"ED": "2031-02-01"})
    assert "begin later" in refusal("2031-01-15", rate="1", rate_zone="epcor_aylmer")
    assert docket_on("2031-01-15", rate="1", rate_zone="egd") == "FEED-2031-01-01"
    assert docket_on("2031-02-01", rate="1", rate_zone="epcor_aylmer") == "FEED-2031-01-01"


def test_the_users_copy_comes_before_the_bundled_one(own_library):
    shelve(own_library, "EB-2012-0352", "2012-10-01", kind="application")
    assert Library().get("EB-2012-0352").document.name == "made-up.txt"
    assert found("2012-11-01").tariff.document.name == "made-up.txt"
    assert Library().get("EB-2012-0352:bundled").status == "reconciled"


def test_an_undated_tariff_is_found_by_docket_alone(own_library):
    shelve(own_library, "EB-2030-0001", None)
    assert Library().get("EB-2030-0001").filing.effective is None
    assert "EB-2030-0001" not in [span.tariff.filing.docket for span in Library().timeline()]


def test_the_timeline_has_first_and_last_days():
    spans = {
        span.tariff.filing.docket: (str(span.start), str(span.end), span.billed)
        for span in Library().timeline()
    }
    assert spans["EB-2009-0172"] == ("2010-01-01", "2010-03-31", False)
    assert spans["EB-2012-0352"] == ("2012-10-01", "2012-12-31", True)
    assert list(spans.values()) == sorted(spans.values())


@pytest.mark.parametrize(
    ("docket", "message"),
    [("EB-1999-0001", "It holds EB-2005-0001"), ("EB-2012-0352:draft", "Use one of :order")],
)
def test_an_unknown_docket_is_refused(docket, message):
    with pytest.raises(LibraryError, match=message):
        Library().get(docket)


def test_a_docket_cannot_lead_out_of_the_folder(own_library):
    assert shelve(own_library, "../../EB 1", "2031-01-01").parent == own_library


def test_with_no_zone_a_rate_is_enbridges_though_another_distributor_has_an_order(own_library):
    shelve(own_library, "EB-2030-0001", "2031-01-01", kind="application")
    shelve(own_library, "EB-2030-0002", "2031-01-01", rates=("1", "77"), zone="epcor_aylmer")
    tariff, notes = found("2031-02-01", rate="1")
    assert tariff.filing.docket == docket_on("2031-02-01") == "EB-2030-0001"
    assert "--rate-zone epcor_aylmer" in notes[-1]
    assert docket_on("2031-02-01", rate="1", rate_zone="epcor_aylmer") == "EB-2030-0002"
    assert docket_on("2031-02-01", rate="77") == "EB-2030-0002"


def test_a_quarter_that_enbridge_lacks_is_not_billed_at_another_distributors_rates(own_library):
    shelve(own_library, "EB-2030-0002", "2031-01-01", zone="epcor_aylmer")
    assert "--rate-zone epcor_aylmer" in refusal("2031-02-01", rate="1")
    assert docket_on("2031-02-01", rate="1", nearest=True) == "EB-2026-0221"


def test_a_rate_of_two_other_zones_needs_its_zone(own_library):
    shelve(own_library, "EB-2030-0002", "2031-01-01", rates=["77"], zone="epcor_aylmer")
    shelve(own_library, "EB-2030-0003", "2031-01-01", rates=["77"], zone="epcor_south_bruce")
    assert "--rate-zone epcor_aylmer or epcor_south_bruce" in refusal("2031-02-01", rate="77")


@pytest.mark.parametrize("kind", ["order", "application"])
@pytest.mark.parametrize("rate", ["1", "1-GS"])
def test_for_epcor_any_filing_comes_before_the_feed(own_library, kind, rate):
    shelve(own_library, "EB-2030-0002", "2031-01-01", kind, rates=("1", "1-GS"), zone="epcor_aylmer")
    shelve_feed(own_library, {}, AYLMER)
    assert docket_on("2031-02-01", rate=rate, rate_zone="epcor_aylmer") == "EB-2030-0002"


def test_one_distributors_filing_does_not_prolong_anothers(own_library):
    shelve(own_library, "EB-2030-0001", "2031-01-01", utility="Enbridge Gas Inc.")
    replaces = order(effective="2031-01-01")
    shelve(own_library, "EB-2030-0002", "2031-07-01", zone="epcor_aylmer", utility="EPCOR", replaces=replaces)
    assert "no rates" in refusal("2031-05-01", rate="1")


def test_with_epcor_bundled_rate_1_is_still_egds_in_every_command(cli, tmp_path):
    month = "--rate", "1", "--volume", "200", "--month", "2026-11", "--json"
    assert json.loads(cli("bill", *month).out)["subtotal"] == "84.90"
    assert json.loads(cli("bill", *month, "--rate-zone", "epcor_aylmer").out)["subtotal"] == "88.52"
    (tmp_path / "usage.csv").write_text("rate,month,volume\n1,2026-11,200\n")
    assert ",84.90," in cli("bill", "--usage", tmp_path / "usage.csv").out
    assert "EB-2026-0221" in cli("compare", "--annual-volume", "2400", "--month", "2026-11").err
    through_time = cli("history", "customer").out
    assert "EB-2026-0221" in through_time and "EB-2026-0225" not in through_time


def test_in_a_quarter_that_only_the_feed_has_rate_1_is_egds_too(cli):
    month = "--rate", "1", "--volume", "200", "--month", "2026-08", "--json"
    plain, named = (json.loads(cli("bill", *month, *zone).out) for zone in ([], ["--rate-zone", "egd"]))
    assert (plain["rate_zone"], plain["total"], plain["doubts"]) == ("egd", named["total"], [])
    (note,) = set(plain["notes"]) - set(named["notes"])
    assert "--rate-zone epcor_aylmer or epcor_south_bruce" in note
