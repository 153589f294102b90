"""Closed pipes, full disks, what `-o` replaces, and Windows as far as it can be simulated."""

import errno
import os
import shutil
import stat
import subprocess
import sys
from pathlib import Path

import pytest

from library_support import write_feed
from oeb_tariffs.cli import shell
from oeb_tariffs.files import replacing
from support import ROOT

posix = pytest.mark.skipif(os.name != "posix", reason="needs POSIX files and pipes")
BILL = "bill --rate 1 --volume 200 --month 2026-11"
EXPORT = ("export", "EB-2007-0701")
# Bytes, plain lines, Rich's tables and Typer's own help each reach the stream by another way.
WRITERS = ["export EB-2012-0352", "list", "diff EB-2010-0186 EB-2012-0352 --rate 1", "--help"]


def run(arguments, stdout=subprocess.PIPE, stderr=subprocess.PIPE, before=None, **variables):
    environment = os.environ | {"PYTHONUNBUFFERED": ""} | variables
    command = [sys.executable, "-m", "oeb_tariffs", *arguments.split()]
    return subprocess.run(command, stdout=stdout, stderr=stderr, env=environment, preexec_fn=before)


@pytest.fixture
def closed_pipe():
    reader, writer = os.pipe()
    os.close(reader)
    yield writer
    os.close(writer)


@pytest.mark.parametrize("arguments", WRITERS)
def test_a_closed_pipe_ends_the_command_quietly(closed_pipe, arguments):
    ended = run(arguments, closed_pipe)
    assert (ended.returncode, ended.stderr) == (141, b"")


def test_a_pipe_closed_to_the_messages_too_is_no_failed_check(closed_pipe):
    assert run("export EB-2007-0701", subprocess.DEVNULL, closed_pipe).returncode == 141


def test_windows_reports_a_closed_pipe_as_an_invalid_argument(monkeypatch):
    monkeypatch.setattr(sys, "platform", "win32")
    with pytest.raises(SystemExit, match="141"), shell.guarded_output():
        raise OSError(errno.EINVAL, "Invalid argument")


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs /dev/full")
@pytest.mark.parametrize("arguments", WRITERS)
def test_a_full_disk_gets_a_message(arguments):
    with Path("/dev/full").open("wb") as full:
        ended = run(arguments, full)
    assert ended.returncode == 2
    (message,) = ended.stderr.decode().splitlines()
    assert "No space left on device. Free some space" in message


def little_room():
    import resource

    resource.setrlimit(resource.RLIMIT_FSIZE, (4096, 4096))


@posix
def test_a_disk_that_fills_part_way_is_noticed_when_output_is_unbuffered(tmp_path):
    with (tmp_path / "rates.csv").open("wb") as file:
        assert run("export EB-2012-0352", file, before=little_room, PYTHONUNBUFFERED="1").returncode == 2


@posix
def test_a_disk_that_fills_leaves_the_old_output_whole(tmp_path):
    (path := tmp_path / "rates.csv").write_text("old")
    ended = run(f"export EB-2012-0352 -o {path}", before=little_room)
    assert (ended.returncode, path.read_text(), list(tmp_path.iterdir())) == (2, "old", [path])
    assert b"Free some space" in ended.stderr


@posix
@pytest.mark.parametrize("mode", [0o600, 0o664])
def test_an_output_keeps_its_permissions(cli, tmp_path, mode):
    (path := tmp_path / "rates.csv").write_text("old")
    path.chmod(mode)
    assert cli(*EXPORT, "-o", path).code == 0
    assert stat.S_IMODE(path.stat().st_mode) == mode and "Rate 200" in path.read_text()


@posix
def test_a_private_file_is_private_while_it_is_written(tmp_path):
    (path := tmp_path / "bills.csv").touch(0o600)
    with replacing(path) as file:
        assert stat.S_IMODE(os.fstat(file.fileno()).st_mode) == 0o600


@posix
@pytest.mark.parametrize("target_exists", [True, False])
def test_an_output_is_written_through_a_symbolic_link(cli, tmp_path, target_exists):
    target, link = tmp_path / "shared" / "rates.csv", tmp_path / "latest.csv"
    target.parent.mkdir()
    if target_exists:
        target.write_text("old")
    link.symlink_to("shared/rates.csv")
    assert cli(*EXPORT, "-o", link).code == 0
    assert link.is_symlink() and "Rate 200" in target.read_text()


@posix
def test_a_link_to_itself_is_refused(cli, tmp_path):
    (link := tmp_path / "loop.csv").symlink_to("loop.csv")
    assert cli(*EXPORT, "-o", link).code == 2 and link.is_symlink()


@posix
def test_a_link_to_standard_output_adds_to_the_file_behind_it(tmp_path):
    (link := tmp_path / "stdout").symlink_to("/dev/fd/1")
    (log := tmp_path / "log").write_text("earlier\n")
    with log.open("ab") as file:
        run(f"export EB-2007-0701 -o {link}", file)
    assert log.read_text().startswith("earlier\nrate_zone,")


def test_wildcards_are_expanded_where_no_shell_did(cli, tmp_path):
    folder = tmp_path / "feeds [2031]"
    for year in (2031, 2032):
        write_feed(folder / f"{year}.xml", {"ED": f"{year}-01-01"})
    assert "2 files: 2 stored" in cli("load", folder / "*.xml").out
    assert "FEED-2032-01-01" in cli("show", folder / "?032.xml").out
    refused = cli("show", folder / "*.pdf")
    assert refused.code == 2 and "No file matches" in refused.err


def test_a_password_or_an_output_is_no_pattern(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("a.pdf").touch()
    arguments = ["extract", "--password", "*", "-o", "a*"]
    assert shell.with_wildcards_expanded([*arguments, "*.pdf"]) == [*arguments, "a.pdf"]


@pytest.mark.parametrize("code_page", ["cp1252", "cp437"])
def test_redirected_output_is_utf8_whatever_the_code_page(code_page):
    assert "200 m³" in run(BILL, PYTHONIOENCODING=code_page).stdout.decode()
    assert "m³" in run("export EB-2012-0352 -f urdb --rate 1", PYTHONIOENCODING=code_page).stderr.decode()


@pytest.mark.skipif(not shutil.which("git"), reason="needs git")
def test_a_checkout_on_windows_keeps_the_fixtures_bytes(tmp_path):
    kept = ["fixtures/sample-handbook.pdf", "tests/project/stored/version-1.json", ".ci/run"]
    for name in [".gitattributes", *kept]:
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(ROOT / name, tmp_path / name)
    for command in ("init", "add .", "checkout-index --all --prefix=out/"):
        git = ["git", "-c", "core.autocrlf=true", *command.split()]
        subprocess.run(git, cwd=tmp_path, check=True, capture_output=True)
    assert all((tmp_path / "out" / name).read_bytes() == (ROOT / name).read_bytes() for name in kept)
