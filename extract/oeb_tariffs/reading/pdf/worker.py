"""The process that reads pages. It talks to `pool` in pickles over standard input and output."""

import os
import pickle
import sys
from contextlib import suppress
from pathlib import Path
from typing import Any, BinaryIO

from oeb_tariffs.errors import TariffError
from oeb_tariffs.files import MEGABYTE
from oeb_tariffs.reading.pdf.files import open_pdf
from oeb_tariffs.reading.pdf.page import read_page

# pdfium keeps every object that it has parsed until the document is closed.
PAGES_PER_OPENING = 250


def main() -> None:
    # A library that prints must not write into the conversation.
    replies = os.fdopen(os.dup(sys.stdout.fileno()), "wb")
    os.dup2(sys.stderr.fileno(), sys.stdout.fileno())
    with suppress(EOFError, BrokenPipeError):
        try:
            _serve(replies, *pickle.load(sys.stdin.buffer))
        except TariffError as error:
            _send(replies, error)


def _serve(
    replies: BinaryIO, path: Path, password: str | None, content: bytes | None, memory_mb: int
) -> None:
    def ask(message: object) -> Any:
        _send(replies, message)
        return pickle.load(sys.stdin.buffer)

    _cap_memory(memory_mb)
    pdf = open_pdf(path, password, content)
    number = ask(len(pdf))
    while True:
        for _ in range(PAGES_PER_OPENING):
            number = ask(read_page(pdf, number, path, ask))
        pdf.close()
        pdf = open_pdf(path, password, content)


def _send(replies: BinaryIO, message: object) -> None:
    pickle.dump(message, replies, pickle.HIGHEST_PROTOCOL)
    replies.flush()


def _cap_memory(megabytes: int) -> None:
    """A small file can unpack to any size. Only Linux enforces this limit."""
    if sys.platform == "linux":
        import resource

        # A stricter limit may be in force already.
        with suppress(ValueError):
            resource.setrlimit(resource.RLIMIT_DATA, (megabytes * MEGABYTE, megabytes * MEGABYTE))
