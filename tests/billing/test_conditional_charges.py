from decimal import Decimal

import pytest

from billing_support import Y2006, Y2012, Y2026, amounts, dollars, has_note, priced, schedule
from oeb_tariffs.errors import BillingError
from oeb_tariffs.model import Figure
from support import bundled

INTERRUPTIBLE = {"rate": "170", "contract_demand": 50_000}


def test_what_was_not_asked_for_is_named():
    result = priced(Y2012, "2012-12", 10**6, **INTERRUPTIBLE)
    assert "curtailment_credit" not in amounts(result)
    assert has_note(result, "curtailment credit")
    assert has_note(result, "market prices")


def test_a_curtailment_credit_is_paid_in_its_season():
    asked = {"charges": {"curtailment-credit": 20_000}, **INTERRUPTIBLE}
    assert amounts(priced(Y2012, "2012-12", 10**6, **asked))["curtailment_credit"] == -22_000
    autumn = priced(Y2012, "2012-11", 10**6, **asked)
    assert "curtailment_credit" not in amounts(autumn)
    assert has_note(autumn, "applies in Dec-Mar only")


def test_direct_purchase_administration():
    asked = {"direct_purchase_admin": None, "direct_purchase_account": 100}
    lines = amounts(priced(Y2012, "2012-11", 200, rate="6", service="western_t", charges=asked))
    assert (lines["direct_purchase_admin"], lines["direct_purchase_account"]) == (75, 21)


def test_the_expansion_surcharge_is_on_the_months_volume():
    result = priced(Y2026, "2026-11", 200, rate="1", charges={"expansion_surcharge": None})
    assert result.subtotal == Decimal("84.90") + 46


def test_a_service_charge_by_its_name():
    result = priced(Y2012, "2012-11", 200, rate="1", charges={"New Account": 2})
    assert amounts(result)["service_charge"] == 50


def test_overrun_gas_pays_its_own_price_in_place_of_delivery():
    result = priced(
        Y2026, "2026-10", 100_000, rate="M4", contract_demand=3000, charges={"authorized_overrun": 5000}
    )
    lines = amounts(result)
    assert lines["delivery"] == dollars((95_000, "2.2487"))
    assert lines["authorized_overrun"] == dollars((5000, "4.8774"))
    assert lines["gas_supply"] == dollars((100_000, "15.3548"))
    with pytest.raises(BillingError, match="part of the month's volume"):
        priced(Y2026, "2026-10", 4000, rate="M4", contract_demand=3000, charges={"authorized_overrun": 5000})


@pytest.mark.parametrize(
    ("name", "remedy"),
    [
        ("curtailment_credit", "curtailment_credit=QUANTITY"),
        ("free_gas", "--list-charges"),
        ("service_charge", "Name one"),
    ],
)
def test_a_request_that_cannot_be_priced(name, remedy):
    with pytest.raises(BillingError, match=remedy):
        priced(Y2012, "2012-12", 10**6, **INTERRUPTIBLE, charges={name: None})


def test_a_credit_cannot_take_a_bill_below_its_monthly_minimum():
    changed = bundled(Y2012)
    credit = Figure(component="rebate", value="1", unit="cents/m3", basis="volume", credit=True)
    schedule(changed, "125").charges.append(credit)
    result = priced(changed, "2012-11", 10**6, rate="125", contract_demand=600_000)
    assert amounts(result)["monthly_minimum"] == 10_000
    assert result.subtotal == 500 + dollars((600_000, "9.1119"))


@pytest.mark.parametrize(("month", "dollars_a_thousand"), [("2012-10", "383.35"), ("2012-12", "38.34")])
def test_of_two_seasons_that_overlap_the_shorter_applies(month, dollars_a_thousand):
    contract = {"option": "short_cycle", "storage_throughput": 0, "negotiated": {"storage_commodity": 1}}
    result = priced(Y2012, month, rate="330", charges={"unauthorized_excess_balance": 1000}, **contract)
    assert result.subtotal == Decimal(dollars_a_thousand)


@pytest.mark.parametrize(("accounts", "due"), [(1000, 550), (2000, 815)])
def test_direct_purchase_administration_stops_at_its_maximum(accounts, due):
    asked = {"direct_purchase_admin": None, "direct_purchase_account_new": accounts}
    result = priced(Y2006, "2006-02", 200, rate="6", service="western_t", charges=asked)
    assert sum(line.amount for line in result.lines if line.schedule == "Rider A") == due


def test_the_credit_that_gives_transportation_back_before_2010():
    asked = {"CDA and EDA, FT": None}
    result = priced(Y2006, "2006-02", 1000, rate="6", service="ontario_t", charges=asked)
    assert amounts(result)["transportation_credit"] == dollars((1000, "-3.7597"))
    assert not has_note(result, "credits it back")


def test_storage_beside_delivery_is_billed_when_its_gigajoules_are_given():
    contract = {"rate": "20", "rate_zone": "union_north_west", "contract_demand": 20_000}
    assert has_note(priced(Y2026, "2026-11", 1000, **contract), "--storage-deliverability")
    lines = amounts(
        priced(Y2026, "2026-11", 1000, storage_deliverability=100, storage_throughput=40, **contract)
    )
    assert (lines["storage_deliverability"], lines["storage_commodity"]) == (Decimal("1802.70"), 10)


def test_a_price_that_the_filing_leaves_open_must_be_given():
    contract = {"rate": "M5", "option": "firm", "contract_demand": 3000}
    with pytest.raises(BillingError, match="--negotiated delivery=PRICE"):
        priced(Y2026, "2026-11", 1000, **contract)
    assert (
        amounts(priced(Y2026, "2026-11", 1000, negotiated={"delivery": "2.5"}, **contract))["delivery"] == 25
    )
