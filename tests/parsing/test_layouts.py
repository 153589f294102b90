"""The engine names nobody, a distributor is one file, and a document in no layout is read or refused."""

import re
import sys

import pytest

from oeb_tariffs import Account, TariffError, Usage, bill, extract
from oeb_tariffs.parsing import layouts
from support import ROOT

PARSING = ROOT / "extract" / "oeb_tariffs" / "parsing"
ORDER = """Lakeshore Gas Limited
RATE 4 - Cottage Service
Availability
Throughout the Lakeshore area.
Rate
Standing Charge $18.00
Delivery Charge
First 100 m3 per month 20.0000 cents per m3
All over 100 m3 per month 10.0000 cents per m3
Gas Supply Charge 15.0000 cents per m3
Effective: January 1, 2031
EB-2030-0400
"""


def read(tmp_path, text):
    (tmp_path / "order.txt").write_text(text, encoding="utf-8")
    return extract(tmp_path / "order.txt")


def november(tariff, rate):
    return bill(tariff, Account(rate=rate), Usage(volume=200, month="2031-11"))


def test_only_the_layouts_name_a_utility_a_zone_or_a_rate():
    known = layouts.all_layouts()
    names = {word for layout in known for word in (layout.name, *(zone.name for zone in layout.zones))}
    names |= {utility.split()[0] for layout in known for utility in layout.utilities} | {"aylmer", "bruce"}
    rates = {rate for layout in known for zone in layout.zones for rate in zone.rates if len(rate) > 1}
    named = re.compile(
        rf"(?i:\b(?:{'|'.join(names)})\b)|\b(?i:rate) [A-Z]?\d|[\"'](?:{'|'.join(rates)})[\"']"
    )
    assert all(map(named.search, ["in Union South", 'zone == "egd"', "Rate 6", 'rate == "M1"']))
    engine = [path for path in PARSING.rglob("*.py") if "layouts" not in path.relative_to(PARSING).parts]
    assert {path.name: found for path in engine if (found := named.findall(path.read_text("utf-8")))} == {}


def test_the_distributor_on_the_architecture_page_is_added_by_its_one_file(tmp_path, monkeypatch, request):
    (source,) = re.findall(
        r"```python\n(.*?)```", (ROOT / "docs" / "architecture.md").read_text("utf-8"), re.S
    )
    (tmp_path / "lakeshore.py").write_text(source, encoding="utf-8")
    monkeypatch.setattr(layouts, "__path__", [*layouts.__path__, str(tmp_path)])
    request.addfinalizer(lambda: sys.modules.pop(f"{layouts.__name__}.lakeshore", None))
    tariff = read(tmp_path, ORDER)
    priced = november(tariff, "4")
    assert (tariff.filing.utility, priced.rate_zone) == ("Lakeshore Gas Limited", "lakeshore")
    assert (str(priced.subtotal), priced.doubts) == ("78.00", [])


def test_a_document_in_no_known_layout_gives_its_plain_rows_with_doubts(tmp_path):
    priced = november(read(tmp_path, ORDER.replace("$18.00", "$18.00 per month")), "4")
    assert str(priced.subtotal) == "78.00"
    assert [("no known layout" in each.message, each.amount) for each in priced.doubts] == [
        (True, None),
        (False, 18),
    ]


def test_a_page_of_rows_with_no_title_or_docket_is_one_schedule(tmp_path):
    rows = "Monthly Charge $18.00\nDelivery Charge 20.0000 ¢/m³\nGas Supply Charge 15.0000 ¢/m³\n"
    priced = november(read(tmp_path, f"Rates effective January 1, 2031\n{rows}"), "1")
    assert (str(priced.subtotal), bool(priced.doubts)) == ("88.00", True)


@pytest.mark.parametrize(
    ("text", "said"),
    [
        (
            "TARIFF OF RATES AND CHARGES\nEB-2030-0011\nRATE 1 - Residential\nService Charge $31.20\n"
            "Distribution Volumetric Rate $0.0123 /kWh\nNetwork Service Rate $0.0101 /kWh\n",
            "an electricity tariff",
        ),
        (f"NOTICE TO CUSTOMERS\n{ORDER}", "a customer notice"),
        (
            "Enbridge Gas Inc.\nRate 1 Residential\nYour natural gas rates change on January 1, 2031 "
            "(EB-2030-0400).\n"
            "Customer Charge $27.69\nGas Supply Charge 9.4741 ¢/m³\n",
            "a customer notice",
        ),
        (
            "EPCOR Natural Gas Limited Partnership\nIMPORTANT INFORMATION ABOUT YOUR GAS BILL\n"
            "RATE 1 - Residential\n"
            "Monthly Fixed Charge $29.32\nGas Supply Charge 17.3032 cents per m3\nAylmer, EB-2030-0400\n",
            "a customer notice",
        ),
    ],
)
def test_what_is_no_gas_tariff_is_refused_as_what_it_is(tmp_path, text, said):
    with pytest.raises(TariffError, match=said):
        read(tmp_path, text)
