"""The built wheel works away from the checkout."""

import json
import os
import subprocess
import sys
import zipfile

from support import ROOT

PROGRAM = """
import sys, oeb_tariffs.cli
assert "site" in oeb_tariffs.__file__.split("/")[-3], oeb_tariffs.__file__
oeb_tariffs.cli.main(sys.argv[1:])
"""


def test_the_wheel_extracts_a_pdf_and_bills_from_its_own_library(tmp_path):
    build = [sys.executable, "-m", "build", "--no-isolation", "--outdir", tmp_path, ROOT]
    subprocess.run(build, check=True, capture_output=True)
    (wheel,) = tmp_path.glob("*.whl")
    with zipfile.ZipFile(wheel) as archive:
        assert {name.split("/")[0].split("-")[0] for name in archive.namelist()} == {"oeb_tariffs"}
        archive.extractall(tmp_path / "site")

    def run(*arguments):
        environment = os.environ | {
            "PYTHONPATH": f"{tmp_path / 'site'}{os.pathsep}{os.environ['PYTHONPATH']}"
        }
        command = [sys.executable, "-c", PROGRAM, *arguments]
        return subprocess.run(command, cwd=tmp_path, env=environment, check=True, capture_output=True).stdout

    sample = ROOT / "fixtures" / "sample-handbook.pdf"
    assert json.loads(run("extract", sample))["status"] == "reconciled"
    bill = run("bill", "--rate", "1", "--volume", "200", "--month", "2026-11", "--json")
    assert json.loads(bill)["subtotal"] == "84.90"
    run("report", sample, "-o", "report.html")
    assert "8.1928" in (tmp_path / "report.html").read_text(encoding="utf-8")
