"""No real bill differs, every line with a price is checked, and a dollar more on any of those is found."""

import csv
import io
import re
from datetime import date
from decimal import Decimal

import pytest

import small_tariffs as small
from oeb_tariffs import Account, Library, audit_bills, write_tariff
from support import shared


@pytest.fixture
def audited(tmp_path, own_library):
    library = Library(own_library)

    def run(text, rate):
        (tmp_path / "bills").write_text(text, encoding="utf-8")
        return audit_bills(tmp_path / "bills", Account(rate=rate), library=library)

    return run


@pytest.fixture
def contract_prices(own_library):
    """The prices that the whole-month bills on either side of New Year show."""
    own_library.mkdir()
    components = ("customer", "demand", "delivery", "load_balancing", "transportation", "gas_supply")
    for effective, rate_110, adjustment, rate_145 in [
        (date(2025, 10, 1), "684.99 27.9254 1.0056 0.3889 5.2494 12.2352", "-2.0431", "144.62 11.8155"),
        (date(2026, 1, 1), "712.33 29.5865 1.0870 0.4742 5.6716 13.7179", "-1.9870", "150.36 14.9737"),
    ]:
        schedules = [
            small.schedule(
                rate,
                *(
                    small.charge(name, price, **({"basis": "contract_demand"} if name == "demand" else {}))
                    for name, price in zip(components, prices.split(), strict=False)
                ),
            )
            for rate, prices in (("110", rate_110), ("145", rate_145))
        ]
        rider = small.rider("C", "gas_cost_adjustment", small.adjustment(adjustment, rate_class="110"))
        docket = f"EB-{effective.year}-0001"
        tariff = small.tariff(*schedules, rider, docket=docket, effective=effective)
        write_tariff(tariff, own_library / f"{docket}.order.json")


def real(name):
    return shared(f"bills/{name}").read_text(encoding="utf-8")


def lines_that(result, verdict, basis=None):
    return [
        (bill, line)
        for bill in result.bills
        for line in bill.lines
        if line.verdict == verdict and basis in (None, line.basis)
    ]


def differing(result):
    return [(bill.line, line.label) for bill, line in lines_that(result, "differs")]


def assert_each_dollar_is_found(audited, text, rate):
    result = audited(text, rate)
    assert differing(result) == []
    for bill, line in lines_that(result, "agrees"):
        rows = list(csv.reader(io.StringIO(text)))
        rows[bill.line - 1][rows[0].index(line.label)] = str(line.billed + 1)
        found = differing(audited("".join(",".join(row) + "\n" for row in rows), rate))
        assert [(number, line.label in label) for number, label in found] == [(bill.line, True)], line
    return result


def test_a_homes_spreadsheet(audited):
    result = assert_each_dollar_is_found(audited, real("union-south-2026.csv"), "M1")
    priced = [str(bill.start) for bill, _ in lines_that(result, "agrees", "price")]
    assert priced == [day for day in ("2026-04-28", "2026-05-27", "2026-06-24") for _ in range(5)]
    assert all(line.expected == line.billed for _, line in lines_that(result, "agrees", "price"))


def test_contract_bills_with_no_prices(audited):
    result = audited(real("egd-contract-rates.csv"), "110")
    assert (differing(result), len(lines_that(result, "agrees"))) == ([], 9)
    assert all("no tariff" in line.reason for _, line in lines_that(result, "not_checked"))


def test_contract_bills_with_their_prices(contract_prices, audited):
    result = assert_each_dollar_is_found(audited, real("egd-contract-rates.csv"), "110")
    assert {bill.rate for bill, _ in lines_that(result, "not_checked")} == {"100"}


def test_green_button(audited):
    text = real("green-button-union-south.xml")
    # The readings are not used, and take most of the time.
    entries = re.findall(r"<entry>.*?</entry>", text, re.DOTALL)
    result = audited(text, "M1")
    assert (len(result.bills), differing(result)) == (18, [])
    priced = [(bill.end, line.kind) for bill, line in lines_that(result, "agrees", "price")]
    in_table = [bill.end for bill in result.bills if bill.end < date(2024, 7, 1)]
    assert priced == [(end, kind) for end in in_table for kind in ("gas_supply", "gas_cost_adjustment")]
    summaries = [entry for entry in entries if "UsageSummary>" in entry]
    head = text[: text.index("<entry>")] + next(entry for entry in entries if "UsagePoint>" in entry)
    for bill, line in lines_that(result, "agrees"):
        if line.kind == "amount_due":
            continue
        since = f"<espi:start>{(bill.start - date(1970, 1, 1)).days * 86400}<"
        length = f"<espi:duration>{(bill.end - bill.start).days * 86400}<"
        item = re.compile(rf"(?<=<espi:amount>)-?\d+(?=</espi:amount>\s*<espi:note>{re.escape(line.label)}<)")
        more = str(int((line.billed + 1) * Decimal(1000)))
        edited = [item.sub(more, each) if length in each else each for each in summaries if since in each]
        found = lines_that(audited(head + "".join(edited) + "</feed>", "M1"), "differs")
        assert [(each.end, wrong.label) for each, wrong in found] == [(bill.end, line.label)]
