"""Tariff files changed by hand, and slips in naming things."""

from datetime import date

import pytest

from oeb_tariffs import Library, TariffError, load, open_tariff, write_tariff
from support import ROOT, bundled

BILL = ("--rate", "1", "--volume", "1000", "--month", "2026-11")
ORIGINAL = (ROOT / "validated_tariffs" / "EB-2026-0221.application.json").read_text(encoding="utf-8")


def edited(folder, old, new):
    assert old in ORIGINAL
    folder.mkdir(exist_ok=True)
    path = folder / "EB-2026-0221.application.json"
    path.write_text(ORIGINAL.replace(old, new, 1), encoding="utf-8")
    return path


def test_an_edit_that_a_check_catches_fails_the_bill(cli, tmp_path):
    run = cli("bill", edited(tmp_path, '"0.5322"', '"9.5322"'), *BILL)
    assert (run.code, "FAILED" in run.out) == (1, True)


def test_an_edit_that_no_check_can_catch_is_named_on_the_bill_and_the_export(cli, own_library):
    edited(own_library, '"27.69"', '"28.69"')
    run = cli("bill", *BILL)
    assert (run.code, "28.69" in run.out, "was edited" in run.out) == (0, True, True)
    assert "was edited" in cli("export", "EB-2026-0221").err
    assert "was edited" in cli("diff", "EB-2012-0352", "EB-2026-0221", "--rate", "1").out
    assert "edited after" in cli("history", "customer").out


def test_an_edited_supersession_date_is_noticed(tmp_path):
    tariff = bundled("EB-2009-0172")
    tariff.filing.superseded_by.effective = date(2011, 1, 1)
    write_tariff(tariff, tmp_path / "order.json")
    assert open_tariff(tmp_path / "order.json").filing.edited


def test_new_white_space_is_no_edit(cli, tmp_path):
    assert "edited" not in cli("bill", edited(tmp_path, "\n", "\r\n\n  "), *BILL).out


def test_a_bill_names_a_corrected_figure(cli, tmp_path):
    review = tmp_path / "review.toml"
    review.write_text('[[figure]]\nid = "egd/rate-1/customer"\nvalue = "28.50"\nreason = "As approved."\n')
    load(edited(tmp_path, "", ""), corrections=review)
    assert "corrected from 27.69 to 28.50. As approved." in " ".join(cli("bill", *BILL).out.split())


def test_a_library_that_does_not_exist_is_remarked_on(cli, tmp_path):
    assert "does not exist" in cli("list", "--library", tmp_path / "misspelt").err
    assert cli("list").err == ""


def test_a_day_may_be_given_as_text():
    assert Library().in_force("2026-11-01", rate=1).tariff.filing.docket == "EB-2026-0221"
    with pytest.raises(TariffError, match="must be a date"):
        Library().in_force("soon")
