"""A whole file of the kind expected, or an error. The Board sends short files and web pages with a 200."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from pathlib import Path

from oeb_tariffs.board.downloads.client import Answer, Client, Limits, SourceError, require_size
from oeb_tariffs.board.feed import MAX_FEED_MB
from oeb_tariffs.board.feed_records import read_records
from oeb_tariffs.errors import UnreadableFileError

# A PDF's first and last marks may each lie this far from its ends.
MARGIN_BYTES = 1024
MOST_RANGES = 10

_CONTENT_RANGE = re.compile(r"bytes (?:(\d{1,15})-\d+|\*)/(\d{1,15}|\*)", re.ASCII)
_WEB_PAGE = re.compile(rb"<(!doctype html|html|head|body)\b", re.IGNORECASE)
_CONDITIONS = {"ETag": "If-None-Match", "Last-Modified": "If-Modified-Since"}


@dataclass(frozen=True)
class Form:
    """A kind of file: how it begins, and how to tell that it is all there."""

    name: str
    suffix: str
    begins: Callable[[bytes], bool]
    looks_whole: Callable[[bytes], bool]
    limits: Limits


@dataclass(frozen=True)
class Download:
    """`conditions` are the headers that will ask whether the file has changed since."""

    content: bytes
    conditions: dict[str, str]


def _is_feed(content: bytes) -> bool:
    try:
        return bool(read_records(content, Path()))
    except UnreadableFileError:
        return False


def _pdf(silent_seconds: float) -> Form:
    return Form(
        "a PDF",
        ".pdf",
        lambda head: b"%PDF-" in head,
        lambda content: b"%%EOF" in content[-MARGIN_BYTES:],
        Limits(200, silent_seconds),
    )


FEED = Form(
    "the Board's gas feed",
    ".xml",
    lambda head: b"GasBillData" in head or b"dataroot" in head,
    _is_feed,
    Limits(MAX_FEED_MB, 30),
)
HANDBOOK = _pdf(60)
# The Board's first byte has been seen to take over four minutes.
DOCUMENT = _pdf(330)


def has_changed(client: Client, address: str, title: str, form: Form, conditions: Mapping[str, str]) -> bool:
    """Whether there is a file to download, told from its first bytes alone."""
    headers = {**conditions, "Range": f"bytes=0-{MARGIN_BYTES - 1}"}
    answer = client.get(address, title, form.limits, headers, enough=MARGIN_BYTES)
    if answer.status == 304 and conditions:
        return False
    _require_form(answer, form)
    return True


def download(
    client: Client,
    address: str,
    title: str,
    form: Form,
    *,
    size: int | None = None,
    conditions: Mapping[str, str] | None = None,
) -> Download | None:
    """None if the `conditions` show that the file is unchanged. `size` is what the search said of it."""
    require_size(size or 0, form.limits)
    answer = client.get(address, title, form.limits, conditions, resumes=True)
    if answer.status == 304 and conditions:
        return None
    _require_form(answer, form)
    content = answer.body
    if answer.broke_off or size not in (None, len(content)) or not form.looks_whole(content):
        answer, content = _completed(client, address, title, form, answer, size)
    if form is FEED and not form.looks_whole(content):
        raise SourceError("The answer is damaged, and cannot be read as the Board's gas feed.")
    return Download(content, _conditions(answer))


def _completed(
    client: Client, address: str, title: str, form: Form, first: Answer, size: int | None
) -> tuple[Answer, bytes]:
    """Ask for the rest, until `Content-Range` says that there is no more. It outranks the search's size."""
    content = first.body
    for _ in range(MOST_RANGES):
        headers = {"Range": f"bytes={len(content)}-", **_same_version(first)}
        rest = client.get(address, title, form.limits, headers, resumes=True)
        stated = _CONTENT_RANGE.fullmatch(rest.headers.get("Content-Range", "").strip())
        total = int(stated[2]) if stated and stated[2] != "*" else None
        before = len(content)
        if rest.status == 200:
            # The file has changed meanwhile, or the host takes no ranges.
            _require_form(rest, form)
            first, content = rest, rest.body
        elif rest.status == 206 and stated and stated[1] and int(stated[1]) <= before:
            content = content[: int(stated[1])] + rest.body
        elif rest.status != 416:
            raise SourceError(f"It arrived short, and the request for the rest got {rest.status_line}.")
        size = total or size
        require_size(max(size or 0, len(content)), form.limits)
        seems_whole = not rest.broke_off and len(content) >= (size or 0) and form.looks_whole(content)
        if len(content) == total or (total is None and seems_whole):
            return first, content
        if len(content) <= before:
            break
    expected = f"of {size:,} bytes" if size else "bytes, without its end,"
    raise SourceError(f"Only {len(content):,} {expected} arrived, and the rest could not be got.")


def _require_form(answer: Answer, form: Form) -> None:
    if answer.status not in (200, 206):
        raise SourceError(f"The answer was {answer.status_line}.")
    head = answer.body[:MARGIN_BYTES]
    if is_web_page(head) or not form.begins(head):
        what = "a web page" if is_web_page(head) else "something else" if head else "empty"
        raise SourceError(f"The answer was {what}, not {form.name}.")


def is_web_page(body: bytes) -> bool:
    return not body.startswith(b"%PDF-") and bool(_WEB_PAGE.search(body, 0, MARGIN_BYTES))


def _conditions(answer: Answer) -> dict[str, str]:
    given = {question: answer.headers.get(name, "") for name, question in _CONDITIONS.items()}
    return {name: value for name, value in given.items() if value and value.isascii() and value.isprintable()}


def _same_version(answer: Answer) -> dict[str, str]:
    """So that the end of a new file is never joined to the start of the old. A weak tag cannot say."""
    marks = [mark for mark in _conditions(answer).values() if not mark.startswith("W/")]
    return {"If-Range": marks[0]} if marks else {}
