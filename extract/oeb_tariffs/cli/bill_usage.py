"""`oeb-tariffs bill --usage`: where the bills go, and what is said of them."""

import sys
from contextlib import AbstractContextManager, nullcontext
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, BinaryIO

import typer

from oeb_tariffs.cli.common import CHECK_FAILED, exit_if_doubtful, progress, say
from oeb_tariffs.cli.inputs import exit_if_failed
from oeb_tariffs.files import replacing
from oeb_tariffs.words import counted

if TYPE_CHECKING:
    from oeb_tariffs.billing.lookup import Lookup
    from oeb_tariffs.model import Tariff
    from oeb_tariffs.usage import Defaults, Summary, UsageFile

PROGRESS_STEPS = 1000
ROWS_A_LOG_LINE = 1_000_000


def bill_usage(
    source: "UsageFile",
    tariffs: "Tariff | Lookup",
    defaults: "Defaults",
    output: Path | None,
    as_json: bool,
    *,
    strict: bool,
    excel: bool,
) -> None:
    from oeb_tariffs.usage import Summary, priced_batches, writing

    suffix = ".json" if as_json else output.suffix.lower() if output else ""
    write_csv = partial(writing.write_csv, for_excel=excel)
    write = {".json": writing.write_json, ".xlsx": writing.write_xlsx}.get(suffix, write_csv)
    summary, logged = Summary(), 0

    with progress() as advance, _destination(output) as file:

        def report(share: float) -> None:
            nonlocal logged
            rows = summary.bills + summary.bad_rows
            advance(f"{rows:,} rows", int(share * PROGRESS_STEPS), PROGRESS_STEPS)
            if rows - logged >= ROWS_A_LOG_LINE:
                logged = rows
                if not sys.stderr.isatty():
                    say(f"{rows:,} rows" + (f", {share:.0%}" if share else ""))

        write(priced_batches(source, tariffs, defaults, summary, report), file)
        file.flush()
    _say_summary(summary)
    exit_if_failed(summary.used_failed_tariff)
    if summary.bad_rows:
        raise typer.Exit(CHECK_FAILED)
    exit_if_doubtful(strict, summary.doubts)


def _destination(output: Path | None) -> AbstractContextManager[BinaryIO]:
    return nullcontext(sys.stdout.buffer) if output is None or str(output) == "-" else replacing(output)


def _say_summary(summary: "Summary") -> None:
    for note in summary.notes:
        say(f"Note: {note}")
    for row in summary.first_bad_rows:
        say(row)
    if more := summary.bad_rows - len(summary.first_bad_rows):
        say(f"...and {more:,} more. The error column has them all.")
    for doubt, bills in summary.doubts:
        say(f"Doubt, on {counted(bills, 'bill')}: {doubt.message} [{doubt.finding}]")
    bad = f" {counted(summary.bad_rows, 'row')} could not be billed." if summary.bad_rows else ""
    say(f"{counted(summary.bills, 'bill')}, for ${summary.total:,} with tax.{bad}")
