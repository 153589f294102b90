import os
from pathlib import Path
from typing import NamedTuple

import loopback_only
import pytest
from hypothesis import settings

from oeb_tariffs.cli import main

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=60, database=None)
settings.load_profile("seeded")


loopback_only.install()
os.environ["PYTHONPATH"] = os.pathsep.join(
    filter(None, [str(Path(loopback_only.__file__).parent), os.environ.get("PYTHONPATH")])
)
# A proxy on loopback would carry a request past the guard.
os.environ["no_proxy"] = os.environ["NO_PROXY"] = "*"


class Run(NamedTuple):
    code: int
    out: str
    err: str


@pytest.fixture(autouse=True)
def attempts_to_leave_loopback(tmp_path_factory, monkeypatch):
    """Fail a test that tried to reach another host, itself or in a Python process that it started."""
    log = tmp_path_factory.getbasetemp() / "left-loopback.log"
    monkeypatch.setenv(loopback_only.LOG_VARIABLE, str(log))
    yield log
    if log.exists():
        attempts = log.read_text(encoding="utf-8")
        log.unlink()
        pytest.fail(f"The test tried to reach a host other than loopback:\n{attempts}")


@pytest.fixture(autouse=True)
def own_library(tmp_path, monkeypatch):
    """Keep every test away from the user's real library."""
    folder = tmp_path / "library"
    monkeypatch.setenv("OEB_TARIFFS_LIBRARY", str(folder))
    return folder


@pytest.fixture
def cli(capsys):
    """Run the command in this process."""

    def run(*arguments):
        with pytest.raises(SystemExit) as stop:
            main([str(argument) for argument in arguments])
        return Run(stop.value.code or 0, *capsys.readouterr())

    return run
