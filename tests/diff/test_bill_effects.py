"""The effect on a year's bills, and like for like where a charge was split out."""

from datetime import date
from decimal import Decimal

import pytest

from oeb_tariffs.diff import Profile, diff
from oeb_tariffs.diff.result import Movement
from oeb_tariffs.errors import BillingError
from small_tariffs import adjustment, charge, home, kinds, rider, schedule, sheet_of, tariff

EVEN = Profile(volumes=[100] * 12)


def changes(causes):
    return {cause: amounts.change for cause, amounts in causes.items()}


def test_causes_sum_to_the_change_and_riders_keep_to_their_dates():
    refund = rider(
        "C", "gas_cost_adjustment", adjustment("-2"), start=date(2020, 1, 1), end=date(2020, 3, 31)
    )
    old = tariff(home(charge("customer", "20"), charge("gas_supply", "10")))
    new = tariff(home(charge("customer", "21"), charge("gas_supply", "12")), refund)
    (effect,) = diff(old, new, profile=EVEN).bills
    # 12 months at $1 more, 1,200 m³ at 2¢ more, and 300 m³ at 2¢ back.
    assert changes(effect.charges) == {"Customer charge": 12, "Gas supply": 24}
    assert changes(effect.riders) == {"Gas cost adjustment": -6}
    assert (effect.without_riders, effect.with_riders) == (Movement(360, 396), Movement(360, 390))


def test_volumes_run_from_january_whenever_the_tariffs_start():
    rate = home(charge("delivery", "10", months=(1,)), charge("delivery", "1", months=tuple(range(2, 13))))
    old, new = (tariff(rate, effective=date(2020, month, 1)) for month in (4, 10))
    (effect,) = diff(old, new, profile=Profile(volumes=[1000] + [0] * 11)).bills
    assert effect.without_riders == Movement(100, 100)


def test_a_rider_that_a_partial_filing_lacks_is_no_saving():
    rate = home(charge("gas_supply", "10"))
    old = tariff(rate, rider("C", "gas_cost_adjustment", adjustment("2")))
    (effect,) = diff(old, tariff(rate, partial=True)).bills
    assert (effect.with_riders, effect.riders) == (None, {})
    assert "Riders are left out" in effect.notes[-1]


def test_a_charge_that_a_feed_does_not_print_is_no_saving():
    old = tariff(home(charge("gas_supply", "10"), charge("storage", "1")))
    result = diff(old, tariff(home(charge("gas_supply", "10")), kind="feed", partial=True))
    assert not result.bills
    assert "Only one side prints this charge of Rate 1: Storage." in result.notes[-1]


def test_an_unrecognised_charge_is_named_as_left_out():
    odd = charge("other", "3", name="Pipeline levy", basis="none")
    old, new = tariff(home(charge("gas_supply", "10"))), tariff(home(charge("gas_supply", "10"), odd))
    assert "Pipeline levy" in diff(old, new).bills[0].notes[0]


def test_a_contract_rate_is_billed_on_the_users_profile():
    old, new = (
        tariff(schedule("110", charge("demand", price, basis="contract_demand"))) for price in ("20", "22")
    )
    assert "Give --annual-volume" in diff(old, new, rate="110").notes[0]
    with pytest.raises(BillingError, match="--contract-demand"):
        diff(old, new, rate="110", profile=Profile(annual_volume=500_000))
    (effect,) = diff(old, new, rate="110", profile=Profile(annual_volume=500_000, contract_demand=3000)).bills
    assert effect.without_riders.change == 12 * 3000 * Decimal("0.02")


@pytest.mark.parametrize("given", [{"volumes": [1] * 11}, {"volumes": [1] * 12, "annual_volume": 12}])
def test_a_malformed_profile_is_refused(given):
    with pytest.raises(BillingError, match="--volumes"):
        Profile(**given)


FOLDED = tariff(
    home(charge("delivery", "15")), schedule("110", charge("delivery", "1"), charge("load_balancing", "5"))
)
APART = tariff(
    home(charge("delivery", "8"), charge("transportation", "4")),
    schedule("110", charge("delivery", "1"), charge("load_balancing", "2"), charge("transportation", "4")),
)


def test_a_split_out_charge_is_added_back_to_its_host():
    result = diff(FOLDED, APART, profile=EVEN)
    assert sheet_of(result, "Rate 1").figures[0].like_for_like == Movement(15, 12)
    assert [row.like_for_like for row in sheet_of(result, "Rate 110").figures] == [None, Movement(5, 6), None]
    assert changes(result.bills[0].charges) == {"Delivery and transportation": -36}


def test_a_split_is_seen_backwards_too():
    sheet = sheet_of(diff(APART, FOLDED), "Rate 1")
    assert (kinds(sheet), sheet.figures[0].like_for_like) == (["folded_in"], Movement(12, 15))


def test_a_charge_that_one_rate_alone_gains_is_no_split():
    old = tariff(FOLDED.schedules[0], APART.schedules[1])
    assert kinds(sheet_of(diff(old, APART, rate="1"), "Rate 1")) == ["charge_added"]


def test_a_new_charge_that_lowers_no_other_is_no_split():
    old = tariff(home(charge("delivery", "8")))
    assert kinds(sheet_of(diff(old, APART), "Rate 1")) == ["charge_added"]
