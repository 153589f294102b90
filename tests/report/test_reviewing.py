"""A review made in the page, saved, and loaded."""

import shlex
import tomllib
from pathlib import Path

import pytest

from handbooks import HOME_ROWS
from review_support import DOCKETS, LEVY, WAIVER, WINTER, billed, handbook, held

HOSTILE = "</script><b id=\"planted\">\"''' \\ \x7f [[accept]] ${1}"
REPRICED = LEVY.replace("0.2500", "0.3000")


@pytest.fixture
def save(cli, tmp_path, monkeypatch):
    """Save the review, and run the command that the page shows in the folder of the download."""
    (tmp_path / "downloads").mkdir()
    monkeypatch.chdir(tmp_path / "downloads")

    def save_and_load(page, reviewer="Rates desk", edit=str):
        page.get_by_label("Reviewer").fill(reviewer)
        page.get_by_label("Sign this tariff off").check()
        with page.expect_download() as download:
            page.get_by_role("button", name="Save review").click()
        text = Path(download.value.path()).read_text(encoding="utf-8")
        Path(download.value.suggested_filename).write_text(edit(text), encoding="utf-8")
        run = cli(*shlex.split(page.inner_text("#command"))[1:])
        assert run.code == 0, run
        return tomllib.loads(text)

    return save_and_load


def test_a_levy_is_settled_once_and_a_waiver_is_asked_about(cli, opened, save, tmp_path):
    page = opened(cli("report", handbook(tmp_path, 0, LEVY)).out)
    assert page.inner_text(".item mark") == "0.2500"
    assert page.inner_text("#left") == "1 of 1 doubt left"
    page.get_by_label("This row means").check()
    page.get_by_label("It is").select_option("other")
    assert page.inner_text("#left") == "Nothing left to settle · not saved"
    saved = save(page)
    assert billed(cli, 0) == ("95.91", [])
    assert (held(0).sign_off.reviewer, str(held(0).sign_off.date)) == ("Rates desk", saved["reviewed"])

    cli("load", handbook(tmp_path, 1, REPRICED))
    assert (held(1).doubts, billed(cli, 1)) == ([], ("96.01", []))

    cli("load", handbook(tmp_path, 2, REPRICED + WAIVER))
    assert [doubt.quote for doubt in held(2).doubts] == [WAIVER.strip()]
    assert len(billed(cli, 2)[1]) == 1


def test_the_keyboard_alone_settles_the_largest_doubt_first_and_saves(cli, opened, tmp_path):
    page = opened(cli("report", handbook(tmp_path, 0, LEVY + "Storm Recovery Fee\t$2.00 per month\n")).out)
    assert page.locator(".item h3 + p").all_inner_texts() == [
        f"${dollars} a year at stake for a typical home" for dollars in ("24.00", "6.03")
    ]
    while page.evaluate("document.activeElement.name") != "choice":
        page.keyboard.press("Tab")
    for key in ("Enter", "ArrowRight", "ArrowRight", "ArrowRight", "Enter"):
        page.keyboard.press(key)
    page.keyboard.type("Rates desk")
    with page.expect_download() as download:
        page.keyboard.press("Enter")
    saved = tomllib.loads(Path(download.value.path()).read_text(encoding="utf-8"))
    assert "storm" in saved["accept"][0]["id"] and "levy" in saved["drop"][0]["id"]
    assert page.evaluate("document.activeElement.id") == "saved"


def test_unfinished_and_unsaved_work_is_not_lost_in_silence(cli, opened, tmp_path):
    page, warnings = opened(cli("report", handbook(tmp_path, 0, LEVY)).out, width=375), []
    page.on("dialog", lambda dialog: (warnings.append(dialog.type), dialog.accept()))
    page.get_by_label("Another value").check()
    page.get_by_placeholder("As read").fill("0,26")
    page.get_by_role("button", name="Save review").click()
    assert "unfinished" in page.inner_text("#refusal")
    page.get_by_label("This row means").check()
    page.click("text=Period, season")
    assert page.evaluate("document.documentElement.scrollWidth") == 375
    page.reload()
    page.reload()
    assert warnings == ["beforeunload"]


def test_quotes_and_markup_stay_text_in_the_page_and_the_file(cli, opened, save, tmp_path):
    page = opened(
        cli("report", handbook(tmp_path, 0, LEVY.replace("Access", '"Access" &lt;/script&gt; \\'))).out
    )
    page.get_by_label("This row means").check()
    page.click("text=Period, season")
    page.get_by_label("Name on a bill").fill(HOSTILE)
    page.get_by_label("Reason").fill(HOSTILE)
    saved = save(page, reviewer=HOSTILE)
    (entry,) = saved["figure"]
    assert (saved["reviewer"], entry["name"], entry["reason"]) == (HOSTILE,) * 3
    assert '"Access" </script> \\' in entry["label"]
    assert held(0).sign_off.reviewer == HOSTILE
    cli("load", handbook(tmp_path, 1, LEVY.replace("Access", '"Access" &lt;/script&gt; \\')))
    assert held(1).doubts == []
    for docket in DOCKETS[:2]:
        page = opened(cli("report", docket).out)
        assert page.locator("#planted").count() == 0
        assert HOSTILE in page.text_content("main")


def test_one_answer_can_serve_every_schedule_with_that_label(cli, opened, save, tmp_path):
    page = opened(cli("report", handbook(tmp_path, 0, LEVY, general=LEVY)).out)
    page.get_by_label("This row means").first.check()
    page.get_by_label("Sign", exact=False).first.select_option("credit")
    page.click("text=The same for the 1 other")
    save(page)
    assert billed(cli, 0) == billed(cli, 0, rate="6") == ("94.91", [])


def test_changed_figures_are_checked_or_corrected_and_a_second_review_keeps_the_first(
    cli, opened, save, tmp_path
):
    cli("load", handbook(tmp_path, 0))
    cli("load", handbook(tmp_path, 1, rows=HOME_ROWS.replace("31.05", "31.15").replace("11.4444", "12.4444")))
    page = opened(cli("report", DOCKETS[1]).out)
    assert page.locator(".moves th").all_inner_texts() == ["Gas supply", "Customer charge"]
    page.get_by_label("Another value").check()
    page.get_by_label("Customer charge: 31.15").fill(" 031.25")
    save(page)
    assert (billed(cli, 1)[0], bool(held(1).sign_off)) == ("97.61", True)

    page = opened(cli("report", DOCKETS[1]).out)
    assert page.locator(".item").count() == 0
    page.click('[data-id="egd/rate-1/transportation"]')
    page.click("text=Correct this figure")
    page.get_by_label("Transportation: 6.3333").fill("6.8333")
    page.click("#add")
    added = page.locator(".item").last
    added.get_by_label("Schedule or rider").select_option("egd/Rate 1")
    added.get_by_label("It is").select_option("storage")
    added.get_by_label("Value", exact=True).fill(".5")
    added.locator("[name=unit]").select_option("cents/m3")
    save(page)
    assert (billed(cli, 1)[0], bool(held(1).sign_off)) == ("99.61", True)


def test_a_season_and_a_vanished_charge_are_settled_and_an_earlier_answer_is_taken_back(
    cli, opened, save, tmp_path
):
    cli("load", handbook(tmp_path, 0, "Storage Charge\t1.0000 ¢/m³\n"))
    filing = handbook(tmp_path, 1, WINTER)
    page = opened(cli("report", filing).out)
    vanished, wording = page.locator(".item").all()
    assert vanished.locator("h3").inner_text() == "Rate 1"
    vanished.get_by_label("A charge was missed").check()
    vanished.get_by_label("Storage").fill("1.0000")
    wording.get_by_label("This row means").check()
    wording.locator("[name=row]").select_option("egd/rate-1/transportation")
    for month in ("Dec", "Jan", "Feb", "Mar"):
        wording.get_by_label(month).check()
    save(page)
    assert billed(cli, 1) == ("84.74", [])

    page = opened(cli("report", filing).out)
    page.click("#earlier summary")
    page.get_by_label("figure egd/rate-1/transportation").uncheck()
    save(page)
    assert (billed(cli, 1)[0], [doubt.quote for doubt in held(1).doubts]) == ("97.41", [WINTER.strip()])


def test_a_file_that_is_edited_after_signing_is_not_signed(cli, opened, save, tmp_path):
    page = opened(cli("report", handbook(tmp_path, 0, LEVY)).out)
    page.get_by_label("Another value").check()
    page.get_by_placeholder("As read").fill("0.26")
    save(page, edit=lambda text: text.replace('"0.26"', '"0.27"'))
    assert "has lapsed" in held(0).sign_off_remark
