import pytest

from oeb_tariffs.parsing.amounts import amounts_in
from oeb_tariffs.reading import Line


def read(text):
    return [
        ("illegible" if amount.illegible else "-" if amount.is_dash else str(amount.value), amount.unit)
        for amount in amounts_in(Line(text, 1))
    ]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Customer\t$2,000.00", [("2000.00", "$")]),
        ("Rate 1\t(1.8237)\t0.0802", [("-1.8237", None), ("0.0802", None)]),
        ("Credit (0.6194) ¢/m³", [("-0.6194", "cents/m3")]),
        ("Credit (0.6194 ¢/m³)", [("-0.6194", "cents/m3")]),
        ("Credit -0.6194 cents per m³", [("-0.6194", "cents/m3")]),
        ("Credit\t0.6194 ¢/m³ CR", [("-0.6194", "cents/m3")]),
        ("Credit\t0.6194-\t0.1000", [("-0.6194", None), ("0.1000", None)]),
        ("A rental fee of 15 dollars per month applies.", [("15", "$/month")]),
        ("Rental (dollars per month) 15", [("15", None)]),
        ("A municipal fee of 3.5% of the bill is added.", [("3.5", "percent")]),
        ("Refund\t($4.50)", [("-4.50", "$")]),
        ("CDA, EDA4.8009 ¢/m³", [("4.8009", "cents/m3")]),
        ("7.8381 ¢/m³6.2073 ¢/m³", [("7.8381", "cents/m3"), ("6.2073", "cents/m3")]),
        ("Account\t$0.21 per month per account", [("0.21", "$/account/month")]),
        ("Commodity $0.5830 per 10³m³", [("0.5830", "$/10^3m3")]),
        ("Storage 18.027 $/GJ", [("18.027", "$/GJ")]),
        ("Rate 100 - ¢/m³/d", [("-", "cents/m3/day")]),
        ("Delivery Charges - Commodity -", [("-", None)]),
        ("Customer Charge (1) $27.69 (2)", [("27.69", "$")]),
        ("Such gas is bought at a rate of 175% of the spot index.", [("175", "percent")]),
        ("Fuel surcharge\t2.5%", [("2.5", "percent")]),
        ("For the first 14,000 m³ per month", []),
        ("It is charged at 150% of the price, within 2.5 days of October 1, 2012.", [("150", "percent")]),
        ("An imbalance greater than 10% is settled within 2.5 days of October 1, 2012.", []),
    ],
)
def test_amounts_with_their_signs_and_units(text, expected):
    assert read(text) == expected


@pytest.mark.parametrize(
    "damaged", ["8.19Z8 ¢/m³", "l4.2200 ¢/m³", "8.1\ufffd28 ¢/m³", "8.1?28 ¢/m³", "8,19,28 ¢/m³", "$2O.00"]
)
def test_no_part_of_a_damaged_figure_is_taken_for_a_figure(damaged):
    assert [value for value, _ in read(f"Charge\t{damaged}")] == ["illegible"]
