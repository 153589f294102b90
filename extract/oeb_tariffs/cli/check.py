"""`oeb-tariffs check`."""

from pathlib import Path
from typing import Annotated

import typer

from oeb_tariffs.cli.common import (
    CHECK_FAILED,
    JsonOption,
    LibraryOption,
    Reference,
    emit_json,
)
from oeb_tariffs.cli.inputs import open_reference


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
    from oeb_tariffs.board.comparison import check_against
    from oeb_tariffs.checks import run_checks
    from oeb_tariffs.cli.text import checks as view
    from oeb_tariffs.cli.text.layout import print_lines

    tariff = open_reference(reference, library)
    run_checks(tariff)
    comparison = check_against(tariff, against) if against else None
    if as_json:
        emit_json(view.comparison_record(tariff, comparison) if comparison else view.checks_record(tariff))
    elif comparison and against:
        print_lines(view.comparison_lines(tariff, comparison, against))
    else:
        print_lines(view.checks_lines(tariff))
    if tariff.status == "failed" or (comparison and comparison.differences):
        raise typer.Exit(CHECK_FAILED)
