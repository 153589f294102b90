"""`diff` as a user runs it."""

import csv
import io
import json

import pytest
from rich.console import Console

from oeb_tariffs.diff import diff
from oeb_tariffs.diff.terminal import diff_terminal
from oeb_tariffs.model.storage import write_tariff
from small_tariffs import charge, home, tariff
from support import bundled

PAIR = ("EB-2010-0186", "EB-2012-0352")
FORMATS = ("text", "json", "csv", "markdown", "html")
HOSTILE = "=1+1|<img src=x>\x1b[2J[bold]"


def saved(folder, *tariffs):
    paths = [folder / f"{number}.json" for number in range(len(tariffs))]
    for made, path in zip(tariffs, paths, strict=True):
        write_tariff(made, path)
    return paths


def test_the_terminal_leads_with_bills_and_gives_both_sources(cli):
    run = cli("diff", *PAIR)
    assert run.code == 0
    assert run.out.index("Without riders") < run.out.index("Structure") < run.out.index("8.3840")
    line = next(line for line in run.out.splitlines() if "8.3840" in line)
    assert line.split()[5:] == ["8.3840", "8.1928", "-0.1912", "-2.3%", "¢/m³", "L490", "→", "L2732"]


def test_no_figure_is_cut_at_80_columns():
    screen = Console(width=80, file=io.StringIO())
    screen.print(*diff_terminal(diff(bundled("EB-2005-0001"), bundled("EB-2012-0352")), 80), sep="\n")
    text = screen.file.getvalue()
    assert "…" not in text
    assert "with transportation" in text


def test_json_has_decimal_strings_and_sources(cli):
    data = json.loads(cli("diff", *PAIR, "--rate", "1", "--json").out, parse_float=pytest.fail)
    supply = next(row for row in data["figures"] if row["component"] == "gas_supply")
    assert [supply[key] for key in ("old", "new", "change", "percent")] == [
        "17.2987",
        "10.7186",
        "-6.5801",
        "-38.0",
    ]
    assert (supply["old_source"]["line"], supply["new_source"]["line"]) == (495, 2737)
    assert {row["rate_class"] or row["schedule"] for row in data["figures"]} == {"1", "Rate 1"}


def test_csv_keeps_a_negative_change_a_number(cli):
    rows = list(csv.DictReader(io.StringIO(cli("diff", *PAIR, "--rate", "145", "-f", "csv").out)))
    assert {row["record"] for row in rows} == {"note", "structure", "wording", "figure"}
    assert next(row for row in rows if row["component"] == "gas_supply")["change"] == "-6.5514"


def test_all_lists_what_did_not_change(cli):
    assert "0.9644" not in cli("diff", *PAIR).out
    assert "0.9644" in cli("diff", *PAIR, "--all").out


@pytest.mark.parametrize(("name", "start"), [("d.html", "<!doctype"), ("d.md", "# EB"), ("d.txt", "Old:")])
def test_the_outputs_suffix_chooses_the_format(cli, tmp_path, name, start):
    assert cli("diff", *PAIR, "--rate", "1", "-o", tmp_path / name).out == ""
    assert (tmp_path / name).read_text(encoding="utf-8").startswith(start)


def test_previous_rates_claim_no_standing_of_their_own(cli):
    old = json.loads(cli("diff", PAIR[1], "--previous", "--json").out)["old"]
    assert (old["docket"], old["kind"], old["status"]) == ("EB-2012-0238", "quoted", None)


def test_exit_code_is_as_in_git(cli):
    assert cli("diff", *PAIR, "--exit-code").code == 1
    same = cli("diff", PAIR[1], PAIR[1], "--exit-code")
    assert same.code == 0
    assert "No difference in any figure" in same.out


@pytest.mark.parametrize("format", FORMATS)
def test_every_format_says_that_a_tariff_failed(cli, tmp_path, format):
    rate = home(charge("gas_supply", "10"))
    run = cli("diff", *saved(tmp_path, tariff(rate), tariff(rate, status="failed")), "-f", format)
    assert run.code == 1
    assert "FAILED its checks" in run.out


@pytest.mark.parametrize(
    ("format", "forbidden"),
    [("text", "\x1b"), ("csv", ",=1+1"), ("markdown", "1|<img"), ("html", "<img")],
)
def test_a_filings_text_stays_text(cli, tmp_path, format, forbidden):
    supply = charge("gas_supply", "10")
    paths = saved(tmp_path, tariff(home(supply)), tariff(home(supply, charge("other", "1", name=HOSTILE))))
    out = cli("diff", *paths, "-f", format).out
    assert "img src=x" in out
    assert forbidden not in out


@pytest.mark.parametrize(
    ("arguments", "remedy"),
    [
        ([PAIR[0]], "--previous"),
        ([*PAIR, "--previous"], "--previous"),
        ([*PAIR, "--rate", "M1"], "The rates are 1, 6"),
        ([*PAIR, "--annual-volume", "-5"], "negative"),
        ([*PAIR, "--volumes", "1,2"], "12 volumes"),
        ([*PAIR, "--service", "dawn_t"], "--service"),
        ([*PAIR, "--json", "-f", "csv"], "not both"),
        ([*PAIR, "-o", "out.xlsx"], "--format"),
    ],
)
def test_unusable_arguments_get_a_remedy(cli, arguments, remedy):
    run = cli("diff", *arguments)
    assert (run.code, run.out) == (2, "")
    assert remedy in run.err


def test_an_input_is_never_overwritten(cli, tmp_path):
    (path,) = saved(tmp_path, tariff(home(charge("gas_supply", "10"))))
    before = path.read_bytes()
    assert cli("diff", path, PAIR[1], "-o", path).code == 2
    assert path.read_bytes() == before
