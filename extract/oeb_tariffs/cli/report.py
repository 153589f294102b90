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
    """Write an HTML page in which to review a tariff, with the evidence for each figure."""
    from oeb_tariffs.library import Library
    from oeb_tariffs.pipeline.reviewing import filing_of, open_for_review, previous_of
    from oeb_tariffs.report import report_html
    from oeb_tariffs.words import counted

    if output is None and sys.stdout.isatty():
        raise TariffError("Name the page to write, as in `-o report.html`.")
    refuse_overwriting(output, [reference, filing, corrections])
    held = Library(library)
    with progress() as advance:
        result = open_for_review(
            reference,
            held,
            corrections=corrections,
            password=password,
            second_reading=second_reading,
            progress=advance,
        )
    tariff = result.tariff
    source = Path(reference).resolve() if Path(reference).is_file() else reference
    page = report_html(
        tariff,
        evidence := filing or filing_of(tariff, reference, held),
        password=password,
        previous=previous_of(tariff, held),
        source=filing.resolve() if filing else source,
        library=library and held.folder.resolve(),
    )
    emit(page, output)
    for remark in result.remarks:
        say(remark)
    if evidence is None and tariff.document.format != "feed":
        say(f"Note: the page cannot show the source. Name {tariff.document.name} with --filing for that.")
    counts = [counted(len(tariff.errors), "error"), counted(len(tariff.warnings), "warning")]
    counts += [f"{counted(len(tariff.doubts), 'doubt')} to settle"] if tariff.doubts else []
    say(
        f"{tariff.filing.docket}: {tariff.status}, {', '.join(counts)}."
        + (f" Wrote {output}." if output else "")
    )
    if tariff.status == "failed":
        raise typer.Exit(CHECK_FAILED)
