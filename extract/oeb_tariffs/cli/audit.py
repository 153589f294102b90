"""`oeb-tariffs audit`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from oeb_tariffs.cli import options
from oeb_tariffs.cli.common import CHECK_FAILED, JsonOption, LibraryOption, emit, refuse_overwriting, say
from oeb_tariffs.cli.options import given, values_by_name
from oeb_tariffs.errors import TariffError
from oeb_tariffs.words import either

if TYPE_CHECKING:
    from oeb_tariffs.audit import Audit

_FORMATS = ("txt", "json", "html", "xlsx", "csv")


def audit(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="Your bills: Green Button XML, CSV or xlsx.")],
    rate: options.Rate = None,
    rate_zone: options.RateZone = None,
    service: options.Service = None,
    option: options.Option = None,
    contract_demand: options.ContractDemand = None,
    annual_contract_volume: options.AnnualContractVolume = None,
    elevation_factor: options.ElevationFactor = None,
    supply_price: options.SupplyPrice = None,
    negotiated: options.Negotiated = None,
    rate_change: options.RateChange = None,
    heat_content: options.HeatContent = None,
    tax_exempt: options.TaxExempt = False,
    carbon_exempt: options.CarbonExempt = False,
    unit: options.VolumeUnit = None,
    date_order: options.DateOrder = None,
    decimal_mark: options.DecimalMark = None,
    sheet: options.Sheet = None,
    encoding: options.Encoding = None,
    columns: options.Columns = None,
    as_json: JsonOption = False,
    excel: options.Excel = False,
    output: Annotated[
        Path | None,
        typer.Option(
            "--output", "-o", metavar="FILE", help="Write a .txt, .json, .html, .xlsx or .csv file."
        ),
    ] = None,
    library: LibraryOption = None,
) -> None:
    """Check your own bills, line by line. Exit 1 if any line differs."""
    from oeb_tariffs.audit import audit_bills
    from oeb_tariffs.audit.summary import headline
    from oeb_tariffs.billing import Account
    from oeb_tariffs.library import Library

    refuse_overwriting(output, [file])
    form = "json" if as_json else (output.suffix.lower()[1:] if output else "") or "txt"
    if form not in (*_FORMATS, "htm"):
        raise TariffError(f"An audit cannot be written as .{form}. Name a .{either(_FORMATS)} file.")
    contract = given(
        rate=rate or "",
        rate_zone=rate_zone,
        service=service,
        option=option,
        contract_demand=contract_demand,
        annual_contract_volume=annual_contract_volume,
        elevation_factor=elevation_factor,
        supply_price=supply_price,
        negotiated=values_by_name(negotiated, "--negotiated"),
        rate_change=rate_change,
        tax_exempt=tax_exempt,
        carbon_exempt=carbon_exempt,
    )
    result = audit_bills(
        file,
        Account.model_validate(contract),
        library=Library(library),
        heat_content=heat_content,
        unit=unit,
        date_order=date_order,
        decimal_mark=decimal_mark,
        sheet=sheet,
        encoding=encoding,
        columns=values_by_name(columns, "--column"),
    )
    emit(_written(result, "csv" if excel and form == "txt" else form, excel), output)
    if output:
        say(" ".join(headline(result)))
    if result.differs:
        raise typer.Exit(CHECK_FAILED)


def _written(result: "Audit", form: str, excel: bool) -> str | bytes:
    from oeb_tariffs.audit import sheets
    from oeb_tariffs.cli.text.audit import audit_text
    from oeb_tariffs.spreadsheets import for_excel

    match form:
        case "json":
            return result.model_dump_json(indent=2) + "\n"
        case "html" | "htm":
            return result.html()
        case "xlsx":
            return sheets.audit_xlsx(result)
        case "csv":
            return for_excel(sheets.audit_csv(result)) if excel else sheets.audit_csv(result)
    return audit_text(result)
