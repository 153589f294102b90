"""Bills, years and comparisons as plain text."""

import json
import textwrap
from collections.abc import Iterator, Sequence
from decimal import Decimal
from typing import TYPE_CHECKING

from oeb_tariffs.billing.charges import label_of
from oeb_tariffs.billing.requested_charges import offers
from oeb_tariffs.billing.values import trimmed
from oeb_tariffs.cli.text.layout import table_lines
from oeb_tariffs.model.figure import month_names
from oeb_tariffs.model.units import DOLLARS_PER_GJ, unit_symbol
from oeb_tariffs.words import counted, in_words, month_and_year, printable

if TYPE_CHECKING:
    from oeb_tariffs.billing import Bill, Line, Year
    from oeb_tariffs.billing.comparison import Comparison
    from oeb_tariffs.billing.terms import Terms
    from oeb_tariffs.model import Doubt, Model

NOTE_WIDTH = 100
_SHOWN_PLACES = 4
_SERVICES = {
    "buy_sell": "buy/sell service",
    "western_t": "Western T-service",
    "ontario_t": "Ontario T-service",
    "dawn_t": "Dawn T-service",
}
_DAILY = ("contract_demand", "storage_deliverability", "mean_daily_volume")
_COUNTED = {"account": "account", "occurrence": ""}
Cells = Sequence[str]


def json_text(result: "Model") -> str:
    return result.model_dump_json(indent=2, exclude_none=True) + "\n"


def bill_text(bill: "Bill") -> str:
    facts = [month_and_year(bill.month)]
    if bill.start and bill.end:
        months = "" if bill.months is None else f", billed as {_months(bill.months)}"
        facts = [f"{bill.start} to {bill.end} ({counted((bill.end - bill.start).days + 1, 'day')}{months})"]
    if bill.elevation_factor is not None and bill.metered_volume is not None:
        facts.append(
            f"{bill.metered_volume:,f} m³ metered × {bill.elevation_factor} = {bill.billed_volume:,f} m³"
        )
    elif bill.billed_volume is not None:
        facts.append(f"{bill.billed_volume:,f} m³")
    rows: list[Cells | str] = [("Charge", "Quantity", "Rate", "Amount", "Source")]
    for number, part in enumerate(bill.parts, 1):
        volume = "" if part.billed_volume is None else f", {part.billed_volume:,f} m³"
        days = f"{part.start} to {part.end} ({counted(part.days, 'day')}{volume})"
        rows += [f"Part {number}: {days}, {part.docket}"]
        rows += [*(row for line in part.lines for row in _line_rows(line)), ()]
    if bill.parts:
        rows += ["The whole period", *((line.label, "", "", _money(line.amount), "") for line in bill.lines)]
    else:
        rows += [row for line in bill.lines for row in _line_rows(line)]
    tax_rate = f"{trimmed(bill.tax_rate * 100):f}%" if bill.tax_rate else ""
    sums = [("Subtotal", "", bill.subtotal), (bill.tax_name, tax_rate, bill.tax), ("Total", "", bill.total)]
    rows += [(), *((label, "", rate, _money(amount), "") for label, rate, amount in sums)]
    heading = [_heading([bill]), ": ".join(facts)]
    return _page(heading, _table(rows, "<>>><"), _doubts(bill.doubts), _notes(bill.notes))


def year_text(year: "Year") -> str:
    months: list[Cells] = [("Month", "Docket", "m³", "Subtotal", "Tax", "Total")]
    months += [
        (f"{b.month:%Y-%m}", b.docket, f"{b.billed_volume:,f}", *map(_money, (b.subtotal, b.tax, b.total)))
        for b in year.bills
    ]
    months += [(), ("Year", "", f"{year.volume:,f}", *map(_money, (year.subtotal, year.tax, year.total)))]
    charges = [("Charge", "Year"), *((line.label, _money(line.amount)) for line in year.lines)]
    totals = _table(months, "<<>>>>"), _doubts(year.doubts)
    return _page([_heading(year.bills)], *totals, _table(charges, "<>"), _notes(year.notes))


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
            ", ".join([*entry.conditions, *(["in doubt"] if entry.year.doubts else [])]),
        )
        for entry in comparison.ranked
    ]
    reasons = list(dict.fromkeys(entry.reason for entry in comparison.excluded))
    totals = _table(rows, "<>>><"), _doubts(comparison.doubts)
    return _page(heading, *totals, _bullets("Not ranked:", reasons), _notes(comparison.notes))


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
    dockets = ", ".join(dict.fromkeys(part.docket for each in bills for part in each.parts or (each,)))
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
    quantity = _months(line.quantity) if line.basis == "month" else f"{line.quantity:,f} {unit}".strip()
    quantity += "" if line.factor is None else f" × {trimmed(round(line.factor, _SHOWN_PLACES)):f}"
    yield printable(line.label), quantity, rate, _money(line.amount), source
    for block in line.blocks:
        if block.label:
            yield f"  {block.label}", f"{block.quantity:,f} {unit}", _price(block.rate, line.unit), "", ""


def _months(months: Decimal) -> str:
    return f"{trimmed(round(months, _SHOWN_PLACES)):f} month" + ("s" if months > 1 else "")


def _money(amount: Decimal) -> str:
    return f"{amount:,.2f}"


def _table(rows: Sequence[Cells | str], alignments: str) -> list[str]:
    """An empty row is a rule, as is the one under the first. A string stands across the columns."""
    if not rows:
        return []
    cells = [row for row in rows if row and not isinstance(row, str)]
    rule = ["-" * max(map(len, column)) for column in zip(*cells, strict=True)]
    ruled = [row or rule for row in (rows[0], (), *rows[1:])]
    lines = table_lines([row for row in ruled if not isinstance(row, str)], alignments)
    return [row if isinstance(row, str) else next(lines) for row in ruled]


def _doubts(doubts: Sequence["Doubt"]) -> list[str]:
    stakes = ("" if doubt.amount is None else f"${doubt.amount:,.2f} at stake. " for doubt in doubts)
    items = [f"{stake}{doubt.message} [{doubt.finding}]" for stake, doubt in zip(stakes, doubts, strict=True)]
    return _bullets("Doubts, which could change the total:", items)


def _notes(notes: Sequence[str]) -> list[str]:
    return _bullets("Notes:", notes)


def _bullets(title: str, items: Sequence[str]) -> list[str]:
    wrapper = textwrap.TextWrapper(NOTE_WIDTH, "- ", "  ", break_on_hyphens=False, break_long_words=False)
    return [title, *(wrapper.fill(printable(item)) for item in items)] if items else []


def _page(*parts: Sequence[str]) -> str:
    return "\n\n".join("\n".join(part) for part in parts if part) + "\n"
