"""Call the whole public API in a fresh process, and print a digest of each result.

`python public_calls.py FOLDER URL plain` does it once; URL is a loopback stand-in for the Board. With
`hostile`, four threads do it at once from the very first call, under another decimal context and locale.
"""

import dataclasses
import decimal
import hashlib
import json
import locale
import sys
from concurrent.futures import ThreadPoolExecutor
from datetime import date
from pathlib import Path
from threading import Barrier

import oeb_tariffs as api

SAMPLE = Path(__file__).resolve().parent.parent / "fixtures" / "sample-handbook.pdf"
THREADS = 4
BILLS = """From,To,Volume,Customer Charge,Delivery,Total
18-Sep-2026,19-Oct-2026,123456.7,28.91,8765.43,43210.98
"""
VOLUMES = [f"{123_456 + 7 * month}.789" for month in range(12)]


def calls(folder, library, board):
    """Each public function, and the methods of `library`, which the threads share."""

    def old():
        return library.get("EB-2010-0186")

    def new():
        return library.get("EB-2012-0352")

    def contract():
        return api.Account(rate="110", contract_demand="12345.678")

    def written():
        api.write_tariff(new(), folder / "written.json")
        return (folder / "written.json").read_bytes()

    def audited():
        (folder / "bills.csv").write_text(BILLS)
        return api.audit_bills(folder / "bills.csv", api.Account(rate="M1"), library=library)

    def updated():
        result = api.update(folder=folder / "updated", base_url=board, timeout=60, second_reading=False)
        assert result.arrived and not result.failures
        return result

    return {
        "audit_bills": audited,
        "update": updated,
        "bill": lambda: api.bill(new(), contract(), api.Usage(volume=VOLUMES[0], month="2012-12")),
        "bill_year": lambda: api.bill_year(new(), api.Account(rate="135"), VOLUMES, "2012-10"),
        "bill_many": lambda: api.bill_many(new(), contract(), "2012-12", VOLUMES),
        "compare_rates": lambda: api.compare_rates(new(), contract(), VOLUMES, "2012-10"),
        "typical_volumes": lambda: api.typical_volumes("1234567.891"),
        "extract": lambda: api.extract(SAMPLE, second_reading=True),
        "report_html": lambda: api.report_html(api.extract(SAMPLE), SAMPLE),
        "wording_of": lambda: api.wording_of(SAMPLE),
        "load": lambda: [
            (each.outcome, each.tariff) for each in api.load(SAMPLE, folder, second_reading=False)
        ],
        "write_tariff": written,
        "open_tariff": lambda: [
            api.open_tariff(name, library) for name in (folder / "written.json", "FEED-2026-07-01")
        ],
        "diff_tariffs": lambda: api.diff_tariffs(
            old(), new(), rate="6", profile=api.Profile(volumes=VOLUMES)
        ),
        "diff_previous": lambda: api.diff_previous(new(), rate="1"),
        "export": lambda: [
            *(api.export(library.get("EB-2007-0701"), format) for format in ("csv", "xlsx")),
            *(api.export(new(), format, account=api.Account(rate="135")) for format in ("urdb", "eeco")),
            api.export(new(), "xml"),
        ],
        "Library": lambda: [
            library.in_force("2026-11-01", rate="1").notes,
            [(span.tariff.checksum, span.start, span.end, span.billed) for span in library.timeline()],
            library.problems,
        ],
    }


def described(value, seen):
    """Every field and public property, as deep as they go."""
    if hasattr(value, "tolist"):
        return value.tolist()
    if isinstance(value, dict):
        return {str(key): described(item, seen) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [described(item, seen) for item in value]
    if isinstance(value, set | frozenset):
        return sorted(map(str, value))
    if dataclasses.is_dataclass(value):
        fields = [field.name for field in dataclasses.fields(value)]
    elif hasattr(type(value), "model_fields"):
        fields = list(type(value).model_fields)
    else:
        return str(value) if isinstance(value, decimal.Decimal | date) else repr(value)
    if id(value) in seen:
        return "as above"
    seen[id(value)] = value
    kinds = [kind for kind in type(value).__mro__ if kind.__module__.startswith("oeb_tariffs")]
    properties = [name for kind in kinds for name, each in vars(kind).items() if isinstance(each, property)]
    names = [name for name in (*fields, *properties) if not name.startswith("_")]
    return {name: described(getattr(value, name), seen) for name in names}


def digests(folder, library, board, start):
    folder.mkdir()
    found = {}
    for name, call in calls(folder, library, board).items():
        start.wait()
        try:
            text = json.dumps(described(call(), {})).replace(str(folder), "")
            found[name] = hashlib.sha256(text.encode()).hexdigest()
        except Exception as error:
            found[name] = f"raised {error!r}"
    return found


def main(folder, board, manner):
    threads = THREADS if manner == "hostile" else 1
    if manner == "hostile":
        # Each new thread starts with a copy of DefaultContext.
        for context in (decimal.DefaultContext, decimal.getcontext()):
            context.prec, context.rounding = 6, decimal.ROUND_DOWN
            context.traps[decimal.Inexact] = context.traps[decimal.FloatOperation] = True
        locale.setlocale(locale.LC_ALL, "")
        sys.setswitchinterval(0.0002)
    library, start = api.Library(folder / "none"), Barrier(threads)
    with ThreadPoolExecutor(threads) as pool:
        runs = [pool.submit(digests, folder / f"{manner}-{n}", library, board, start) for n in range(threads)]
    results = [run.result() for run in runs]
    print(json.dumps({"december": f"{date(2012, 12, 1):%B}", "threads": results}))


if __name__ == "__main__":
    main(Path(sys.argv[1]), *sys.argv[2:])
