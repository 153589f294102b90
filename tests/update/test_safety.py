"""A run that is killed, or runs beside another, and the commands that never use the network."""

import ast
import itertools
import os
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor

import pytest

from board_server import HANDBOOK, Reply, order
from oeb_tariffs import Library, update
from oeb_tariffs.library.sources import kept_source, origin_of
from support import ROOT

DOCKETS = ["EB-2031-0042", "FEED-2031-01-01"]
WITHOUT_PAUSES = """
import oeb_tariffs.board.downloads.client as client, oeb_tariffs.cli
client.PAUSE_SECONDS = 0
oeb_tariffs.cli.main()
"""


def start(board):
    command = [sys.executable, "-c", WITHOUT_PAUSES, "update", "--base-url", board.url, "--no-second-reading"]
    return subprocess.Popen(command, stdout=subprocess.DEVNULL)


def assert_whole(folder, dockets=DOCKETS):
    library = Library(folder)
    assert sorted(entry.filing.docket for entry in library.entries() if not entry.bundled) == dockets
    assert library.problems == []
    assert all(origin_of(kept_source(library.get(docket), folder)) for docket in dockets)
    assert list(folder.rglob("*.partial")) == []


def test_a_run_killed_in_a_download_loses_nothing(board, run, own_library):
    path = board.add(order(), days_ago=60)
    board.script[path] = [Reply(order()[:500], headers={"Content-Length": len(order())}, hang=True)]
    with start(board) as process:
        while not board.asked(path) and process.poll() is None:
            time.sleep(0.02)
        process.kill()
    assert_whole(own_library, DOCKETS[1:])
    (own_library / "sources" / ".record-900001.0123456789ab.pdf.00000000.partial").write_text("%PDF")
    code, out, _ = run()
    assert (code, "2 stored" in out) == (0, True)
    assert_whole(own_library)


def test_a_run_stopped_at_any_write_is_finished_by_the_next(board, tmp_path, monkeypatch):
    path, replace = board.add(order(), days_ago=60), os.replace
    del board.files[HANDBOOK]
    for writes in itertools.count():
        folder, left = tmp_path / str(writes), iter(range(writes))

        def replace_or_stop(*paths, left=left):
            if next(left, None) is None:
                raise KeyboardInterrupt
            replace(*paths)

        with monkeypatch.context() as patch:
            patch.setattr(os, "replace", replace_or_stop)
            try:
                update(folder=folder, base_url=board.url, second_reading=False)
                break
            except KeyboardInterrupt:
                was_kept, asked = list(folder.glob("sources/record*.pdf")), len(board.asked(path))
        result = update(folder=folder, base_url=board.url, second_reading=False)
        assert sorted(filter(None, (arrival.docket for arrival in result.arrived))) == DOCKETS
        assert len(board.asked(path)) == asked + (not was_kept)
        assert_whole(folder)
    assert writes > 8


def test_two_runs_at_once_download_once(board, own_library):
    path = board.add(order())
    assert [process.wait() for process in [start(board), start(board)]] == [0, 0]
    assert board.documents_asked == [path]
    assert_whole(own_library)


def test_two_threads_at_once_download_once(board, own_library):
    path = board.add(order())
    with ThreadPoolExecutor() as pool:
        results = pool.map(lambda _: update(base_url=board.url, second_reading=False), range(2))
    assert sorted(result.outcome for result in results) == ["nothing_new", "stored"]
    assert board.documents_asked == [path]
    assert_whole(own_library)


def test_only_the_downloads_import_a_network_library():
    package, network = (
        ROOT / "extract" / "oeb_tariffs",
        ("httpx", "truststore", "urllib.request", "http.client"),
    )
    users = set()
    for path in package.rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            names = [alias.name for alias in node.names] if isinstance(node, ast.Import) else []
            if any(name in network for name in [*names, getattr(node, "module", None)]):
                users.add(path.parent.relative_to(package).as_posix())
    assert users == {"board/downloads"}


@pytest.mark.parametrize("arguments", ["--help", "load fixtures/sample-handbook.pdf --no-second-reading"])
def test_no_other_command_pays_for_them(arguments):
    command = [sys.executable, "-X", "importtime", "-m", "oeb_tariffs", *arguments.split()]
    imported = subprocess.run(command, cwd=ROOT, capture_output=True, text=True, check=True).stderr
    assert "oeb_tariffs" in imported
    assert [name for name in ("httpx", "truststore", "oeb_tariffs.board.downloads") if name in imported] == []
