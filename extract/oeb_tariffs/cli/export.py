"""`oeb-tariffs export`."""

import sys
from pathlib import Path
from typing import Annotated

import typer

from oeb_tariffs.cli import options
from oeb_tariffs.cli.common import (
    TARIFF_HELP,
    LibraryOption,
    OutputOption,
    emit,
    exit_if_doubtful,
    refuse_overwriting,
    say,
)
from oeb_tariffs.cli.inputs import exit_if_failed, open_reference
from oeb_tariffs.errors import TariffError

FORMAT_OF_SUFFIX = {".xlsx": "xlsx", ".xml": "xml", ".json": "urdb"}
FORMAT_HELP = (
    "csv or xlsx: every figure. urdb or eeco: one --rate. xml: the Board's GasBillData.xml. "
    "Default: by the output's name, or csv."
)


def export(
    reference: Annotated[str, typer.Argument(metavar="TARIFF", help=TARIFF_HELP)],
    format: Annotated[str | None, typer.Option("--format", "-f", metavar="FORMAT", help=FORMAT_HELP)] = None,
    output: OutputOption = None,
    rate: options.Rate = None,
    rate_zone: options.RateZone = None,
    service: options.Service = None,
    option: options.Option = None,
    contract_demand: options.ContractDemand = None,
    annual_contract_volume: options.AnnualContractVolume = None,
    supply_price: options.SupplyPrice = None,
    negotiated: options.Negotiated = None,
    carbon_exempt: options.CarbonExempt = False,
    no_riders: options.NoRiders = False,
    month: Annotated[
        str | None, typer.Option(metavar="YYYY-MM", help="The first month. Default: the tariff's first.")
    ] = None,
    energy_content: Annotated[
        str | None, typer.Option(metavar="MJ", help="MJ per m³, for urdb. Default: the tariff's.")
    ] = None,
    excel: options.Excel = False,
    strict: options.Strict = False,
    library: LibraryOption = None,
) -> None:
    """Write a tariff for a spreadsheet or another calculator."""
    from oeb_tariffs import exports
    from oeb_tariffs.billing import Account
    from oeb_tariffs.billing.values import option_name

    contract = options.given(
        rate=rate,
        rate_zone=rate_zone,
        service=service,
        option=option,
        contract_demand=contract_demand,
        annual_contract_volume=annual_contract_volume,
        supply_price=supply_price,
        negotiated=options.values_by_name(negotiated, "--negotiated") or None,
        carbon_exempt=carbon_exempt or None,
    )
    if contract and rate is None:
        raise TariffError(
            f"{option_name(next(iter(contract)))} is for one rate, in urdb or eeco. Give --rate."
        )
    account = Account.model_validate(contract) if contract else None
    refuse_overwriting(output, [reference])
    chosen = _format(format, output)
    tariff = open_reference(reference, library)
    exported = exports.export(
        tariff,
        chosen,
        account=account,
        month=month,
        riders=not no_riders,
        energy_content=energy_content,
        excel=excel,
    )
    emit(exported.content, output)
    for note in exported.notes:
        say(f"Note: {note}")
    for doubt in exported.doubts:
        say(f"Doubt: {doubt.message}")
    if tariff.filing.edit_warning:
        say(f"Warning: {tariff.filing.edit_warning}")
    exit_if_failed(tariff.status == "failed", "this export")
    exit_if_doubtful(strict, exported.doubts)


def _format(named: str | None, output: Path | None) -> str:
    format = (named or FORMAT_OF_SUFFIX.get(output.suffix.lower() if output else "", "csv")).lower()
    if format == "xlsx" and output is None and sys.stdout.isatty():
        raise TariffError("A workbook cannot be shown in a terminal. Give -o FILE.xlsx.")
    return format
