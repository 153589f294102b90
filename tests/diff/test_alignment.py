"""Figures line up by what they apply to, however each tariff cuts them up."""

from datetime import date
from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

from oeb_tariffs.diff import diff
from oeb_tariffs.diff.result import Movement
from oeb_tariffs.errors import TariffError
from oeb_tariffs.model.figure import month_span
from oeb_tariffs.presentation.names import label_of, number
from small_tariffs import adjustment, blocks, charge, kinds, rider, schedule, sheet_of, tariff


def compared(old, new):
    (sheet,) = diff(tariff(schedule("6", *old)), tariff(schedule("6", *new))).sheets
    return sheet


def rows(sheet):
    return [(label_of(row.scope), number(row.values.old), number(row.values.new)) for row in sheet.figures]


@pytest.mark.parametrize(
    ("old", "new", "change", "percent"),
    [("8.0000", "7.5000", "-0.5000", "-6.3"), ("-2.00", "-1.00", "1.00", "50.0"), ("0", "1", "1", "None")],
)
def test_a_percentage_has_the_sign_of_its_change(old, new, change, percent):
    movement = Movement(Decimal(old), Decimal(new))
    assert (str(movement.change), str(movement.percent)) == (change, percent)


def test_resized_blocks_are_structure_and_not_a_change_of_price():
    sheet = compared(blocks(["9", "8"], [30]), blocks(["9", "8"], [50]))
    assert not sheet.differences
    assert [change.message for change in sheet.structure] == [
        "Delivery blocks resized: was stepped at 30 m³, now stepped at 50 m³"
    ]


def test_a_different_number_of_blocks_is_compared_slice_by_slice():
    sheet = compared(blocks(["9", "8"], [30]), blocks(["7", "6", "5"], [20, 100]))
    assert rows(sheet) == [
        ("Delivery, 0 to 20 m³", "9", "7"),
        ("Delivery, 20 to 30 m³", "9", "6"),
        ("Delivery, 30 to 100 m³", "8", "6"),
        ("Delivery, over 100 m³", "8", "5"),
    ]


EDGES = st.sets(st.integers(1, 12), max_size=4).map(sorted)


@given(EDGES, EDGES, st.integers(0, 13))
def test_slices_give_each_volume_its_own_two_prices(before, after, volume):
    after = after if len(after) != len(before) else [*after, 13]
    old, new = (blocks([str(n) for n in range(len(ends) + 1)], ends) for ends in (before, after))
    (values,) = (
        row.values
        for row in compared(old, new).figures
        if row.scope.block.start.m3 <= volume and (not row.scope.block.end or volume < row.scope.block.end.m3)
    )
    assert values == Movement(sum(end <= volume for end in before), sum(end <= volume for end in after))


def test_one_price_is_compared_with_each_block_that_replaces_it():
    sheet = compared([charge("delivery", "4")], blocks(["5", "3"], [100]))
    assert rows(sheet) == [("Delivery, 0 to 100 m³", "4", "5"), ("Delivery, over 100 m³", "4", "3")]
    assert kinds(sheet) == ["blocks_resized"]


def test_a_moved_season_shows_the_month_that_changed_sides():
    def seasons(first):
        winter, summer = month_span(first, 3), month_span(4, first - 1)
        return [charge("delivery", "6", months=winter), charge("delivery", "2", months=summer)]

    sheet = compared(seasons(12), seasons(11))
    assert [(label_of(row.scope), row.values.change) for row in sheet.differences] == [("Delivery, Nov", 4)]
    assert kinds(sheet) == ["seasons_changed"]


def test_a_demand_charge_is_introduced():
    sheet = compared([charge("delivery", "4")], [charge("demand", "8", basis="contract_demand")])
    assert [change.message for change in sheet.structure] == [
        "Demand charge introduced",
        "Delivery withdrawn",
    ]


def test_a_price_that_becomes_a_ceiling_is_still_compared():
    sheet = compared([charge("customer", "100")], [charge("customer", "2000", bound="maximum")])
    assert (rows(sheet), kinds(sheet)) == ([("Customer charge, maximum", "100", "2,000")], ["bounds_changed"])


def test_dollars_and_cents_compare_in_cents():
    sheet = compared([charge("gas_supply", "0.101745", unit="$/m3")], [charge("gas_supply", "10.1745")])
    assert rows(sheet) == [("Gas supply", "10.1745", "10.1745")]
    assert sheet.is_unchanged


def test_units_that_do_not_convert_give_no_arithmetic():
    (row,) = compared([charge("storage", "2", unit="$/GJ")], [charge("storage", "2")]).figures
    assert (row.outcome, row.values.change, row.note) == ("changed", None, "was 2 $/GJ")


def test_a_figure_that_is_no_longer_printed_is_not_taken_for_zero():
    (row,) = compared([charge("storage", "2")], [charge("storage", None, note="illegible")]).figures
    assert (row.outcome, row.values.change, row.note) == ("illegible", None, "illegible")
    assert row.differs


def test_two_illegible_figures_are_called_neither_the_same_nor_different():
    lost = [charge("storage", None, note="illegible: printed as 2.?")]
    (row,) = compared(lost, lost).figures
    assert (row.outcome, row.differs) == ("illegible", False)


def test_a_price_that_becomes_a_quotation_has_changed():
    (row,) = compared([charge("storage", "2")], [charge("storage", None, note="no fixed price")]).figures
    assert (row.outcome, row.note) == ("changed", "no fixed price")


def test_riders_pair_by_kind_and_not_by_letter():
    old = tariff(rider("C", "gas_cost_adjustment", adjustment("1")), rider("D", "periodic_contribution"))
    new = tariff(rider("F", "gas_cost_adjustment", adjustment("2")), rider("D", "deferral_clearance"))
    result = diff(old, new)
    assert {s.sheet.kind: s.absence for s in result.sheets} == {
        "gas_cost_adjustment": None,
        "periodic_contribution": "withdrawn",
        "deferral_clearance": "added",
    }
    assert kinds(sheet_of(result, "Rider F")) == ["relettered"]


def test_a_service_column_split_in_two_is_compared_with_both():
    old = rider("C", "gas_cost_adjustment", adjustment("1", "transportation"))
    new = rider("C", "gas_cost_adjustment", adjustment("2", "western_t"), adjustment("3", "ontario_t"))
    (sheet,) = diff(tariff(old), tariff(new)).sheets
    assert [(row.scope.service, row.values.change) for row in sheet.figures] == [
        ("western_t", 1),
        ("ontario_t", 2),
    ]
    assert kinds(sheet) == ["services_changed"]


@pytest.mark.parametrize(("end", "expected"), [(date(2021, 3, 31), ["period_changed"]), (None, [])])
def test_a_riders_period_changes_only_where_both_give_it(end, expected):
    old, new = (
        tariff(rider("C", "gas_cost_adjustment", adjustment("1"), start=date(2020, 1, 1), end=last))
        for last in (date(2020, 12, 31), end)
    )
    assert kinds(diff(old, new).sheets[0]) == expected


def test_a_rider_is_blank_only_if_it_has_no_figure_for_any_rate():
    rate = schedule("1", charge("delivery", "1"))
    old = tariff(rate, rider("E", "revenue_adjustment", adjustment("1")))
    blank = tariff(rate, rider("E", "revenue_adjustment", empty=True))
    for_another = tariff(rate, rider("E", "revenue_adjustment", adjustment("1", rate_class="6")))
    assert kinds(sheet_of(diff(old, blank, rate="1"), "Rider E")) == ["blank"]
    assert "blank" not in kinds(sheet_of(diff(old, for_another, rate="1"), "Rider E"))


def test_a_zone_is_compared_with_each_of_its_parts():
    whole = schedule(
        "01",
        charge("delivery", "5"),
        charge("storage", "1", rate_zone="union_north_west"),
        charge("storage", "2", rate_zone="union_north_east"),
        zone="union_north",
    )
    parts = [
        schedule("01", charge("delivery", "5"), charge("storage", "2"), zone=f"union_north_{side}")
        for side in ("west", "east")
    ]
    result = diff(tariff(whole), tariff(*parts))
    assert {sheet.rate_zone: [row.values.change for row in sheet.figures] for sheet in result.sheets} == {
        "union_north_west": [0, 1],
        "union_north_east": [0, 0],
    }


def test_one_rate_number_in_two_zones_is_two_rates():
    def both(north):
        zones = {"egd": "1", "union_north": north}
        return tariff(
            *(schedule("100", charge("delivery", price), zone=zone) for zone, price in zones.items())
        )

    assert not diff(both("5"), both("6"), rate_zone="EGD", rate="rate 100").differs
    assert diff(both("5"), both("6"), rate_zone="union_north").differs


@pytest.mark.parametrize(("partial", "expected"), [(False, "withdrawn"), (True, "not_in_new")])
def test_a_partial_filing_withdraws_nothing_by_its_silence(partial, expected):
    kept, other = (schedule(rate, charge("delivery", "1")) for rate in ("1", "9"))
    rows = [adjustment("1"), adjustment("1", rate_class="9")]
    old = tariff(kept, other, rider("C", "gas_cost_adjustment", *rows))
    result = diff(old, tariff(kept, rider("C", "gas_cost_adjustment", rows[0]), partial=partial))
    assert sheet_of(result, "Rate 9").absence == expected
    assert result.counts == {"unchanged": 2, expected: 2}
    assert result.differs


@pytest.mark.parametrize("choice", [{"rate": "01"}, {"rate_zone": "union_south"}, {"rate_zone": ""}])
def test_a_filter_that_matches_nothing_is_refused(choice):
    only = tariff(schedule("1", charge("delivery", "1")))
    with pytest.raises(TariffError, match="There is no"):
        diff(only, only, **choice)
