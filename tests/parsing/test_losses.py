"""Files cut short, and pages that could not be read."""

from dataclasses import replace

import pytest

from handbooks import parse, schedule
from oeb_tariffs.parsing.handbook import parse_tariff
from oeb_tariffs.reading import read_document
from oeb_tariffs.reading.document import UnreadPage
from support import ROOT

TWO_RATES = schedule() + schedule(title="6 GENERAL SERVICE")


def test_text_cut_within_a_figure_is_refused(cli, tmp_path):
    (tmp_path / "cut.txt").write_text(
        TWO_RATES[: TWO_RATES.rindex("11.4444") + len("11.44")], encoding="utf-8"
    )
    run = cli("extract", tmp_path / "cut.txt", "-o", tmp_path / "out.json")
    assert (run.code, "truncated" in run.err, (tmp_path / "out.json").exists()) == (2, True, False)


def test_text_that_ends_on_a_whole_line_before_its_footer_is_a_warning(tmp_path):
    (note,) = parse(tmp_path, TWO_RATES[: TWO_RATES.rindex("Effective April")]).notes
    assert (note.severity, "truncated" in note.message) == ("warning", True)


def test_whole_text_needs_no_final_line_ending(tmp_path):
    assert parse(tmp_path, TWO_RATES.rstrip()).notes == []


@pytest.mark.parametrize(("page", "severity"), [(1, "error"), (4, "error"), (7, "error"), (30, "warning")])
def test_an_unread_page_is_an_error_only_in_or_beside_the_handbook(page, severity):
    document = read_document(ROOT / "fixtures" / "sample-handbook.pdf")
    (note,) = parse_tariff(replace(document, unread=(UnreadPage(page, "It is a scan."),))).notes
    assert (note.severity, note.source.page) == (severity, page)


@pytest.mark.parametrize("command", ["extract", "export", "bill --rate 1 --volume 1"])
def test_no_command_writes_over_its_input(cli, tmp_path, command):
    path = tmp_path / "filing.txt"
    path.write_text(TWO_RATES, encoding="utf-8")
    assert cli(*command.split(), path, "-o", path).code == 2
    assert path.read_text(encoding="utf-8") == TWO_RATES
