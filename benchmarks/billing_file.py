"""`bill --usage` on a large CSV, against Polars reading the same input and writing the same output.

python benchmarks/billing_file.py [ROWS]    (2 million rows need 1.5 GB of temporary disk)
"""

import os
import random
import subprocess
import sys
import tempfile
import time
from datetime import date, timedelta
from pathlib import Path

ROWS = 2_000_000
RUNS = 3
# Polars does the job twice: with numbers and dates, and with every cell left as text, which is less work.
# The output is loaded before the clock starts, and Polars's own start-up is not counted.
POLARS = """
import sys, time, polars as pl
usage, bills, copy, form = sys.argv[1:]

def read(path, rate):
    if form == "text":
        return pl.read_csv(path, infer_schema=False)
    types = {rate: pl.String}
    return pl.read_csv(path, try_parse_dates=True, infer_schema_length=10_000, schema_overrides=types)

output = read(bills, "rate")
wall, cpu = time.perf_counter(), time.process_time()
read(usage, "Rate")
output.write_csv(copy)
print(time.perf_counter() - wall, time.process_time() - cpu, len(output))
"""
# Rate, zone, typical volume and share of the rows.
ACCOUNTS = [
    ("1", "egd", 200, 55),
    ("M1", "union_south", 180, 28),
    ("01", "union_north_east", 180, 8),
    ("6", "egd", 2000, 8),
    ("110", "egd", 400_000, 1),
]


def write_usage(path, rows):
    """Distinct accounts on five rates, shuffled, read on any day of a quarter."""
    choose = random.Random(1)
    ends = [date(2026, 10, 1) + timedelta(day) for day in range(92)]
    periods = [f"{end - timedelta(days)},{end}" for end in ends for days in range(28, 34)]
    accounts = [account for account in ACCOUNTS for _ in range(account[3])]
    with path.open("w") as file:
        file.write("Account,Rate,Rate Zone,Billed From,Billed To,Consumption M3,Contract Demand\n")
        for row in range(rows):
            rate, zone, typical, _ = choose.choice(accounts)
            demand = choose.randrange(25_000, 40_000) if rate == "110" else ""
            volume = typical * 2 * choose.random()
            file.write(f"A{row:08},{rate},{zone},{choose.choice(periods)},{volume:.1f},{demand}\n")


def ours(usage, bills):
    """Wall and processor seconds, and peak megabytes, of the whole command."""
    start = time.perf_counter()
    command = [sys.executable, "-m", "oeb_tariffs", "bill", "--usage", usage, "-o", bills]
    _, status, used = os.wait4(subprocess.Popen(command, stderr=subprocess.DEVNULL).pid, 0)
    if status:
        raise SystemExit(f"bill --usage failed on {usage}.")
    peak_mb = used.ru_maxrss / (1024**2 if sys.platform == "darwin" else 1024)
    return time.perf_counter() - start, used.ru_utime + used.ru_stime, peak_mb


def polars(usage, bills, copy, form, rows):
    printed = subprocess.check_output([sys.executable, "-c", POLARS, usage, bills, copy, form], text=True)
    wall, cpu, written = map(float, printed.split())
    if written != rows:
        raise SystemExit(f"{rows:,} rows went in and {written:,.0f} came out.")
    return wall, cpu


def main():
    rows = int(sys.argv[1]) if len(sys.argv) > 1 else ROWS
    with tempfile.TemporaryDirectory() as folder:
        usage, bills, copy = (Path(folder, f"{name}.csv") for name in ("usage", "bills", "copy"))
        write_usage(usage, rows // 4)
        quarter_mb = ours(usage, bills)[2]
        write_usage(usage, rows)
        runs = {"bill --usage": [], "typed": [], "text": []}
        for _ in range(RUNS):
            for form, times in runs.items():
                is_ours = form == "bill --usage"
                times.append(ours(usage, bills) if is_ours else polars(usage, bills, copy, form, rows))
    wall, cpu, peak_mb = map(min, zip(*runs.pop("bill --usage"), strict=True))
    print(f"{rows:,} rows, best of {RUNS}: {wall:.2f} s, and {cpu:.2f} s of processor time")
    for form, times in runs.items():
        its_wall, its_cpu = map(min, zip(*times, strict=True))
        print(f"Polars, {form}: {its_wall:.2f} s and {its_cpu:.2f} s", end="; ")
        print(f"we take {wall / its_wall:.1f} and {cpu / its_cpu:.1f} times as long")
    print(f"peak memory {peak_mb:.0f} MB, and {quarter_mb:.0f} MB on a quarter of the rows")


if __name__ == "__main__":
    main()
