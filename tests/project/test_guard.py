"""No test can leave loopback. These only raise Python's audit events: they connect to no other host."""

import shutil
import socket
import subprocess
import sys

import loopback_only
import pytest
from loopback_only import LeftLoopbackError

from support import ROOT

SWALLOWING_TEST = """
import subprocess, sys

def test_that_would_pass():
    event = "import sys; sys.audit('socket.connect', None, ('192.0.2.1', 443))"
    subprocess.run([sys.executable, "-c", event])
"""


@pytest.mark.parametrize(
    "event",
    [
        ("socket.connect", None, ("192.0.2.1", 443)),
        ("socket.connect", None, ("2001:db8::1", 443, 0, 0)),
        ("socket.sendto", None, ("192.0.2.1", 53)),
        ("socket.getaddrinfo", b"example.invalid", 443, 0, 0, 0),
    ],
)
def test_another_host_is_refused_and_noted(event, attempts_to_leave_loopback):
    with pytest.raises(LeftLoopbackError):
        sys.audit(*event)
    assert attempts_to_leave_loopback.read_text().startswith(event[0])
    attempts_to_leave_loopback.unlink()


@pytest.mark.parametrize(
    "address", [("127.0.0.1", 80), ("::1", 80, 0, 0), ("localhost", 80), "a-unix-socket"]
)
def test_loopback_is_allowed(address, attempts_to_leave_loopback):
    sys.audit("socket.connect", None, address)
    assert not attempts_to_leave_loopback.exists()


def test_a_real_socket_passes_through_the_guard(monkeypatch, attempts_to_leave_loopback):
    with socket.create_server(("127.0.0.1", 0)) as server, socket.socket() as client:
        monkeypatch.setattr(loopback_only, "is_loopback", lambda host: False)
        with pytest.raises(LeftLoopbackError):
            client.connect(server.getsockname())
    attempts_to_leave_loopback.unlink()


def test_an_attempt_in_a_subprocess_fails_a_test_that_ignores_it(tmp_path):
    shutil.copy(ROOT / "tests" / "conftest.py", tmp_path)
    (tmp_path / "test_it.py").write_text(SWALLOWING_TEST)
    command = [sys.executable, "-m", "pytest", "-q", "--basetemp", tmp_path / "temp", "test_it.py"]
    run = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert run.returncode == 1
    assert "socket.connect 192.0.2.1" in run.stdout
