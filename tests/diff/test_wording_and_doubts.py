"""What `diff` says of changed sentences and of open doubts, in each of its forms."""

import json
from datetime import date
from decimal import Decimal

import pytest

from handbooks import HOME_ROWS
from library_support import figure, saved
from oeb_tariffs import diff_tariffs, extract
from review_support import DOCKETS, LEVY, WAIVER, handbook
from support import bundled

ADDED = "Meters are read by the Company.\n"


@pytest.fixture
def reworded(tmp_path):
    old = handbook(tmp_path, 0, WAIVER + "Accounts are payable on receipt.\n")
    return old, handbook(tmp_path, 1, WAIVER.replace("Toronto", "Ottawa") + ADDED)


def test_sentences_are_compared_word_by_word_from_files_and_from_the_library(cli, reworded):
    cli("load", *reworded)
    for pair in (reworded, DOCKETS[:2]):
        (sheet,) = json.loads(cli("diff", *pair, "--json").out)["wording"]
        assert [each["outcome"] for each in sheet["sentences"]] == ["changed", "added", "removed"]
        assert [(w["outcome"], w["words"]) for w in sheet["sentences"][0]["words"][1:]] == [
            ("removed", "Toronto."),
            ("added", "Ottawa."),
        ]
    assert cli("diff", *reworded, "--exit-code").code == 1


@pytest.mark.parametrize(
    ("form", "words"),
    [
        ("text", "[-Toronto.-] {+Ottawa.+}"),
        ("csv", "[-Toronto.-] {+Ottawa.+}"),
        ("markdown", "~~Toronto.~~ **Ottawa.**"),
        ("html", "<del>Toronto.</del> <ins>Ottawa.</ins>"),
    ],
)
def test_every_form_has_the_words(cli, reworded, form, words):
    assert words in cli("diff", *reworded, "-f", form).out


def test_without_the_filings_sentences_are_counted(cli, reworded):
    stored = [saved(extract(path), path.with_suffix(".json")) for path in reworded]
    assert "Rate 1: 2 sentences added, 2 removed" in cli("diff", *stored).out


def test_a_routine_quarter_has_no_change_of_wording(cli, tmp_path):
    pair = handbook(tmp_path, 0), handbook(tmp_path, 1, rows=HOME_ROWS.replace("11.4444", "12.0000"))
    run = cli("diff", *pair, "--json", "--strict")
    assert (run.code, json.loads(run.out)["wording"], json.loads(run.out)["doubts"]) == (0, [], [])


def test_a_new_date_in_an_unread_sentence_is_a_change(cli, tmp_path):
    sentence = "The Monthly Customer Charge is waived until June 30, {}.\n"
    pair = handbook(tmp_path, 0, sentence.format(2031)), handbook(tmp_path, 1, sentence.format(2032))
    assert "[-2031.-] {+2032.+}" in cli("diff", *pair).out


@pytest.mark.parametrize("form", ["text", "json", "csv", "markdown", "html"])
def test_every_form_has_the_doubts_and_strict_exits_1(cli, tmp_path, form):
    pair = handbook(tmp_path, 0), handbook(tmp_path, 1, LEVY)
    run = cli("diff", *pair, "-f", form, "--strict")
    assert (run.code, "unfamiliar charge" in run.out, "in doubt" in run.out.lower()) == (1, True, True)


def test_a_doubt_has_its_stake_and_belongs_to_its_rate(cli, tmp_path):
    monthly = "Storm Recovery Fee\t$2.00 per month\n"
    pair = handbook(tmp_path, 0, general=""), handbook(tmp_path, 1, monthly, general="")
    run = cli("diff", *pair, "--json")
    assert (run.code, [(d["side"], d["amount"]) for d in json.loads(run.out)["doubts"]]) == (
        0,
        [("new", "24.00")],
    )
    assert cli("diff", *pair, "--rate", "6", "--strict").code == 0


def test_epcors_riders_are_compared_with_their_periods():
    old, new = bundled("EB-2026-0225"), bundled("EB-2026-0225")
    rider = new.schedules[0].charges_of("rate_rider")[0]
    rider.end = date(2027, 6, 30)
    figure(new, "epcor_aylmer/rate-1/customer").value += 1
    result = diff_tariffs(old, new, rate="1")
    assert [change.kind for change in result.sheets[0].structure] == ["period_changed"]
    assert result.bills[0].charges["Customer charge"].change == Decimal("12.00")
    # REDA recovery is 6 cents a month: October to December, and then to June.
    (reda,) = (amounts for cause, amounts in result.bills[0].riders.items() if "REDA" in cause)
    assert (reda.old, reda.new) == (Decimal("0.18"), Decimal("0.54"))
