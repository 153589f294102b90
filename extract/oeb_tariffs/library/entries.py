"""The files of a library: where they are, what they are called, and what can be told without opening them."""

import os
import re
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from pydantic_core import from_json

from oeb_tariffs.errors import LibraryError
from oeb_tariffs.library.excerpts import read_excerpt
from oeb_tariffs.library.opening import read_checked
from oeb_tariffs.model import Filing, Tariff
from oeb_tariffs.model.tariff import FORMAT_VERSION

FOLDER_VARIABLE = "OEB_TARIFFS_LIBRARY"
HEAD_BYTES = 16_384
KIND_RANK = {"order": 2, "feed": 1, "application": 0}


def bundled_folder() -> Path:
    """Inside the package when installed, at the top of the repository in a checkout."""
    package = Path(__file__).resolve().parent.parent
    installed = package / "validated_tariffs"
    return installed if installed.is_dir() else package.parent.parent / "validated_tariffs"


def default_folder() -> Path:
    if named := os.environ.get(FOLDER_VARIABLE):
        return Path(named)
    from platformdirs import user_data_path

    return user_data_path("oeb-tariffs", appauthor=False)


def file_name(tariff: Tariff) -> str:
    """'EB-2009-0172.order.json'. An order and its application have one docket and a file each."""
    docket = re.sub(r"[^A-Z0-9-]+", "_", tariff.filing.docket.upper())
    return f"{docket}.json" if tariff.filing.kind == "feed" else f"{docket}.{tariff.filing.kind}.json"


def tariff_files(folder: Path) -> list[Path]:
    try:
        paths = list(folder.iterdir())
    except FileNotFoundError:
        return []
    except OSError as error:
        raise LibraryError(
            f"Cannot use {folder} as a library: {error.strerror}. Name a folder that you can read."
        ) from error
    return sorted(path for path in paths if path.suffix.lower() == ".json" and not path.name.startswith("."))


@dataclass(eq=False)
class Entry:
    """One tariff file. The whole of it is validated only when `tariff` is asked for."""

    path: Path
    bundled: bool

    @cached_property
    def tariff(self) -> Tariff:
        tariff = read_checked(self.path)
        if tariff.status == "failed":
            raise LibraryError(
                f"{self.path} failed its checks, so the library does not use it. "
                "Remove it, or load its filing with --corrections."
            )
        return tariff

    def excerpt(self, rate: str | None) -> Tariff:
        """The tariff with at least the figures of one rate, and perhaps no others."""
        # A feed is small, and one stored by an earlier release has to be completed.
        is_whole = "tariff" in vars(self) or self.filing.kind == "feed"
        return (None if is_whole else read_excerpt(self.path, rate)) or self.tariff

    @cached_property
    def outline(self) -> Tariff:
        """The sheets, findings and corrections, perhaps without the other figures."""
        return self.excerpt(None)

    @cached_property
    def filing(self) -> Filing:
        return _leading_filing(self.path) or self.tariff.filing

    @property
    def key(self) -> tuple[str, str]:
        return filing_key(self.filing)

    @property
    def rank(self) -> tuple[int, bool]:
        """Among the files of one docket: an order first, then the user's copy before the bundled one."""
        return KIND_RANK[self.filing.kind], not self.bundled


def filing_key(filing: Filing) -> tuple[str, str]:
    return filing.docket.upper(), filing.kind


def _leading_filing(path: Path) -> Filing | None:
    """The `filing` of a file as we write it. For any other, a full reading gives the filing or the fault."""
    try:
        with path.open("rb") as file:
            head = from_json(file.read(HEAD_BYTES), allow_partial=True)
        whole = isinstance(head, dict) and "filing" in list(head)[:-1]
        if whole and head.get("format_version") in range(1, FORMAT_VERSION + 1):
            return Filing.model_validate(head["filing"])
    except (OSError, ValueError):
        pass
    return None
