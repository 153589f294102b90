"""The library stays whole when a load is killed or raced, and usable when a file is damaged."""

import subprocess
import sys
from datetime import date

import pytest

from library_support import shelve, write_feed
from oeb_tariffs import load
from oeb_tariffs.errors import LibraryError
from oeb_tariffs.library import Library, admission

DAMAGE = {
    "truncated": (lambda text: text[:-30], "is corrupt: it is not valid JSON"),
    "garbage": (lambda text: "\x00\x01 not JSON", "is corrupt"),
    "empty": (lambda text: "", "is empty"),
    "other JSON": (lambda text: "[1, 2]", "is not a tariff"),
    "newer": (lambda text: text.replace('"format_version": 2', '"format_version": 3'), "Upgrade oeb-tariffs"),
    "bad version": (
        lambda text: text.replace('"format_version": 2', '"format_version": "one"'),
        "is corrupt at format_version",
    ),
    "bad figure": (lambda text: text.replace('"20.00"', '"twenty"'), "is corrupt at schedules.0"),
    "failed": (lambda text: text.replace('"consistent"', '"failed"'), "failed its checks"),
}
# A load that stops at the point named, says so, and goes on when it is sent a line.
PAUSED_LOAD = """
import os, sys
from oeb_tariffs.cli import main
from oeb_tariffs.library import admission

owner, name = {"writing": (os, "fsync"), "locking": (admission, "_locked")}[sys.argv[1]]
original, calls = getattr(owner, name), []

def pause(*arguments):
    calls.append(1)
    if len(calls) == int(sys.argv[2]):
        print("paused", flush=True)
        sys.stdin.readline()
    return original(*arguments)

setattr(owner, name, pause)
main(["load", *sys.argv[3:]])
"""


def damaged(folder, docket, effective, kind, damage):
    path = shelve(folder, docket, effective, kind)
    path.write_text(damage(path.read_text()))
    return path


def paused_load(point, call, *sources):
    command = [sys.executable, "-c", PAUSED_LOAD, point, str(call), *map(str, sources)]
    process = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True)
    assert "paused\n" in iter(process.stdout.readline, "")
    return process


def release_together(processes):
    for process in processes:
        process.stdin.write("\n")
        process.stdin.flush()
    for process in processes:
        process.communicate(timeout=60)
    return sorted(process.returncode for process in processes)


def own_dockets():
    library = Library()
    dockets = [entry.filing.docket for entry in library.entries() if not entry.bundled]
    assert library.problems == []
    return dockets


def feeds(folder, *years):
    return [write_feed(folder / f"{year}.xml", {"ED": f"{year}-01-01"}) for year in years]


@pytest.mark.parametrize(("damage", "message"), DAMAGE.values(), ids=DAMAGE)
def test_a_damaged_file_is_named_and_hides_no_other(cli, own_library, damage, message):
    path = damaged(own_library, "EB-2030-0001", "2031-01-01", "order", damage)
    shelve(own_library, "EB-2031-0002", "2031-04-01")
    listed = cli("list")
    assert listed.code == 0
    assert "EB-2031-0002" in listed.out and "EB-2012-0352" in listed.out and "EB-2030-0001" not in listed.out
    assert str(path) in listed.err and message in listed.err
    assert Library().in_force(date(2031, 4, 1)).tariff.filing.docket == "EB-2031-0002"
    with pytest.raises(LibraryError, match=message):
        Library().get("EB-2030-0001")
    with pytest.raises(LibraryError, match=message):
        Library().in_force(date(2031, 2, 1))


@pytest.mark.parametrize("damage", ["truncated", "garbage"])
def test_the_bundled_copy_stands_in_for_a_damaged_one_with_a_warning(cli, own_library, caplog, damage):
    path = damaged(own_library, "EB-2012-0352", "2012-10-01", "application", DAMAGE[damage][0])
    by_date = cli("bill", "--rate", "1", "--volume", "200", "--month", "2012-11")
    assert "63.83" in by_date.out and str(path) in by_date.err
    assert Library().get("EB-2012-0352").status == "reconciled"
    assert str(path) in caplog.text


@pytest.mark.parametrize("damage", ["truncated", "newer"])
def test_a_load_overwrites_a_damaged_file_only_when_asked(cli, own_library, tmp_path, damage):
    (feed,) = feeds(tmp_path, 2031)
    spoil, message = DAMAGE[damage]
    path = damaged(own_library, "FEED-2031-01-01", "2031-01-01", "feed", spoil)
    before = path.read_bytes()
    refused = cli("load", feed)
    assert (refused.code, path.read_bytes()) == (1, before)
    assert message in refused.out
    assert cli("load", feed, "--replace").code == 0
    assert own_dockets() == ["FEED-2031-01-01"]


def test_a_library_that_is_a_file_is_refused(cli, tmp_path):
    (feed,) = feeds(tmp_path, 2031)
    for command in (["list"], ["load", feed]):
        refused = cli(*command, "--library", feed)
        assert refused.code == 2
        assert "as a library" in refused.err


def test_a_load_killed_in_a_write_leaves_the_library_whole(cli, own_library, tmp_path):
    sources = feeds(tmp_path, 2031, 2032, 2033)
    process = paused_load("writing", 2, *sources)
    process.kill()
    process.communicate()
    assert len(list(own_library.glob(".*.partial"))) == 1
    assert own_dockets() == ["FEED-2031-01-01"]
    assert cli("load", *sources).code == 0
    assert own_dockets() == ["FEED-2031-01-01", "FEED-2032-01-01", "FEED-2033-01-01"]
    assert not list(own_library.glob(".*.partial"))


def test_two_loads_at_once_store_everything(tmp_path):
    sources = feeds(tmp_path, *range(2031, 2039))
    processes = [paused_load("locking", 1, *files) for files in (sources, sources[::-1])]
    assert release_together(processes) == [0, 0]
    assert own_dockets() == [f"FEED-{year}-01-01" for year in range(2031, 2039)]


def test_a_file_that_another_load_stores_during_the_first_look_is_no_conflict(tmp_path, monkeypatch):
    (feed,) = feeds(tmp_path, 2031)

    def overtaken(folder):
        scanned = Library(folder)
        monkeypatch.setattr(admission, "Library", Library)
        assert [each.outcome for each in load(feed)] == ["stored"]
        return scanned

    monkeypatch.setattr(admission, "Library", overtaken)
    assert [each.outcome for each in load(feed)] == ["unchanged"]
    assert own_dockets() == ["FEED-2031-01-01"]


def test_of_two_rival_loads_one_wins_and_the_other_is_told(tmp_path):
    rivals = {price: write_feed(tmp_path / f"{price}.xml", {"MC": price}) for price in ("30", "31")}
    processes = {price: paused_load("locking", 1, path) for price, path in rivals.items()}
    assert release_together(processes.values()) == [0, 1]
    (winner,) = (price for price, process in processes.items() if process.returncode == 0)
    assert str(Library().get("FEED-2031-01-01").schedules[0].charges[0].value) == winner
