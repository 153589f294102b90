"""`oeb-tariffs check`."""

from pathlib import Path
from typing import Annotated

import typer

from oeb_tariffs.cli import options
from oeb_tariffs.cli.common import (
    CHECK_FAILED,
    JsonOption,
    LibraryOption,
    Reference,
    emit_json,
)


def check(
    reference: Reference,
    against: Annotated[
        Path | None,
        typer.Option(
            metavar="FILE",
            help="The Board's GasBillData.xml, or its CSV of past prices. Default: the bundled price tables.",
        ),
    ] = None,
    rate_zone: options.RateZone = None,
    as_json: JsonOption = False,
    library: LibraryOption = None,
) -> None:
    """Check a tariff again: in itself, against the tariff before it, and against the Board's own data."""
    from oeb_tariffs.board.comparison import check_against, check_past_prices, should_agree
    from oeb_tariffs.cli.text import checks as view
    from oeb_tariffs.cli.text.layout import print_lines
    from oeb_tariffs.library import Library
    from oeb_tariffs.pipeline.reviewing import open_for_review
    from oeb_tariffs.pipeline.witness import consult

    held = Library(library)
    # A tariff's JSON comes back as it stands, and is checked here.
    tariff = consult(open_for_review(reference, held).tariff, held)
    if against:
        comparison = check_against(tariff, against, rate_zone=rate_zone)
        differs = bool(comparison.differences)
        record, lines = (
            view.comparison_record(tariff, comparison),
            view.against_lines(tariff, comparison, against),
        )
    else:
        past = check_past_prices(tariff, rate_zone=rate_zone)
        differs = bool(past and past.differences) and should_agree(tariff.filing)
        record, lines = view.checks_record(tariff, past), view.checks_lines(tariff, past)
    if as_json:
        emit_json(record)
    else:
        print_lines(lines)
    if tariff.status == "failed" or differs:
        raise typer.Exit(CHECK_FAILED)
