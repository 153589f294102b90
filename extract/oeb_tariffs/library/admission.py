"""Putting a tariff into the user's library, without overwriting anything unasked."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import Literal

from filelock import FileLock, Timeout

from oeb_tariffs.errors import LibraryError, UnreadableFileError
from oeb_tariffs.files import read_text, unwritable_library, write_atomically
from oeb_tariffs.library import same_content
from oeb_tariffs.library.entries import Entry, bundled_folder, file_name
from oeb_tariffs.library.store import Library
from oeb_tariffs.model import Tariff
from oeb_tariffs.model.storage import write_tariff
from oeb_tariffs.review.corrections_file import MAX_CORRECTIONS_MB, is_json
from oeb_tariffs.words import some_of

LOCK_FILE = ".lock"
LOCK_SECONDS = 60
CORRECTIONS_FOLDER = "corrections"
CORRECTIONS_SUFFIXES = (".toml", ".json")

Verdict = Literal["stored", "replaced", "corrected", "unchanged", "conflict"]


@dataclass
class Admission:
    """`differs_from` is the library's other document for the docket, where their figures differ."""

    verdict: Verdict
    path: Path
    remarks: list[str] = field(default_factory=list)
    differs_from: Tariff | None = None

    @property
    def writes(self) -> bool:
        return self.verdict not in ("unchanged", "conflict")


def admit(tariff: Tariff, folder: Path, *, corrections: Path | None, replace: bool) -> Admission:
    """Store a tariff that has passed, and keep the corrections that were applied to it."""
    corrected = corrections is not None
    unkept = _unkept(corrections, tariff, folder) if corrections else None
    admission = _decide(tariff, folder, corrected, replace)
    if admission.verdict == "conflict" or not (admission.writes or unkept):
        return admission
    with _locked(folder):
        # Another load may have written since the first look, which spares an idle load the lock.
        admission = _decide(tariff, folder, corrected, replace)
        if unkept and admission.verdict != "conflict":
            _keep(unkept, tariff, folder)
        if admission.writes:
            write_tariff(tariff, admission.path)
    return admission


def kept_corrections(tariff: Tariff, folder: Path) -> Path | None:
    return next((path for path in _corrections_paths(tariff, folder) if path.is_file()), None)


def require_own_folder(folder: Path) -> None:
    if folder.resolve() == bundled_folder():
        raise LibraryError(
            f"{folder} holds the bundled tariffs, which are read-only. Name another --library."
        )


def _decide(tariff: Tariff, folder: Path, corrected: bool, replace: bool) -> Admission:
    usual_path = folder / file_name(tariff)
    # Asked before the scan, or a file that another load stores in between would seem to be a stranger's.
    is_taken = usual_path.exists()
    library = Library(folder)
    copies = library.copies(tariff.filing.docket)
    held = next((entry for entry in copies if entry.filing.kind == tariff.filing.kind), None)
    path = held.path if held and not held.bundled else usual_path
    if is_taken and not (held and held.path == path):
        if replace:
            return Admission("replaced", path)
        fault = next((problem for problem in library.problems if str(path) in problem), None)
        return Admission("conflict", path, [fault or f"{path} holds another docket."])
    if held:
        return _against_held(tariff, held, path, corrected, replace)
    return _beside(tariff, copies[0].tariff, path) if copies else Admission("stored", path)


def _against_held(tariff: Tariff, held: Entry, path: Path, corrected: bool, replace: bool) -> Admission:
    old = held.tariff
    copy = "the bundled copy" if held.bundled else f"the library's copy, read from {old.document.name}"
    dates = same_content.date_differences(old, tariff)
    if held.bundled and old.filing.partial and (added := same_content.added_sheets(old, tariff)):
        return Admission(
            "stored", path, [f"It agrees with {copy}, which is partial, and adds {some_of(added)}."]
        )
    if not same_content.same_reading(old, tariff):
        remarks = [f"It differs from {copy}.", *dates, *same_content.shifted_corrections(old, tariff)]
        return Admission("replaced" if replace else "conflict", path, remarks, old)
    before, after = (same_content.review(each, carried=False) for each in (old, tariff))
    # The library's own decisions need no asking for.
    if not same_content.same_review(old, tariff) and (corrected or replace or before == after):
        return Admission("corrected", path, same_content.review_changes(old, tariff))
    if after.items() - before.items():
        return Admission("conflict", path, [f"It has corrections that are not in {copy}."], old)
    if held.bundled:
        return Admission("stored", path, [f"It has the same figures as {copy}.", *dates])
    if replace and tariff != old:
        return Admission("replaced", path, dates)
    if tariff.document.sha256 == old.document.sha256:
        return Admission("unchanged", path)
    return Admission(
        "unchanged",
        path,
        [f"It has the same figures as {copy}, which stays unless you give --replace.", *dates],
    )


def _beside(tariff: Tariff, other: Tariff, path: Path) -> Admission:
    docket = tariff.filing.docket
    remark = (
        f"The order and its application are both kept: {docket} is the order, {docket}:application the other."
    )
    return Admission("stored", path, [remark], None if same_content.same_reading(other, tariff) else other)


def _corrections_paths(tariff: Tariff, folder: Path) -> list[Path]:
    name = Path(file_name(tariff))
    return [folder / CORRECTIONS_FOLDER / name.with_suffix(suffix) for suffix in CORRECTIONS_SUFFIXES]


def _unkept(corrections: Path, tariff: Tariff, folder: Path) -> str | None:
    """The text of a corrections file, unless the library has it already."""
    text, kept = read_text(corrections, MAX_CORRECTIONS_MB), kept_corrections(tariff, folder)
    with suppress(UnreadableFileError):
        if kept and read_text(kept, MAX_CORRECTIONS_MB) == text:
            return None
    return text


def _keep(text: str, tariff: Tariff, folder: Path) -> None:
    as_toml, as_json = _corrections_paths(tariff, folder)
    path, other = (as_json, as_toml) if is_json(text) else (as_toml, as_json)
    path.parent.mkdir(exist_ok=True)
    write_atomically(path, text)
    other.unlink(missing_ok=True)


@contextmanager
def _locked(folder: Path) -> Iterator[None]:
    """The system releases the lock if its holder is killed, and the next holder clears what it left."""
    try:
        folder.mkdir(parents=True, exist_ok=True)
        with FileLock(folder / LOCK_FILE, timeout=LOCK_SECONDS):
            for leftover in (*folder.glob(".*.partial"), *folder.glob(f"{CORRECTIONS_FOLDER}/.*.partial")):
                leftover.unlink(missing_ok=True)
            yield
    except Timeout as error:
        raise LibraryError(f"Another load has held {folder} for {LOCK_SECONDS} s. Let it finish.") from error
    except OSError as error:
        raise unwritable_library(folder, error) from error
