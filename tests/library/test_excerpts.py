"""`list` and `history` open only a part of each tariff, and must say what a whole reading would."""

import json

import pytest

from library_support import saved
from oeb_tariffs import Account, Library, Usage, bill
from oeb_tariffs.library import file_name
from oeb_tariffs.library.entries import bundled_folder
from oeb_tariffs.library.excerpts import read_excerpt
from oeb_tariffs.model.storage import read_tariff
from support import bundled

FILINGS = sorted(bundled_folder().glob("EB-*.json"))


@pytest.mark.parametrize("path", FILINGS, ids=lambda path: path.stem)
def test_an_excerpt_bills_its_rate_as_the_whole_tariff_does(path):
    whole = read_tariff(path)
    schedule = whole.schedules[0]
    excerpt = read_excerpt(path, schedule.rate)
    assert len(list(excerpt.figures())) < len(list(whole.figures()))
    account = Account(rate=schedule.rate, rate_zone=schedule.rate_zone, contract_demand=5000)
    usage = Usage(volume=200, month=whole.filing.effective)
    assert bill(excerpt, account, usage) == bill(whole, account, usage)


def test_list_opens_no_filing_whole(cli, monkeypatch):
    opened = []
    monkeypatch.setattr(
        "oeb_tariffs.library.opening.read_tariff", lambda p: opened.append(p) or read_tariff(p)
    )
    assert "EB-2012-0352" in cli("list").out
    assert set(opened).isdisjoint(FILINGS)


@pytest.mark.parametrize(
    ("printed", "edited"), [('"7.7356"', '"7.9356"'), ('"7.7356"', '"seven"'), ('"7.7356"', "7.7356")]
)
def test_an_edit_to_a_figure_that_is_passed_over_is_still_noticed(cli, own_library, printed, edited):
    tariff = bundled("EB-2012-0352")
    own_library.mkdir()
    path = saved(tariff, own_library / file_name(tariff))
    path.write_text(path.read_text(encoding="utf-8").replace(printed, edited, 1), encoding="utf-8")
    listed = cli("list", "--json")
    assert str(path) in listed.err and all(row["bundled"] for row in json.loads(listed.out))
    library = Library()
    assert len(library.timeline_of_rate("6")) == len(Library().timeline())
    assert str(path) in library.problems[0]
