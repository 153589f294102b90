"""`review`: the template of corrections, and the sign-off."""

import re
import shutil
import tomllib

from reportlab.pdfgen.canvas import Canvas

from handbooks import HOME_ROWS, schedule
from library_support import figure
from oeb_tariffs import Library
from review_support import DOCKETS, LEVY, LEVY_ID, WAIVER, billed, corrections, handbook, held
from support import shared


def answered(template, heading):
    """As a user would: the comment marks off one answer, and its reason filled in."""
    answer = re.search(rf"## {heading}.*\n(?:##.*\n)*((?:# .*\n)+)", template)[1]
    filled = re.sub(r"(?m)^# ", "", answer).replace('reason = ""', 'reason = "Seen."')
    return template.replace(answer, filled, 1)


def test_the_template_quotes_each_doubt_and_settles_those_that_are_answered(cli, tmp_path):
    filing, path = handbook(tmp_path, 0, LEVY + WAIVER), tmp_path / "review.toml"
    assert "2 open doubts" in cli("review", filing, "-o", path).err
    template = path.read_text(encoding="utf-8")
    assert "## > | Municipal Access Levy   0.2500 ¢/m³" in template
    assert f"## > | {WAIVER}" in template
    assert tomllib.loads(template) == {"docket": DOCKETS[0]}
    path.write_text(
        answered(answered(template, "It is right as read"), "It has no bearing"), encoding="utf-8"
    )
    assert cli("review", filing, "-o", path).code == 2
    assert cli("load", filing, "--corrections", path).code == 0
    assert billed(cli, 0) == ("95.91", [])


def test_the_template_of_a_docket_keeps_its_earlier_corrections(cli, tmp_path):
    entry = {"id": "egd/rate-1/customer", "value": "32.00", "reason": 'A "smudge"\n[[accept]]'}
    label = LEVY.replace("Levy", "\"Levy\" \x7f'''")
    cli("load", handbook(tmp_path, 0, label), "--corrections", corrections(tmp_path, figure=[entry]))
    template = cli("review", DOCKETS[0]).out
    assert tomllib.loads(template) == {"docket": DOCKETS[0], "figure": [entry]}
    assert "## > | Municipal Access" in template
    assert len(tomllib.loads(answered(template, "The row is not"))["drop"]) == 1


def test_a_sign_off_is_shown_and_lapses_when_a_figure_changes(cli, tmp_path):
    filing = handbook(tmp_path, 0, LEVY)
    cli("load", filing)
    assert "1 doubt still open" in cli("review", DOCKETS[0], "--sign-off", "Rates desk").out
    cli("load", filing, "--corrections", corrections(tmp_path, accept=[{"id": f"claimed/{LEVY_ID}"}]))
    views = ["list"], ["show", DOCKETS[0]], ["report", DOCKETS[0]]
    assert all("igned off by Rates desk" in cli(*view).out for view in views)
    cli("load", filing, "--corrections", corrections(tmp_path, figure=[{"id": LEVY_ID, "conditional": True}]))
    assert all("has lapsed" in cli(*view).out for view in views)


def test_a_sign_off_lapses_when_the_json_is_edited(cli, own_library, tmp_path):
    cli("load", handbook(tmp_path, 0))
    cli("review", DOCKETS[0], "--sign-off", "Rates desk")
    (path,) = own_library.glob("*.json")
    path.write_text(path.read_text(encoding="utf-8").replace('"31.05"', '"31.50"'), encoding="utf-8")
    assert held(0).sign_off is None
    assert "has lapsed" in cli("list").out


def test_a_file_signs_off_only_the_checksum_that_it_names(cli, tmp_path):
    filing = handbook(tmp_path, 0)
    cli("load", filing)
    for checksum, holds in ((held(0).checksum, True), ("0" * 64, False)):
        signed = {"reviewer": "Rates desk", "reviewed": "2031-04-02", "sign_off": {"checksum": checksum}}
        cli("load", filing, "--corrections", corrections(tmp_path, **signed))
        assert bool(held(0).sign_off) == holds


def test_a_released_librarys_corrections_are_kept_by_a_new_review(cli, own_library, tmp_path):
    shutil.copytree(shared("released/01cd812/library"), own_library, copy_function=shutil.copyfile)
    path = tmp_path / "review.toml"
    cli("review", "EB-2012-0000", "-o", path)
    assert cli("load", "EB-2012-0000", "--corrections", path).code == 0
    kept = tomllib.loads(path.read_text(encoding="utf-8"))
    assert (kept["figure"][0]["value"], kept["date"][0]["value"]) == ("8", "2013-01-01")
    assert figure(Library().get("EB-2012-0000"), "egd/rate-1/max_dwelling_units").correction.original == "6"


def test_the_excerpt_of_a_pdf_is_from_the_doubts_own_page(cli, tmp_path):
    canvas, second = Canvas(str(tmp_path / "levy.pdf")), schedule(HOME_ROWS + LEVY, "6 GENERAL SERVICE")
    for page in (schedule(), second):
        for row, line in enumerate(page.splitlines()):
            for left, cell in zip((50, 420), line.split("\t"), strict=False):
                canvas.drawString(left, 780 - 16 * row, cell)
        canvas.showPage()
    canvas.save()
    assert "## > | Municipal Access Levy   0.2500" in cli("review", tmp_path / "levy.pdf").out
