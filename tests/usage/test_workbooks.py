import io
import zipfile
from datetime import datetime

import openpyxl
import pytest

from usage_support import column, workbook

HEADER = ["Account", "Month", "Volume", "Elevation Factor"]


def with_stored(content, value):
    """The workbook as a program that calculates would save it."""
    edited = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(content)) as old, zipfile.ZipFile(edited, "w") as new:
        for name in old.namelist():
            data = old.read(name).replace(b"<v />", b"<v/>").replace(b"<v></v>", b"<v/>")
            new.writestr(name, data.replace(b"<v/>", f"<v>{value}</v>".encode()))
    return edited.getvalue()


def test_a_formula_needs_a_stored_value(run):
    content = workbook(HEADER, ["a", "2026-11", "=100*2", 1], ["b", "2026-11", 200, None, "=1+1"])
    for unusable in (content, with_stored(content, 0)):
        result = run(unusable)
        assert (result.code, column(result, "subtotal")) == (1, ["", "84.90"])
        assert "formula in C2" in result.err
    assert column(run(with_stored(content, 200)), "subtotal") == ["84.90", "84.90"]


def test_merged_cells_apply_to_their_rows_and_no_further(run):
    def merge(book):
        for cells in ("A1:C1", "A2:A3", "B2:B3", "A4:A5"):
            book.active.merge_cells(cells)

    rows = [["Usage"], HEADER[:3], [None, None, "m³"], ["a", "2026-11", 1], [None, "2026-12", 2]]
    result = run(workbook(*rows, [None, "2026-12", 3], edit=merge))
    assert (result.code, column(result, "account")) == (0, ["a", "a", ""])


@pytest.mark.parametrize("state", ["hidden", "veryHidden"])
def test_a_hidden_sheet_is_read_only_when_named(run, state):
    def hide(book):
        book["Shown"].append(["2026-11", 200])
        book.active = 1
        book["Sheet"].sheet_state = state

    content = workbook(["Month", "Volume"], ["2026-11", 5], others=["Shown"], edit=hide)
    assert column(run(content), "volume") == ["200"]
    assert column(run(content, "--sheet", "Sheet"), "volume") == ["5"]


def test_a_summary_sheet_is_not_the_default(run):
    def add(book):
        book["Entries"].append(["2026-11", 200])

    content = workbook(["Property Name", "Natural Gas Use (GJ)"], ["Depot", 90], others=["Entries"], edit=add)
    assert column(run(content), "volume") == ["200"]


def test_a_written_workbook_has_dates_money_and_a_filter(run, tmp_path):
    run(
        "From,To,Volume\n2026-10-14,2026-11-13,200\n2026-11-14,2026-12-13,0\nx,y,1\n",
        "-o",
        tmp_path / "b.xlsx",
    )
    sheet = openpyxl.load_workbook(tmp_path / "b.xlsx").active
    header, *rows = sheet.rows
    first, second, bad = ({name.value: cell for name, cell in zip(header, row, strict=True)} for row in rows)
    assert (first["end"].value, first["month"].value) == (datetime(2026, 11, 13), datetime(2026, 11, 1))
    assert (first["subtotal"].value, second["subtotal"].value, bad["subtotal"].value) == (84.9, 27.69, None)
    assert "$" in first["total"].number_format
    assert (first["volume"].value, first["volume"].number_format) == (200, "General")
    assert first["error"].value is None
    assert sheet.auto_filter.ref == sheet.dimensions
