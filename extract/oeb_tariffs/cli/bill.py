"""`oeb-tariffs bill`."""

from datetime import date
from typing import TYPE_CHECKING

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
from oeb_tariffs.cli.options import by_name, given, refuse_with, values_by_name
from oeb_tariffs.errors import BillingError

if TYPE_CHECKING:
    from oeb_tariffs.billing import Account
    from oeb_tariffs.billing.lookup import Lookup
    from oeb_tariffs.billing.terms import Terms
    from oeb_tariffs.model import Tariff


def bill(
    reference: options.Reference = None,
    rate: options.Rate = None,
    volume: options.Volume = None,
    month: options.Month = None,
    start: options.Start = None,
    end: options.End = None,
    rate_change: options.RateChange = None,
    split: options.Split = None,
    bill_date: options.BillDate = None,
    daily: options.Daily = None,
    deliveries: options.Deliveries = None,
    opening_imbalance: options.OpeningImbalance = None,
    interruptible_volume: options.InterruptibleVolume = None,
    heat_content: options.HeatContent = None,
    rate_zone: options.RateZone = None,
    service: options.Service = None,
    option: options.Option = None,
    contract_demand: options.ContractDemand = None,
    elevation_zone: options.ElevationZone = None,
    elevation_factor: options.ElevationFactor = None,
    volumes: options.Volumes = None,
    annual_volume: options.AnnualVolume = None,
    annual_contract_volume: options.AnnualContractVolume = None,
    minimum_annual_volume: options.MinimumAnnualVolume = None,
    storage_space: options.StorageSpace = None,
    storage_deliverability: options.StorageDeliverability = None,
    storage_throughput: options.StorageThroughput = None,
    supply_price: options.SupplyPrice = None,
    negotiated: options.Negotiated = None,
    charges: options.Charges = None,
    list_charges: options.ListCharges = False,
    tax_exempt: options.TaxExempt = False,
    carbon_exempt: options.CarbonExempt = False,
    no_riders: options.NoRiders = False,
    usage: options.UsagePath = None,
    date_order: options.DateOrder = None,
    decimal_mark: options.DecimalMark = None,
    sheet: options.Sheet = None,
    encoding: options.Encoding = None,
    columns: options.Columns = None,
    unit: options.VolumeUnit = None,
    rows: options.Rows = None,
    excel: options.Excel = False,
    nearest: options.Nearest = False,
    strict: options.Strict = False,
    as_json: JsonOption = False,
    output: OutputOption = None,
    library: LibraryOption = None,
) -> None:
    """Price a month, a period, a year, or every row of a usage file."""
    from oeb_tariffs.billing import Account, Usage, bill_year
    from oeb_tariffs.billing import bill as one_bill
    from oeb_tariffs.billing.values import option_name
    from oeb_tariffs.cli.text import bills as tables

    refuse_overwriting(output, [reference, usage])
    contract = given(
        rate=rate,
        rate_zone=rate_zone,
        service=service,
        option=option,
        contract_demand=contract_demand,
        annual_contract_volume=annual_contract_volume,
        minimum_annual_volume=minimum_annual_volume,
        storage_space=storage_space,
        storage_deliverability=storage_deliverability,
        elevation_zone=elevation_zone,
        elevation_factor=elevation_factor,
        supply_price=supply_price,
        negotiated=values_by_name(negotiated, "--negotiated"),
        tax_exempt=tax_exempt,
        carbon_exempt=carbon_exempt,
        rate_change=rate_change,
    )
    account = Account.model_validate({"rate": "", **contract})
    asked = by_name(charges, "--charge")
    extras = given(storage_throughput=storage_throughput, heat_content=heat_content, charges=asked)
    of_period = given(
        volume=volume,
        split=split,
        bill_date=bill_date,
        daily=daily,
        deliveries=deliveries,
        opening_imbalance=opening_imbalance,
        interruptible_volume=interruptible_volume,
    )
    for_month = {
        **{option_name(name): value for name, value in of_period.items()},
        "--from": start,
        "--to": end,
    }
    for_year = {"--volumes": volumes, "--annual-volume": annual_volume}
    year_only = {"--minimum-annual-volume": minimum_annual_volume}
    tariffs = open_tariffs(reference, library, nearest)

    if usage is not None:
        from oeb_tariffs.cli.bill_usage import bill_usage
        from oeb_tariffs.usage import Defaults, UsageFile

        refuse_with(
            "with --usage", {**for_month, **for_year, **year_only, "--list-charges": list_charges or None}
        )
        undated = None if month is None else month_or_default(month, tariffs)
        named = values_by_name(columns, "--column")
        source = UsageFile(usage, undated, date_order, decimal_mark, sheet, encoding, named, unit, rows)
        defaults = Defaults(contract, extras, riders=not no_riders)
        bill_usage(source, tariffs, defaults, output, as_json, strict=strict, excel=excel)
        return
    as_json = wants_json(as_json, output)
    for_file = {"--date-order": date_order, "--decimal-mark": decimal_mark, "--sheet": sheet}
    for_file |= {"--unit": unit, "--rows": rows, "--excel": "" if excel else None}
    refuse_with("without --usage", {**for_file, "--encoding": encoding, "--column": columns or None})
    if not account.rate:
        raise BillingError(
            "Give the rate schedule, as in --rate 1. `oeb-tariffs show` lists a tariff's rates."
        )
    first = month_or_default(month, tariffs)
    if list_charges:
        emit(tables.offers_text(_terms(tariffs, account, first), as_json), output)
    elif given(**for_year):
        monthly_only = {"--storage-throughput": storage_throughput, "--heat-content": heat_content}
        refuse_with("for a year", {**for_month, **monthly_only})
        monthly = year_volumes(volumes, annual_volume, _terms(tariffs, account, first).rate_zone, first)
        year = bill_year(tariffs, account, monthly, first, riders=not no_riders, charges=asked)
        emit(tables.json_text(year) if as_json else tables.year_text(year), output)
        exit_if_failed(any(each.status == "failed" for each in year.bills))
        exit_if_doubtful(strict, year.doubts)
    else:
        refuse_with("for one month", year_only)
        if start is not None and end is None:
            raise BillingError("--from needs --to, the period's last day.")
        dates = {"month": month if end else first, "start": start, "end": end}
        used = Usage.model_validate({**of_period, **dates, **extras})
        result = one_bill(tariffs, account, used, riders=not no_riders)
        emit(tables.json_text(result) if as_json else tables.bill_text(result), output)
        exit_if_failed(result.status == "failed")
        exit_if_doubtful(strict, result.doubts)


def _terms(tariffs: "Tariff | Lookup", account: "Account", month: date) -> "Terms":
    from oeb_tariffs.billing.lookup import tariff_for
    from oeb_tariffs.billing.terms import terms_of

    return terms_of(tariff_for(tariffs, month, account)[0], account, month)
