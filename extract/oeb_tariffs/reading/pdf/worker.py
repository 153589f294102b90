"""The process that works on pages. It talks to `pool` in pickles over standard input and output."""

import gc
import os
import pickle
import sys
from contextlib import suppress
from importlib import import_module
from pathlib import Path
from typing import Any, BinaryIO

from oeb_tariffs.errors import TariffError
from oeb_tariffs.reading.pdf.files import PdfFile

# pdfium keeps every object that it has parsed until the document is closed.
PAGES_PER_OPENING = 250
# A page makes thousands of small objects and next to no cycles.
ALLOCATIONS_BETWEEN_COLLECTIONS = 100_000


def main() -> None:
    gc.set_threshold(ALLOCATIONS_BETWEEN_COLLECTIONS)
    # A library that prints must not write into the conversation.
    replies = os.fdopen(os.dup(sys.stdout.fileno()), "wb")
    os.dup2(sys.stderr.fileno(), sys.stdout.fileno())
    with suppress(EOFError, BrokenPipeError):
        try:
            _serve(replies, *pickle.load(sys.stdin.buffer))
        except TariffError as error:
            _send(replies, "refusal", error)


def _serve(
    replies: BinaryIO, path: Path, password: str | None, content: bytes | None, memory_mb: int
) -> None:
    def ask(question: object) -> Any:
        _send(replies, "question", question)
        return pickle.load(sys.stdin.buffer)

    _cap_memory(memory_mb)
    while True:
        file = PdfFile(path, password, content, ask)
        for _ in range(PAGES_PER_OPENING):
            task, arguments = pickle.load(sys.stdin.buffer)
            module, function = task.split(":")
            _send(replies, "result", getattr(import_module(module), function)(file, *arguments))
        file.close()


def _send(replies: BinaryIO, kind: str, content: object) -> None:
    pickle.dump((kind, content), replies, pickle.HIGHEST_PROTOCOL)
    replies.flush()


def _cap_memory(megabytes: int) -> None:
    """A small file can unpack to any size. Only Linux enforces this limit."""
    if sys.platform == "linux":
        import resource

        # A stricter limit may be in force already.
        with suppress(ValueError):
            resource.setrlimit(resource.RLIMIT_DATA, (megabytes << 20, megabytes << 20))
