"""Reading and writing whole files, with errors that a user can act on."""

import codecs
import errno
import os
import re
import secrets
import stat
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from oeb_tariffs.errors import LibraryError, TariffError, UnreadableFileError

MEGABYTE = 1024 * 1024
ENCODING_SAMPLE = 4096
STANDARD_OUTPUT = 1
# Leaves room for a suffix within the 255 bytes of a file's name.
PARTIAL_NAME_LENGTH = 50

_STRAY_BYTE = re.compile(r"[\udc80-\udcff](?![\udc80-\udcff]{0,2}\Z)")
_MULTIBYTE = re.compile(r"[^\x00-\x7f\udc80-\udcff]")
# UTF-32 first: its little-endian mark begins with that of UTF-16.
_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def read_bytes(path: Path, limit_mb: int) -> bytes:
    """The content of a file that is neither empty nor over the limit."""
    limit = limit_mb * MEGABYTE
    try:
        with path.open("rb") as file:
            too_large = os.fstat(file.fileno()).st_size > limit
            data = b"" if too_large else file.read(limit + 1)
    except OSError as error:
        raise unreadable(path, error) from error
    if too_large or len(data) > limit:
        raise UnreadableFileError(
            f"{path} is larger than the limit of {limit_mb} MB. "
            "Save only the part with the rates, and use that."
        )
    if not data:
        raise UnreadableFileError(f"{path} is empty. Download or save it again.")
    return data


def has_wildcard(name: str) -> bool:
    return "*" in name or "?" in name


def unreadable(path: Path, error: OSError) -> UnreadableFileError:
    if has_wildcard(str(path)) and error.errno in (errno.ENOENT, errno.EINVAL):
        return UnreadableFileError(f"No file matches {path}. Check the pattern and the folder.")
    if isinstance(error, FileNotFoundError):
        return UnreadableFileError(f"{path} does not exist. Check the name and the folder.")
    if isinstance(error, IsADirectoryError):
        return UnreadableFileError(f"{path} is a folder. Name a file in it.")
    return UnreadableFileError(f"Cannot read {path}: {error.strerror}. Check the path and its permissions.")


def wide_or_marked_encoding(head: bytes) -> str | None:
    """The encoding that a file's first bytes give away, if they do."""
    for mark, encoding in _BYTE_ORDER_MARKS:
        if head.startswith(mark):
            return encoding
    sample = head[:ENCODING_SAMPLE]
    if sample[1::2].count(0) > len(sample) // 4 > sample[::2].count(0):
        return "utf-16-le"
    if sample[::2].count(0) > len(sample) // 4 > sample[1::2].count(0):
        return "utf-16-be"
    return None


def decode_text(data: bytes, path: Path) -> str:
    """Text in any ordinary encoding, with every line ending as a line feed."""
    known = wide_or_marked_encoding(data)
    if known in (None, "utf-8-sig"):
        data = _with_stray_bytes_mended(data)
    for encoding in [known] if known else ["utf-8", "cp1252", "latin-1"]:
        try:
            return data.decode(encoding).replace("\r\n", "\n").replace("\r", "\n")
        except UnicodeDecodeError as error:
            if error.reason in ("unexpected end of data", "truncated data") and not data[:-4].isascii():
                break
    raise UnreadableFileError(
        f"{path} is cut short or damaged: its text cannot be decoded. Download or save it again."
    )


def _with_stray_bytes_mended(data: bytes) -> bytes:
    """UTF-8 with a few Windows-1252 bytes pasted in is still UTF-8. A cut last character stays cut."""
    text = data.decode("utf-8", "surrogateescape")
    strays = len(_STRAY_BYTE.findall(text))
    if not strays or strays >= len(_MULTIBYTE.findall(text)):
        return data
    mended = _STRAY_BYTE.sub(
        lambda byte: byte[0].encode(errors="surrogateescape").decode("cp1252", "replace"), text
    )
    return mended.encode(errors="surrogateescape")


def read_text(path: Path, limit_mb: int) -> str:
    return decode_text(read_bytes(path, limit_mb), path)


@contextmanager
def replacing(path: Path) -> Iterator[BinaryIO]:
    """A file that takes the place of `path` only once it is written whole.

    It keeps the permissions of the file that it replaces, and a symbolic link is written through.
    """
    try:
        old = None
        with suppress(FileNotFoundError):
            old = path.stat()
        if old and _is_stream(old):
            with path.open("ab") as file:
                yield file
        else:
            with _written_beside(Path(os.path.realpath(path)), old) as file:
                yield file
    except BrokenPipeError:
        raise
    except OSError as error:
        raise unwritable(path, error) from error


def _is_stream(found: os.stat_result) -> bool:
    """A device, a pipe, or the file behind /dev/stdout, which must be written to and not replaced."""
    with suppress(OSError):
        if found.st_ino and os.path.samestat(found, os.fstat(STANDARD_OUTPUT)):
            return True
    return not (stat.S_ISREG(found.st_mode) or stat.S_ISDIR(found.st_mode))


@contextmanager
def _written_beside(target: Path, old: os.stat_result | None) -> Iterator[BinaryIO]:
    partial = target.parent / f".{target.name[:PARTIAL_NAME_LENGTH]}.{secrets.token_hex(4)}.partial"
    # A private file's new content is private from its first byte.
    mode = 0o600 if old else 0o666
    try:
        with open(partial, "xb", opener=lambda name, flags: os.open(name, flags, mode)) as file:
            yield file
            file.flush()
            os.fsync(file.fileno())
        if old:
            _inherit(partial, old)
        partial.replace(target)
    finally:
        partial.unlink(missing_ok=True)


def _inherit(path: Path, old: os.stat_result) -> None:
    """As far as is allowed: only root may give a file away, and some file systems have no modes."""
    if hasattr(os, "chown"):
        for owner, group in ((-1, old.st_gid), (old.st_uid, -1)):
            with suppress(OSError):
                os.chown(path, owner, group)
    with suppress(OSError):
        path.chmod(stat.S_IMODE(old.st_mode))


def unwritable(place: Path | str, error: OSError) -> TariffError:
    if error.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG):
        remedy = "Free some space, or write to another disk."
    elif isinstance(error, PermissionError):
        remedy = "Close any program that has it open, or name a file in a folder that is writable."
    else:
        remedy = "Name a file in a folder that exists and is writable."
    return TariffError(f"Cannot write {place}: {error.strerror or error}. {remedy}")


def unwritable_library(folder: Path, error: OSError) -> LibraryError:
    return LibraryError(
        f"Cannot write to the library {folder}: {error.strerror}. Name a writable one with --library."
    )


def write_atomically(path: Path, content: str | bytes) -> None:
    with replacing(path) as file:
        file.write(content.encode() if isinstance(content, str) else content)
