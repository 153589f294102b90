"""The `oeb-tariffs` command. Commands import what they need when they run, so that start-up stays short."""

import atexit
import gc
import os
import sys
from importlib import import_module
from typing import Annotated

import typer

from oeb_tariffs.arithmetic import exactly
from oeb_tariffs.cli import shell
from oeb_tariffs.cli.common import UNUSABLE, say
from oeb_tariffs.errors import TariffError

# Each command's module and function, in the order of the help.
COMMANDS = {
    "extract": ("extract", "extract"),
    "report": ("report", "report"),
    "load": ("load", "load"),
    "update": ("update", "update"),
    "review": ("review", "review"),
    "decisions": ("review", "decisions"),
    "list": ("library", "list_tariffs"),
    "show": ("library", "show"),
    "check": ("check", "check"),
    "bill": ("bill", "bill"),
    "audit": ("audit", "audit"),
    "compare": ("compare", "compare"),
    "diff": ("diff", "diff"),
    "history": ("history", "history"),
    "export": ("export", "export"),
}
# The default of 700 has the collector run hundreds of times while modules load, to no purpose.
ALLOCATIONS_BETWEEN_COLLECTIONS = 100_000


def _print_version(wanted: bool) -> None:
    if wanted:
        from importlib.metadata import version

        print(version("oeb-tariffs"))
        raise typer.Exit


def _options(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, is_eager=True, help="Print the version.")
    ] = False,
) -> None:
    """Ontario gas rate filings as cross-checked tariffs, and bills from them."""


def _application(arguments: list[str]) -> typer.Typer:
    """With only the command that is asked for, since each option of each command takes time to build."""
    app = typer.Typer(
        callback=_options,
        no_args_is_help=True,
        add_completion=False,
        pretty_exceptions_enable=False,
        rich_markup_mode=None,
        context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 110},
    )
    for name in [name for name in arguments[:1] if name in COMMANDS] or COMMANDS:
        module, function = COMMANDS[name]
        app.command(name)(getattr(import_module(f"{__name__}.{module}"), function))
    return app


@exactly
def main(arguments: list[str] | None = None) -> None:
    if arguments is None:
        arguments = sys.argv[1:]
        _prepare_process()
    shell.write_utf8_when_redirected()
    try:
        with shell.guarded_output():
            _application(arguments)(shell.with_wildcards_expanded(arguments), prog_name="oeb-tariffs")
    except TariffError as error:
        say(f"Error: {error}")
        sys.exit(UNUSABLE)


def _prepare_process() -> None:
    gc.set_threshold(ALLOCATIONS_BETWEEN_COLLECTIONS)
    # Nothing is left to collect for once the command is over.
    atexit.register(gc.freeze)
    # Looking for plugins means reading the metadata of every installed package.
    os.environ.setdefault("PYDANTIC_DISABLE_PLUGINS", "__all__")
    # Polars's allocator would hand each batch's memory back to the system, only to ask for it again.
    os.environ.setdefault("_RJEM_MALLOC_CONF", "dirty_decay_ms:10000")
