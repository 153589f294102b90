"""`list` and `history` with 80 tariffs in the library, each as a fresh process."""

import compileall
import json
import resource
import subprocess
import sys
import tempfile
from datetime import date
from pathlib import Path

import oeb_tariffs
from oeb_tariffs import Library, Tariff, write_tariff
from oeb_tariffs.library import file_name
from oeb_tariffs.model import Order
from oeb_tariffs.model.checksum import checksum_of

TARIFFS = 80
FIRST_YEAR = 2030
RUNS = 5
# The largest bundled tariff, which has working papers, and today's handbook.
MODELS = ("EB-2012-0352", "EB-2026-0221")
PARSE = """
import json, pathlib, sys
for path in pathlib.Path(sys.argv[1]).glob("*.json"):
    json.loads(path.read_bytes())
"""
OPEN = "import sys, oeb_tariffs; oeb_tariffs.Library(sys.argv[1]).timeline()"


def first_day(quarter: int) -> date:
    return date(FIRST_YEAR + quarter // 4, quarter % 4 * 3 + 1, 1)


def in_quarter(model: Tariff, quarter: int) -> Tariff:
    tariff, start = model.model_copy(deep=True), first_day(quarter)
    filing = tariff.filing
    filing.docket, filing.effective, filing.implemented = f"EB-{start.year}-{quarter:04}", start, start
    filing.replaces = Order(effective=first_day(quarter - 1))
    for rider in tariff.riders:
        if rider.start:
            rider.start, rider.end = start, first_day(quarter + 4)
    tariff.checksum = checksum_of(tariff)
    return tariff


def cpu_seconds(*arguments: str) -> float:
    """The least of several runs, user and system together."""

    def spent() -> float:
        usage = resource.getrusage(resource.RUSAGE_CHILDREN)
        return usage.ru_utime + usage.ru_stime

    def once() -> float:
        before = spent()
        subprocess.run([sys.executable, *arguments], check=True, stdout=subprocess.DEVNULL)
        return spent() - before

    return min(once() for _ in range(RUNS))


def main() -> None:
    compileall.compile_dir(Path(oeb_tariffs.__file__).parent, quiet=1)
    with tempfile.TemporaryDirectory() as folder:
        models = [Library(folder).get(docket) for docket in MODELS]
        for quarter in range(TARIFFS):
            tariff = in_quarter(models[quarter % len(models)], quarter)
            write_tariff(tariff, Path(folder) / file_name(tariff))

        def command(*arguments: str) -> tuple[str, ...]:
            return "-m", "oeb_tariffs", *arguments, "--library", folder

        rows = json.loads(subprocess.check_output([sys.executable, *command("list", "--json")]))
        assert sum(not row["bundled"] for row in rows) == TARIFFS
        contenders = {
            "opening every tariff whole": ("-c", OPEN, folder),
            "parsing the files with json, and no more": ("-c", PARSE, folder),
            "list": command("list"),
            "history gas_supply": command("history", "gas_supply"),
            "history, a year of bills": command("history"),
        }
        seconds = {name: cpu_seconds(*arguments) for name, arguments in contenders.items()}
    whole = next(iter(seconds.values()))
    for name, taken in seconds.items():
        print(f"{name:42} {taken:5.2f} s  {taken / whole:5.2f} of the first")


if __name__ == "__main__":
    main()
