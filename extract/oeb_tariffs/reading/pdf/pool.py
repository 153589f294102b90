"""Pages handled side by side in worker processes.

pdfium is not thread-safe and can crash or run away on a hostile file, so only workers ever load it.
The workers are plain subprocesses: `multiprocessing` would run an unguarded caller's script again.
"""

import os
import pickle
import subprocess
import sys
import threading
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from pathlib import Path
from queue import Empty, SimpleQueue
from typing import Any, Self

from oeb_tariffs.errors import TariffError, UnreadableFileError
from oeb_tariffs.reading import limits

MAX_WORKERS = 4
PAGES_PER_WORKER = 3

# The worker finds its modules where the caller does, and never in the current folder by default.
_START = "import sys; sys.path[:] = sys.argv[1:]; from oeb_tariffs.reading.pdf.worker import main; main()"
_ONE_THREAD = {"OPENBLAS_NUM_THREADS": "1", "OMP_NUM_THREADS": "1", "OPENCV_FOR_THREADS_NUM": "1"}


class _Worker:
    """A worker's messages arrive in `inbox`: each a question, a result, a refusal or, at last, its end."""

    def __init__(self, inbox: "SimpleQueue[tuple[_Worker, str, Any]]") -> None:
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

    def _listen(self, inbox: "SimpleQueue[tuple[_Worker, str, Any]]") -> None:
        assert self._process.stdout
        try:
            with suppress(EOFError, pickle.UnpicklingError):
                while True:
                    kind, content = pickle.load(self._process.stdout)
                    inbox.put((self, kind, content))
        finally:
            inbox.put((self, "end", None))


class Pool:
    """The workers on one PDF, within the limits of time and memory. Each caller has a pool of its own.

    A task is named as 'module:function', so that the caller need not import it. It is called with the
    open `PdfFile` first. `content` stands in for a path that cannot be read twice, such as a pipe.
    """

    def __init__(self, path: Path, password: str | None, content: bytes | None = None) -> None:
        self._path, self._opening = path, (path, password, content, limits.MAX_WORKER_MB)
        self._inbox: SimpleQueue[tuple[_Worker, str, Any]] = SimpleQueue()
        self._workers: list[_Worker] = []

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        for worker in self._workers:
            worker.close()

    def hire(self, pages: int) -> None:
        """Start as many workers as that many pages are worth."""
        while len(self._workers) < max(1, min(_cores(), MAX_WORKERS, pages // PAGES_PER_WORKER)):
            self._workers.append(_Worker(self._inbox))
            self._workers[-1].send(self._opening)

    def once(self, task: str) -> Any:
        """The result of a task on the whole file."""
        self.hire(1)
        self._workers[0].send((task, ()))
        return self._receive()[2]

    def each(
        self, task: str, pages: Sequence[int], *arguments: object, answer: Callable[[Any], Any] | None = None
    ) -> Iterator[tuple[int, Any]]:
        """Each page with its result, in order. `answer` is called in this thread when a task asks."""
        waiting = iter(pages)
        results: dict[int, Any] = {}

        def assign(worker: _Worker) -> None:
            worker.page = next(waiting, None)
            if worker.page:
                worker.send((task, (worker.page, *arguments)))

        if pages:
            self.hire(len(pages))
        for worker in self._workers:
            assign(worker)
        for page in pages:
            while page not in results:
                worker, kind, content = self._receive()
                if kind == "question" and answer:
                    worker.send(answer(content))
                elif worker.page:
                    results[worker.page] = content
                    assign(worker)
            yield page, results.pop(page)

    def _receive(self) -> tuple[_Worker, str, Any]:
        try:
            worker, kind, content = self._inbox.get(timeout=limits.MAX_PAGE_SECONDS)
        except Empty:
            stuck = min((worker.page for worker in self._workers if worker.page), default=None)
            raise UnreadableFileError(
                f"{self._place(stuck)} took more than the limit of {limits.MAX_PAGE_SECONDS} seconds to "
                f"read. {limits.REMEDY}"
            ) from None
        if isinstance(content, TariffError):
            raise content
        if kind == "end":
            raise UnreadableFileError(
                f"{self._place(worker.page)} stopped the PDF reader: it is damaged, or needs more than the "
                f"limit of {limits.MAX_WORKER_MB} MB of memory. Print the file to a new PDF, and use that."
            )
        return worker, kind, content

    def _place(self, page: int | None) -> str:
        return f"Page {page} of {self._path}" if page else str(self._path)


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if sys.platform == "linux" else os.cpu_count() or 1
