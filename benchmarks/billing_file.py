"""Time and peak memory of `bill --usage` on a large CSV.

python benchmarks/billing_file.py [ROWS]    (10 million rows need 2.5 GB of temporary disk)
"""

import random
import resource
import subprocess
import sys
import tempfile
import time
from datetime import date, timedelta
from pathlib import Path

ROWS = 10_000_000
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


def main():
    rows = int(sys.argv[1]) if len(sys.argv) > 1 else ROWS
    with tempfile.TemporaryDirectory() as folder:
        usage, bills = Path(folder, "usage.csv"), Path(folder, "bills.csv")
        write_usage(usage, rows)
        start = time.perf_counter()
        subprocess.run(
            [sys.executable, "-m", "oeb_tariffs", "bill", "--usage", usage, "-o", bills], check=True
        )
        seconds = time.perf_counter() - start
        with bills.open("rb") as file:
            written = sum(1 for _ in file) - 1
    if written != rows:
        raise SystemExit(f"{rows:,} rows went in and {written:,} came out.")
    used = resource.getrusage(resource.RUSAGE_CHILDREN)
    peak_mb = used.ru_maxrss / (1024**2 if sys.platform == "darwin" else 1024)
    print(f"{rows:,} rows in {seconds:.1f} s ({used.ru_utime + used.ru_stime:.1f} s of processor time)")
    print(f"{rows / seconds:,.0f} rows/s, peak memory {peak_mb:.0f} MB")


if __name__ == "__main__":
    main()
