"""Monthly bills a second: the vectorised engine, the single bill, and PySAM on the same rate.

python benchmarks/billing.py    (needs the `engines` extra)
"""

import calendar
import json
import time
from statistics import median

import numpy as np
from PySAM import Utilityrate5, UtilityRateTools

from oeb_tariffs.billing import Account, Usage, bill, typical_volumes
from oeb_tariffs.billing.bulk import bill_many
from oeb_tariffs.billing.values import months_later
from oeb_tariffs.exports import export
from oeb_tariffs.library import Library

HOMES = 500_000
PYSAM_HOMES = 300
SINGLE_HOMES = 100
REPEATS = 5
MJ_PER_KWH = 3.6
HOURS = [24 * calendar.monthrange(2013, month)[1] for month in range(1, 13)]


def timed(work):
    """The result, and the median seconds of processor time that it takes."""
    seconds = []
    for _ in range(REPEATS):
        start = time.process_time()
        result = work()
        seconds.append(time.process_time() - start)
    return result, median(seconds)


def pysam_model(tariff, account):
    record = json.loads(export(tariff, "urdb", account=account).content)
    model = Utilityrate5.new()
    model.ElectricityRates.assign(UtilityRateTools.URDBv8_to_ElectricityRates(record))
    model.ElectricityRates.rate_escalation = [0]
    model.Lifetime.assign({"analysis_period": 1, "inflation_rate": 0, "system_use_lifetime_output": 0})
    model.SystemOutput.assign({"gen": [0] * sum(HOURS), "degradation": [0]})
    return model


def pysam_year(model, load):
    model.Load.load = load
    model.execute(0)
    return model.Outputs.year1_monthly_utility_bill_wo_sys


def main():
    tariff, account = Library().get("EB-2012-0352"), Account(rate="1")
    year = [months_later(tariff.filing.effective, step) for step in range(12)]
    months = sorted(year, key=lambda day: day.month)
    sizes = np.random.default_rng(1).uniform(0.2, 3, HOMES)
    volumes = np.outer(np.array(typical_volumes(), dtype=float), sizes).round(1)
    by_month = list(zip(months, volumes, strict=True))

    subtotals, bulk = timed(lambda: [bill_many(tariff, account, m, v).subtotal for m, v in by_month])
    _, single = timed(
        lambda: [
            bill(tariff, account, Usage(volume=v, month=m)) for m, row in by_month for v in row[:SINGLE_HOMES]
        ]
    )
    # Spreading volumes over hours and setting up the rate are kept out of PySAM's time.
    kwh = volumes[:, :PYSAM_HOMES].T * float(tariff.filing.energy_content) / MJ_PER_KWH
    loads, model = [np.repeat(home / HOURS, HOURS).tolist() for home in kwh], pysam_model(tariff, account)
    theirs, pysam = timed(lambda: [pysam_year(model, load) for load in loads])

    ours = np.array(subtotals)[:, :PYSAM_HOMES].T / 100
    difference = np.abs(ours - np.array(theirs)).max()
    if difference > 0.025:
        raise SystemExit(f"The engines differ by ${difference:.4f}, more than rounding five lines allows.")
    speeds = {
        "bill_many": 12 * HOMES / bulk,
        "bill": 12 * SINGLE_HOMES / single,
        "PySAM": 12 * PYSAM_HOMES / pysam,
    }
    for name, speed in speeds.items():
        print(f"{name:10} {speed:14,.0f} bills/s {speed / speeds['PySAM']:10,.1f} × PySAM")
    print(f"Largest difference from PySAM's unrounded bills: ${difference:.4f}")


if __name__ == "__main__":
    main()
