from decimal import Decimal

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from billing_support import Y2012, Y2026, assert_same, every_account, priced, schedule, tariff
from oeb_tariffs.billing import Account, Usage, bill
from oeb_tariffs.billing.bulk import bill_many
from oeb_tariffs.errors import BillingError
from oeb_tariffs.library import Library
from oeb_tariffs.model import Figure
from support import bundled

EDGES = [0, "0.000001", 30, "30.001", 85, 170, 14_000, 150_000, "422250.5", 10**6, "999999999.999999"]
volumes = st.one_of(
    st.integers(0, 3000),
    st.integers(0, 10**9),
    st.decimals(0, 10**6, places=3),
    st.decimals(0, 10**9, places=6),
)
accounts = st.deferred(
    lambda: st.sampled_from(
        [
            (docket, fields)
            for docket in (Y2012, Y2026)
            for fields in every_account(tariff(docket))
            if not is_storage_rate(tariff(docket), fields)
        ]
    )
)
months = st.integers(1, 12).map(lambda month: f"2027-{month:02}")


def is_storage_rate(source, fields):
    schedules = [each for each in source.schedules if each.rate == fields["rate"]]
    return any(each.charges_of("storage_commodity") and not each.charges_of("delivery") for each in schedules)


def test_every_rate_service_and_option_of_every_bundled_tariff_bills_alike_in_both_engines():
    billed = 0
    for source in (entry.tariff for entry in Library().entries()):
        for fields in every_account(source):
            for month in (source.filing.effective.replace(month=each) for each in (1, 11)):
                throughput = 5000 if is_storage_rate(source, fields) else None
                single = priced(source, month, 654_321, storage_throughput=throughput, **fields)
                assert single.subtotal > 0, (source.filing.docket, fields)
                assert not any("not recognised" in note for note in single.notes), single.notes
                billed += 1
                if throughput is None:
                    assert_same(bill_many(source, Account(**fields), month, [654_321]), 0, single)
    assert billed > 400


@given(accounts, months, volumes)
def test_blocks_sum_to_the_volume_and_lines_to_the_subtotal(account, month, volume):
    docket, fields = account
    result = priced(docket, month, volume, **fields)
    for line in result.lines:
        if line.component != "days_use_discount":
            assert sum(block.quantity for block in line.blocks) == line.quantity, line.label
        assert abs(line.amount - sum(block.unrounded for block in line.blocks)) <= Decimal("0.005")
    delivered = [line.quantity for line in result.lines if line.component in ("delivery", "seasonal_overrun")]
    assert not delivered or sum(delivered) == volume
    assert sum(line.amount for line in result.lines) == result.subtotal == result.total - result.tax


rows = st.tuples(volumes, st.decimals(2400, 60_000, places=2), st.decimals("0.9", "1.1", places=4))


@given(accounts, months, st.lists(rows, min_size=1, max_size=6), st.booleans())
def test_bulk_equals_single(account, month, table, corrected):
    docket, fields = account
    metered, demands, factors = zip(*table, strict=True)
    many = bill_many(
        tariff(docket),
        Account(**fields),
        month,
        metered,
        contract_demands=demands,
        elevation_factors=factors if corrected else None,
    )
    for index, (volume, demand, factor) in enumerate(table):
        own = {**fields, "contract_demand": demand, "elevation_factor": factor if corrected else None}
        assert_same(many, index, priced(docket, month, volume, **own))


@given(st.lists(st.floats(0, 1e9) | st.integers(0, 10**9).map(lambda n: n / 10**7), min_size=1, max_size=8))
def test_floats_mean_the_same_to_both_engines(metered):
    many = bill_many(tariff(Y2012), Account(rate="1"), "2012-11", np.array(metered))
    for index, volume in enumerate(metered):
        assert_same(many, index, priced(Y2012, "2012-11", volume, rate="1"))


@pytest.mark.parametrize("dtype", [np.int8, np.uint8, np.int32, np.float32])
def test_narrow_types_do_not_wrap(dtype):
    many = bill_many(tariff(Y2012), Account(rate="1"), "2012-11", np.array([100], dtype=dtype))
    assert_same(many, 0, priced(Y2012, "2012-11", 100, rate="1"))


def test_products_beyond_64_bits_stay_exact():
    fields = {"rate": "6", "supply_price": "999.999999"}
    many = bill_many(tariff(Y2012), Account(**fields), "2012-11", EDGES)
    for index, volume in enumerate(EDGES):
        assert_same(many, index, priced(Y2012, "2012-11", volume, **fields))


def test_the_monthly_minimum_in_bulk():
    changed = bundled(Y2012)
    credit = Figure(component="rebate", value="1", unit="cents/m3", basis="volume", credit=True)
    schedule(changed, "125").charges.append(credit)
    account = Account(rate="125", contract_demand=600_000)
    many = bill_many(changed, account, "2012-11", EDGES)
    for index, volume in enumerate(EDGES):
        assert_same(many, index, bill(changed, account, Usage(volume=volume, month="2012-11")))


def test_an_amount_too_large_to_hold_is_refused():
    changed = bundled(Y2012)
    schedule(changed, "1").charges_of("gas_supply")[0].value = Decimal(10**15)
    with pytest.raises(BillingError, match="trillion"):
        bill_many(changed, Account(rate="1"), "2012-11", [10**9])


def test_no_volumes_give_no_bills():
    assert bill_many(tariff(Y2012), Account(rate="1"), "2012-11", []).total.tolist() == []


@pytest.mark.parametrize(
    ("value", "cause"),
    [
        (float("nan"), "finite"),
        (float("inf"), "finite"),
        (1e30, "plausible range"),
        (2**70, "plausible range"),
        ("1e999999999", "plausible range"),
        ("lots", "must be a number"),
    ],
)
def test_bad_numbers_are_refused_everywhere(value, cause):
    with pytest.raises(BillingError, match=f"--volume .*{cause}"):
        Usage(volume=value, month="2012-11")
    for field in ("contract_demand", "elevation_factor", "supply_price", "storage_space"):
        with pytest.raises(BillingError, match=f"--{field.replace('_', '-')} .*{cause}"):
            Account(rate="1", **{field: value})
    with pytest.raises(BillingError, match=rf"volumes\[1\] .*{cause}"):
        bill_many(tariff(Y2012), Account(rate="1"), "2012-11", [200, value])


def test_only_a_metered_volume_can_be_negative():
    with pytest.raises(BillingError, match="--contract-demand cannot be negative"):
        Account(rate="1", contract_demand=-1)


@pytest.mark.parametrize(
    ("dates", "cause"),
    [
        ({}, "--month or --to"),
        ({"month": "2012-13"}, "such as 2026-11"),
        ({"month": "0012-11"}, "Check the year"),
        ({"start": "2012-11-20", "end": "2012-11-02"}, "before it starts"),
        ({"start": "2002-10-20", "end": "2012-11-20"}, "longer than a year"),
        ({"month": "2012-10", "end": "2012-11-20"}, "billed in 2012-11"),
    ],
)
def test_bad_dates_are_refused(dates, cause):
    with pytest.raises(BillingError, match=cause):
        Usage(volume=1, **dates)
