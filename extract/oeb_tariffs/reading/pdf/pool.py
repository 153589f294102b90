"""Pages read side by side in worker processes.

pdfium is not thread-safe and can crash or run away on a hostile file, so workers do the reading.
The workers are plain subprocesses: `multiprocessing` would run an unguarded caller's script again.
"""

import os
import pickle
import subprocess
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import ExitStack, suppress
from pathlib import Path
from queue import Empty, SimpleQueue
from typing import NamedTuple

from oeb_tariffs.errors import TariffError, UnreadableFileError
from oeb_tariffs.progress import Progress
from oeb_tariffs.reading import limits
from oeb_tariffs.reading.document import PageReading

MAX_WORKERS = 4
PAGES_PER_WORKER = 3

# The worker finds its modules where the caller does, and never in the current folder by default.
_START = "import sys; sys.path[:] = sys.argv[1:]; from oeb_tariffs.reading.pdf.worker import main; main()"
_ONE_THREAD = {"OPENBLAS_NUM_THREADS": "1", "OMP_NUM_THREADS": "1", "OPENCV_FOR_THREADS_NUM": "1"}


class Job(NamedTuple):
    path: Path
    password: str | None
    content: bytes | None


class _Worker:
    """A worker's replies, and then None when it ends, arrive in `inbox`."""

    def __init__(self, job: Job, inbox: "SimpleQueue[tuple[_Worker, object]]") -> None:
        self.page: int | None = None
        self._process = subprocess.Popen(
            [sys.executable, "-P", "-c", _START, *map(str, sys.path)],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            env=os.environ | _ONE_THREAD,
            # Ctrl-C goes to the caller alone, which then ends its workers.
            start_new_session=True,
        )
        self._listener = threading.Thread(target=self._listen, args=(inbox,), daemon=True)
        self._listener.start()
        self.send((*job, limits.MAX_WORKER_MB))

    def send(self, message: object) -> None:
        assert self._process.stdin
        # If the worker has died, its listener reports that.
        with suppress(OSError):
            self._process.stdin.write(pickle.dumps(message))
            self._process.stdin.flush()

    def close(self) -> None:
        self._process.kill()
        self._listener.join()
        with suppress(OSError), self._process:
            pass

    def _listen(self, inbox: "SimpleQueue[tuple[_Worker, object]]") -> None:
        assert self._process.stdout
        try:
            with suppress(EOFError, pickle.UnpicklingError):
                while True:
                    inbox.put((self, pickle.load(self._process.stdout)))
        finally:
            inbox.put((self, None))


def read_pages(
    job: Job, detailed: Callable[[str], bool] | None, progress: Progress | None
) -> list[PageReading]:
    """Every page in order. `detailed` and `progress` are called in the caller's own thread."""
    inbox: SimpleQueue[tuple[_Worker, object]] = SimpleQueue()
    workers: list[_Worker] = []
    read: dict[int, PageReading] = {}
    total: int | None = None
    waiting: Iterator[int] = iter(())
    with ExitStack() as cleanup:

        def hire(count: int) -> None:
            for _ in range(count):
                workers.append(_Worker(job, inbox))
                cleanup.callback(workers[-1].close)

        hire(1)
        while len(read) != total:
            worker, message = _receive(inbox, workers, job.path)
            if isinstance(message, str):
                worker.send(detailed is None or detailed(message))
                continue
            if isinstance(message, int) and total is None:
                total, waiting = message, iter(range(1, message + 1))
                hire(min(_cores(), MAX_WORKERS, total // PAGES_PER_WORKER) - 1)
            elif isinstance(message, PageReading) and worker.page:
                read[worker.page] = message
            worker.page = next(waiting, None)
            if worker.page:
                worker.send(worker.page)
            if progress and total:
                progress(f"Reading {job.path.name}", len(read), total)
    return [read[number] for number in sorted(read)]


def _receive(
    inbox: "SimpleQueue[tuple[_Worker, object]]", workers: list[_Worker], path: Path
) -> tuple[_Worker, object]:
    try:
        worker, message = inbox.get(timeout=limits.MAX_PAGE_SECONDS)
    except Empty:
        stuck = min((worker.page for worker in workers if worker.page), default=None)
        raise UnreadableFileError(
            f"{_place(stuck, path)} took more than the limit of {limits.MAX_PAGE_SECONDS} seconds to read. "
            f"{limits.REMEDY}"
        ) from None
    if isinstance(message, TariffError):
        raise message
    if message is None:
        raise UnreadableFileError(
            f"{_place(worker.page, path)} stopped the PDF reader: it is damaged, or needs more than the "
            f"limit of {limits.MAX_WORKER_MB} MB of memory. Print the file to a new PDF, and use that."
        )
    return worker, message


def _place(page: int | None, path: Path) -> str:
    return f"Page {page} of {path}" if page else str(path)


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if sys.platform == "linux" else os.cpu_count() or 1
