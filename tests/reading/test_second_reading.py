"""Camelot's reading of a figure agrees with a right one and differs from a wrong one."""

import json
import subprocess
import sys
from decimal import Decimal

import pytest
from reportlab.lib.pdfencrypt import StandardEncryption

from oeb_tariffs.errors import UnreadableFileError
from oeb_tariffs.model import DocumentInfo, Figure, Filing, Rider, Tariff
from oeb_tariffs.parsing.sources import source_of
from oeb_tariffs.pipeline.second_reading import add_second_reading
from oeb_tariffs.reading import limits, read_document
from pdf_pages import MAPPED_FONT, put, raw_pdf, shown, table, turned, unicode_map, width, write_pdf
from support import ROOT

linux_only = pytest.mark.skipif(sys.platform != "linux", reason="needs Linux's memory limit")


def tariff_of(path, printed, value, password=None):
    """A tariff of one figure, which stands where `printed` does."""
    line = next(line for line in read_document(path, password=password).lines if printed in line.text)
    start = line.text.index(printed)
    source = source_of(line, "Charge", (start, start + len(printed)))
    figure = Figure(component="other", unit="$", value=Decimal(value), source=source)
    return Tariff(
        filing=Filing(docket="EB-2099-0001", kind="order"),
        document=DocumentInfo(name=path.name, sha256="", format="pdf"),
        riders=[Rider(name="Rider C", kind="other", charges=[figure])],
    )


def second_reading(path, printed, value, password=None):
    tariff = tariff_of(path, printed, value, password)
    add_second_reading(tariff, path, password=password)
    return [str(reading.value) for reading in tariff.riders[0].charges[0].readings]


def faults(canvas):
    x = 300
    for character in "11.0045":
        put(canvas, x + 0.4, 700, character)
        x = put(canvas, x, 700, character)
    x = put(canvas, 300, 680, "2")
    put(canvas, x - width("    "), 680, "    ")
    put(canvas, x, 680, "8.9250")
    put(canvas, put(canvas, 300, 660, "$815.00"), 664, "1", size=6)
    for x, text in {280: "(", 300: "6.7614", 345: ")"}.items():
        put(canvas, x, 640, text)
    put(canvas, 72, 620, "A fee of twenty-five dollars ($25.00) is added for each of the first 3 visits.")
    put(canvas, 300, 600, "–0.4956")
    canvas.setFillGray(1)
    put(canvas, 300, 580, "8.4196")
    canvas.setFillGray(0)
    put(canvas, 300, 580, "8.1928")
    put(canvas, 300, 560, "0.0494  0.0470")
    table(canvas)


@pytest.fixture(scope="module")
def faulty(tmp_path_factory):
    return write_pdf(tmp_path_factory.mktemp("faults"), faults)


@pytest.mark.parametrize(
    ("printed", "value"),
    [
        ("11.0045", "11.0045"),
        ("28.9250", "28.9250"),
        ("$815.00", "815.00"),
        ("(6.7614)", "-6.7614"),
        ("$25.00", "25.00"),
        ("-0.4956", "-0.4956"),
        ("8.1928", "8.1928"),
        ("$2,000.00", "2000.00"),
    ],
)
def test_no_false_alarm_on_a_fault_that_we_read_rightly(faulty, printed, value):
    assert second_reading(faulty, printed, value) == [value]


@pytest.mark.parametrize(
    ("printed", "misread", "right"),
    [
        ("14.2200", "14.2300", "14.2200"),
        ("28.9250", "8.9250", "28.9250"),
        ("$815.00", "815.001", "815.00"),
        ("(3.0868)", "3.0868", "-3.0868"),
        ("-0.4956", "0.4956", "-0.4956"),
        ("0.0470", "0.0494", "0.0470"),
        ("$25.00", "26.00", "-25.00"),
    ],
)
def test_a_planted_misreading_is_contradicted(faulty, printed, misread, right):
    assert second_reading(faulty, printed, misread) == [right]


def test_a_locked_page_on_its_side(tmp_path):
    def sideways(canvas):
        canvas.translate(612, 0)
        canvas.rotate(90)
        table(canvas)

    path = write_pdf(tmp_path, sideways, encrypt=StandardEncryption("sesame", "owner", canCopy=0))
    assert second_reading(path, "0.9659", "0.9658", "sesame") == ["0.9659"]


def test_a_page_with_a_rotation(tmp_path):
    assert second_reading(turned(write_pdf(tmp_path, table), 270), "0.9659", "0.9658") == ["0.9659"]


def test_camelot_is_no_witness_where_the_page_belies_its_text(tmp_path):
    path = tmp_path / "a.pdf"
    content = shown(72, "Credit") + shown(300, "-3.0868") + shown(400, "0.0470")
    path.write_bytes(raw_pdf(content, MAPPED_FONT, [unicode_map({ord("-"): " "})]))
    assert second_reading(path, "-3.0868", "-3.0868") == []
    assert second_reading(path, "0.0470", "0.0470") == ["0.0470"]


def camelot_that(folder, monkeypatch, does):
    """Workers search the caller's path, where they now meet this first."""
    (folder / "camelot.py").write_text(f"import time\ndef read_pdf(*_, **__):\n    {does}\n    return []")
    monkeypatch.syspath_prepend(folder)


@pytest.mark.parametrize(
    ("does", "limit", "value", "cause"),
    [
        ("time.sleep(5)", "MAX_PAGE_SECONDS", 1, "1 seconds"),
        pytest.param("bytearray(400 << 20)", "MAX_WORKER_MB", 300, "300 MB of memory", marks=linux_only),
    ],
)
def test_the_second_reading_has_the_limits_of_the_first(
    faulty, tmp_path, monkeypatch, does, limit, value, cause
):
    tariff = tariff_of(faulty, "0.9659", "0.9659")
    camelot_that(tmp_path, monkeypatch, does)
    monkeypatch.setattr(limits, limit, value)
    with pytest.raises(UnreadableFileError, match=f"Page 1 of .*{cause}"):
        add_second_reading(tariff, faulty)


def test_a_failure_of_camelot_is_a_note(faulty, tmp_path, monkeypatch):
    camelot_that(tmp_path, monkeypatch, "1 / 0")
    tariff = tariff_of(faulty, "0.9659", "0.9659")
    add_second_reading(tariff, faulty)
    (note,) = tariff.notes
    assert (note.severity, tariff.riders[0].charges[0].readings) == ("warning", [])
    assert "page 1" in note.message


@pytest.mark.skipif(sys.platform == "win32", reason="has no /dev/stdin")
def test_a_pdf_from_a_pipe_gets_its_second_reading():
    command = [sys.executable, "-m", "oeb_tariffs", "extract", "/dev/stdin", "--second-reading"]
    sample = (ROOT / "fixtures" / "sample-handbook.pdf").read_bytes()
    run = subprocess.run(command, input=sample, capture_output=True, check=True)
    readings = json.loads(run.stdout)["schedules"][0]["charges"][0]["readings"]
    assert [(reading["kind"], reading["value"]) for reading in readings] == [("second_reading", "20.00")]
