"""`oeb-tariffs compare`."""

from oeb_tariffs.cli import options
from oeb_tariffs.cli.common import (
    JsonOption,
    LibraryOption,
    OutputOption,
    emit,
    exit_if_doubtful,
    refuse_overwriting,
    wants_json,
)
from oeb_tariffs.cli.inputs import exit_if_failed, month_or_default, open_tariffs, year_volumes


def compare(
    reference: options.Reference = None,
    volumes: options.Volumes = None,
    annual_volume: options.AnnualVolume = None,
    month: options.Month = None,
    rate_zone: options.RateZone = None,
    service: options.Service = None,
    contract_demand: options.ContractDemand = None,
    customer: options.Customer = None,
    firm_only: options.FirmOnly = False,
    elevation_zone: options.ElevationZone = None,
    elevation_factor: options.ElevationFactor = None,
    supply_price: options.SupplyPrice = None,
    tax_exempt: options.TaxExempt = False,
    carbon_exempt: options.CarbonExempt = False,
    no_riders: options.NoRiders = False,
    nearest: options.Nearest = False,
    strict: options.Strict = False,
    as_json: JsonOption = False,
    output: OutputOption = None,
    library: LibraryOption = None,
) -> None:
    """Rank the rates that a year's usage is eligible for."""
    from oeb_tariffs.billing import Account, compare_rates
    from oeb_tariffs.cli.text.bills import comparison_text, json_text

    refuse_overwriting(output, [reference])
    as_json = wants_json(as_json, output)
    site = Account(
        rate="",
        rate_zone=rate_zone,
        service=service,
        contract_demand=contract_demand,
        elevation_zone=elevation_zone,
        elevation_factor=elevation_factor,
        supply_price=supply_price,
        tax_exempt=tax_exempt,
        carbon_exempt=carbon_exempt,
    )
    tariffs = open_tariffs(reference, library, nearest)
    start = month_or_default(month, tariffs)
    monthly = year_volumes(volumes, annual_volume, site.rate_zone, start)
    result = compare_rates(
        tariffs, site, monthly, start, customer=customer, firm_only=firm_only, riders=not no_riders
    )
    emit(json_text(result) if as_json else comparison_text(result), output)
    exit_if_failed(any(entry.year.bills[0].status == "failed" for entry in result.ranked))
    exit_if_doubtful(strict, result.doubts)
