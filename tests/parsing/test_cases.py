"""The edited handbooks of the reference folder, and real ones with a damaged line."""

import csv
import json

import line_damage
import pytest

from support import SHARED, shared

FOLDER = SHARED / "cases" / "handbooks"
CASES = (
    list(csv.DictReader((FOLDER / "cases.csv").read_text("utf-8").splitlines())) if FOLDER.is_dir() else []
)


@pytest.mark.parametrize(
    "case", CASES or [None], ids=lambda case: case and f"{case['file']} {case['arguments']}"
)
def test_an_edited_handbook_is_billed_right_or_marked(cli, case):
    run = cli("bill", shared("cases/handbooks") / case["file"], *case["arguments"].split(), "--json")
    priced = json.loads(run.out) if run.out else {}
    is_right = run.code == 0 and priced["subtotal"] == case["subtotal"]
    is_marked = bool(run.code or priced["doubts"])
    holds = {"clean": is_right and not is_marked, "right": is_right, "marked": is_right or is_marked}
    assert holds[case["expect"]], (run.code, priced.get("subtotal"), priced.get("doubts"), run.err)


def test_a_damaged_line_leaves_each_bill_unchanged_or_in_doubt(tmp_path):
    shared("filings")
    trials = list(line_damage.trials(60, 7, tmp_path))
    assert [trial for trial in trials if trial.silent] == []
    assert {trial.kind for trial in trials} == set(line_damage.KINDS)
    assert {trial.outcome for trial in trials} == {"unchanged", "marked"}
