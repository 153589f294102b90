import pytest

from handbooks import parse, rider, schedule, values
from oeb_tariffs.checks import run_checks

PERIOD = "It applies during the period of April 1, 2031 to March 31, 2032.\n"
SERVICES = "Rate Class\tSales Service (¢/m³)\tWestern Service\tOntario Service\n"


def riders(folder, title, rows):
    return parse(folder, schedule(), rider(title, rows))


def test_service_columns_go_by_their_headings(tmp_path):
    rows = (
        "Rate Class\tOntario Transportation Service (¢/m³)\tSales Service (¢/m³)\nRate 1\t0.1000\t(0.2000)\n"
    )
    assert values(riders(tmp_path, "C GAS COST ADJUSTMENT", rows), "egd/rider-c/rate-1/") == {
        "adjustment/ontario_t": "0.1000",
        "adjustment/sales": "-0.2000",
    }


@pytest.mark.parametrize("gap", ["\t", " "])
def test_parts_find_their_columns_with_or_without_blank_cells(tmp_path, gap):
    rows = "Rate 1\tCommodity\t(1.0000)\t\t\n\tTransportation\t0.2000\t0.2000\t\n"
    rows += "\tLoad Balancing\t0.0300\t0.0300\t0.0300\n\tTotal\t(0.7700)\t0.2300\t0.0300\n"
    tariff = riders(tmp_path, "C GAS COST ADJUSTMENT", (PERIOD + SERVICES + rows).replace("\t", gap))
    found = values(tariff, "egd/rider-c/rate-1/")
    assert sorted(key for key in found if "load_balancing" not in key and "part" in key) == [
        "commodity_part/sales",
        "transportation_part/sales",
        "transportation_part/western_t",
    ]
    assert found["adjustment/sales"] == "-0.7700"


def test_any_part_that_slipped_a_row_is_put_back_and_reported(tmp_path):
    rows = "Rate 1\tCommodity\t(1.0000)\t0.2000\t\n\tTransportation\t0.2000\t\t\n"
    rows += "\tLoad Balancing\t0.0300\t0.0300\t0.0300\n\tTotal\t(0.7700)\t0.2300\t0.0300\n"
    tariff = riders(tmp_path, "C GAS COST ADJUSTMENT", PERIOD + SERVICES + rows)
    found = values(tariff, "egd/rider-c/rate-1/")
    assert (found["transportation_part/western_t"], "commodity_part/western_t" in found) == ("0.2000", False)
    assert "slipped a row" in tariff.notes[0].message


def test_a_total_with_a_lost_cell_and_no_positions_fails(tmp_path):
    tariff = riders(tmp_path, "C GAS COST ADJUSTMENT", f"{PERIOD}{SERVICES}Rate 1 0.2300 0.0300\n")
    run_checks(tariff)
    assert tariff.status == "failed"
    assert sorted(values(tariff, "egd/rider-c/").values()) == ["0.0300", "0.2300"]


@pytest.mark.parametrize("minus", ["−\t", "− ", "- "])
def test_a_minus_set_apart_is_a_sign_and_not_a_column(tmp_path, minus):
    tariff = riders(tmp_path, "C GAS COST ADJUSTMENT", f"{SERVICES}Rate 1\t{minus}0.2614\t0.4846\t0.1212\n")
    assert list(values(tariff, "egd/rider-c/").values()) == ["-0.2614", "0.4846", "0.1212"]


@pytest.mark.parametrize(
    "row",
    [
        "Rate 1 Gas Supply Commodity\nCharge (0.3661)",
        "Rate 1 Gas Supply\nCommodity Charge (0.3661)",
        "Rate 1 Gas Supply Commodity Charge\n(0.3661)",
        "Rate 1 Gas Supply (0.3661)\nCommodity Charge",
    ],
)
def test_a_wrapped_label_keeps_its_rate_and_its_figure(tmp_path, row):
    tariff = riders(tmp_path, "C GAS COST ADJUSTMENT", f"{SERVICES}{row}\n")
    assert values(tariff, "egd/rider-c/") == {"rate-1/commodity_part/sales": "-0.3661"}


def test_two_periods_for_the_same_rows_are_a_doubt(tmp_path):
    rows = f"{PERIOD}For shops it runs from May 1, 2031 to June 30, 2031.\nRate 1 0.1234 ¢/m³\n"
    notes = riders(tmp_path, "D DEFERRAL ACCOUNT CLEARANCE", rows).notes
    assert [note.doubt for note in notes if "more than one period" in note.message] == [True]


def test_the_kind_comes_from_the_title_and_not_from_the_letter(tmp_path):
    tariff = riders(tmp_path, "C DEFERRAL ACCOUNT CLEARANCE", f"{PERIOD}Rate 1 0.1234 ¢/m³\n")
    assert [(each.letter, each.kind) for each in tariff.riders] == [("C", "deferral_clearance")]


def test_an_unfamiliar_rider_keeps_its_figures(tmp_path):
    tariff = riders(tmp_path, "Q SITE RESTORATION CLEARANCE", "Rate 1\t(1.2345) ¢/m³\n")
    (charge,) = tariff.riders[0].charges
    assert (charge.component, charge.rate_class, str(charge.value)) == ("other", "1", "-1.2345")
    assert (charge.name, charge.billed) == ("Site restoration clearance", True)


def test_an_unfamiliar_service_charge_does_not_take_a_known_name(tmp_path):
    rows = "Red Lock Charge\t$71.00\nWhat a lock is for.\nSmart Meter Refusal\t$9.50\n"
    rows += "Damage Meter Charge\t$400.00\n"
    assert values(riders(tmp_path, "G SERVICE CHARGES", rows), "egd/rider-g/") == {
        "service_charge/red-lock": "71.00",
        "service_charge/damaged-meter": "400.00",
        "other/smart-meter-refusal": "9.50",
    }


@pytest.mark.parametrize("last_row", ["2\n0.9800\n", "2\t0.9800\tHandbook 59\n"])
def test_a_last_factor_is_kept_when_it_wraps_or_meets_the_footer(tmp_path, last_row):
    tariff = riders(tmp_path, "F ATMOSPHERIC PRESSURE FACTORS", f"1\t0.9700\n{last_row}")
    assert values(tariff, "egd/rider-f/elevation_factor/") == {"zone-1": "0.9700", "zone-2": "0.9800"}


def test_a_row_keeps_its_zone_when_the_zones_heading_is_lost(tmp_path):
    rows = "EGD Rate Zone\nRate 1 0.1000 ¢/m³\nRate 01 0.2000 ¢/m³\n"
    found = values(riders(tmp_path, "D DEFERRAL ACCOUNT CLEARANCE", rows))
    assert found["union_north/rider-d/rate-01/adjustment"] == "0.2000"


def test_a_second_table_of_elevation_factors_is_not_mixed_with_the_first(tmp_path):
    rows = "Zone\tElevation Factor\n1\t0.9700\n2\t0.9800\nUnion Rate Zones\n1\t0.9555\n2\t0.9666\n"
    charges = riders(tmp_path, "F ATMOSPHERIC PRESSURE FACTORS", rows).riders[0].charges
    assert [(charge.component, str(charge.value)) for charge in charges] == [
        ("elevation_factor", "0.9700"),
        ("elevation_factor", "0.9800"),
        ("other", "0.9555"),
        ("other", "0.9666"),
    ]


def test_elevation_factors_keep_to_the_rate_zone_that_heads_them(tmp_path):
    rows = "Union North Rate Zone\nZone\tElevation Factor\n1\t0.9700\n"
    (factor,) = riders(tmp_path, "F ATMOSPHERIC PRESSURE FACTORS", rows).riders[0].charges
    assert (factor.rate_zone, str(factor.value)) == ("union_north", "0.9700")


def test_two_rate_zones_elevation_factors_abreast_are_not_guessed_at(tmp_path):
    rows = "EGD Rate Zone\tUnion North Rate Zone\n1\t0.9700\t1\t0.9555\n2\t0.9800\t2\t0.9666\n"
    charges = riders(tmp_path, "F ATMOSPHERIC PRESSURE FACTORS", rows).riders[0].charges
    assert [(each.component, str(each.value)) for each in charges] == [
        ("other", value) for value in ("0.9700", "0.9555", "0.9800", "0.9666")
    ]


@pytest.mark.parametrize(("own_row", "is_missed"), [("Rate 1 - ¢/m³\n", False), ("", True)])
def test_a_dash_for_one_rate_is_no_missing_row(tmp_path, own_row, is_missed):
    tariff = riders(tmp_path, "D DEFERRAL ACCOUNT CLEARANCE", f"{own_row}Rate 6 0.2000 ¢/m³\n")
    run_checks(tariff)
    assert any("no row for Rate 1" in finding.message for finding in tariff.findings) == is_missed


def test_prices_centred_in_a_wrapped_label_keep_their_names(tmp_path):
    rows = "Valve Lock Charge - work performed by Field\n$125.00 $260.00\n"
    rows += "Investigator - work performed by Construction & Maintenance\n"
    assert values(riders(tmp_path, "G SERVICE CHARGES", rows), "egd/rider-g/service_charge/valve-lock-") == {
        "field-investigator": "125.00",
        "construction-crew": "260.00",
    }


def test_one_known_name_beside_two_prices_is_in_doubt(tmp_path):
    rows = "Valve Lock Charge - by drone - work performed by Construction\t$125.00 $260.00\n"
    tariff = riders(tmp_path, "G SERVICE CHARGES", rows)
    run_checks(tariff)
    named = {figure for finding in tariff.warnings for figure in finding.figures}
    assert "egd/rider-g/service_charge/valve-lock-construction-crew" in named


def test_a_charge_with_no_fixed_price_keeps_its_place_in_a_line(tmp_path):
    rows = "Non-Residential meters\tTime & Material Street Service Alteration Charge\t$32.00\n"
    assert values(riders(tmp_path, "G SERVICE CHARGES", rows), "egd/rider-g/service_charge/") == {
        "meter-test-non-residential": None,
        "street-service-alteration": "32.00",
    }


def test_elevation_factors_in_two_columns_come_out_in_order(tmp_path):
    rows = "Zone\tElevation Factor\tZone\tElevation Factor\n1\t0.9700\t3\t0.9900\n2\t0.9800\t4\t1.0100\n"
    found = values(riders(tmp_path, "F ATMOSPHERIC PRESSURE FACTORS", rows), "egd/rider-f/elevation_factor/")
    assert list(found.items()) == [
        ("zone-1", "0.9700"),
        ("zone-2", "0.9800"),
        ("zone-3", "0.9900"),
        ("zone-4", "1.0100"),
    ]


@pytest.mark.parametrize(("total", "unit"), [("0.0024", "$/m3"), ("0.2400", "cents/m3")])
def test_a_one_time_table_in_dollars_is_flagged_and_overruled_only_if_absurd(tmp_path, total, unit):
    table = f"UNIT RATES AND TYPE OF SALE\nTOTAL ($/m³)\nRATE 1\t- SYSTEM SALES\t{total}\n"
    tariff = parse(tmp_path, schedule(), table)
    (charge,) = tariff.one_time_adjustments[0].charges
    assert (str(charge.value), charge.unit, len(tariff.notes)) == (total, unit, 1)
