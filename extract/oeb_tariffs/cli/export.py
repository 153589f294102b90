"""`oeb-tariffs export`."""

from typing import Annotated

import typer

from oeb_tariffs.cli.common import TARIFF_HELP, LibraryOption, OutputOption, emit, say


def export(
    reference: Annotated[str, typer.Argument(metavar="TARIFF", help=TARIFF_HELP)],
    format: Annotated[str, typer.Option("--format", "-f")] = "csv",
    output: OutputOption = None,
    library: LibraryOption = None,
) -> None:
    """Write a tariff for a spreadsheet or another calculator."""
    from oeb_tariffs import exports
    from oeb_tariffs.model.storage import read_tariff

    exported = exports.export(read_tariff(reference), format)
    emit(exported.content, output)
    for note in exported.notes:
        say(f"Note: {note}")
