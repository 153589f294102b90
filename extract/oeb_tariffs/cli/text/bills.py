"""Bills, years and comparisons as plain text."""

import json
import textwrap
from collections.abc import Iterator, Sequence
from decimal import Decimal
from typing import TYPE_CHECKING

from oeb_tariffs.billing.charges import label_of
from oeb_tariffs.billing.requested_charges import offers
from oeb_tariffs.cli.text.layout import table_lines
from oeb_tariffs.model.figure import month_names
from oeb_tariffs.model.units import DOLLARS_PER_GJ, unit_symbol
from oeb_tariffs.words import in_words, month_and_year

if TYPE_CHECKING:
    from oeb_tariffs.billing import Bill, Line, Year
    from oeb_tariffs.billing.comparison import Comparison
    from oeb_tariffs.billing.terms import Terms
    from oeb_tariffs.model import Model

NOTE_WIDTH = 100
_SERVICES = {
    "buy_sell": "buy/sell service",
    "western_t": "Western T-service",
    "ontario_t": "Ontario T-service",
    "dawn_t": "Dawn T-service",
}
_DAILY = ("contract_demand", "storage_deliverability", "mean_daily_volume")
_COUNTED = {"month": "month", "account": "account", "occurrence": ""}
Cells = Sequence[str]


def json_text(result: "Model") -> str:
    return result.model_dump_json(indent=2, exclude_none=True) + "\n"


def bill_text(bill: "Bill") -> str:
    period = f"{bill.start} to {bill.end}, at the rates of " if bill.start and bill.end else ""
    facts = [f"{period}{month_and_year(bill.month)}"]
    if bill.elevation_factor is not None and bill.metered_volume is not None:
        facts.append(
            f"{bill.metered_volume:,f} m³ metered × {bill.elevation_factor} = {bill.billed_volume:,f} m³"
        )
    elif bill.billed_volume is not None:
        facts.append(f"{bill.billed_volume:,f} m³")
    rows: list[Cells] = [("Charge", "Quantity", "Rate", "Amount", "Source")]
    rows += [row for line in bill.lines for row in _line_rows(line)]
    tax_rate = f"{bill.tax_rate:.0%}" if bill.tax_rate else ""
    sums = [("Subtotal", "", bill.subtotal), (bill.tax_name, tax_rate, bill.tax), ("Total", "", bill.total)]
    rows += [(), *((label, "", rate, _money(amount), "") for label, rate, amount in sums)]
    return _page([_heading([bill]), ": ".join(facts)], _table(rows, "<>>><"), _notes(bill.notes))


def year_text(year: "Year") -> str:
    months: list[Cells] = [("Month", "Docket", "m³", "Subtotal", "Tax", "Total")]
    months += [
        (f"{b.month:%Y-%m}", b.docket, f"{b.billed_volume:,f}", *map(_money, (b.subtotal, b.tax, b.total)))
        for b in year.bills
    ]
    months += [(), ("Year", "", f"{year.volume:,f}", *map(_money, (year.subtotal, year.tax, year.total)))]
    charges = [("Charge", "Year"), *((line.label, _money(line.amount)) for line in year.lines)]
    return _page([_heading(year.bills)], _table(months, "<<>>>>"), _table(charges, "<>"), _notes(year.notes))


def comparison_text(comparison: "Comparison") -> str:
    heading, rows = ["No rate fits this usage."], []
    if comparison.ranked:
        year = comparison.ranked[0].year
        first = year.bills[0]
        heading = [
            f"{first.docket}, zone {first.rate_zone}, {_service(first)}",
            f"{year.volume:,f} m³ in the year from {month_and_year(first.month)}",
        ]
        rows = [("Rate", "Subtotal", "Total", "Extra", "Conditions")]
    rows += [
        (
            f"{entry.rate} {entry.option or ''}",
            *(_money(entry.year.subtotal), _money(entry.year.total), _money(entry.extra)),
            ", ".join(entry.conditions),
        )
        for entry in comparison.ranked
    ]
    reasons = list(dict.fromkeys(entry.reason for entry in comparison.excluded))
    return _page(heading, _table(rows, "<>>><"), _bullets("Not ranked:", reasons), _notes(comparison.notes))


def offers_text(terms: "Terms", as_json: bool) -> str:
    found = [
        {
            "charge": offer.request,
            "label": label_of(offer.sheet, offer.figures[0]),
            "basis": offer.figures[0].basis,
            "price": "; ".join(
                _price(f.value, f.unit, f.bound, f.months and month_names(f.months)) for f in offer.figures
            ),
            "schedule": offer.sheet.name,
        }
        for offer in offers(terms)
    ]
    if as_json:
        return json.dumps(found, indent=2, ensure_ascii=False) + "\n"
    if not found:
        return f"{terms.schedule.name} has no conditional charges in {terms.tariff.filing.docket}.\n"
    rows = [(row["charge"], in_words(row["basis"]), row["schedule"], row["price"]) for row in found]
    return _page(_table([("--charge", "Priced on", "Source", "Price"), *rows], "<<<<"))


def _price(value: Decimal | None, unit: str, *remarks: object) -> str:
    if value is None:
        price = "not printed"
    elif unit.startswith("$"):
        price = f"{'-' * (value < 0)}${abs(value):,f}{unit_symbol(unit)[1:]}"
    else:
        price = f"{value:,f} {unit_symbol(unit)}"
    return " ".join([price, *(str(remark) for remark in remarks if remark)])


def _heading(bills: Sequence["Bill"]) -> str:
    bill = bills[0]
    dockets = ", ".join(dict.fromkeys(each.docket for each in bills))
    title = bill.title.capitalize() if bill.title and bill.title.isupper() else bill.title
    name = f"Rate {bill.rate}" + (f" ({title})" if title else "")
    return ", ".join(
        filter(None, [f"{dockets}: {name}", f"zone {bill.rate_zone}", _service(bill), bill.option])
    )


def _service(bill: "Bill") -> str:
    return _SERVICES.get(bill.service, f"{bill.service} service")


def _line_rows(line: "Line") -> Iterator[Cells]:
    unit = "GJ" if line.unit == DOLLARS_PER_GJ else "m³"
    unit = _COUNTED.get(line.basis, f"{unit}/day" if line.basis in _DAILY else unit)
    rate = "" if line.rate is None else _price(line.rate, line.unit)
    source = ", ".join(filter(None, (line.schedule, line.source.place)))
    yield line.label, f"{line.quantity:,f} {unit}".strip(), rate, _money(line.amount), source
    for block in line.blocks:
        if block.label:
            yield f"  {block.label}", f"{block.quantity:,f} {unit}", _price(block.rate, line.unit), "", ""


def _money(amount: Decimal) -> str:
    return f"{amount:,.2f}"


def _table(rows: Sequence[Cells], alignments: str) -> list[str]:
    """An empty row is a rule, as is the one under the first."""
    if not rows:
        return []
    rule = ["-" * max(map(len, column)) for column in zip(*filter(None, rows), strict=True)]
    return list(table_lines([row or rule for row in (rows[0], (), *rows[1:])], alignments))


def _notes(notes: Sequence[str]) -> list[str]:
    return _bullets("Notes:", notes)


def _bullets(title: str, items: Sequence[str]) -> list[str]:
    wrapper = textwrap.TextWrapper(NOTE_WIDTH, "- ", "  ", break_on_hyphens=False, break_long_words=False)
    return [title, *map(wrapper.fill, items)] if items else []


def _page(*parts: Sequence[str]) -> str:
    return "\n\n".join("\n".join(part) for part in parts if part) + "\n"
