"""A usage file from end to end: open it, price each batch, and keep count."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from functools import partial
from pathlib import Path

import numpy as np

from oeb_tariffs.billing.lookup import Lookup, tariff_for
from oeb_tariffs.billing.terms import terms_of
from oeb_tariffs.billing.values import HEAT_CONTENT, exact
from oeb_tariffs.errors import TariffError, UnreadableFileError
from oeb_tariffs.model import Doubt, Tariff
from oeb_tariffs.usage.dates import DateReader
from oeb_tariffs.usage.headers import Header, bill_date_column
from oeb_tariffs.usage.numbers import NumberReader
from oeb_tariffs.usage.pricing import Defaults, Priced, Pricer
from oeb_tariffs.usage.reading import UsageReader
from oeb_tariffs.usage.readings import Adder
from oeb_tariffs.usage.rows import open_table
from oeb_tariffs.words import listed

BAD_ROWS_KEPT = 50
# Few enough that the largest bills cannot overflow 64 bits.
_SUMMED_AT_ONCE = 2000
# MJ/m³, as the EGD zone's handbooks of 2006 to 2012 state it.
USUAL_HEAT_CONTENT = Decimal("37.69")


@dataclass(frozen=True)
class UsageFile:
    """A file, and the answers to whatever it leaves open.

    `month` is for rows with no date. `rows` says whether they are bills or readings.
    """

    path: Path
    month: date | None = None
    date_order: str | None = None
    decimal_mark: str | None = None
    sheet: str | None = None
    encoding: str | None = None
    columns: Mapping[str, str] = field(default_factory=dict)
    unit: str | None = None
    rows: str | None = None


@dataclass
class Summary:
    """`first_bad_rows` describes the first few of `bad_rows`. Each doubt comes with its count of bills."""

    bills: int = 0
    cents: int = 0
    bad_rows: int = 0
    first_bad_rows: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    doubts: list[tuple[Doubt, int]] = field(default_factory=list)
    used_failed_tariff: bool = False

    @property
    def total(self) -> Decimal:
        return Decimal(self.cents).scaleb(-2)

    def add(self, priced: Priced) -> None:
        lines, errors = priced.usages.lines, priced.usages.errors
        self.bills += len(lines) - len(errors)
        self.cents += sum(
            int(some.sum()) for some in np.array_split(priced.cents[-1], len(lines) // _SUMMED_AT_ONCE + 1)
        )
        self.bad_rows += len(errors)
        room = BAD_ROWS_KEPT - len(self.first_bad_rows)
        self.first_bad_rows += [f"Line {lines[row]}: {errors[row]}" for row in sorted(errors)[:room]]


def priced_batches(
    source: UsageFile,
    tariffs: Tariff | Lookup,
    defaults: Defaults,
    summary: Summary,
    progress: Callable[[float], None],
) -> Iterator[Priced]:
    """Each batch of the file, priced. `summary` is whole once they have all been taken."""
    with open_usage(source, tariffs, defaults) as reader:
        adder = Adder(reader.header, source.rows, "contract_demand" in defaults.account)
        pricer = Pricer(tariffs, defaults, reader)
        held: list[Priced] = []
        for usages in adder.bills(reader.batches()):
            priced = pricer.price(usages)
            summary.add(priced)
            progress(reader.done())
            # A short file with no usable row must fail before anything is written.
            held.append(priced)
            if summary.bills or len(held) > 1:
                yield from held
                held.clear()
    if not summary.bills:
        reasons = "".join(f"\n{row}" for row in [*summary.first_bad_rows, *reader.notes])
        reasons = reasons or " It has no rows below its header."
        raise UnreadableFileError(f"No row of {source.path} could be billed.{reasons}")
    summary.notes += [
        *([] if reader.is_green_button else _header_notes(reader.header)),
        *reader.notes,
        *adder.notes,
    ]
    summary.notes += [
        note if rows == summary.bills else f"{note} ({rows:,} of {summary.bills:,} bills)"
        for note, rows in pricer.notes.items()
    ]
    summary.doubts, summary.used_failed_tariff = pricer.doubts, pricer.used_failed_tariff


@contextmanager
def open_usage(source: UsageFile, tariffs: Tariff | Lookup, defaults: Defaults) -> Iterator[UsageReader]:
    dates = DateReader(source.date_order)
    with open_table(source.path, source.columns, source.sheet, source.encoding) as table:
        _require_columns(source, table.header, defaults)
        numbers = NumberReader(source.decimal_mark, table.delimiter)
        heat_content = partial(_heat_content, tariffs, defaults)
        yield UsageReader(table, numbers, dates, source.month, source.unit, heat_content)


def _heat_content(
    tariffs: Tariff | Lookup, defaults: Defaults, row: dict[str, str], month: date
) -> tuple[Decimal, str]:
    if given := defaults.usage.get("heat_content"):
        return exact(given, "--heat-content", HEAT_CONTENT), "as given."
    remedy = "Give --heat-content if you know the gas's own."
    with suppress(TariffError):
        account = defaults.account_of(row)
        tariff = tariff_for(tariffs, month, account)[0]
        if stated := terms_of(tariff, account, month).energy_content:
            return stated, f"which {tariff.filing.docket} states. {remedy}"
    return USUAL_HEAT_CONTENT, f"the figure in Enbridge's earlier handbooks. {remedy}"


def _header_notes(header: Header) -> Iterator[str]:
    if header.ignored:
        yield f"Columns not used: {listed(map(repr, header.ignored))}."
    volume = header.cells[header.columns["volume"]] if "volume" in header.columns else ""
    if "billed" in volume.lower() and header.columns.keys() & {"elevation_factor", "elevation_zone"}:
        yield f"{volume!r} was multiplied by the elevation factor. If it already was, remove the factor."


def _require_columns(source: UsageFile, header: Header, defaults: Defaults) -> None:
    if "rate" not in header.columns and "rate" not in defaults.account:
        raise UnreadableFileError(f"{source.path} has no Rate column. Add one, or give --rate.")
    if source.month is not None or header.columns.keys() & {"end", "month"}:
        return
    if (column := bill_date_column(header)) is None:
        raise UnreadableFileError(
            f"{source.path} has no column for the month or the period's last day. Add a Month or To column, "
            "or name one with --column end=HEADER. `bill` also takes --month."
        )
    header.columns["month"] = column
