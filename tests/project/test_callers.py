"""No result depends on the caller's threads, decimal context or locale."""

import inspect
import json
import os
import re
import shutil
import subprocess
import sys
from contextlib import closing
from pathlib import Path

import pytest

import oeb_tariffs
import public_calls
from board_server import Board, order

FRENCH = "fr_CA.UTF-8"


def run(folder, board, manner, **variables):
    command = [sys.executable, public_calls.__file__, folder, board.url, manner]
    ended = subprocess.run(command, env=os.environ | variables, capture_output=True, text=True)
    assert ended.returncode == 0, ended.stderr
    return json.loads(ended.stdout)


def french(folder):
    """The variables that select a French locale, compiled here since few machines have one installed."""
    command = ["localedef", "-i", "fr_CA", "-f", "UTF-8", folder / FRENCH]
    if shutil.which("localedef") and subprocess.run(command, capture_output=True).returncode == 0:
        return {"LOCPATH": str(folder), "LC_ALL": FRENCH}
    return {}


def test_every_public_function_is_called():
    functions = {name for name in oeb_tariffs.__all__ if inspect.isfunction(getattr(oeb_tariffs, name))}
    assert functions - public_calls.calls(None, None, None).keys() == set()


def test_four_threads_at_precision_six_and_in_french_get_the_plain_results(tmp_path):
    variables = french(tmp_path)
    with closing(Board()) as board:
        board.add(order())
        (plain,) = run(tmp_path, board, "plain")["threads"]
        hostile = run(tmp_path, board, "hostile", **variables)
    assert [result for result in plain.values() if result.startswith("raised")] == []
    differing = {
        name: got for thread in hostile["threads"] for name, got in thread.items() if got != plain[name]
    }
    assert (len(hostile["threads"]), differing) == (public_calls.THREADS, {})
    if not variables:
        pytest.skip("threads and decimals hold, but there is no French locale: install Debian's `locales`")
    assert hostile["december"] == "décembre"


def test_no_month_or_day_is_named_through_the_locale():
    """For the paths that the calls above do not take."""
    package = Path(oeb_tariffs.__file__).parent
    localised = re.compile(r"calendar\.(month|day)_(name|abbr)|%[aAbB]\b")
    sources = [path for suffix in ("py", "html", "svg") for path in package.rglob(f"*.{suffix}")]
    assert [path.name for path in sources if localised.search(path.read_text(encoding="utf-8"))] == []
