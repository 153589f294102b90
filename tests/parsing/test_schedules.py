"""Schedules with other figures, other typesettings and unfamiliar charges."""

import json
from datetime import date

import pytest
from hypothesis import given
from hypothesis import strategies as st

from handbooks import FOOTER, HOME_ROWS, other_notes, parse, schedule, values
from oeb_tariffs.checks import run_checks

HOME = {
    "customer": "31.05",
    "delivery/block-1": "15.1111",
    "delivery/block-2": "14.2222",
    "transportation": "6.3333",
    "gas_supply": "11.4444",
}
TRANSPORTATION = "Gas Supply Transportation Charge (if applicable)\t6.3333 ¢/m³"


def home(folder, old="", new=""):
    assert old in HOME_ROWS
    return parse(folder, schedule(HOME_ROWS.replace(old, new, 1)))


def test_a_handbook_of_another_year_with_an_unfamiliar_charge(cli, tmp_path):
    (tmp_path / "next.txt").write_text(schedule(HOME_ROWS + "Methane Levy\t0.7654 ¢/m³\n"), encoding="utf-8")
    run = cli("extract", tmp_path / "next.txt")
    tariff = json.loads(run.out)
    assert (run.code, tariff["status"], tariff["filing"]["docket"]) == (0, "consistent", "EB-2031-0042")
    levy = tariff["schedules"][0]["charges"][-1]
    assert (levy["component"], levy["name"], levy["value"], levy["unit"]) == (
        "other",
        "Methane Levy",
        "0.7654",
        "cents/m3",
    )
    assert "Methane Levy" in run.err


def test_the_footer_gives_the_dates_and_what_is_replaced(tmp_path):
    filing = home(tmp_path).filing
    assert (filing.effective, filing.implemented) == (date(2031, 4, 1), date(2031, 4, 1))
    assert (filing.replaces.docket, filing.replaces.effective) == ("EB-2030-0317", date(2031, 1, 1))
    assert filing.kind == "application"


@given(sizes=st.lists(st.integers(1, 2_500_000), min_size=1, max_size=8), digits=st.integers(0, 999_999))
def test_any_blocks_at_any_prices(tmp_path_factory, sizes, digits):
    prices = [
        f"{(digits + 7919 * n) // 10_000}.{(digits + 7919 * n) % 10_000:04}" for n in range(len(sizes) + 1)
    ]
    labels = [f"the {'next' if n else 'first'} {size:,}" for n, size in enumerate(sizes)] + [
        f"all over {sum(sizes)}"
    ]
    rows = "".join(
        f"For {label} m³ per month {price} ¢/m³\n" for label, price in zip(labels, prices, strict=True)
    )
    charges = (
        parse(tmp_path_factory.mktemp("blocks"), schedule(f"Delivery Charge\n{rows}")).schedules[0].charges
    )
    assert [str(charge.value) for charge in charges] == prices
    assert [charge.block.start.m3 for charge in charges] == [sum(sizes[:n]) for n in range(len(prices))]


@pytest.mark.parametrize(
    ("old", "new"),
    [
        (TRANSPORTATION, "Gas Supply Transportation\nCharge (if applicable)\t6.3333 ¢/m³"),
        (TRANSPORTATION, "Gas Supply\t6.3333 ¢/m³\nTransportation Charge (if applicable)"),
        (TRANSPORTATION, "Gas Supply Transportation\n6.3333 ¢/m³\nCharge (if applicable)"),
        (TRANSPORTATION, "Gas Supply Transportation Charge\n(if applicable)\n6.3333 ¢/m³"),
        ("Transportation", "Transporta?on"),
        ("Transportation", "Transporta\ufffdon"),
        ("Transportation", "Transpor tation"),
        ("Customer", "Custorner"),
        ("first", "rst"),
        ("15.1111 ¢/m³", "15.1111\n¢/m³"),
        ("40 m³ per month\t15.1111 ¢/m³", "40 m\n3 per month 15.1111 ¢/m\n3"),
        ("Monthly Customer Charge", "MONTHLY CUSTOMER CHARGE:"),
        (
            "Monthly Customer Charge\t$31.05",
            "\tBilling Month January to December $31.05\nMonthly Customer Charge",
        ),
        ("Monthly Customer Charge\t", "Monthly Customer Charge\nBilling Month\nJanuary\nto\nDecember\n"),
        ("\t15.1111 ¢/m³\nFor all over 40 m³ per month\t", "\nFor all over 40 m³ per month\n15.1111 ¢/m³\n"),
        ("\t15.1111 ¢/m³\nFor all over 40 m³ per month\t", " For all over 40 m³ per month\t15.1111 ¢/m³ "),
        ("14.2222 ¢/m³\n", "14.2222 ¢/m³ "),
        ("For all over", "Page 1 of 2\nHandbook 8\n\fRATE:\n1 RESIDENTIAL SERVICE\nFor all over"),
        ("For all over", "NBRIDGE\nFor all over"),
        ("Charge\t$31.05", "Charge ........ $31.05 per month"),
    ],
)
def test_torn_and_wrapped_rows_keep_their_figures(tmp_path, old, new):
    assert values(home(tmp_path, old, new), "egd/rate-1/") == HOME


@pytest.mark.parametrize(
    "row",
    [
        "Carbon Delivery Charge\t0.7654 ¢/m³",
        "Delivery Surcharge\t0.7654 ¢/m³",
        "Transportation Charge Rebate\t0.7654 ¢/m³",
        "Cap and Trade Charge\nPer cubic metre of gas delivered\t0.7654 ¢/m³",
        "Emissions Charge\nFor the first 10 m³ per month\t0.7654 ¢/m³",
        "Hydrogen\nTransportation Charge\t0.7654 ¢/m³",
        "A fee of 0.7654 ¢/m³ is added in a cold snap.",
        "Green Gas Program (optional)\nStorage Charge\t0.7654 ¢/m³",
        "Meter rental\t$0.7654 per day",
        "Monthly Customer Charge\t0.7654 ¢/m³",
    ],
)
def test_an_unfamiliar_charge_is_kept_and_never_taken_for_a_known_one(tmp_path, row):
    found = values(home(tmp_path, TRANSPORTATION, f"{row}\n{TRANSPORTATION}"), "egd/rate-1/")
    assert [value for key, value in found.items() if key.startswith("other")] == ["0.7654"]
    assert {key: value for key, value in found.items() if not key.startswith("other")} == HOME


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("\t6.3333 ¢/m³", ""),
        ("\t11.4444 ¢/m³", ""),
        ("\t$31.05", ""),
        ("15.1111", "15.1I11"),
        ("15.1111", "1 5.1111"),
        ("15.1111 ¢/m³", "15.1111 ¢/m³\t15.9999 ¢/m³"),
        ("6.3333 ¢/m³", "6.3333 ¢/m³\t6.9999 ¢/m³"),
        ("31.05", "3 1.05"),
        ("6.3333", "1 6.3333"),
        ("For the first 40 m³ per month\t15.1111 ¢/m³\n", ""),
        ("For all over 40", "For all over 45"),
        ("Gas Supply Commodity", "Monthly Customer Charge\t$33.00\nGas Supply Commodity"),
    ],
)
def test_a_lost_or_doubled_figure_fails_the_tariff(tmp_path, old, new):
    tariff = home(tmp_path, old, new)
    run_checks(tariff)
    assert tariff.status == "failed"


@pytest.mark.parametrize(
    "heading",
    [
        "\tNovember to March\tApril to October",
        "\tNovember\tApril\n\tto\tto\n\tMarch\tOctober",
        "November April\nto to\nMarch October",
        "Billing Month\nNovember to April to\nMarch October",
    ],
)
def test_seasons_are_read_however_their_heading_is_stacked(tmp_path, heading):
    rows = f"{heading}\nMonthly Customer Charge\t$9.00\nDelivery Charge\t5.1000 ¢/m³\t2.2000 ¢/m³\n"
    assert values(parse(tmp_path, schedule(rows)), "egd/rate-1/") == {
        "customer": "9.00",
        "delivery/months-11-3": "5.1000",
        "delivery/months-4-10": "2.2000",
    }


@pytest.mark.parametrize("gap", ["\t", " "])
def test_columns_go_by_their_headings_and_not_by_habit(tmp_path, gap):
    rows = "\tUnion North East\tUnion North West\nGas Supply Commodity Charge\t15.0001 ¢/m³\t9.0002 ¢/m³\n"
    assert values(
        parse(tmp_path, schedule(rows.replace("\t", gap), "01 SMALL VOLUME SERVICE", "Union North"))
    ) == {
        "union_north_east/rate-01/gas_supply": "15.0001",
        "union_north_west/rate-01/gas_supply": "9.0002",
    }


def test_one_number_in_two_zones_is_two_schedules(tmp_path):
    sheets = [schedule(title="100 FIRM SERVICE", zone=zone) for zone in ("EGD", "Union North")]
    tariff = parse(tmp_path, *sheets)
    assert [(each.rate_zone, each.rate) for each in tariff.schedules] == [
        ("egd", "100"),
        ("union_north", "100"),
    ]


def test_an_unfamiliar_schedule_is_kept_as_other_and_does_not_sink_the_rest(tmp_path):
    rows = (
        "Monthly Customer Charge\t$2,100.00\nFirm Injection Right\t1.473 $/GJ\t1.111 $/GJ\nDelivery Charge\n"
    )
    tariff = parse(
        tmp_path, schedule(), schedule(rows, "T9 STORAGE AND TRANSPORTATION SERVICE", "Union South")
    )
    run_checks(tariff)
    strange = tariff.schedules[1]
    assert [(each.component, str(each.value)) for each in strange.charges] == [
        ("other", "2100.00"),
        ("other", "1.473"),
        ("other", "1.111"),
    ]
    assert (tariff.status, strange.familiar, values(tariff, "egd/rate-1/")) == ("consistent", False, HOME)
    assert any("Rate T9" in finding.message for finding in tariff.warnings)


@pytest.mark.parametrize(
    ("title", "rows", "familiar"),
    [
        ("M7 LARGE CONTRACT SERVICE", HOME_ROWS, True),
        ("M7 LARGE CONTRACT SERVICE", HOME_ROWS + "Monthly Customer Charge\t$44.00\n", False),
        ("135 SEASONAL FIRM SERVICE", HOME_ROWS + "Winter Levy\t1.0000 ¢/m³\n", True),
        (
            "125 EXTRA LARGE SERVICE",
            "Monthly Customer Charge\t$9.00\nDemand Charge\nPer unit billed\t9.1234 ¢/m³\n",
            True,
        ),
    ],
)
def test_a_schedule_without_a_sample_is_typed_only_if_it_reads_soundly(tmp_path, title, rows, familiar):
    tariff = parse(tmp_path, schedule(), schedule(rows, title, "Union South" if "M7" in title else "EGD"))
    run_checks(tariff)
    assert (tariff.status, tariff.schedules[1].familiar) == ("consistent", familiar)


def untitled(who):
    return f"APPLICABILITY:\nTo any Applicant {who}.\nRATE:\n{HOME_ROWS}{FOOTER}"


STEADY = "who takes not less than 200 times a specified maximum daily volume"


def test_a_lost_title_box_is_inferred_from_wording_and_order(tmp_path):
    tariff = parse(tmp_path, untitled("in a residential building"), untitled(STEADY), untitled(STEADY))
    assert [each.rate for each in tariff.schedules] == ["1", "110", "115"]
    assert all(each.inferred for each in tariff.schedules)
    assert other_notes(tariff) == []


def test_a_schedule_that_could_be_either_of_two_says_so(tmp_path):
    (note,) = other_notes(parse(tmp_path, untitled(STEADY)))
    assert "Rate 110" in note.message
    assert "Rate 115" in note.message


@pytest.mark.parametrize("page_break", ["\f", "\n"])
def test_a_title_box_drawn_after_its_page_still_names_that_page(tmp_path, page_break):
    def page(title, rows):
        return f"APPLICABILITY:\nFor anyone.\nRATE:\n{rows}RATE NUMBER: {title}{FOOTER}"

    second = page("6 GENERAL SERVICE", HOME_ROWS.replace("31.05", "88.00"))
    found = values(parse(tmp_path, page("1 RESIDENTIAL SERVICE", HOME_ROWS) + page_break + second))
    assert (found["egd/rate-1/customer"], found["egd/rate-6/customer"]) == ("31.05", "88.00")


def test_a_title_box_that_contradicts_the_wording_is_reported(tmp_path):
    (note,) = other_notes(parse(tmp_path, schedule(who="For non-residential purposes.")))
    assert "worded like Rate 6" in note.message


def test_a_very_long_line_is_read(tmp_path):
    noise = " ".join(["1,1", "Tier 1 =", "$ (", "December to", "- " * 3] * 2_500)
    assert HOME.items() <= values(parse(tmp_path, schedule(f"{HOME_ROWS}{noise}.\n")), "egd/rate-1/").items()
