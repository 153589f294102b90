"""`oeb-tariffs report`."""

import sys
from pathlib import Path
from typing import Annotated

import typer

from oeb_tariffs.cli.common import (
    CHECK_FAILED,
    TARIFF_HELP,
    LibraryOption,
    OutputOption,
    PasswordOption,
    emit,
    progress,
    refuse_overwriting,
    say,
)
from oeb_tariffs.errors import TariffError


def report(
    reference: Annotated[str, typer.Argument(metavar="FILING", help=TARIFF_HELP)],
    output: OutputOption = None,
    filing: Annotated[
        Path | None,
        typer.Option(
            metavar="FILE", help="For a docket or JSON: the file it was read from, to show the source."
        ),
    ] = None,
    corrections: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Apply a corrections file.")
    ] = None,
    second_reading: Annotated[
        bool, typer.Option("--second-reading", help="Have camelot read a PDF's tables again.")
    ] = False,
    password: PasswordOption = None,
    library: LibraryOption = None,
) -> None:
    """Write an HTML page with the evidence for each figure."""
    from oeb_tariffs.library import Library
    from oeb_tariffs.pipeline.references import open_file, open_tariff
    from oeb_tariffs.report import report_html
    from oeb_tariffs.report.excerpts import was_read_from
    from oeb_tariffs.review.corrections import apply_corrections
    from oeb_tariffs.words import counted

    if output is None and sys.stdout.isatty():
        raise TariffError("Name the page to write, as in `-o report.html`.")
    refuse_overwriting(output, [reference, filing, corrections])
    path = Path(reference)
    if path.is_file():
        with progress() as advance:
            tariff = open_file(path, password=password, second_reading=second_reading, progress=advance)
        filing = filing or (path if was_read_from(tariff, path) else None)
    else:
        tariff = open_tariff(reference, Library(library))
    if corrections:
        apply_corrections(tariff, corrections)
    emit(report_html(tariff, filing, password=password), output)
    if filing is None and tariff.document.format != "feed":
        say(f"Note: the page cannot show the source. Name {tariff.document.name} with --filing for that.")
    findings = f"{counted(len(tariff.errors), 'error')}, {counted(len(tariff.warnings), 'warning')}"
    say(f"{tariff.filing.docket}: {tariff.status}, {findings}." + (f" Wrote {output}." if output else ""))
    if tariff.status == "failed":
        raise typer.Exit(CHECK_FAILED)
