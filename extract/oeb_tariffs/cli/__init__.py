"""The `oeb-tariffs` command. Commands import what they need when they run, so that start-up stays short."""

import io
import os
import sys
from typing import Annotated

import typer

from oeb_tariffs.cli import bill, compare, diff, export, extract, history, library, report
from oeb_tariffs.cli.common import UNUSABLE, say
from oeb_tariffs.errors import TariffError

app = typer.Typer(
    help="Ontario gas rate filings as cross-checked tariffs, and bills from them.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"]},
)


def _print_version(wanted: bool) -> None:
    if wanted:
        from importlib.metadata import version

        print(version("oeb-tariffs"))
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, is_eager=True, help="Print the version.")
    ] = False,
) -> None:
    pass


app.command("extract")(extract.extract)
app.command("bill")(bill.bill)
app.command("compare")(compare.compare)
app.command("export")(export.export)
app.command("load")(library.load)
app.command("list")(library.list_tariffs)
app.command("show")(library.show)
app.command("check")(library.check)
app.command("diff")(diff.diff)
app.command("history")(history.history)
app.command("report")(report.report)


def main(arguments: list[str] | None = None) -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")
    try:
        app(arguments, prog_name="oeb-tariffs")
    except TariffError as error:
        say(f"Error: {error}")
        sys.exit(UNUSABLE)
    except BrokenPipeError:
        # The reader went away, as `head` does. Python would complain again when it flushes at exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
