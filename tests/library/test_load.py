import json
from datetime import date
from decimal import Decimal

import pytest

from library_support import figure, saved, shelve, snapshot, write_feed
from oeb_tariffs import load
from oeb_tariffs.checks import run_checks
from oeb_tariffs.checks.previous import previous_tariff
from oeb_tariffs.library import Library
from oeb_tariffs.model.identity import assign_ids
from oeb_tariffs.model.storage import read_tariff
from support import ROOT, bundled, shared

FEED = "FEED-2031-01-01"
BLOCK = "egd/rate-1/delivery/block-2"


@pytest.fixture
def feed(tmp_path):
    return write_feed(tmp_path / "in" / "feed.xml")


def customer_charge(docket=FEED):
    return str(Library().get(docket).schedules[0].charges[0].value)


def stored(folder):
    return sorted(path.name for path in folder.glob("*.json"))


def test_a_load_stores_plain_json_that_a_bill_finds(cli, own_library, feed):
    loaded = cli("load", feed)
    assert (loaded.code, stored(own_library)) == (0, [f"{FEED}.json"])
    assert f"stored. {FEED}: Board feed, consistent" in loaded.out
    billed = cli("bill", "--rate", "1", "--volume", "0", "--month", "2031-02", "--json")
    assert json.loads(billed.out)["subtotal"] == "30.50"


def test_the_library_option_comes_before_the_variable(cli, own_library, feed, tmp_path):
    cli("load", feed, "--library", tmp_path / "new" / "deep")
    assert stored(tmp_path / "new" / "deep") == [f"{FEED}.json"]
    assert not own_library.exists()


def test_loading_twice_changes_nothing(cli, own_library, feed):
    cli("load", feed)
    before = snapshot(own_library)
    for extra in ([], ["--replace"]):
        again = cli("load", feed, *extra)
        assert (again.code, snapshot(own_library)) == (0, before)
        assert "already held" in again.out


def test_the_same_figures_from_another_file_are_no_conflict(cli, own_library, feed):
    cli("load", feed)
    before = snapshot(own_library)
    again = cli("load", write_feed(feed.with_name("other.xml"), {"MC": "30.500"}))
    assert (again.code, snapshot(own_library)) == (0, before)
    assert "same figures as the library's copy, read from feed.xml" in again.out


def test_another_document_shows_the_difference_and_waits_to_be_asked(cli, feed):
    cli("load", feed)
    other = write_feed(feed.with_name("other.xml"), {"MC": "31.75"})
    refused = cli("load", other)
    assert (refused.code, customer_charge()) == (1, "30.50")
    assert all(words in refused.out for words in ("30.50", "31.75", "+1.25", "--replace"))
    assert (cli("load", other, "--replace").code, customer_charge()) == (0, "31.75")


@pytest.mark.parametrize("change", [{"DT1High": "45"}, {"TC": "0"}])
def test_a_changed_block_or_a_dropped_charge_is_a_conflict(cli, feed, change):
    cli("load", feed)
    assert "in conflict" in cli("load", write_feed(feed, change)).out


def test_a_changed_date_conflicts_with_the_bundled_copy(cli, own_library, tmp_path):
    tariff = bundled("EB-2026-0221")
    tariff.rider("gas_cost_adjustment").end = date(2026, 12, 31)
    refused = cli("load", saved(tariff, tmp_path / "edited.json"))
    assert (refused.code, stored(own_library)) == (1, [])
    assert "Rider C end: 2026-12-31 here, 2027-12-31 there" in refused.out


def test_an_order_and_its_application_are_both_kept(cli, own_library, tmp_path):
    tariff = bundled("EB-2026-0221")
    tariff.filing.kind = "order"
    figure(tariff, "egd/rate-1/customer").value = Decimal("27.50")
    loaded = cli("load", saved(tariff, tmp_path / "order.json"))
    assert (loaded.code, stored(own_library)) == (0, ["EB-2026-0221.order.json"])
    assert "27.69" in loaded.out and "27.50" in loaded.out
    assert (customer_charge("EB-2026-0221"), customer_charge("EB-2026-0221:application")) == (
        "27.50",
        "27.69",
    )
    assert "EB-2026-0221:application" in cli("list").out


def test_a_tariff_edited_since_its_checks_is_not_admitted(cli, own_library, tmp_path):
    tariff = bundled("EB-2012-0352")
    figure(tariff, BLOCK).value = Decimal("7.7856")
    refused = cli("load", saved(tariff, tmp_path / "edited.json"), "--replace")
    assert (refused.code, own_library.exists()) == (1, False)
    assert BLOCK in refused.out


def test_a_folder_is_loaded_past_its_bad_files(cli, own_library, feed):
    (feed.parent / "a-empty.pdf").touch()
    (feed.parent / "b-notes.txt").write_text("A list of things to buy.\n")
    (feed.parent / "photo.jpg").write_bytes(b"\xff\xd8")
    write_feed(feed.parent / "c-in-cents.xml", {"ED": "2031-04-01", "CM": "11"})
    loaded = cli("load", feed.parent)
    assert (loaded.code, stored(own_library)) == (1, [f"{FEED}.json"])
    assert "5 files: 1 stored, 1 failed, 2 unusable, 1 skipped" in loaded.out
    assert "a-empty.pdf is empty" in loaded.err


@pytest.mark.parametrize(
    ("name", "message"), [("absent.pdf", "does not exist"), ("", "has no file ending in")]
)
def test_nothing_usable_is_exit_2_with_nothing_written(cli, own_library, tmp_path, name, message):
    refused = cli("load", tmp_path / name)
    assert (refused.code, own_library.exists()) == (2, False)
    assert message in refused.err


def test_the_bundled_folder_is_read_only(cli, feed):
    refused = cli("load", feed, "--library", ROOT / "validated_tariffs")
    assert refused.code == 2
    assert "read-only" in refused.err


def test_a_filing_loads_from_pdf_with_a_second_reading_and_then_agrees_with_its_text(cli, own_library):
    first = cli("load", shared("filings/pdf/EB-2007-0701.pdf"))
    assert first.code == 0
    assert "same figures as the bundled copy" in first.out
    tariff = read_tariff(own_library / "EB-2007-0701.application.json")
    assert any(reading.kind == "second_reading" for _, f in tariff.figures() for reading in f.readings)
    second = cli("load", shared("filings/EB-2007-0701.txt"))
    assert second.code == 0
    assert "already held" in second.out


def previous_docket(tmp_path, kind, customer):
    """The July 2012 rates of Rate 1, as the October filing quotes them, with a customer charge of choice."""
    earlier = previous_tariff(bundled("EB-2012-0352"))
    earlier.filing.kind, earlier.filing.effective = kind, date(2012, 7, 1)
    earlier.schedules = earlier.schedules[:1]
    figure(earlier, "egd/rate-1/customer").value = Decimal(customer)
    return saved(earlier, tmp_path / "earlier.json")


@pytest.mark.parametrize("later_first", [False, True])
@pytest.mark.parametrize(
    ("kind", "customer", "code", "words"),
    [
        ("order", "20.00", 0, "agree with"),
        ("order", "19.00", 1, "prints the previous rate as 20.00"),
        ("application", "19.00", 0, "differ from"),
    ],
)
def test_printed_previous_rates_are_checked(
    cli, own_library, tmp_path, later_first, kind, customer, code, words
):
    source = previous_docket(tmp_path, kind, customer)
    if not later_first:
        cli("load", source)
        source = saved(bundled("EB-2012-0352"), tmp_path / "later.json")
    loaded = cli("load", source)
    assert loaded.code == code
    assert words in loaded.out


def test_a_file_of_another_docket_under_the_name_is_not_overwritten(cli, own_library, feed):
    shelve(own_library, "EB-2030-0001", "2030-01-01").rename(own_library / f"{FEED}.json")
    refused = cli("load", feed)
    assert refused.code == 1
    assert "holds another docket" in refused.out


@pytest.mark.parametrize(
    ("change", "outcome"),
    [
        ("nothing", "stored"),
        ("a price", "conflict"),
        ("a row more", "conflict"),
        ("a sheet less", "conflict"),
    ],
)
def test_the_whole_of_a_partial_bundled_filing_is_stored_if_the_rest_agrees(tmp_path, change, outcome):
    whole = bundled("EB-2026-0225")
    home = whole.schedules[0]
    whole.schedules.append(home.model_copy(deep=True, update={"name": "Rate 6", "rate": "6"}))
    if change == "a price":
        home.charges[0].value += 1
    elif change == "a row more":
        home.charges.append(home.charges_of("rate_rider")[0].model_copy(update={"name": "levy"}))
    elif change == "a sheet less":
        del whole.schedules[2]
    assign_ids(whole.sheets)
    run_checks(whole)
    path = saved(whole, tmp_path / "whole.json")
    assert [each.outcome for each in load(path)] == [outcome]
    if outcome == "stored":
        assert Library().in_force("2026-11-01", rate="6", rate_zone="epcor_aylmer").tariff == whole
        assert [each.outcome for each in load(path)] == ["unchanged"]
