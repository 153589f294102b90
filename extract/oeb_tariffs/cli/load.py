"""`oeb-tariffs load`."""

from pathlib import Path
from typing import Annotated

import typer

from oeb_tariffs.cli.common import (
    CHECK_FAILED,
    UNUSABLE,
    LibraryOption,
    PasswordOption,
    progress,
)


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
