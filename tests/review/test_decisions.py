"""What is decided about a label or a wording is not asked again, and nothing else carries."""

import json
from decimal import Decimal

import pytest

from handbooks import HOME_ROWS
from library_support import figure, snapshot
from oeb_tariffs import Library, extract
from review_support import (
    DOCKETS,
    LEVY,
    LEVY_ID,
    PLAIN_BILL,
    REASON,
    WAIVER,
    WINTER,
    billed,
    corrections,
    handbook,
    held,
    quoting,
)
from support import shared

REPRICED = LEVY.replace("0.2500", "0.3000")
REFUND = "Rate Rider for Tax Refund\t{} ¢/m³\n- effective for 12 months ending December 31, 2031"
ACCEPT_LEVY = {"accept": [{"id": f"claimed/{LEVY_ID}"}]}
CREDIT = {"figure": [{"id": LEVY_ID, "component": "other", "sign": "credit"}]}


@pytest.fixture
def load(cli, tmp_path):
    def load_quarter(quarter, extra, general=None, **entries):
        given = ["--corrections", corrections(tmp_path, **entries)] if entries else []
        return cli("load", handbook(tmp_path, quarter, extra, general=general), *given)

    return load_quarter


def doubt_on(folder, sentence):
    return quoting(extract(handbook(folder, 0, sentence)), sentence.strip()).id


def decisions(cli, *options):
    return json.loads(cli("decisions", "--json", *options).out)


def test_an_accepted_label_carries_and_the_tariff_says_where_from(cli, load):
    assert "1 decision will carry" in load(0, LEVY, reviewer="Rates desk", **ACCEPT_LEVY).out
    assert f"Used 1 decision from the review of {DOCKETS[0]}" in load(1, REPRICED).out
    assert billed(cli, 1) == ("96.01", [])
    (used,) = held(1).review.decisions
    assert (used.docket, used.reviewer, used.reason) == (DOCKETS[0], "Rates desk", REASON)


@pytest.mark.parametrize(("fee", "doubts"), [("3.50", 0), ("0.40", 0), ("12.50", 1), ("(1.25)", 1)])
def test_an_accepted_row_may_have_any_new_price_but_a_slipped_point_or_sign(cli, load, fee, doubts):
    load(0, "Meter Fee\t$1.25 per month\n", accept=[{"id": "claimed/egd/rate-1/other/meter-fee"}])
    load(1, f"Meter Fee\t${fee} per month\n")
    assert len(billed(cli, 1)[1]) == doubts


@pytest.mark.parametrize(
    ("now", "said"),
    [("", "has no Municipal Access Levy charge"), (LEVY.replace("25", "00"), "is 0.0000 ¢/m³")],
)
def test_an_accepted_row_that_goes_is_a_doubt(load, now, said):
    load(0, LEVY, **ACCEPT_LEVY)
    load(1, now)
    assert quoting(held(1), said).check == "witness"


@pytest.mark.parametrize(
    ("row", "then", "now", "carries"),
    [
        ("Customer Charge\t${} per annum", "372.60", "384.00", True),
        ("Customer Charge\t${} per annum", "372.60", "384,00", False),
        ("Monthly Customer Charge\t${}", "31,05", "31,05", False),
        ("Monthly Customer Charge\t$31.05\n" + REFUND, "0.2000", "0.3000", True),
    ],
)
def test_what_was_inferred_from_words_carries_and_from_digits_does_not(
    cli, tmp_path, row, then, now, carries
):
    first, second = (
        handbook(
            tmp_path, quarter, rows=HOME_ROWS.replace("Monthly Customer Charge\t$31.05", row.format(price))
        )
        for quarter, price in enumerate([then, now])
    )
    accept = [{"id": quoting(extract(first), "inferred").id}]
    cli("load", first, "--corrections", corrections(tmp_path, accept=accept))
    cli("load", second)
    assert (held(0).doubts, held(1).doubts == []) == ([], carries)


def test_a_meaning_carries_and_a_value_does_not(cli, load):
    load(0, LEVY, figure=[{**CREDIT["figure"][0], "value": "0.2600"}])
    load(1, REPRICED)
    assert (billed(cli, 0), billed(cli, 1)) == (("94.89", []), ("94.81", []))


@pytest.mark.parametrize(
    "meaning", [{"end": "2031-06-30"}, {"unit": "$/month", "value": "3"}, {"carry": False}]
)
def test_a_meaning_that_rests_on_a_date_or_a_value_is_asked_again(cli, load, meaning):
    load(0, LEVY, figure=[{"id": LEVY_ID, "component": "other", **meaning}])
    load(1, REPRICED)
    assert (held(0).doubts, decisions(cli)) == ([], [])
    assert quoting(held(1), "unfamiliar").figures == [LEVY_ID]


def test_a_dropped_row_stays_dropped(cli, load):
    load(0, LEVY, drop=[{"id": LEVY_ID}])
    load(1, REPRICED)
    assert billed(cli, 1) == (PLAIN_BILL, [])


def test_harmless_wording_carries_and_new_wording_beside_it_is_a_doubt(load, tmp_path):
    load(0, WAIVER, accept=[{"id": doubt_on(tmp_path, WAIVER)}])
    load(1, WAIVER + WINTER.replace("December to March", "the first frost"))
    assert ["frost" in doubt.quote for doubt in held(1).doubts] == [True]


def test_what_a_wording_means_carries_with_it_and_goes_with_it(cli, load, tmp_path):
    sentence = "The Gas Supply Transportation Charge is waived except in the heating season.\n"
    entry = {"id": "egd/rate-1/transportation", "months": "11-3", "settles": [doubt_on(tmp_path, sentence)]}
    load(0, sentence, figure=[entry])
    load(1, sentence)
    assert billed(cli, 1) == ("82.74", [])
    assert "no longer fits" in load(2, "").out
    assert billed(cli, 2)[0] == PLAIN_BILL


def test_wording_that_was_answered_with_a_value_is_not_taken_for_harmless(load, tmp_path):
    waived = {"id": "egd/rate-1/customer", "value": "30"}
    first = load(0, WAIVER, accept=[{"id": doubt_on(tmp_path, WAIVER)}], figure=[waived])
    assert "for this filing only" in first.out
    load(1, WAIVER)
    assert quoting(held(1), "waived")


@pytest.mark.parametrize(
    ("home", "general"),
    [
        ("", REPRICED),
        ("Municipal Access Levy\t$0.30 per month\n", None),
        (REPRICED + LEVY, None),
        (REPRICED.replace("Levy", "Levy 2"), None),
        ("Per cubic metre of Contract Demand\n" + REPRICED, None),
    ],
    ids=["another schedule", "another unit", "two rows", "another number", "another basis"],
)
def test_a_decision_that_no_longer_fits_is_reported_and_not_applied(load, home, general):
    load(0, LEVY, **CREDIT)
    assert "no longer fits" in load(1, home, general).out
    assert not any(each.credit for _, each in held(1).figures())
    assert "claimed" in [doubt.check for doubt in held(1).doubts]


@pytest.mark.parametrize(
    ("then", "now", "carries"),
    [
        ("until June 30, 2029", "until June 30, 2029", True),
        ("until June 30, 2029", "until June 30, 2032", False),
        ("from July 1, 2031", "from July 1, 2031", False),
        ("in Rate 6", "in Rate 1", False),
        ("until March 31, 2031", "until March 31, 2031", True),
        ("from April 1, 2031", "from July 1, 2031", True),
        ("until March 2031", "until June 2031", True),
        ("until March 2031", "until July 2031", False),
        ("in April 2031", "in April 2031", False),
        ("in 2032", "in 2032", False),
        ("until February 30, 2031", "until February 30, 2031", False),
        ("from May 1, 2040", "from May 1, 2040", True),
        ("from May 1, 2040", "from May 1, 2041", False),
        ("from June 1, 2032", "from June 1, 2032", False),
        ("as EB-2030-0011 says", "as EB-2031-0099 says", True),
    ],
)
def test_a_sentence_is_asked_about_again_if_its_dates_or_figures_could_matter(
    load, tmp_path, then, now, carries
):
    first, second = (f"The Monthly Customer Charge is waived {when}.\n" for when in (then, now))
    load(0, first, accept=[{"id": doubt_on(tmp_path, first)}])
    load(1, second)
    assert (held(0).doubts, held(1).doubts == []) == ([], carries)


def test_the_same_words_with_another_date_beside_a_sentence_are_new_wording(load, tmp_path):
    past, coming = (f"The Monthly Customer Charge is waived in May {year}.\n" for year in (2030, 2032))
    load(0, past, accept=[{"id": doubt_on(tmp_path, past)}])
    load(1, past + coming)
    assert quoting(held(1), "May 2032")


def test_a_figure_at_the_end_of_a_long_sentence_counts(load, tmp_path):
    sentence = f"The Delivery Charge is reduced for {'homes and farms, ' * 30}by 0 per cent.\n"
    (doubt,) = extract(handbook(tmp_path, 0, sentence)).doubts
    load(0, sentence, accept=[{"id": doubt.id}])
    load(1, sentence.replace("0", "50"))
    assert quoting(held(1), "50 per cent")


@pytest.mark.parametrize("credit", [False, True])
def test_a_row_that_is_printed_once_for_two_zones_is_settled_once(cli, tmp_path, credit):
    paths = []
    for name, levy in ("base-2027.txt", LEVY), ("next-quarter.txt", REPRICED):
        before, title, after = shared(f"cases/handbooks/{name}").read_text("utf-8").partition("RATE:\n01 ")
        paths.append(tmp_path / name)
        paths[-1].write_text(before + title + after.replace("Rate Riders", f"{levy}Rate Riders", 1), "utf-8")
    doubts = extract(paths[0]).doubts
    entries = {"accept": [{"id": doubt.id} for doubt in doubts]}
    if credit:
        entries = {"figure": [{"id": doubts[0].figures[0], "sign": "credit"}]}
    cli("load", paths[0], "--corrections", corrections(tmp_path, **entries))
    assert "no longer fits" not in cli("load", paths[1]).out
    assert (len(doubts), Library().get("EB-2027-0301").doubts) == (2, [])


def test_a_footnote_may_be_renumbered(load, tmp_path):
    load(0, f"(1) {WAIVER}", accept=[{"id": doubt_on(tmp_path, f"(1) {WAIVER}")}])
    load(1, f"(2) {WAIVER}")
    assert held(1).doubts == []


def test_one_label_in_two_schedules_is_two_decisions(cli, load):
    load(0, LEVY, LEVY, **CREDIT)
    load(1, REPRICED, REPRICED)
    assert (billed(cli, 1), len(billed(cli, 1, rate="6")[1])) == (("94.81", []), 1)


def test_a_decision_stays_within_its_layout(load, own_library):
    load(0, LEVY, **ACCEPT_LEVY)
    (path,) = (own_library / "decisions").iterdir()
    path.write_text(path.read_text().replace(f'"{held(0).filing.layout}"', '"another"'))
    load(1, REPRICED)
    assert quoting(held(1), "unfamiliar")


def test_loading_again_writes_nothing(load, own_library):
    load(0, LEVY, **CREDIT)
    load(1, REPRICED)
    before = snapshot(own_library)
    runs = [load(0, LEVY, **CREDIT), load(0, LEVY), load(1, REPRICED)]
    assert (["already held" in run.out for run in runs], snapshot(own_library)) == ([True] * 3, before)


def test_a_withdrawn_decision_opens_its_doubt_again(cli, load):
    load(0, LEVY, **CREDIT)
    load(1, REPRICED)
    (decision,) = decisions(cli)
    assert f"load {DOCKETS[1]}" in cli("decisions", "withdraw", decision["id"]).out
    assert cli("load", *DOCKETS[:2]).code == 0
    assert held(1).document.name == "quarter-1.txt"
    assert (decisions(cli), held(0).doubts, figure(held(1), LEVY_ID).credit) == ([], [], None)
    assert quoting(held(1), "unfamiliar")
    assert cli("decisions", "withdraw", decision["id"]).code == 2


def test_new_corrections_take_back_the_decisions_of_the_old(cli, load):
    load(0, LEVY, **CREDIT)
    assert "Withdrew 1 decision" in load(0, LEVY, reviewer="Rates desk").out
    assert decisions(cli) == []
    assert quoting(held(0), "unfamiliar")


def test_a_decision_outlasts_a_later_review_that_repeated_it(cli, load):
    load(0, LEVY, **ACCEPT_LEVY)
    load(1, REPRICED, **ACCEPT_LEVY)
    load(1, REPRICED, docket=DOCKETS[1])
    assert ([made["docket"] for made in decisions(cli)], held(1).doubts) == ([DOCKETS[0]], [])


def test_a_filing_that_was_stored_before_the_decision_is_pointed_out(cli, load, own_library, tmp_path):
    load(1, REPRICED)
    load(2, "")
    again = f"`oeb-tariffs load {DOCKETS[1]}`"
    assert again in load(0, LEVY, **ACCEPT_LEVY).out
    assert again in cli("review", DOCKETS[1]).err
    cli("load", DOCKETS[1])
    assert held(1).doubts == [] and again not in cli("review", DOCKETS[1]).err
    theirs = ("--library", tmp_path / "theirs")
    cli("load", handbook(tmp_path, 1, REPRICED), *theirs)
    assert again in cli("decisions", "import", own_library, *theirs).out


def test_an_earlier_filing_need_not_fit_a_decision(load):
    load(1, LEVY, **ACCEPT_LEVY)
    assert "no longer fits" not in load(0, "").out


def test_a_later_review_overrules_a_decision(cli, load):
    load(0, LEVY, **CREDIT)
    load(1, REPRICED, **ACCEPT_LEVY)
    assert billed(cli, 1)[0] == "96.01"
    assert [(each["docket"], each["verdict"]) for each in decisions(cli)] == [(DOCKETS[1], "right as read")]


def test_decisions_can_be_given_to_a_colleague(cli, load, own_library, tmp_path):
    theirs = ["--library", tmp_path / "theirs"]
    load(0, LEVY, **CREDIT)
    assert "Imported 1 decision" in cli("decisions", "import", own_library, *theirs).out
    cli("load", handbook(tmp_path, 1, REPRICED), *theirs)
    assert billed(cli, 1, *theirs) == ("94.81", [])
    load(0, LEVY, **ACCEPT_LEVY)
    assert "--replace" in cli("decisions", "import", own_library, *theirs).err
    assert cli("decisions", "import", own_library, "--replace", *theirs).code == 0
    assert decisions(cli, *theirs) == decisions(cli)


def test_a_damaged_decision_is_named_and_passed_over(cli, load, own_library):
    load(0, LEVY, **CREDIT)
    (own_library / "decisions" / "merged.toml").write_text("<<<<<<< HEAD\n")
    assert "merged.toml is not valid TOML" in load(1, REPRICED).out
    assert figure(held(1), LEVY_ID).value == Decimal("0.3")
    assert len(decisions(cli)) == 1


def test_extract_uses_no_decision(load, tmp_path):
    load(0, LEVY, **CREDIT)
    assert quoting(extract(handbook(tmp_path, 1, REPRICED)), "unfamiliar")


@pytest.mark.parametrize(
    "entries",
    [
        {"figure": [{"id": "egd/rate-1/transportation", "sign": "credit"}]},
        {"figure": [{"id": "egd/rate-1/transportation", "months": "12-3"}]},
        {"figure": [{"id": "egd/rate-1/transportation", "conditional": True}]},
        {"figure": [{"id": "egd/rate-1/transportation", "services": ["sales"]}]},
        {"figure": [{"id": "egd/rate-1/transportation", "component": "storage"}]},
        {"drop": [{"id": "egd/rate-1/transportation"}]},
    ],
)
def test_the_previous_tariff_does_not_question_what_the_reviewer_has_just_said(cli, load, entries):
    load(0, "")
    load(1, "", **entries)
    assert held(1).doubts == []
    assert "0 open doubts" in cli("review", DOCKETS[1]).err
