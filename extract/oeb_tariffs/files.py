"""Reading and writing whole files, with errors that a user can act on."""

import codecs
import os
import re
import secrets
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO

from oeb_tariffs.errors import TariffError, UnreadableFileError

MEGABYTE = 1024 * 1024
ENCODING_SAMPLE = 4096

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


def unreadable(path: Path, error: OSError) -> UnreadableFileError:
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
    """A file that takes the place of `path` only once it is written whole."""
    partial = path.parent / f".{path.name}.{secrets.token_hex(4)}.partial"
    try:
        if path.exists() and not path.is_file() and not path.is_dir():
            # A device or pipe, such as /dev/stdout, must be written to and not replaced.
            with path.open("wb") as file:
                yield file
            return
        try:
            with partial.open("xb") as file:
                yield file
                file.flush()
                os.fsync(file.fileno())
            partial.replace(path)
        finally:
            partial.unlink(missing_ok=True)
    except BrokenPipeError:
        raise
    except OSError as error:
        raise TariffError(
            f"Cannot write {path}: {error.strerror}. Name a file in a folder that exists and is writable."
        ) from error


def write_atomically(path: Path, content: str | bytes) -> None:
    with replacing(path) as file:
        file.write(content.encode() if isinstance(content, str) else content)
