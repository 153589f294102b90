"""A filing whose every ligature is lost or misnamed gives the tariff that the sound one does."""

import re

import pytest

from handbooks import HOME_ROWS, parse, schedule, values
from oeb_tariffs import extract
from oeb_tariffs.parsing.ligatures import with_ligatures_restored
from oeb_tariffs.reading.document import Document
from oeb_tariffs.reading.notation import Piece, placed_line
from support import bundled, shared

STAND_INS = ["\ufffd", "?", "5", "@", "S", " ", ""]


def damaged(text, stand_in):
    return re.sub("ti|tt|ff|fi|fl|ft", stand_in, text)


@pytest.mark.parametrize("stand_in", STAND_INS)
def test_labels_sentences_and_footers_are_read(tmp_path, stand_in):
    who = "For a residential building of no more than five dwelling units."
    tariff = parse(tmp_path, damaged(schedule(HOME_ROWS, who=who), stand_in))
    assert values(tariff, "egd/rate-1/") == {
        "customer": "31.05",
        "delivery/block-1": "15.1111",
        "delivery/block-2": "14.2222",
        "transportation": "6.3333",
        "gas_supply": "11.4444",
        "max_dwelling_units": "5",
    }
    assert (str(tariff.filing.effective), tariff.schedules[0].customers) == ("2031-04-01", "residential")


@pytest.mark.parametrize("stand_in", ["\ufffd", ""])
@pytest.mark.parametrize("docket", ["EB-2005-0001", "EB-2012-0352", "EB-2026-0221"])
def test_a_whole_filing(tmp_path, docket, stand_in):
    path = tmp_path / "filing.txt"
    # The markup of a formula is not typeset, so it has no ligatures to lose.
    text = shared(f"filings/{docket}.txt").read_text("utf-8").replace("\\times", "x")
    path.write_text(damaged(text, stand_in), "utf-8")
    tariff, sound = extract(path), bundled(docket)
    assert values(tariff) == values(sound)
    assert (tariff.status, len(tariff.findings)) == (sound.status, len(sound.findings))


def restored(*words):
    pieces = [Piece(" ", word, (10 * at, 0, 10 * at + 8, 5)) for at, word in enumerate(words)]
    (line,) = with_ligatures_restored(Document("a.pdf", "", "pdf", (placed_line(pieces, 1, 1),))).lines
    return line


def test_a_figure_keeps_its_digits_and_its_box():
    line = restored("Transportaon", "rst", "146", "5mes", "5.4600")
    assert line.text == "Transportation first 146 times 5.4600"
    assert line.box(line.text.index("5.4600")) == (40, 0, 48, 5)


def test_a_sound_document_is_left_alone():
    assert restored("Transportation", "Arm", "Eve").text == "Transportation Arm Eve"
