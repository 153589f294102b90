"""Handbooks whose bills have a doubt, brought to their subtotals by a corrections file alone."""

import csv
import json
import shlex

import pytest

from oeb_tariffs import extract
from review_support import corrections
from support import shared

PER_M3 = {"unit": "cents/m3"}
HOME, SOUTH = "egd/rate-1", "union_south/rate-m1"


def values(**by_id):
    return [{"id": name, "value": value} for name, value in by_id.items()]


def on_rate(sheet, rate_zone, rate_class, component, value):
    named = {"sheet": sheet, "rate_zone": rate_zone, "rate_class": rate_class}
    return {**named, "component": component, "value": value, **PER_M3}


# One of each kind. The values are those of the handbook before it was edited. An `accept` gives the start of
# the ids of findings that need no change, and a `settles` that of the finding which the entry answers.
CASES = {
    "customer-charge-per-annum.txt": {"accept": ["inferred/"]},
    "two-handbooks.txt": {"accept": ["reading/the-file-holds"]},
    "rider-n-new-by-class.txt": {
        "figure": [{"id": "egd/rider-n/*", "component": "other"}],
        "accept": ["reading/rider-n/"],
    },
    "renamed-design-demand.txt": {"figure": [{"id": "egd/rate-110/other/*", "component": "demand"}]},
    "seasonal-note.txt": {"figure": [{"id": f"{SOUTH}/storage", "months": "12-3", "settles": "reading/"}]},
    "rider-d-one-time.txt": {"figure": [{"id": "*/rider-d/*", "conditional": True, "settles": "reading/"}]},
    "blackline-glued.txt": {"figure": values(**{f"{HOME}/gas_supply": "9.4741"})},
    "previous-and-new-one-row.txt": {
        "figure": values(**{f"{HOME}/gas_supply": "9.4741"}),
        "drop": [{"id": f"{HOME}/other/*"}],
    },
    "swapped-transport-supply.txt": {
        "figure": values(**{f"{HOME}/gas_supply": "9.4741", f"{HOME}/transportation": "5.4818"})
    },
    "deleted-m1-customer.txt": {
        "add": [{"sheet": "Rate M1", "component": "customer", "value": "28.91", "unit": "$/month"}]
    },
    "deleted-block.txt": {
        "add": [
            {"sheet": "Rate 1", "component": "delivery", "value": "13.4308", **PER_M3}
            | {"block_from": 30, "block_to": 85}
        ]
    },
    "rider-d-row-without-rate-word.txt": {
        "add": [on_rate("Rider D", "union_south", "M1", "adjustment", "0.7500") | {"settles": "reading/"}]
    },
}


def with_ids(entries, doubts):
    def ids(start):
        return [doubt.id for doubt in doubts if doubt.id.startswith(start)]

    written = {
        kind: [entry | ({"settles": ids(entry["settles"])} if "settles" in entry else {}) for entry in held]
        for kind, held in entries.items()
        if kind != "accept"
    }
    return written | {"accept": [{"id": name} for start in entries.get("accept", ()) for name in ids(start)]}


@pytest.mark.parametrize("name", CASES)
def test_a_marked_case_is_brought_to_its_subtotal(cli, tmp_path, name):
    filing = shared("cases/handbooks") / name
    with (filing.parent / "cases.csv").open(encoding="utf-8") as file:
        (case,) = (row for row in csv.DictReader(file) if row["file"] == name)
    doubts = extract(filing).doubts
    assert doubts
    given = corrections(tmp_path, **with_ids(CASES[name], doubts))
    assert cli("load", filing, "--corrections", given).code == 0
    bill = json.loads(cli("bill", *shlex.split(case["arguments"]), "--json").out)
    assert (bill["subtotal"], bill["doubts"]) == (case["subtotal"], [])
