"""The files that tariffs were read from, kept in the library as their evidence.

Each is named for its content, so none is ever overwritten and keeping one needs no lock.
"""

import hashlib
import json
import re
from dataclasses import asdict, dataclass
from datetime import UTC, datetime
from pathlib import Path

from oeb_tariffs.files import unwritable_library, write_atomically
from oeb_tariffs.model import Tariff

SOURCES_FOLDER = "sources"
ORIGIN_SUFFIX = ".origin"
DIGITS_IN_NAME = 12
LONGEST_STEM = 60


@dataclass(frozen=True)
class Origin:
    """Where and when a kept file was got. `retrieved` is in ISO 8601, UTC."""

    address: str
    retrieved: str
    sha256: str
    title: str | None = None


def keep_source(content: bytes, folder: Path, *, name: str, address: str, title: str | None = None) -> Path:
    """Keep a file in the library `folder`. The same content is kept once, with its first origin."""
    sha256 = hashlib.sha256(content).hexdigest()
    held = kept_file(sha256, folder)
    path = held or folder / SOURCES_FOLDER / _file_name(name, sha256)
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise unwritable_library(folder, error) from error
    # The origin comes first, so that a killed run leaves no file without one.
    if origin_of(path) is None:
        origin = Origin(address, datetime.now(UTC).isoformat(timespec="seconds"), sha256, title)
        write_atomically(_origin_path(path), json.dumps(asdict(origin), indent=2) + "\n")
    if held is None:
        write_atomically(path, content)
    return path


def was_read_from(tariff: Tariff, path: Path) -> bool:
    return _sha256_of(path) == tariff.document.sha256


def kept_source(tariff: Tariff, folder: Path) -> Path | None:
    """The very file that a tariff was read from, if the library `folder` keeps it."""
    return kept_file(tariff.document.sha256, folder)


def kept_file(sha256: str, folder: Path) -> Path | None:
    """The kept file with this SHA-256. One that was changed since is no evidence, and is not found."""
    if not re.fullmatch(r"[0-9a-f]{64}", sha256):
        return None
    named = (folder / SOURCES_FOLDER).glob(f"[!.]*.{sha256[:DIGITS_IN_NAME]}*")
    return next((path for path in sorted(named) if _sha256_of(path) == sha256), None)


def kept_as(name: str, folder: Path) -> Path | None:
    """An unchanged file that was kept under this name."""
    for path in sorted((folder / SOURCES_FOLDER).glob(_file_name(name, "?" * DIGITS_IN_NAME))):
        if (origin := origin_of(path)) and origin.sha256 == _sha256_of(path):
            return path
    return None


def origin_of(path: Path) -> Origin | None:
    try:
        return Origin(**json.loads(_origin_path(path).read_bytes()))
    except (OSError, ValueError, TypeError):
        return None


def _file_name(name: str, sha256: str) -> str:
    """'record-956907.3fa9c1d2e4b5.pdf'."""
    stem = re.sub(r"[^A-Za-z0-9_-]+", "_", Path(name).stem)[:LONGEST_STEM] or "source"
    suffix = re.sub(r"[^a-z0-9.]", "", Path(name).suffix.lower())
    return f"{stem}.{sha256[:DIGITS_IN_NAME]}{suffix}"


def _origin_path(path: Path) -> Path:
    return path.with_name(path.name + ORIGIN_SUFFIX)


def _sha256_of(path: Path) -> str | None:
    try:
        with path.open("rb") as file:
            return hashlib.file_digest(file, "sha256").hexdigest()
    except OSError:
        return None
