"""Files that cannot be read, passwords, limits and interruption."""

import os
import random
import subprocess
import sys
import zlib
from pathlib import Path

import pytest
from reportlab.lib.pdfencrypt import StandardEncryption

from oeb_tariffs.errors import UnreadableFileError
from oeb_tariffs.reading import limits, read_document
from oeb_tariffs.reading.images import render_pages
from pdf_pages import TABLE, pdf_bytes, raw_pdf, table, texts, write_pdf

linux_only = pytest.mark.skipif(sys.platform != "linux", reason="needs /proc and Linux's memory limit")


def refusal(path, **options):
    with pytest.raises(UnreadableFileError) as caught:
        read_document(path, **options)
    return str(caught.value)


@pytest.mark.parametrize(
    ("name", "content", "cause"),
    [
        ("a.pdf", b"", "is empty"),
        ("a.txt", b" \n\n", "is empty"),
        ("a.pdf", pdf_bytes(table)[:900], "truncated"),
        ("a.pdf", b"%PDF-1.4\nnothing\n%%EOF\n", "damaged PDF"),
        ("a.pdf", b"Rate 1\t20.00", "is not a PDF"),
        ("a.pdf", b"<!DOCTYPE html><html>Not found</html>", "web page"),
        ("a.docx", b"PK\x03\x04....", "Word or Excel"),
        ("a.png", b"\x89PNG\r\n", "an image"),
        ("a.txt", random.Random(1).randbytes(4000), "binary data"),
        ("a.txt", bytes(4000), "binary data"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_the_refusal_names_the_cause(tmp_path, name, content, cause):
    (tmp_path / name).write_bytes(content)
    assert cause in refusal(tmp_path / name)


def test_a_pdf_is_known_by_its_content(tmp_path):
    (tmp_path / "download").write_bytes(b"\r\n" + pdf_bytes(table))
    assert texts(read_document(tmp_path / "download")) == TABLE


def test_an_owner_password_alone_is_no_obstacle(tmp_path):
    path = write_pdf(tmp_path, table, encrypt=StandardEncryption("", "owner", canCopy=0))
    assert texts(read_document(path)) == TABLE
    assert texts(read_document(path, password="meant for another file")) == TABLE


def test_a_user_password(tmp_path):
    path = write_pdf(tmp_path, table, encrypt=StandardEncryption("sesame", "owner"))
    assert "Give its password with --password" in refusal(path)
    assert "password does not open" in refusal(path, password="barley")
    assert texts(read_document(path, password="sesame")) == TABLE


def test_a_file_over_the_size_limit(tmp_path):
    with (tmp_path / "a.pdf").open("wb") as file:
        file.truncate((limits.MAX_PDF_MB + 1) * 2**20)
    assert "limit of 500 MB" in refusal(tmp_path / "a.pdf")


def test_text_with_too_many_lines(tmp_path):
    (tmp_path / "a.txt").write_text("1\n" * (limits.MAX_TEXT_LINES + 1))
    assert "lines" in refusal(tmp_path / "a.txt")


def test_text_with_an_endless_line(tmp_path):
    (tmp_path / "a.txt").write_text("title\n" + "1 " * limits.MAX_LINE_CHARACTERS)
    assert "Line 2" in refusal(tmp_path / "a.txt")


def test_too_many_pages(tmp_path):
    count = limits.MAX_PAGES + 1
    pages = raw_pdf(b"").replace(b"Kids[3 0 R]/Count 1", b"Kids[%s]/Count %d" % (b"3 0 R " * count, count))
    (tmp_path / "a.pdf").write_bytes(pages)
    assert "10,001 pages" in refusal(tmp_path / "a.pdf")


def test_a_page_too_large(tmp_path):
    assert "200 inches" in refusal(write_pdf(tmp_path, table, size=(14400, 14400)))


def test_a_page_with_too_much_text(tmp_path):
    rows = b"".join(b"(%d %s) ' " % (row, b"x" * 1000) for row in range(250))
    (tmp_path / "a.pdf").write_bytes(raw_pdf(b"BT /F 1 Tf 2 TL 9 700 Td " + rows + b"ET"))
    assert "200,000 characters" in refusal(tmp_path / "a.pdf")


@pytest.fixture
def swollen(tmp_path):
    """A few kilobytes that unpack to millions of shapes."""
    content = zlib.compress(b"1 1 9 9 re f\n" * 3_000_000, 1)
    (tmp_path / "a.pdf").write_bytes(raw_pdf(content, entries=b"/Filter/FlateDecode"))
    return tmp_path / "a.pdf"


@linux_only
def test_a_page_that_needs_too_much_memory(swollen, monkeypatch):
    monkeypatch.setattr(limits, "MAX_WORKER_MB", 200)
    assert "200 MB of memory" in refusal(swollen)


def test_a_page_that_takes_too_long(swollen, monkeypatch):
    monkeypatch.setattr(limits, "MAX_PAGE_SECONDS", 0.3)
    assert "0.3 seconds" in refusal(swollen)


@pytest.mark.parametrize(
    ("limit", "value", "cause"),
    [
        ("MAX_PAGE_SECONDS", 0.3, "0.3 seconds"),
        pytest.param("MAX_WORKER_MB", 200, "200 MB of memory", marks=linux_only),
    ],
)
def test_page_images_have_the_same_limits(swollen, monkeypatch, limit, value, cause):
    monkeypatch.setattr(limits, limit, value)
    with pytest.raises(UnreadableFileError, match=cause):
        list(render_pages(swollen, [1], scale=1))


@linux_only
def test_an_interruption_leaves_no_worker(tmp_path):
    children = Path(f"/proc/self/task/{os.getpid()}/children")
    before, during = set(children.read_text().split()), set()

    def interrupt(task, done, total):
        during.update(children.read_text().split())
        if done == 2:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        read_document(write_pdf(tmp_path, *[table] * 12), progress=interrupt)
    assert during > before
    assert set(children.read_text().split()) == before


def test_pages_come_in_order_with_progress(tmp_path):
    steps = []
    pages = [lambda canvas, n=n: canvas.drawString(72, 500, f"Sheet {n}") for n in range(12)]
    document = read_document(write_pdf(tmp_path, *pages), progress=lambda _, *step: steps.append(step))
    assert texts(document) == [f"Sheet {n}" for n in range(12)]
    assert steps == sorted(steps)
    assert steps[-1] == (12, 12)


@pytest.mark.skipif(sys.platform == "win32", reason="has no /dev/stdin")
def test_a_script_with_no_main_guard_reads_a_pdf_from_a_pipe(tmp_path):
    (tmp_path / "script.py").write_text(
        "from pathlib import Path\nfrom oeb_tariffs.reading import read_document\n"
        "print(read_document(Path('/dev/stdin')).pages)"
    )
    command = [sys.executable, tmp_path / "script.py"]
    run = subprocess.run(command, input=pdf_bytes(*[table] * 8), capture_output=True, check=True)
    assert (run.stdout, run.stderr) == (b"8\n", b"")
