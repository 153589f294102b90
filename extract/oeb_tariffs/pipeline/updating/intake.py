"""A download into the library: kept, then loaded, with each step remembered so that a killed run resumes."""

import hashlib
from dataclasses import dataclass
from pathlib import Path

from oeb_tariffs.board.downloads.choice import Kind
from oeb_tariffs.board.downloads.client import release
from oeb_tariffs.errors import NotAFilingError, UnreadableFileError
from oeb_tariffs.library import Library
from oeb_tariffs.library.sources import keep_source, kept_file
from oeb_tariffs.model import Tariff
from oeb_tariffs.pipeline.loading import Loaded, load
from oeb_tariffs.pipeline.updating.memory import NOT_STORED, Memory, Seen
from oeb_tariffs.progress import Progress


def sha256_of(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def held_for(seen: Seen, library: Library) -> Tariff | None:
    """The library's tariff of the same docket and kind."""
    copies = library.copies(seen.docket) if seen.docket else []
    return next((entry.tariff for entry in copies if entry.filing.kind == seen.kind), None)


def stands_for(seen: Seen, held: Tariff | None) -> bool:
    """Whether the library has the file's tariff: a run stored it, or a person has loaded one since."""
    return held is not None and (seen.outcome not in NOT_STORED or held.document.sha256 != seen.held)


@dataclass
class Intake:
    folder: Path
    memory: Memory
    second_reading: bool
    progress: Progress

    def take(self, key: str, seen: Seen, content: bytes, name: str) -> None:
        path = keep_source(content, self.folder, name=name, address=seen.address, title=seen.title)
        self.memory.files[key] = seen
        self.memory.save(self.folder)
        self.load(seen, path)

    def finish_earlier_runs(self) -> None:
        for key, seen in list(self.memory.files.items()):
            if seen.outcome is None or (seen.load_again and not seen.settled):
                if path := kept_file(seen.sha256, self.folder):
                    self.load(seen, path)
                elif seen.outcome is None:
                    del self.memory.files[key]
                    self.memory.conditions.pop(seen.source, None)

    def load(self, seen: Seen, path: Path) -> None:
        try:
            (loaded,) = load(path, self.folder, second_reading=self.second_reading, progress=self.progress)
        except Exception as error:
            # Or one file that trips the reader would end every later run, before any source is asked.
            loaded = Loaded(path, "unusable", [f"Reading it went wrong: {error!r}."])
        _note_outcome(seen, loaded)
        held = held_for(seen, Library(self.folder))
        seen.held = held.document.sha256 if held else None
        if seen.outcome != "no_tariff":
            for other in self.memory.files.values():
                other.settled |= other is not seen and other.subject == seen.subject
        self.memory.save(self.folder)


def _note_outcome(seen: Seen, loaded: Loaded) -> None:
    assert loaded.outcome != "skipped", "only a file in a folder is skipped"
    seen.outcome = "no_tariff" if isinstance(loaded.error, NotAFilingError) else loaded.outcome
    seen.load_again = seen.outcome == "unusable" and not isinstance(loaded.error, UnreadableFileError)
    seen.release, seen.remarks, seen.disputed = release(), list(loaded.remarks), loaded.disputed
    seen.told = seen.settled = False
    filed_by_distributor = seen.rank is not None and seen.rank[0] <= Kind.DRAFT
    if loaded.tariff is None:
        seen.docket = seen.case
        seen.kind = seen.case and ("application" if filed_by_distributor else "order")
        return
    filing = loaded.tariff.filing
    seen.docket, seen.kind = filing.docket, filing.kind
    seen.remarks += [f"error [{error.id}]: {error.message}" for error in loaded.tariff.errors]
    if seen.case and seen.case != filing.docket.upper():
        seen.remarks.append(f"It is filed in {seen.case}, but its rates are those of {filing.docket}.")
    if filed_by_distributor and filing.kind == "order":
        seen.disputed = True
        seen.remarks.append(
            "It reads as the Board's order, but is listed as a draft or an application. See which it is."
        )
    elif seen.rank and not filed_by_distributor and filing.kind != "order":
        seen.remarks.append("It is listed as the Board's, but no signing was read in it, so it is as filed.")
