"""What the command owes to whatever runs it: wildcards, UTF-8, and a clean end when its output is refused."""

import errno
import glob
import io
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from itertools import pairwise

from oeb_tariffs.errors import TariffError
from oeb_tariffs.files import has_wildcard, unwritable

# What a shell reports of a program that SIGPIPE ended.
PIPE_CLOSED = 141
# Their values are never the names of files to read.
_LITERAL_OPTIONS = ("--password", "--column", "--sheet", "--output", "-o")


def with_wildcards_expanded(arguments: list[str]) -> list[str]:
    """The shells of Windows leave this to the program. A pattern that matches nothing stays as it is."""
    expanded = []
    for before, argument in pairwise(["", *arguments]):
        is_literal = before in _LITERAL_OPTIONS or argument.startswith("-") or os.path.lexists(argument)
        expanded += (has_wildcard(argument) and not is_literal and _matches(argument)) or [argument]
    return expanded


def _matches(pattern: str) -> list[str]:
    # On Windows a bracket is an ordinary part of a name.
    return sorted(glob.glob(pattern.replace("[", "[[]"), recursive=True))  # noqa: PTH207


def write_utf8_when_redirected() -> None:
    """Windows would write its code page, which lacks some of our characters and most programs misread."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding=None if stream.isatty() else "utf-8", errors="replace")


@contextmanager
def guarded_output() -> Iterator[None]:
    """End quietly if the reader has gone, as `head` does, and with a message if the disk is full."""
    try:
        try:
            yield
        except SystemExit as stop:
            # Typer and Rich turn a closed pipe into exit 1, which here means a failed check.
            if isinstance(stop.__context__, BrokenPipeError):
                raise stop.__context__ from None
            raise
        finally:
            if sys.stdout:
                sys.stdout.flush()
    except OSError as error:
        if error.filename is not None:
            raise TariffError(
                f"Cannot use {error.filename}: {error.strerror}. Check the path and its permissions."
            ) from error
        _drop_unwritten()
        if isinstance(error, BrokenPipeError) or (sys.platform == "win32" and error.errno == errno.EINVAL):
            sys.exit(PIPE_CLOSED)
        raise unwritable("the result", error) from error


def _drop_unwritten() -> None:
    """Python would try again at exit, complain, and exit 120."""
    for stream in (sys.stdout, sys.stderr):
        # Typer has by now wrapped a stream whose pipe is closed in one that hides the failure.
        stream = getattr(stream, "wrapped", stream)
        try:
            stream.flush()
        except OSError:
            with suppress(OSError), open(os.devnull, "wb") as nowhere:  # noqa: PTH123
                os.dup2(nowhere.fileno(), stream.fileno())
