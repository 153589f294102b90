"""The files in the reference material, each with a trait that people have reported against other tools."""

import pytest

from support import shared
from usage_support import column, rows_of


@pytest.fixture
def case(cli):
    def run(name, *options, folder="cases/usage"):
        return cli(
            "bill", "--usage", shared(f"{folder}/{name}"), *(options or ("--rate", "1", "--rate-zone", "egd"))
        )

    return run


def test_ccf_in_a_title_row(case):
    assert column(case("ccf-in-title-row.csv"), "volume") == ["169.90108"]


def test_daily_rows(case):
    (row,) = rows_of(case("daily-rows.csv"))
    assert (row["volume"], row["customer"]) == ("155", "27.69")


def test_a_formula_without_a_value(case):
    result = case("formula-without-value.xlsx")
    assert (result.code, result.out) == (2, "")
    assert "formula in E2" in result.err


def test_merged_cells(case):
    rows = rows_of(case("merged-cells.xlsx"))
    assert [(row["account"], row["rate"], row["customer"]) for row in rows] == [("Plant", "6", "70.00")] * 2


def test_a_negative_correction(case):
    result = case("negative-correction.csv")
    # 120 and -20 m³ at 10.1745 ¢.
    assert (result.code, column(result, "gas_supply")) == (0, ["12.21", "-2.03"])


def test_portfolio_manager(case):
    result = case("portfolio-manager.xlsx")
    assert (result.code, [round(float(cell)) for cell in column(result, "volume")]) == (0, [170, 170, 172])
    assert "37.69 MJ/m³" in result.err
    assert "other than gas: line 10" in result.err


def test_a_short_period(case):
    # Five thirtieths of 27.69.
    assert column(case("short-period.csv"), "customer") == ["4.62", "27.69"]


def test_green_button_gives_the_billed_volumes(case):
    rows = rows_of(case("green-button-union-south.xml", "--rate", "M1", "--nearest", folder="bills"))
    assert len(rows) == 18
    assert [(row["start"], row["end"], row["volume"]) for row in rows[5:7]] == [
        ("2023-11-02", "2023-12-02", "61"),
        ("2023-11-02", "2024-01-02", "-3"),
    ]
