"""`oeb-tariffs history`."""

from enum import StrEnum
from typing import Annotated

import typer

from oeb_tariffs.cli import options
from oeb_tariffs.cli.common import JsonOption, LibraryOption, OutputOption, emit, say
from oeb_tariffs.cli.comparing import AnnualVolume, Volumes, chosen_format, print_tables, profile_of
from oeb_tariffs.errors import TariffError
from oeb_tariffs.spreadsheets import for_excel


class Format(StrEnum):
    TEXT = "text"
    CSV = "csv"
    JSON = "json"
    SVG = "svg"
    HTML = "html"


def history(
    subject: Annotated[
        str,
        typer.Argument(
            metavar="CHARGE",
            help="customer, delivery, gas_supply, gas_cost_adjustment... Default: a year's bills.",
            show_default=False,
        ),
    ] = "bill",
    rate: Annotated[
        str | None,
        typer.Option(
            "--rate", metavar="RATE", help="The rate: 1, 01, M1... Default: the zone's residential rate."
        ),
    ] = None,
    rate_zone: options.RateZone = None,
    annual_volume: AnnualVolume = None,
    volumes: Volumes = None,
    service: options.Service = None,
    contract_demand: options.ContractDemand = None,
    option: options.Option = None,
    negotiated: options.Negotiated = None,
    format: Annotated[
        Format | None,
        typer.Option(
            "--format", "-f", help="svg and html are charts. Default: by the output's suffix, or text."
        ),
    ] = None,
    as_json: JsonOption = False,
    excel: options.Excel = False,
    output: OutputOption = None,
    library: LibraryOption = None,
) -> None:
    """Follow a charge, or a year's bills, through the library and the Board's price tables."""
    from oeb_tariffs.history.formats import history_csv, history_json, history_terminal
    from oeb_tariffs.history.series import history, home_rate
    from oeb_tariffs.library import Library

    chosen = chosen_format(Format, format or (Format.CSV if excel else None), as_json, output)
    if excel and chosen != Format.CSV:
        raise TariffError(f"--excel is for CSV. Leave out --format {chosen}.")
    profile = profile_of(annual_volume, volumes, service, contract_demand, option, negotiated)
    held, rate = Library(library), rate or home_rate(rate_zone)
    timeline = held.timeline_of_rate(rate)
    for problem in held.problems:
        say(f"Warning: {problem}")
    result = history(timeline, subject, rate=rate, rate_zone=rate_zone, profile=profile, price_tables=True)
    if chosen == Format.CSV:
        emit(for_excel(history_csv(result)) if excel else history_csv(result), output)
    elif chosen == Format.JSON:
        emit(history_json(result), output)
    elif chosen == Format.TEXT:
        print_tables(lambda width: history_terminal(result, width), output)
    else:
        from oeb_tariffs.history.chart import history_html, history_svg

        emit(history_svg(result) if chosen == Format.SVG else history_html(result), output)
