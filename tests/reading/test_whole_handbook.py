"""Faults whose right result shows only in the tariff."""

from decimal import Decimal

from oeb_tariffs.checks import run_checks
from oeb_tariffs.pipeline.extraction import extract
from oeb_tariffs.pipeline.second_reading import add_second_reading
from pdf_pages import put, width, write_pdf

COLUMNS = (330, 410, 490)
FOOTER = ["EFFECTIVE DATE: October 1, 2012", "BOARD ORDER: EB-2012-0352"]
RATE = [
    "RATE:",
    "Monthly Customer Charge|||$20.00",
    "Delivery Charge per cubic metre",
    "For the ?rst 30 m³ per month|||8.1928 ¢/m³",
    "For all over 30 m³ per month|||7.7356 ¢/m³",
    "Transporta?on Charge per cubic metre|||5.4600 ¢/m³",
    "System Sales Gas Supply",
    "Charge per cubic metre|||10.7186 ¢/m³",
]
HEADINGS = ["||Western|Ontario", "|Sales|Transportation|Transportation", "Rate Class|Service|Service|Service"]
RIDER = [
    "It applies during the period October 1, 2012 to September 30, 2013.",
    *HEADINGS,
    "|(¢/m³)|(¢/m³)|(¢/m³)",
    "Rate 1|(1.8242)|0.0797|(0.0102)",
    "Rate 6|(1.8171)||(0.0103)",
]
RIDER_CONTINUED = ["Rate 9||0.0896|(0.0003)", "Rate 100|(1.8171)|0.0796|(0.0103)"]


def sheet(caption, name, title, rows):
    def page(canvas):
        put(canvas, 60, 750, caption, size=7)
        put(canvas, 140, 738, name, size=16)
        put(canvas, 330, 740, title, size=12)
        for index, row in enumerate(rows):
            label, *cells = row.split("|")
            put(canvas, 60, 700 - 13 * index, label)
            for right, cell in zip(COLUMNS, cells, strict=False):
                put(canvas, right - width(cell), 700 - 13 * index, cell)
        for x, cell in zip((60, 330), FOOTER, strict=True):
            put(canvas, x, 50, cell)

    return page


def handbook(folder):
    return write_pdf(
        folder,
        sheet("RATE NUMBER:", "1", "RESIDENTIAL SERVICE", RATE),
        sheet("RIDER:", "C", "GAS COST ADJUSTMENT RIDER", RIDER),
        sheet("RIDER:", "C", "", RIDER_CONTINUED),
    )


def test_wrapped_and_damaged_labels_keep_their_figures(tmp_path):
    (schedule,) = extract(handbook(tmp_path)).schedules
    assert [(charge.component, str(charge.value)) for charge in schedule.charges] == [
        ("customer", "20.00"),
        ("delivery", "8.1928"),
        ("delivery", "7.7356"),
        ("transportation", "5.4600"),
        ("gas_supply", "10.7186"),
    ]


def test_blank_cells_and_a_page_break_shift_nothing(tmp_path):
    (rider,) = extract(handbook(tmp_path)).riders
    assert {(c.rate_class, c.service): str(c.value) for c in rider.charges if c.value is not None} == {
        ("1", "sales"): "-1.8242",
        ("1", "western_t"): "0.0797",
        ("1", "ontario_t"): "-0.0102",
        ("6", "sales"): "-1.8171",
        ("6", "ontario_t"): "-0.0103",
        ("9", "western_t"): "0.0896",
        ("9", "ontario_t"): "-0.0003",
        ("100", "sales"): "-1.8171",
        ("100", "western_t"): "0.0796",
        ("100", "ontario_t"): "-0.0103",
    }


def test_a_planted_misreading_fails_the_tariff(tmp_path):
    path = handbook(tmp_path)
    tariff = extract(path)
    (customer,) = tariff.schedules[0].charges_of("customer")
    assert not any(customer.id in error.figures for error in tariff.errors)
    customer.value = Decimal("26.00")
    add_second_reading(tariff, path)
    run_checks(tariff)
    assert tariff.status == "failed"
    assert any(customer.id in error.figures for error in tariff.errors)
