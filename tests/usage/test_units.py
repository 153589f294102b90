"""60 ccf is 169.901 m³, since a foot is 0.3048 m."""

import io
from itertools import count

import openpyxl
import pytest

from usage_support import column, workbook


def volumes(result):
    return [round(float(cell), 2) for cell in column(result, "volume")]


@pytest.mark.parametrize(
    "content",
    [
        *(
            f"Month,{header}\n2026-11,{number}\n"
            for header, number in {
                "Volume (ccf)": 60,
                "usage_ccf": 60,
                "CCF": 60,
                "Gas used in hundred cubic feet": 60,
                "Consumption (100 cubic feet)": 60,
                "Consumption [Mcf]": 6,
                "Volume (ft³)": 6000,
                "Usage cu. ft.": 6000,
                "Volume (10³m³)": 0.169901,
                "Volume (000 m3)": 0.169901,
                "Usage cm (cubic meters)": 169.901,
                "Volume (estimated)": 169.901,
                "Usage (x100 ft3)": 60,
                "Total CCF": 60,
            }.items()
        ),
        *(
            f"Month,Usage,Usage Units\n2026-11,{number},{unit}\n"
            for unit, number in {
                "CCF": 60,
                "Mcf": 6,
                "kcf (thousand cubic feet)": 6,
                "MCF (million cubic feet)": 0.006,
                "cf (cubic feet)": 6000,
            }.items()
        ),
        *(
            f"{title}\n\nMonth,Usage\n2026-11,60\n"
            for title in (
                "UOM: CCF",
                "Unit of Measure,CCF",
                "Monthly gas usage (ccf)",
                "Units = ccf,,",
                "CCF report for 2026",
                "Monthly ccf",
                "Units: 100 cubic feet",
            )
        ),
        "12 King St\nUnit: 4\nHeat content 38 MJ/m3\nAll volumes in ccf\nMonth,Usage\n2026-11,60\n",
        "Month,Usage\n,(ccf)\n2026-11,60\n",
        "Month,Usage,\n2026-11,60,CCF\n",
        "Month,Usage,Measure\n2026-11,60,CCF\nYTD,60,\n",
        "Month,Usage (GJ),Usage (m³)\n2026-11,6.4,169.901\n",
        workbook(["Usage in CCF"], ["Month", "Usage"], ["2026-11", 60]),
    ],
    ids=count(),
)
def test_a_unit_is_found_wherever_it_is_named(run, content):
    result = run(content)
    assert (result.code, volumes(result)) == (0, [169.9])


@pytest.mark.parametrize(
    ("unit", "number"), [("GJ", 7.538), ("therms", 71.4465), ("MMBtu", 7.14465), ("MJ", 7538)]
)
def test_energy_takes_the_tariffs_heat_content_and_says_so(run, unit, number):
    result = run(f"Month,Usage ({unit})\n2012-11,{number}\n")
    assert volumes(result) == [200]
    assert "37.69 MJ/m³, which EB-2012-0352 states" in result.err


def test_a_heat_content_can_be_given_for_the_file_or_a_row(run):
    result = run(
        "Month,Usage (GJ),Heat Content (MJ/m³)\n2026-11,8,\n2026-11,7.8,39\n", "--heat-content", "40"
    )
    assert volumes(result) == [200, 200]
    assert "40 MJ/m³, as given" in result.err


@pytest.mark.parametrize(
    "content",
    [
        "Month,Volume (bushels)\n2026-11,5\n",
        "Month,Volume (US gallons)\n2026-11,5\n",
        "Month,Volume (cubic yards)\n2026-11,5\n",
        "Usage (litres)\nMonth,Volume\n2026-11,5\n",
        "UOM: bushels\nMonth,Volume\n2026-11,5\n",
        "Month,Volume\n,bushels\n2026-11,5\n",
        "Month,Volume,UOM\n2026-11,5,bushels\n",
        "Month,Usage (kWh)\n2026-11,5\n",
        "Month,Volume (m³),Unit\n2026-11,5,ccf\n",
        "Usage in litres\nMonth,Volume\n2026-11,5\n",
        "Month,Energy\n2026-11,5\n",
        "Gas in ccf or GJ\nMonth,Volume\n2026-11,5\n",
    ],
    ids=count(),
)
def test_an_unknown_or_contradicted_unit_is_refused(run, content):
    result = run(content)
    assert (result.code, result.out) == (2, "")


def test_a_customers_initials_are_no_unit(run):
    assert volumes(run("GJ Holdings\nMonth,Volume\n2026-11,60\n")) == [60]


@pytest.mark.parametrize(
    ("name", "number_format", "volume"),
    [("Usage in CCF", "General", 169.9), ("Sheet1", '0 "ccf"', 169.9), ("GJ Holdings", "0.0", 60)],
)
def test_a_workbook_may_name_its_unit_in_a_format_or_a_sheets_name(run, name, number_format, volume):
    book, file = openpyxl.Workbook(), io.BytesIO()
    book.active.title = name
    book.active.append(["Month", "Usage"])
    book.active.append(["2026-11", 60])
    book.active["B2"].number_format = number_format
    book.save(file)
    assert volumes(run(file.getvalue())) == [volume]


def test_the_option_names_a_unit(run):
    assert volumes(run("Month,Volume\n2026-11,60\n", "--unit", "ccf")) == [169.9]
    assert volumes(run("Month,Volume (Depot)\n2026-11,60\n", "--unit", "m3")) == [60]


def test_contract_demand_has_a_unit_of_its_own(run):
    content = "Month,Volume (ccf),Contract Demand (10³m³/day)\n2026-11,6000,10\n"
    # 10,000 m³ at 29.5865 ¢.
    assert column(run(content, rate="110"), "demand") == ["2958.65"]
