"""`oeb-tariffs diff`."""

from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from oeb_tariffs.cli import options
from oeb_tariffs.cli.common import (
    CHECK_FAILED,
    TARIFF_HELP,
    JsonOption,
    LibraryOption,
    OutputOption,
    emit,
    exit_if_doubtful,
    refuse_overwriting,
    say,
)
from oeb_tariffs.cli.comparing import AnnualVolume, Volumes, chosen_format, print_tables, profile_of
from oeb_tariffs.errors import TariffError
from oeb_tariffs.spreadsheets import for_excel

if TYPE_CHECKING:
    from oeb_tariffs.diff import Diff
    from oeb_tariffs.diff.wording import Sentences

DIFFERENT = 1


class Format(StrEnum):
    TEXT = "text"
    JSON = "json"
    CSV = "csv"
    MARKDOWN = "markdown"
    HTML = "html"


def diff(
    old: Annotated[str, typer.Argument(metavar="OLD", help=TARIFF_HELP)],
    new: Annotated[str | None, typer.Argument(metavar="NEW", help="The same, for the later rates.")] = None,
    previous: Annotated[
        bool, typer.Option("--previous", help="Compare one filing with the previous rates that it prints.")
    ] = False,
    rate: Annotated[str | None, typer.Option(metavar="RATE", help="Only this rate: 1, 01, M1...")] = None,
    rate_zone: options.RateZone = None,
    annual_volume: AnnualVolume = None,
    volumes: Volumes = None,
    service: options.Service = None,
    contract_demand: options.ContractDemand = None,
    option: options.Option = None,
    negotiated: options.Negotiated = None,
    everything: Annotated[bool, typer.Option("--all", help="List every figure, changed or not.")] = False,
    format: Annotated[
        Format | None, typer.Option("--format", "-f", help="Default: by the output's suffix, or text.")
    ] = None,
    as_json: JsonOption = False,
    output: OutputOption = None,
    exit_code: Annotated[bool, typer.Option("--exit-code", help="Exit with 1 if the two differ.")] = False,
    strict: options.Strict = False,
    excel: options.Excel = False,
    library: LibraryOption = None,
) -> None:
    """Compare two tariffs: annual bills, structure, wording and every figure."""
    from oeb_tariffs.diff import diff, diff_previous
    from oeb_tariffs.library import Library
    from oeb_tariffs.pipeline.references import open_tariff
    from oeb_tariffs.pipeline.reviewing import filing_of

    if previous == (new is not None):
        raise TariffError("Name two tariffs, as in `diff OLD NEW`, or one with --previous.")
    chosen = chosen_format(Format, format, as_json, output)
    if excel and chosen != Format.CSV:
        raise TariffError("--excel is for CSV. Give --format csv, or leave it out.")
    refuse_overwriting(output, [old, new])
    profile = profile_of(annual_volume, volumes, service, contract_demand, option, negotiated)
    held = Library(library)
    first = open_tariff(old, held)
    if new is None:
        result = diff_previous(first, rate_zone=rate_zone, rate=rate, profile=profile)
    else:
        second = open_tariff(new, held)
        has_feed = "feed" in (first.filing.kind, second.filing.kind)
        wording = None if has_feed else _wording(filing_of(first, old, held), filing_of(second, new, held))
        result = diff(first, second, rate_zone=rate_zone, rate=rate, profile=profile, wording=wording)
    _write(result, chosen, everything, excel, output)
    if "failed" in (result.old.status, result.new.status):
        say("Warning: a tariff failed its checks, so this comparison cannot be trusted.")
        raise typer.Exit(CHECK_FAILED)
    if exit_code and result.differs:
        raise typer.Exit(DIFFERENT)
    exit_if_doubtful(strict, result.doubts)


def _wording(old: Path | None, new: Path | None) -> "tuple[Sentences, Sentences] | None":
    if old is None or new is None:
        return None
    from oeb_tariffs.pipeline.extraction import wording_of

    try:
        return wording_of(old), wording_of(new)
    except TariffError as error:
        say(f"Warning: changes of wording are only counted. {error}")
        return None


def _write(result: "Diff", format: Format, everything: bool, excel: bool, output: Path | None) -> None:
    from oeb_tariffs.diff.markdown import diff_markdown
    from oeb_tariffs.diff.page import diff_html
    from oeb_tariffs.diff.records import diff_csv, diff_json
    from oeb_tariffs.diff.terminal import diff_terminal

    writers = {
        Format.JSON: diff_json,
        Format.CSV: diff_csv,
        Format.MARKDOWN: diff_markdown,
        Format.HTML: diff_html,
    }
    if format in writers:
        text = writers[format](result, everything=everything)
        emit(for_excel(text) if excel else text, output)
    else:
        print_tables(lambda width: diff_terminal(result, width, everything=everything), output)
