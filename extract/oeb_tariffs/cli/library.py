"""`oeb-tariffs list` and `show`."""

from typing import Annotated

import typer

from oeb_tariffs.cli.common import (
    CHECK_FAILED,
    JsonOption,
    LibraryOption,
    Reference,
    emit,
    emit_json,
    say,
)
from oeb_tariffs.cli.inputs import open_reference
from oeb_tariffs.errors import TariffError


def list_tariffs(as_json: JsonOption = False, library: LibraryOption = None) -> None:
    """List the tariffs in the library, with their dates and status."""
    from oeb_tariffs.cli.text.layout import print_lines
    from oeb_tariffs.cli.text.listing import listing, listing_lines
    from oeb_tariffs.library import Library

    held = Library(library)
    rows = listing(held)
    if as_json:
        emit_json([row._asdict() for row in rows])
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
