"""Other calculators, fed our exports, arrive at our unrounded totals."""

import calendar
import io
import json
from datetime import date, datetime, timedelta
from decimal import Decimal

import numpy as np
import pytest

from oeb_tariffs.billing import Account, Usage, bill
from oeb_tariffs.billing.values import months_later
from oeb_tariffs.exports import export
from support import bundled

pytestmark = pytest.mark.filterwarnings("ignore::DeprecationWarning")

ABSENT = "the engines extra is not installed"
ENERGY_CONTENT = "38.5"
# Neither engine gives cents: these allow for their binary arithmetic, and no more.
CLOSE = {"rel": 1e-9, "abs": 1e-6}
OLD = ["EB-2005-0001", "EB-2009-0172", "EB-2010-0186", "EB-2012-0352"]
CASES = [
    *((docket, {"rate": rate}) for docket in [*OLD, "EB-2026-0221"] for rate in ("1", "6")),
    *((docket, {"rate": "135"}) for docket in OLD),
    ("EB-2012-0352", {"rate": "135", "annual_contract_volume": 400_000}),
    ("EB-2012-0352", {"rate": "6", "service": "western_t"}),
    ("EB-2010-0186", {"rate": "110", "contract_demand": 50_000}),
    ("EB-2026-0221", {"rate": "01", "rate_zone": "union_north_west"}),
    ("EB-2026-0221", {"rate": "M4", "contract_demand": 30_000}),
    ("FEED-2026-04-01", {"rate": "M1"}),
]
every_case = pytest.mark.parametrize(
    ("docket", "contract"), CASES, ids=[f"{d}-{'-'.join(map(str, c.values()))}" for d, c in CASES]
)


def months_of(tariff):
    return [months_later(tariff.filing.effective, step) for step in range(12)]


def volumes_of(tariff, account):
    """Nothing, each block's edge with a m³ on either side, and one well beyond the last."""
    schedule = next(s for s in tariff.schedules if s.rate == account.rate)
    edges = {int(f.block.end.m3) for f in schedule.charges_of("delivery") if f.block and f.block.end}
    return [0, *(edge + step for edge in sorted(edges) for step in (-1, 0, 1)), 3 * max(edges) + 7]


def ours(tariff, account, month, volume):
    return float(bill(tariff, account, Usage(volume=volume, month=month)).unrounded)


def pysam_months(record, kwh):
    """January to December, each with the same energy."""
    from PySAM import Utilityrate5, UtilityRateTools

    model = Utilityrate5.new()
    model.ElectricityRates.assign(UtilityRateTools.URDBv8_to_ElectricityRates(json.loads(record)))
    model.ElectricityRates.rate_escalation = [0]
    model.Lifetime.assign({"analysis_period": 1, "inflation_rate": 0, "system_use_lifetime_output": 0})
    model.SystemOutput.assign({"gen": [0] * 8760, "degradation": [0]})
    hours = [24 * calendar.monthrange(2001, month)[1] for month in range(1, 13)]
    model.Load.load = [kwh / count for count in hours for _ in range(count)]
    model.execute()
    return list(model.Outputs.year1_monthly_utility_bill_w_sys)


def eeco_month(table, month, volumes):
    import pandas
    from eeco import costs

    start = datetime(month.year, month.month, 1)
    hours = 24 * calendar.monthrange(month.year, month.month)[1]
    frame = pandas.read_csv(io.BytesIO(table))
    charges = costs.get_charge_dict(start, start + timedelta(hours=hours), frame, resolution="1h")
    flows = ({"gas": np.full(hours, volume / hours)} for volume in volumes)
    return [costs.calculate_cost(charges, flow, resolution="1h", desired_utility="gas")[0] for flow in flows]


@every_case
def test_pysam_matches_in_every_month(docket, contract):
    pytest.importorskip("PySAM", reason=ABSENT)
    tariff, account = bundled(docket), Account(**contract)
    record = export(tariff, "urdb", account=account, energy_content=ENERGY_CONTENT).content
    months = sorted(months_of(tariff), key=lambda month: month.month)
    for volume in volumes_of(tariff, account):
        expected = [ours(tariff, account, month, volume) for month in months]
        assert pysam_months(record, volume * float(ENERGY_CONTENT) / 3.6) == pytest.approx(expected, **CLOSE)


@every_case
def test_eeco_matches_in_each_season(docket, contract):
    pytest.importorskip("eeco", reason=ABSENT)
    tariff, account = bundled(docket), Account(**contract)
    table, volumes = export(tariff, "eeco", account=account).content, volumes_of(tariff, account)
    for month in months_of(tariff)[::3]:
        expected = [ours(tariff, account, month, volume) for volume in volumes]
        assert eeco_month(table, month, volumes) == pytest.approx(expected, **CLOSE)


def test_both_engines_give_a_bill_worked_from_the_filing():
    pytest.importorskip("PySAM", reason=ABSENT)
    pytest.importorskip("eeco", reason=ABSENT)
    delivery = 30 * 8.1928 + 55 * 7.7356 + 85 * 7.3773 + 30 * 7.1105
    expected = pytest.approx(20 + (delivery + 200 * (5.4600 + 10.7186)) / 100, **CLOSE)
    tariff, request = bundled("EB-2012-0352"), {"account": Account(rate="1"), "riders": False}
    assert tariff.filing.energy_content == Decimal("37.69")
    assert pysam_months(export(tariff, "urdb", **request).content, 200 * 37.69 / 3.6)[10] == expected
    assert eeco_month(export(tariff, "eeco", **request).content, date(2012, 11, 1), [200]) == [expected]


@pytest.mark.parametrize(
    ("month", "expected"),
    [
        (date(2026, 11, 1), 29.32 + 0.06 + 2 * (8.7763 + 2.9161 + 17.3032 + 0.3241 + 0.4270 - 0.1770)),
        (date(2027, 1, 1), 29.32 + 2 * (8.7763 + 2.9161 + 17.3032)),
    ],
)
def test_both_engines_give_epcors_bill_while_its_riders_run_and_after(month, expected):
    pytest.importorskip("PySAM", reason=ABSENT)
    pytest.importorskip("eeco", reason=ABSENT)
    tariff, request = bundled("EB-2026-0225"), {"account": Account(rate="1"), "month": month}
    record, notes = export(tariff, "urdb", **request)
    assert "37.89 MJ/m³, assumed" in notes[0]
    assert pysam_months(record, 200 * 37.89 / 3.6)[month.month - 1] == pytest.approx(expected, **CLOSE)
    table = export(tariff, "eeco", **request).content
    assert eeco_month(table, month, [200]) == [pytest.approx(expected, **CLOSE)]
