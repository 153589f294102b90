"""Loading files into the library: extract, correct, check and store each, going on past a bad one."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import AbstractContextManager, nullcontext
from dataclasses import dataclass, field
from pathlib import Path
from typing import Literal

from oeb_tariffs.arithmetic import exactly
from oeb_tariffs.checks import run_checks
from oeb_tariffs.checks.previous import previous_tariff
from oeb_tariffs.diff.previous import disagreements
from oeb_tariffs.errors import TariffError
from oeb_tariffs.files import unreadable
from oeb_tariffs.library import Library
from oeb_tariffs.library.admission import Verdict, admit, kept_corrections, require_own_folder
from oeb_tariffs.library.periods import first_day
from oeb_tariffs.model import Tariff
from oeb_tariffs.pipeline.references import open_file
from oeb_tariffs.progress import Progress
from oeb_tariffs.review.corrections import apply_corrections
from oeb_tariffs.review.corrections_file import read_corrections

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
        tariff = open_file(path, password=self.password, second_reading=self.second_reading, progress=step)
        # A JSON file may have been edited since its status was written.
        run_checks(tariff)
        return tariff

    def _store(self, source: Path, tariff: Tariff, given: Path | None) -> Loaded:
        corrections = given or kept_corrections(tariff, self.folder)
        remarks = []
        if corrections:
            apply_corrections(tariff, corrections)
            remarks.append(f"The corrections in {corrections} were applied.")
        if tariff.status == "failed":
            return Loaded(source, "failed", remarks, tariff)
        admission = admit(tariff, self.folder, corrections=corrections, replace=self.replace)
        remarks += admission.remarks
        loaded = Loaded(source, admission.verdict, remarks, tariff, admission.path, admission.differs_from)
        if admission.verdict != "conflict":
            if first_day(tariff.filing) is None:
                remarks.append("Its dates were not read, so only its docket will find it.")
            _check_previous_rates(loaded, tariff, Library(self.folder))
        return loaded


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
