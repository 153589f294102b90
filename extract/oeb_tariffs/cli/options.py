"""The options of an account and its usage. Numbers are taken as text, so that no float touches them."""

from collections.abc import Mapping
from pathlib import Path
from typing import Annotated, Any

import typer

from oeb_tariffs.cli.common import TARIFF_HELP
from oeb_tariffs.errors import BillingError


def _option(metavar: str, help: str, *names: str) -> Any:
    return typer.Option(*names, metavar=metavar, help=help)


def _flag(name: str, help: str) -> Any:
    return typer.Option(name, help=help)


Text = str | None
Pairs = list[str] | None

Reference = Annotated[Text, typer.Argument(metavar="TARIFF", help=f"{TARIFF_HELP} Default: found by date.")]
Rate = Annotated[Text, _option("RATE", "The rate schedule: 1, 01, M1...", "--rate")]
RateZone = Annotated[Text, _option("ZONE", "egd, union_north_west, union_north_east, union_south...")]
Service = Annotated[Text, _option("TYPE", "sales (the default), western_t, ontario_t, dawn_t, buy_sell...")]
Option = Annotated[Text, _option("NAME", "An alternative within the rate: firm, interruptible...")]

Volume = Annotated[Text, _option("M3", "The metered volume of the month or period. Negative for a credit.")]
Month = Annotated[
    Text, _option("YYYY-MM", "The month, or a year's first. Default: the tariff's first, or this.")
]
Start = Annotated[Text, _option("YYYY-MM-DD", "The period's first day.", "--from")]
End = Annotated[Text, _option("YYYY-MM-DD", "The period's last day, which is billed too.", "--to")]
RateChange = Annotated[Text, _option("split|last_day", "The rule for a period in which the rates change.")]
Split = Annotated[Text, _option("M3,M3", "The volume of each part of such a period. Default: by days.")]
BillDate = Annotated[Text, _option("YYYY-MM-DD", "The day the bill was rendered, where that sets the rates.")]
Daily = Annotated[Text, _option("M3,M3,...", "The volume of each day, in place of --volume.")]
Deliveries = Annotated[Text, _option("M3,M3,...", "The gas delivered on each day, for balancing charges.")]
OpeningImbalance = Annotated[Text, _option("M3", "Delivered and not used before the first day.")]
InterruptibleVolume = Annotated[Text, _option("M3", "The interruptible part of a combined service's volume.")]
HeatContent = Annotated[Text, _option("MJ", "The gas's heat content, in MJ/m³.")]
Volumes = Annotated[Text, _option("M3,M3,...", "A year: twelve volumes, from --month on.")]
AnnualVolume = Annotated[Text, _option("M3", "A year: its volume, spread as the Board's typical home's.")]

ContractDemand = Annotated[Text, _option("M3", "Contract demand, a day.")]
AnnualContractVolume = Annotated[Text, _option("M3", "Sets seasonal overrun and days-of-use discounts.")]
MinimumAnnualVolume = Annotated[Text, _option("M3", "The contract's minimum, for a year's deficiency.")]
StorageSpace = Annotated[Text, _option("M3", "Contracted storage space, or annual turnover volume.")]
StorageDeliverability = Annotated[
    Text, _option("M3", "Contracted withdrawal from storage, a day. GJ if priced per GJ.")
]
StorageThroughput = Annotated[
    Text, _option("M3", "Injected and withdrawn in the month. GJ if priced per GJ.")
]
ElevationZone = Annotated[
    Text, _option("N", "The zone whose elevation factor multiplies the metered volume.")
]
ElevationFactor = Annotated[Text, _option("FACTOR", "That factor, as printed on the bill.")]
SupplyPrice = Annotated[Text, _option("CENTS", "A marketer's price for the gas, in ¢/m³.")]
Negotiated = Annotated[Pairs, _option("NAME=PRICE", "An agreed price, in the schedule's unit. Repeatable.")]
Charges = Annotated[Pairs, _option("NAME[=QUANTITY]", "Add a conditional charge. Repeatable.", "--charge")]
ListCharges = Annotated[bool, _flag("--list-charges", "List the conditional charges of the rate.")]
TaxExempt = Annotated[bool, _flag("--tax-exempt", "Charge no GST or HST.")]
CarbonExempt = Annotated[bool, _flag("--carbon-exempt", "Leave out the federal carbon charge.")]
NoRiders = Annotated[bool, _flag("--no-riders", "Leave out the riders' adjustments and carbon charges.")]
Nearest = Annotated[bool, _flag("--nearest", "For a date that the library lacks, use the nearest rates.")]

UsagePath = Annotated[Path | None, _option("FILE", "Bill a CSV, xlsx or Green Button file.", "--usage")]
DateOrder = Annotated[Text, _option("dmy|mdy|ymd", "How the usage file writes 03/04/2026.")]
DecimalMark = Annotated[Text, _option("point|comma", "The usage file's decimal mark.")]
Encoding = Annotated[Text, _option("NAME", "The usage file's code page, if it is not Windows-1252.")]
Sheet = Annotated[Text, _option("NAME", "The sheet of a usage workbook.")]
VolumeUnit = Annotated[
    Text, _option("UNIT", "The file's unit, if it names none: m3, ccf, Mcf, GJ, therms...")
]
Rows = Annotated[
    Text, _option("bills|readings", "Whether the rows are bills, or readings to add up by month.")
]
Columns = Annotated[
    Pairs, _option("FIELD=HEADER", "Name a column of the usage file. Repeatable.", "--column")
]

Customer = Annotated[Text, _option("KIND", "residential, non_residential, container or distributor.")]
FirmOnly = Annotated[bool, _flag("--firm-only", "Leave out interruptible rates.")]

Strict = Annotated[bool, _flag("--strict", "Exit 1 if there is a doubt.")]
Excel = Annotated[
    bool, _flag("--excel", "Write CSV that Excel opens correctly: UTF-8 with its mark, and CRLF.")
]


def by_name(pairs: Pairs, option: str) -> dict[str, str | None]:
    """Repeated NAME or NAME=VALUE options."""
    found: dict[str, str | None] = {}
    for pair in pairs or ():
        name, equals, value = pair.partition("=")
        if name in found:
            raise BillingError(f"{option} names {name} twice. Give it once.")
        found[name] = value if equals else None
    return found


def values_by_name(pairs: Pairs, option: str) -> dict[str, str]:
    """Repeated NAME=VALUE options."""
    found = by_name(pairs, option)
    for name, value in found.items():
        if not value:
            raise BillingError(f"{option} {name} needs a value: write {option} {name}=VALUE.")
    return {name: value for name, value in found.items() if value}


def given(**fields: object) -> dict[str, object]:
    return {name: value for name, value in fields.items() if value is not None}


def refuse_with(option: str, others: Mapping[str, object]) -> None:
    """Refuse options that would be ignored."""
    for other, value in others.items():
        if value is not None:
            raise BillingError(f"{other} cannot be used {option}. Leave it out.")
