"""Loading files into the library: extract, correct, check and store each, going on past a bad one."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import AbstractContextManager, nullcontext
from dataclasses import dataclass, field
from pathlib import Path
from typing import Literal

from oeb_tariffs.arithmetic import exactly
from oeb_tariffs.checks.previous import previous_tariff
from oeb_tariffs.diff.previous import disagreements
from oeb_tariffs.errors import TariffError
from oeb_tariffs.files import read_bytes, unreadable
from oeb_tariffs.library import Library
from oeb_tariffs.library.admission import Verdict, admit, require_own_folder
from oeb_tariffs.library.decisions import Decisions
from oeb_tariffs.library.entries import Entry
from oeb_tariffs.library.periods import first_day
from oeb_tariffs.library.sources import keep_source, kept_source, was_read_from
from oeb_tariffs.model import Tariff
from oeb_tariffs.pipeline.references import is_docket, open_file
from oeb_tariffs.pipeline.reviewing import Reviewed, reviewed, settled_by
from oeb_tariffs.progress import Progress
from oeb_tariffs.review.corrections_file import read_corrections
from oeb_tariffs.words import counted, listed

SUFFIXES = (".pdf", ".txt", ".text", ".md", ".html", ".htm", ".xml", ".json")

Watch = Callable[[], AbstractContextManager[Progress]]


@dataclass
class Loaded:
    """What became of one file. `differs_from` is the library's other document for its docket."""

    source: Path
    outcome: Verdict | Literal["failed", "unusable", "skipped"]
    remarks: list[str] = field(default_factory=list)
    tariff: Tariff | None = None
    path: Path | None = None
    differs_from: Tariff | None = None
    disputed: bool = False
    error: TariffError | None = None

    @property
    def needs_attention(self) -> bool:
        return self.disputed or self.outcome in ("failed", "conflict", "unusable")


@exactly
def load(
    sources: Path | str | Iterable[Path | str],
    folder: Path | str | None = None,
    *,
    corrections: Path | str | None = None,
    replace: bool = False,
    second_reading: bool = True,
    password: str | None = None,
    progress: Progress | None = None,
) -> list[Loaded]:
    """Load filings, feeds, tariff JSON, or folders of them, into the library in `folder`."""
    named = [sources] if isinstance(sources, Path | str) else sources
    given = None if corrections is None else Path(corrections)
    loader = Loader(Library(folder).folder, given, replace, second_reading, password)
    return list(loader.run(map(Path, named), lambda: nullcontext(progress or (lambda *_: None))))


@dataclass
class Loader:
    folder: Path
    corrections: Path | None
    replace: bool
    second_reading: bool
    password: str | None

    def run(self, sources: Iterable[Path], watch: Watch) -> Iterator[Loaded]:
        """Each file's result as it comes. `watch` is entered for each, so that a bar clears between them."""
        require_own_folder(self.folder)
        found = [item for source in sources for item in self._files_of(source)]
        files = [item for item in found if isinstance(item, Path)]
        docket = self._corrected_docket(len(files))
        yield from (item for item in found if isinstance(item, Loaded))
        dockets = set()
        for number, path in enumerate(files, 1):
            try:
                with watch() as progress:
                    tariff = self._read(path, f"{path.name} ({number} of {len(files)})", progress)
                dockets.add(tariff.filing.docket.upper())
                its_own = docket in (None, tariff.filing.docket.upper())
                yield self._store(path, tariff, self.corrections if its_own else None)
            except TariffError as error:
                yield Loaded(path, "unusable", [str(error)], error=error)
        if self.corrections and docket and docket not in dockets:
            yield Loaded(
                self.corrections, "unusable", [f"It was not applied: none of the files is {docket}."]
            )

    def _files_of(self, source: Path) -> list[Path | Loaded]:
        if not source.exists() and is_docket(str(source)):
            return [self._file_of_docket(source)]
        if not source.is_dir():
            return [source]
        try:
            paths = sorted(path for path in source.iterdir() if not path.name.startswith("."))
        except OSError as error:
            return [Loaded(source, "unusable", [str(unreadable(source, error))])]
        found = [self._skipped(path) or path for path in paths]
        if not any(isinstance(item, Path) for item in found):
            remark = f"{source} has no file ending in {', '.join(SUFFIXES)}. Name the files themselves."
            found.append(Loaded(source, "unusable", [remark]))
        return found

    def _file_of_docket(self, docket: Path) -> Path | Loaded:
        """The file that it was read from, or else the stored tariff."""
        library = Library(self.folder)
        try:
            tariff = library.get(str(docket))
        except TariffError as error:
            return Loaded(docket, "unusable", [str(error)], error=error)
        stored = next(entry.path for entry in library.copies(tariff.filing.docket) if entry.tariff is tariff)
        return kept_source(tariff, self.folder) or stored

    def _skipped(self, path: Path) -> Loaded | None:
        if path.is_dir():
            return Loaded(path, "skipped", ["It is a folder within a folder: name it to load it."])
        if self.corrections and path.resolve() == self.corrections.resolve():
            return Loaded(path, "skipped", ["It is the corrections file."])
        if path.suffix.lower() not in SUFFIXES:
            return Loaded(path, "skipped", ["Its name is not that of a filing: name it to load it."])
        return None

    def _corrected_docket(self, files: int) -> str | None:
        """Among several files, the one that the corrections are for."""
        given = read_corrections(self.corrections) if self.corrections else None
        if given is None or files <= 1:
            return None
        if given.docket is None:
            raise TariffError(
                f"{self.corrections} does not say which of the {files} files it corrects. "
                'Load that file alone, or begin the corrections with docket = "EB-2012-0352".'
            )
        return given.docket.strip().upper()

    def _read(self, path: Path, title: str, progress: Progress) -> Tariff:
        def step(task: str, done: int, total: int) -> None:
            progress(f"{title}: {task}", done, total)

        step("Opening", 0, 1)
        return open_file(path, password=self.password, second_reading=self.second_reading, progress=step)

    def _store(self, source: Path, tariff: Tariff, given: Path | None) -> Loaded:
        result = reviewed(tariff, Library(self.folder), given)
        tariff, corrections = result.tariff, result.corrections
        remarks = [f"The corrections in {corrections} were applied."] if corrections else []
        remarks += [*result.remarks, *decision_remarks(tariff)]
        if tariff.status == "failed":
            return Loaded(source, "failed", remarks, tariff)
        admission = admit(tariff, self.folder, corrections=corrections, replace=self.replace)
        remarks += admission.remarks
        loaded = Loaded(source, admission.verdict, remarks, tariff, admission.path, admission.differs_from)
        if admission.verdict != "conflict":
            if tariff.document.format != "feed":
                self._keep_source(source, admission.path)
            if given:
                remarks += self._keep_decisions(result)
            if first_day(tariff.filing) is None:
                remarks.append("Its dates were not read, so only its docket will find it.")
            _check_previous_rates(loaded, tariff, Library(self.folder))
        return loaded

    def _keep_source(self, source: Path, stored: Path) -> None:
        """Only the very document that the stored tariff was read from is evidence for it."""
        if source.is_file() and stored.is_file() and was_read_from(Entry(stored, False).tariff, source):
            from oeb_tariffs.reading.limits import MAX_PDF_MB

            keep_source(read_bytes(source, MAX_PDF_MB), self.folder, name=source.name, address=source.name)

    def _keep_decisions(self, result: Reviewed) -> Iterator[str]:
        decisions = Decisions(self.folder)
        decisions.withdraw(result.retracted)
        held = decisions.held
        # The first review keeps the decision, so that it outlasts a change of mind about a later filing.
        new = [made for made in result.made if not (made.id in held and made.repeats(held[made.id]))]
        for decision in new:
            decisions.keep(decision)
        if result.retracted:
            yield f"Withdrew {counted(len(result.retracted), 'decision')} of the earlier corrections."
        if new:
            made = counted(len(new), "decision")
            yield f"{made} will carry forward to later filings: see `oeb-tariffs decisions`."
            yield from settled_by(new, Library(self.folder))


def decision_remarks(tariff: Tariff) -> Iterator[str]:
    if review := tariff.review:
        if review.decisions:
            origins = listed(used.docket for used in review.decisions)
            yield f"Used {counted(len(review.decisions), 'decision')} from the review of {origins}."
        yield from review.unfitting


def _check_previous_rates(loaded: Loaded, tariff: Tariff, library: Library) -> None:
    """An application may rightly differ from what a later filing quotes, since that is what was approved."""
    for earlier, later in _successions(tariff, library):
        found = disagreements(later, earlier)
        verdict = "differ from" if found else "agree with"
        loaded.remarks.append(
            f"The previous rates in {later.filing.docket} {verdict} {earlier.filing.docket} "
            f"({earlier.filing.standing}){':' if found else '.'}"
        )
        loaded.remarks += [f"  {line}" for line in found]
        loaded.disputed |= bool(found) and earlier.filing.kind == "order"


def _successions(tariff: Tariff, library: Library) -> Iterator[tuple[Tariff, Tariff]]:
    """Both ways, so that the order of loading does not matter."""
    quoted = _quoted_docket(tariff)
    if quoted and (copies := library.copies(quoted)):
        yield copies[0].tariff, tariff
    docket = tariff.filing.docket
    for entry in library.following(tariff.filing):
        if _quoted_docket(entry.tariff) == docket:
            yield tariff, entry.tariff


def _quoted_docket(tariff: Tariff) -> str | None:
    previous = previous_tariff(tariff)
    return previous.filing.docket if previous and previous.filing.docket != tariff.filing.docket else None
