"""The `extract` command."""

from pathlib import Path
from typing import Annotated

import typer

from oeb_tariffs.cli.common import (
    CHECK_FAILED,
    OutputOption,
    PasswordOption,
    emit,
    progress,
    refuse_overwriting,
    say,
)

TEXT_REMEDY = "If the text was copied from a PDF, give the PDF itself or its `pdftotext -layout` text."
REMEDY = "`oeb-tariffs report` shows each error beside its source, and --corrections can mend or accept it."


def extract(
    filing: Annotated[Path, typer.Argument(metavar="FILING", help="A rate filing, as PDF or text.")],
    output: OutputOption = None,
    second_reading: Annotated[
        bool,
        typer.Option("--second-reading/--no-second-reading", help="Read a PDF's tables again, with Camelot."),
    ] = False,
    corrections: Annotated[
        Path | None, typer.Option("--corrections", metavar="FILE", help="A reviewer's corrections.")
    ] = None,
    password: PasswordOption = None,
) -> None:
    """Read a filing, check it, and write its tariff as JSON."""
    from oeb_tariffs.cli.text.layout import findings_in_brief, verdict
    from oeb_tariffs.model.storage import tariff_json
    from oeb_tariffs.pipeline import extraction
    from oeb_tariffs.words import counted

    refuse_overwriting(output, [filing, corrections])
    with progress() as step:
        tariff = extraction.extract(
            filing, password=password, second_reading=second_reading, corrections=corrections, progress=step
        )
    emit(tariff_json(tariff), output)
    for line in findings_in_brief(tariff.findings):
        say(line)
    figures = [figure for _, figure in tariff.figures()]
    confirmed = sum(bool(figure.confirmed_by) for figure in figures)
    say(f"{tariff.filing.docket}: {verdict(tariff)}")
    say(
        f"{counted(len(tariff.schedules), 'schedule')}, {counted(len(tariff.riders), 'rider')}, "
        f"{counted(len(figures), 'figure')}, {confirmed} of them confirmed by a check"
    )
    if tariff.status == "failed":
        if tariff.document.format == "text":
            say(TEXT_REMEDY)
        say(REMEDY)
        raise typer.Exit(CHECK_FAILED)
