"""The decisions that a library keeps: one TOML file each, so that git and colleagues can merge them."""

from collections.abc import Iterable
from pathlib import Path

from oeb_tariffs.errors import LibraryError, TariffError
from oeb_tariffs.files import unreadable, write_atomically
from oeb_tariffs.review.corrections_file import read_written
from oeb_tariffs.review.decisions import Decision

DECISIONS_FOLDER = "decisions"
_HEADING = (
    "A decision about a label or a wording. `oeb-tariffs decisions` lists, withdraws and imports these."
)
_REMEDY = "A decision is a file from the `decisions` folder of a library: copy it again, or delete it."


class Decisions:
    """A file that cannot be read is passed over, and named in `problems`."""

    def __init__(self, library: Path) -> None:
        self.folder = library / DECISIONS_FOLDER
        self.problems: list[str] = []
        self._files: dict[Path, Decision] = {}
        for path in decision_files(self.folder) if self.folder.is_dir() else ():
            try:
                self._files[path] = read_decision(path)
            except TariffError as error:
                self.problems.append(str(error))

    @property
    def held(self) -> dict[str, Decision]:
        """By id. Of two files on one subject, the one that is named for it counts."""
        files = sorted(self._files.items(), key=lambda item: item[0].stem == item[1].id)
        return {decision.id: decision for _, decision in files}

    def paths(self, name: str) -> list[Path]:
        return [path for path, decision in self._files.items() if decision.id == name]

    def keep(self, decision: Decision) -> None:
        import tomlkit

        path = self.folder / f"{decision.id}.toml"
        if self._files.get(path) == decision:
            return
        try:
            self.folder.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            raise self._unwritable(error) from error
        fields = decision.model_dump(mode="json", exclude_defaults=True)
        write_atomically(path, f"# {_HEADING}\n{tomlkit.dumps(fields)}")
        self._files[path] = decision

    def withdraw(self, names: Iterable[str]) -> None:
        for path in [path for name in names for path in self.paths(name)]:
            try:
                path.unlink(missing_ok=True)
            except OSError as error:
                raise self._unwritable(error) from error
            self._files.pop(path, None)

    def _unwritable(self, error: OSError) -> LibraryError:
        return LibraryError(f"Cannot write to {self.folder}: {error.strerror}. Check its permissions.")


def read_decision(path: Path) -> Decision:
    return read_written(Decision, path, _REMEDY)


def decision_files(source: Path) -> list[Path]:
    """A file, a folder of decisions, or a library that has one."""
    if not source.is_dir():
        return [source]
    folder = source / DECISIONS_FOLDER if (source / DECISIONS_FOLDER).is_dir() else source
    try:
        return sorted(p for p in folder.iterdir() if p.suffix == ".toml" and not p.name.startswith("."))
    except OSError as error:
        raise unreadable(folder, error) from error
