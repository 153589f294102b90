"""Imports run one way, and the quick commands stay light."""

import ast
import subprocess
import sys

import pytest

import oeb_tariffs
from support import ROOT

PACKAGE = ROOT / "extract" / "oeb_tariffs"
BASE = {"arithmetic", "errors", "files", "progress", "spreadsheets", "words"}
VIEW = BASE | {"model", "billing", "checks", "review", "library", "board", "presentation"}
MAY_IMPORT = {
    "arithmetic": set(),
    "errors": set(),
    "files": {"errors"},
    "spreadsheets": {"errors"},
    "words": set(),
    "progress": set(),
    "model": BASE,
    "reading": BASE,
    "parsing": BASE | {"model", "reading"},
    "billing": BASE | {"model"},
    "checks": BASE | {"model", "billing"},
    "review": BASE | {"model", "billing", "checks"},
    "library": BASE | {"model", "billing", "checks", "review"},
    "usage": BASE | {"model", "billing"},
    "board": BASE | {"model", "billing", "checks", "library", "usage"},
    "presentation": BASE | {"model"},
    "diff": VIEW,
    "history": VIEW | {"diff"},
    "audit": VIEW | {"usage"},
    "exports": VIEW,
    "report": VIEW | {"reading", "diff"},
    "pipeline": VIEW | {"reading", "parsing", "diff"},
    "cli": VIEW | {"usage", "diff", "history", "audit", "exports", "report", "pipeline"},
}
HEAVY = {
    "pypdfium2",
    "pdfplumber",
    "pdfminer",
    "camelot",
    "rapidocr",
    "numpy",
    "pandas",
    "polars",
    "openpyxl",
    "jinja2",
}


def imported_by(path):
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.ImportFrom):
            assert node.level == 0, f"{path} has a relative import"
            yield from (f"{node.module}.{alias.name}" for alias in node.names)
        elif isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)


@pytest.mark.parametrize("part", sorted(path.stem for path in PACKAGE.glob("[a-z]*") if path.stem != "py"))
def test_a_part_imports_only_the_parts_below_it(part):
    files = [*PACKAGE.glob(f"{part}/**/*.py"), *PACKAGE.glob(f"{part}.py")]
    names = [name for path in files for name in imported_by(path) if name.startswith("oeb_tariffs.")]
    assert {name.split(".")[1] for name in names} - {part} <= MAY_IMPORT[part]


def test_parsing_knows_no_file_format():
    names = {name for path in PACKAGE.glob("parsing/**/*.py") for name in imported_by(path)}
    assert {name.rpartition(".")[0] for name in names if ".reading." in name} == {
        "oeb_tariffs.reading.document"
    }


@pytest.mark.parametrize("arguments", ["--help", "bill --rate 1 --volume 200 --month 2026-11", "list"])
def test_quick_commands_load_no_heavy_library(arguments):
    command = [sys.executable, "-X", "importtime", "-m", "oeb_tariffs", *arguments.split()]
    run = subprocess.run(command, capture_output=True, text=True, check=True)
    loaded = {line.rpartition("|")[2].strip() for line in run.stderr.splitlines()}
    assert "oeb_tariffs" in loaded
    assert loaded & HEAVY == set()


def test_every_public_name_is_there_and_documented():
    manual = (ROOT / "docs" / "python-api.md").read_text(encoding="utf-8")
    for name in oeb_tariffs.__all__:
        assert getattr(oeb_tariffs, name).__module__.startswith("oeb_tariffs.")
        assert f"`{name}" in manual
