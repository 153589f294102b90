"""A library that release 0.1 wrote opens whole, and gives the bills that it gave."""

import json
import shutil

import pytest

from library_support import figure, snapshot
from oeb_tariffs import Account, Library, Usage, bill, load
from support import ROOT, shared

OWN = ["EB-2012-0000", "EB-2013-0352", "FEED-2027-01-01", "EB-2027-0221"]
# Totals as commit 01cd812 gives them, with a contract demand of 10,000 m³.
BILLS = [
    ("EB-2012-0000", "1", "egd", None, "2012-11", 200, "72.13"),
    ("EB-2012-0000", "110", "egd", None, "2012-11", 50_000, "11627.50"),
    ("EB-2012-0000", "135", "egd", None, "2013-02", 200, "177.17"),
    ("EB-2013-0352", "1", "egd", None, "2013-11", 50_000, "12151.57"),
    ("EB-2013-0352", "110", "egd", None, "2013-11", 200, "3286.05"),
    ("FEED-2027-01-01", "1", "egd", None, "2027-01", 50_000, "15833.65"),
    ("FEED-2027-01-01", "1", "epcor_aylmer", None, "2027-01", 200, "104.81"),
    ("FEED-2027-01-01", "1", "epcor_south_bruce", None, "2027-12", 200, "144.14"),
    ("FEED-2027-01-01", "M1", "union_south", None, "2027-02", 50_000, "14074.77"),
    ("EB-2027-0221", "1", "egd", None, "2027-11", 200, "97.63"),
    ("EB-2027-0221", "110", "egd", None, "2027-10", 50_000, "13335.45"),
    ("EB-2027-0221", "01", "union_north_east", None, "2027-10", 200, "119.19"),
    ("EB-2027-0221", "M4", "union_south", "interruptible", "2027-11", 200, "1000.71"),
]


@pytest.fixture(autouse=True)
def released(own_library):
    shutil.copytree(shared("released/01cd812/library"), own_library, copy_function=shutil.copyfile)
    for folder in (own_library, own_library / "corrections"):
        folder.chmod(0o755)


def test_every_file_opens_unedited_with_every_figure_and_none_is_rewritten(cli, own_library):
    before, library = snapshot(own_library), Library()
    entries = [entry for entry in library.entries() if not entry.bundled]
    assert ([entry.filing.docket for entry in entries], library.problems) == (OWN, [])
    for entry in entries:
        stored = json.loads(entry.path.read_bytes())
        sheets = [s for kind in ("schedules", "riders", "one_time_adjustments") for s in stored.get(kind, [])]
        values = [f.get("value") for s in sheets for f in (*s.get("charges", []), *s.get("terms", []))]
        assert [None if f.value is None else f"{f.value:f}" for _, f in entry.tariff.figures()] == values
        assert (entry.tariff.status, entry.tariff.filing.edited) == (stored["status"], None)
    assert [row["docket"] for row in json.loads(cli("list", "--json").out) if not row["bundled"]] == OWN
    assert snapshot(own_library) == before


def test_its_bills_are_the_same():
    library = Library()
    for docket, rate, zone, option, month, volume, total in BILLS:
        account = Account(rate=rate, rate_zone=zone, option=option, contract_demand=10_000)
        assert str(bill(library.get(docket), account, Usage(volume=volume, month=month)).total) == total


def test_its_corrections_stand_and_apply_again(cli):
    def corrected():
        tariff = Library().get("EB-2012-0000")
        units = figure(tariff, "egd/rate-1/max_dwelling_units")
        return units.value, units.correction.original, str(tariff.filing.superseded_by.effective)

    assert corrected() == (8, "6", "2013-01-01")
    assert "corrected" in next(line for line in cli("list").out.splitlines() if "EB-2012-0000" in line)
    (loaded,) = load(ROOT / "fixtures" / "sample-handbook.pdf", second_reading=False)
    assert (loaded.outcome, corrected()) == ("unchanged", (8, "6", "2013-01-01"))


def test_its_feed_has_epcors_doubts_and_loads_again_without_conflict(own_library, tmp_path):
    account = Account(rate="1", rate_zone="epcor_south_bruce")
    (doubt,) = bill(Library().get("FEED-2027-01-01"), account, Usage(volume=200, month="2027-01")).doubts
    assert "upstream charge" in doubt.message
    copy = shutil.copy(own_library / "FEED-2027-01-01.json", tmp_path)
    assert [loaded.outcome for loaded in load(copy)] == ["unchanged"]
