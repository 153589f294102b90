"""`oeb-tariffs load`, `list`, `show` and `check`."""

import json
from pathlib import Path
from typing import Annotated

import typer

from oeb_tariffs.cli.common import (
    CHECK_FAILED,
    TARIFF_HELP,
    UNUSABLE,
    JsonOption,
    LibraryOption,
    PasswordOption,
    emit,
    progress,
    say,
)
from oeb_tariffs.cli.inputs import open_reference
from oeb_tariffs.errors import TariffError

Reference = Annotated[str, typer.Argument(metavar="TARIFF", help=TARIFF_HELP)]


def load(
    sources: Annotated[
        list[Path],
        typer.Argument(metavar="FILING...", help="Filings, feeds, tariff JSON, or folders of them."),
    ],
    corrections: Annotated[
        Path | None, typer.Option(metavar="FILE", help="A reviewer's corrections, which the library keeps.")
    ] = None,
    replace: Annotated[
        bool, typer.Option("--replace", help="Overwrite what the library has for the docket.")
    ] = False,
    second_reading: Annotated[
        bool, typer.Option(help="Read a PDF's tables a second time, and compare.")
    ] = True,
    password: PasswordOption = None,
    library: LibraryOption = None,
) -> None:
    """Extract and check filings, and store those that pass."""
    from oeb_tariffs.cli.text.layout import print_lines
    from oeb_tariffs.cli.text.loading import print_loaded, summary_lines
    from oeb_tariffs.library import Library
    from oeb_tariffs.pipeline.loading import Loader

    folder, results = Library(library).folder, []
    for loaded in Loader(folder, corrections, replace, second_reading, password).run(sources, progress):
        print_loaded(loaded)
        results.append(loaded)
    print_lines(summary_lines(results, folder))
    if all(loaded.outcome in ("unusable", "skipped") for loaded in results):
        raise typer.Exit(UNUSABLE)
    if any(loaded.needs_attention for loaded in results):
        raise typer.Exit(CHECK_FAILED)


def list_tariffs(as_json: JsonOption = False, library: LibraryOption = None) -> None:
    """List the tariffs in the library, with their dates and status."""
    from oeb_tariffs.cli.text.layout import print_lines
    from oeb_tariffs.cli.text.listing import listing, listing_lines
    from oeb_tariffs.library import Library

    held = Library(library)
    rows = listing(held)
    if as_json:
        _emit_json([row._asdict() for row in rows])
    else:
        print_lines(listing_lines(rows, held.folder))
    for problem in held.problems:
        say(f"Warning: {problem}")


def show(
    reference: Reference,
    rate: Annotated[
        str | None, typer.Option("--rate", help="Only this rate, with its rows of the riders.")
    ] = None,
    rider: Annotated[str | None, typer.Option(metavar="LETTER", help="Only this rider.")] = None,
    rate_zone: Annotated[str | None, typer.Option(metavar="ZONE", help="Only this rate zone.")] = None,
    ids: Annotated[
        bool, typer.Option("--ids", help="One figure a line, by the id that corrects it.")
    ] = False,
    as_json: JsonOption = False,
    library: LibraryOption = None,
) -> None:
    """Show a tariff's schedules and riders as tables."""
    from oeb_tariffs.cli.text.layout import print_lines
    from oeb_tariffs.cli.text.tariff import chosen_sheets, tariff_lines
    from oeb_tariffs.model.storage import tariff_json

    tariff = open_reference(reference, library)
    if as_json and (rate or rider or rate_zone or ids):
        raise TariffError("--json prints the whole tariff. Leave out the other options.")
    if as_json:
        emit(tariff_json(tariff), None)
    else:
        sheets = chosen_sheets(tariff, rate, rider, rate_zone)
        print_lines(tariff_lines(tariff, sheets, ids=ids))
    if tariff.status == "failed":
        raise typer.Exit(CHECK_FAILED)


def check(
    reference: Reference,
    against: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="The Board's GasBillData.xml, or its CSV of past prices."),
    ] = None,
    as_json: JsonOption = False,
    library: LibraryOption = None,
) -> None:
    """Check a tariff again, or against the Board's own data."""
    from oeb_tariffs.checks import run_checks
    from oeb_tariffs.cli.text import checks as view
    from oeb_tariffs.cli.text.layout import print_lines
    from oeb_tariffs.library.board_check import check_against

    tariff = open_reference(reference, library)
    run_checks(tariff)
    comparison = check_against(tariff, against) if against else None
    if as_json:
        _emit_json(view.comparison_record(tariff, comparison) if comparison else view.checks_record(tariff))
    elif comparison and against:
        print_lines(view.comparison_lines(tariff, comparison, against))
    else:
        print_lines(view.checks_lines(tariff))
    if tariff.status == "failed" or (comparison and comparison.differences):
        raise typer.Exit(CHECK_FAILED)


def _emit_json(value: object) -> None:
    emit(json.dumps(value, indent=2, ensure_ascii=False, default=str) + "\n", None)
