"""`oeb-tariffs update`."""

from typing import Annotated

import typer

from oeb_tariffs.cli.common import CHECK_FAILED, JsonOption, LibraryOption, emit_json, progress

SOURCE_FAILED = 3
EXIT_CODES = {"needs_person": CHECK_FAILED, "source_failed": SOURCE_FAILED}


def update(
    dockets: Annotated[
        list[str] | None,
        typer.Argument(metavar="[DOCKET]...", help="Take these cases alone. Default: all that is new."),
    ] = None,
    since: Annotated[
        str | None, typer.Option(metavar="DATE", help="Take orders from this day on, as 2025-01-01.")
    ] = None,
    dry_run: Annotated[
        bool, typer.Option("--dry-run", help="List what would be downloaded, and write nothing.")
    ] = False,
    as_json: JsonOption = False,
    base_url: Annotated[
        str | None, typer.Option(metavar="URL", help="Replace the scheme and host of every source.")
    ] = None,
    timeout: Annotated[
        float | None,
        typer.Option(
            metavar="SECONDS", help="How long a source may be silent. Default: 30 to 330, by source."
        ),
    ] = None,
    second_reading: Annotated[
        bool, typer.Option(help="Read a PDF's tables a second time, and compare.")
    ] = True,
    library: LibraryOption = None,
) -> None:
    """Download new rate orders and the Board's feed, and load them.

    Exits 0 if nothing is new or all was stored, 1 if something needs a person, and 3 if a source failed.
    """
    from oeb_tariffs.cli.text.layout import print_lines
    from oeb_tariffs.cli.text.updating import update_lines
    from oeb_tariffs.pipeline import updating

    with progress() as advance:
        result = updating.update(
            dockets or (),
            library,
            since=since,
            dry_run=dry_run,
            base_url=base_url,
            timeout=timeout,
            second_reading=second_reading,
            progress=advance,
        )
    if as_json:
        emit_json(result.model_dump(mode="json"))
    else:
        print_lines(update_lines(result, names_library=library is not None))
    raise typer.Exit(EXIT_CODES.get(result.outcome, 0))
