"""What earlier runs saw and did, in one file beside the kept sources."""

from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from datetime import date
from pathlib import Path
from typing import Literal

from filelock import FileLock, Timeout
from pydantic import BaseModel, Field

from oeb_tariffs.errors import LibraryError
from oeb_tariffs.files import unwritable_library, write_atomically
from oeb_tariffs.library.sources import SOURCES_FOLDER
from oeb_tariffs.progress import Progress

MEMORY_FILE = ".update.json"
LOCK_FILE = ".lock"
LOCK_SECONDS = 600
# What a killed run may have left half written. A `load` may be writing other files in the same folder.
LEFTOVERS = (MEMORY_FILE, "feed.", "handbook.", "record-")

SourceName = Literal["feed", "handbook", "search"]
Verdict = Literal[
    "stored", "replaced", "corrected", "unchanged", "conflict", "failed", "unusable", "no_tariff"
]
WRITTEN = ("stored", "replaced", "corrected")
NOT_STORED = ("conflict", "failed", "unusable")


class Seen(BaseModel):
    """One downloaded file. It has no `outcome` until it has been loaded."""

    source: SourceName
    title: str
    address: str
    sha256: str
    case: str | None = None
    rank: tuple[int, str, int] | None = None
    outcome: Verdict | None = None
    release: str | None = Field(None, description="The one that read it.")
    remarks: list[str] = Field(default_factory=list)
    docket: str | None = None
    kind: str | None = None
    held: str | None = Field(None, description="The SHA-256 of the library's document for the docket, then.")
    disputed: bool = False
    load_again: bool = Field(False, description="What stopped it was no fault of the file.")
    told: bool = Field(False, description="A run has reported it.")
    settled: bool = Field(False, description="It needs nobody, or no longer does.")

    @property
    def subject(self) -> tuple[str, str | None]:
        """A later file on the same subject takes this one's place."""
        return self.docket or self.source, self.kind


class Memory(BaseModel):
    """`files` are by 'record-956907', or for an address that is reused, by 'feed.' and the SHA-256."""

    searched_to: date | None = None
    owed: dict[str, int] = Field(
        default_factory=dict, description="Runs that failed to get a case's document."
    )
    conditions: dict[str, dict[str, str]] = Field(default_factory=dict)
    files: dict[str, Seen] = Field(default_factory=dict)

    def save(self, folder: Path) -> None:
        path = folder / SOURCES_FOLDER / MEMORY_FILE
        content = f"{self.model_dump_json(indent=1, exclude_defaults=True)}\n".encode()
        with suppress(OSError):
            if path.read_bytes() == content:
                return
        write_atomically(path, content)


def recall(folder: Path) -> tuple[Memory, list[str]]:
    """The memory, and a note if it was lost. That costs only time, since the files themselves are kept."""
    path = folder / SOURCES_FOLDER / MEMORY_FILE
    try:
        return Memory.model_validate_json(path.read_bytes()), []
    except FileNotFoundError:
        return Memory(), []
    except (OSError, ValueError):
        return Memory(), [f"{path} cannot be read, so this is taken as a first run."]


@contextmanager
def one_run_at_a_time(folder: Path, progress: Progress) -> Iterator[None]:
    """A second run waits, and then finds nothing left to download. A killed one's lock goes with it."""
    sources = folder / SOURCES_FOLDER
    progress("Waiting for any other update of this library", 0, 1)
    with ExitStack() as stack:
        try:
            sources.mkdir(parents=True, exist_ok=True)
            stack.enter_context(FileLock(sources / LOCK_FILE, timeout=LOCK_SECONDS))
            for leftover in [path for name in LEFTOVERS for path in sources.glob(f".{name}*.partial")]:
                leftover.unlink(missing_ok=True)
        except Timeout as error:
            raise LibraryError(
                f"Another update has held {folder} for {LOCK_SECONDS} s. Let it finish."
            ) from error
        except OSError as error:
            raise unwritable_library(folder, error) from error
        yield
