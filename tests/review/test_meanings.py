"""Corrections that say what a row means, add a charge, or drop one."""

from decimal import Decimal

import pytest

from handbooks import HOME_ROWS
from library_support import figure
from oeb_tariffs import Account, TariffError, Usage, bill, extract
from oeb_tariffs.library.same_content import same_reading
from oeb_tariffs.review.corrections import apply_corrections
from review_support import LEVY, LEVY_ID, PLAIN_BILL, REASON, corrections, handbook


def corrected(folder, extra=LEVY, rows=HOME_ROWS, **entries):
    return extract(handbook(folder, 0, extra, rows=rows), corrections=corrections(folder, **entries))


def above_plain(tariff, month="2031-04", **account):
    priced = bill(tariff, Account(rate="1", **account), Usage(volume=200, month=month))
    assert priced.doubts == []
    return str(priced.subtotal - Decimal(PLAIN_BILL))


@pytest.mark.parametrize(
    ("meaning", "april", "december"),
    [
        ({"component": "other"}, "0.50", "0.50"),
        ({"component": "delivery"}, "0.50", "0.50"),
        ({"component": "facility_carbon"}, "0.50", "0.50"),
        ({"unit": "$/month"}, "0.25", "0.25"),
        ({"unit": "$/m³"}, "50.00", "50.00"),
        ({"component": "other", "sign": "credit"}, "-0.50", "-0.50"),
        ({"conditional": True}, "0.00", "0.00"),
        ({"component": "other", "months": "12-3"}, "0.00", "0.50"),
        ({"component": "other", "end": "2031-06-30"}, "0.50", "0.00"),
        ({"component": "other", "start": "2031-07-01", "value": "0.5"}, "0.00", "1.00"),
        ({"component": "other", "services": ["western_t", "ontario_t"]}, "0.00", "0.00"),
        ({"component": "other", "services": ["western_t", "sales"]}, "0.50", "0.50"),
    ],
)
def test_a_row_is_billed_as_the_reviewer_says_it_means(tmp_path, meaning, april, december):
    tariff = corrected(tmp_path, figure=[{"id": LEVY_ID, **meaning}])
    assert (above_plain(tariff), above_plain(tariff, "2031-12")) == (april, december)
    (edit,) = tariff.review.edits
    assert (edit.original.id, edit.original.value, edit.changes[0].reason) == (
        LEVY_ID,
        Decimal("0.25"),
        REASON,
    )


def test_a_renamed_charge_takes_the_id_of_its_component(tmp_path):
    rows = HOME_ROWS.replace("Gas Supply Commodity Charge", "Molecule Fee")
    tariff = corrected(tmp_path, "", rows, figure=[{"id": "*/molecule-fee*", "component": "gas_supply"}])
    assert figure(tariff, "egd/rate-1/gas_supply").source.label.startswith("Molecule Fee")
    assert (tariff.status, above_plain(tariff)) == ("consistent", "0.00")


def test_a_season_has_one_id_however_its_months_are_listed(tmp_path):
    tariff = corrected(tmp_path, figure=[{"id": LEVY_ID, "months": [1, 2, 3, 12]}])
    assert figure(tariff, f"{LEVY_ID}/months-12-3").read_as == LEVY_ID


def test_a_dropped_charge_leaves_the_bill_and_stays_on_record(tmp_path):
    tariff = corrected(tmp_path, drop=[{"id": LEVY_ID}])
    assert above_plain(tariff) == "0.00"
    assert tariff.review.edits[0].original.source.label == "Municipal Access Levy"


@pytest.mark.parametrize(
    ("entry", "amount"),
    [
        ({"sheet": "Rate 1", "name": "Meter fee", "value": "1.50", "unit": "$/month"}, "1.50"),
        ({"sheet": "egd/Rate 1", "component": "storage", "value": 1, "unit": "¢/m³"}, "2.00"),
        ({"sheet": "Rider N", "rider": "other", "name": "Fund", "value": -1, "unit": "cents/m3"}, "-2.00"),
    ],
)
def test_a_missed_charge_is_added(tmp_path, entry, amount):
    assert above_plain(corrected(tmp_path, "", add=[entry])) == amount


def test_a_missed_block_pushes_on_the_one_that_was_read_in_its_place(tmp_path):
    rows = HOME_ROWS.replace(
        "For all over 40", "For the next 100 m³ per month\t14.5000 ¢/m³\nFor all over 190"
    )
    block = {"component": "delivery", "value": "15", "unit": "cents/m3", "block_from": 40, "block_to": 90}
    tariff = corrected(tmp_path, "", rows, add=[{"sheet": "Rate 1", **block}])
    blocks = {f.id[-1]: str(f.block) for f in tariff.schedules[0].charges_of("delivery")}
    assert blocks == {"1": "0 to 40 m³", "2": "40 to 90 m³", "3": "90 to 190 m³", "4": "over 190 m³"}
    assert tariff.status == "consistent"


def test_applying_twice_changes_nothing_and_the_reading_is_still_known(tmp_path):
    tariff = corrected(
        tmp_path,
        figure=[{"id": LEVY_ID, "component": "storage", "services": ["sales", "western_t"]}],
        drop=[{"id": "egd/rate-1/transportation"}],
        add=[{"sheet": "Rate 1", "name": "Meter fee", "value": "1.50", "unit": "$/month"}],
    )
    again = tariff.model_copy(deep=True)
    apply_corrections(again, tmp_path / "corrections.toml")
    assert (again.checksum, again.review.corrections) == (tariff.checksum, tariff.review.corrections)
    assert same_reading(again, extract(tmp_path / "quarter-0.txt"))


def test_saying_what_a_row_means_does_not_vouch_for_its_digits(tmp_path):
    tariff = extract(handbook(tmp_path, 0, LEVY))
    figure(tariff, LEVY_ID).source.ocr = True
    apply_corrections(tariff, corrections(tmp_path, figure=[{"id": LEVY_ID, "component": "other"}]))
    assert [doubt.check for doubt in tariff.doubts] == ["ocr"]


@pytest.mark.parametrize(
    ("entries", "words"),
    [
        ({"figure": [{"id": LEVY_ID, "label": "Storm Levy", "sign": "credit"}]}, "is now labelled"),
        ({"figure": [{"id": LEVY_ID, "component": "customer"}]}, "cannot be priced by month"),
        ({"drop": [{"id": LEVY_ID, "was": "0.3"}]}, "now reads 0.2500"),
        ({"drop": [{"id": "egd/rate-2/*"}]}, "no figure is"),
        ({"add": [{"sheet": "Rate 2", "name": "x", "value": 1, "unit": "$"}]}, "there is no Rate 2"),
    ],
)
def test_an_entry_that_does_not_fit_is_an_error_and_changes_nothing(tmp_path, entries, words):
    tariff = corrected(tmp_path, **entries)
    assert [words in error.message for error in tariff.errors] == [True]
    assert (tariff.review.edits, figure(tariff, LEVY_ID).correction) == ([], None)


@pytest.mark.parametrize(
    ("meaning", "words"),
    [
        ({"component": "deliver"}, "Write delivery"),
        ({"unit": "furlongs"}, "write the unit as"),
        ({"months": "winter"}, "write months as"),
        ({"start": "2031-05-01", "end": "2031-04-01"}, "before its start"),
        ({"block_to": 5}, "needs a block_from"),
    ],
)
def test_a_meaning_that_makes_no_sense_is_refused(tmp_path, meaning, words):
    with pytest.raises(TariffError, match=words):
        corrected(tmp_path, figure=[{"id": LEVY_ID, **meaning}])
