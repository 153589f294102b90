import json

import pytest

from board_server import Board
from oeb_tariffs.board.downloads import client


@pytest.fixture(autouse=True)
def no_pauses(monkeypatch):
    monkeypatch.setattr(client, "PAUSE_SECONDS", 0)
    monkeypatch.setattr(client, "BACKOFF_SECONDS", (0, 0, 0))


@pytest.fixture
def board():
    server = Board()
    yield server
    server.close()


@pytest.fixture
def run(cli, board):
    """`update` against the test's own server."""
    return lambda *arguments: cli("update", "--base-url", board.url, "--no-second-reading", *arguments)


@pytest.fixture
def told(run):
    """The exit code and the JSON of a run."""

    def tell(*arguments):
        code, out, _ = run("--json", *arguments)
        return code, json.loads(out)

    return tell
