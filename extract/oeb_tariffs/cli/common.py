"""What the commands share: arguments, consoles and output."""

import json
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from oeb_tariffs.errors import TariffError
from oeb_tariffs.files import write_atomically
from oeb_tariffs.progress import Progress
from oeb_tariffs.words import printable

if TYPE_CHECKING:
    from rich.console import Console

CHECK_FAILED = 1
UNUSABLE = 2
PIPED_WIDTH = 160

TARIFF_HELP = "A tariff JSON, a filing, or a docket in the library."
Reference = Annotated[str, typer.Argument(metavar="TARIFF", help=TARIFF_HELP)]


def _notice_absent_library(context: typer.Context, folder: Path | None) -> Path | None:
    """A slip in the name would quietly leave out the user's own orders and corrections."""
    source = context.get_parameter_source("library")
    if (
        folder
        and source
        and source.name == "COMMANDLINE"
        and context.info_name not in ("load", "update")
        and not folder.expanduser().exists()
    ):
        say(f"Warning: the library {folder} does not exist, so only the bundled tariffs are used.")
    return folder


LibraryOption = Annotated[
    Path | None,
    typer.Option(
        "--library",
        metavar="DIR",
        callback=_notice_absent_library,
        envvar="OEB_TARIFFS_LIBRARY",
        help="Folder of your own tariffs. Default: your data directory.",
    ),
]
JsonOption = Annotated[bool, typer.Option("--json", help="Print JSON.")]
OutputOption = Annotated[
    Path | None, typer.Option("--output", "-o", metavar="FILE", help="Write here. Default: standard output.")
]
PasswordOption = Annotated[str | None, typer.Option("--password", help="The password that opens the PDF.")]


def console(*, stderr: bool = False) -> "Console":
    """A console that prints a filing's text as it is, never as markup."""
    from rich.console import Console

    stream = sys.stderr if stderr else sys.stdout
    width = None if stream.isatty() else PIPED_WIDTH
    return Console(stderr=stderr, markup=False, highlight=False, emoji=False, width=width)


def say(message: str) -> None:
    """A message for the user, apart from the result. A filing's control characters are not passed on."""
    print("\n".join(map(printable, message.split("\n"))), file=sys.stderr)


def emit(content: str | bytes, output: Path | None) -> None:
    """A result, to a file or to standard output."""
    if output is not None and str(output) != "-":
        write_atomically(output, content)
        return
    sys.stdout.flush()
    unwritten = memoryview(content.encode() if isinstance(content, str) else content)
    # Unbuffered, as with python -u, a write may take only a part.
    while unwritten:
        unwritten = unwritten[sys.stdout.buffer.write(unwritten) :]
    sys.stdout.buffer.flush()


def exit_if_doubtful(strict: bool, doubts: object) -> None:
    """What --strict does, once the result and its doubts have been given."""
    if strict and doubts:
        raise typer.Exit(CHECK_FAILED)


def wants_json(as_json: bool, output: Path | None) -> bool:
    """For a result that is either text or JSON, by the flag or by the output's name."""
    suffix = output.suffix.lower() if output else ""
    if suffix in (".csv", ".xlsx", ".html", ".pdf"):
        raise TariffError(
            f"This result is text or JSON, and cannot be written as {suffix}. Name a .txt or .json file."
        )
    return as_json or suffix == ".json"


def refuse_overwriting(output: Path | None, inputs: Iterable[str | Path | None]) -> None:
    for path in filter(None, inputs):
        with suppress(OSError):
            if output and output.is_file() and output.samefile(path):
                raise TariffError(f"{output} is an input of this command. Name another file for --output.")


@contextmanager
def progress() -> Iterator[Progress]:
    """A callback taking (task, done, total), which draws a bar when standard error is a terminal."""
    if not sys.stderr.isatty():
        yield lambda task, done, total: None
        return
    from rich.markup import escape
    from rich.progress import Progress as Bar

    with Bar(console=console(stderr=True), transient=True) as bar:
        row = bar.add_task("", total=None)
        yield lambda task, done, total: bar.update(row, description=escape(task), completed=done, total=total)


def emit_json(value: object) -> None:
    emit(json.dumps(value, indent=2, ensure_ascii=False, default=str) + "\n", None)
