"""One request, made politely and within bounds."""

import os
import ssl
import time
from collections.abc import Callable, Mapping
from contextlib import closing, suppress
from dataclasses import dataclass
from datetime import UTC, datetime
from email.utils import parsedate_to_datetime
from importlib.metadata import PackageNotFoundError, version

import httpx
import truststore

from oeb_tariffs.board.downloads.addresses import Addresses
from oeb_tariffs.errors import TariffError
from oeb_tariffs.files import MEGABYTE
from oeb_tariffs.progress import Progress

PAUSE_SECONDS = 1.0
BACKOFF_SECONDS = (1.0, 2.0, 4.0)
LONGEST_WAIT_SECONDS = 300
CONNECT_SECONDS = 20
MOST_SILENCES = 2
MOST_REDIRECTS = 5
# A whole answer may take this many times as long as a silence may, so that a trickle ends too.
SILENCES_AN_ANSWER = 6
RUN_HOURS = 6
PASSING_STATUSES = frozenset({408, 429, 500, 502, 503, 504})
LONGEST_ERROR_BYTES = 65536


class SourceError(TariffError):
    """A source did not give what was asked of it."""


class SourceDownError(SourceError):
    """No answer came, which may be the fault of the host and not of one file."""


class StopAskingError(SourceError):
    """No more requests may be made of this source in this run."""


@dataclass(frozen=True)
class Limits:
    megabytes: int
    silent_seconds: float


@dataclass
class Answer:
    """`broke_off` means that the connection failed before the body had all come."""

    status: int
    headers: httpx.Headers
    body: bytes = b""
    broke_off: bool = False

    @property
    def status_line(self) -> str:
        return f"{self.status} {httpx.codes.get_reason_phrase(self.status)}".strip()


class Client:
    """`timeout` takes the place of each request's own limit on silence."""

    def __init__(self, addresses: Addresses, timeout: float | None, progress: Progress) -> None:
        self.addresses, self._timeout, self._progress = addresses, timeout, progress
        self._next_request: dict[str, float] = {}
        self._run_ends = time.monotonic() + RUN_HOURS * 3600
        name = f"oeb-tariffs/{release()} (reads Ontario gas rate orders) httpx/{httpx.__version__}"
        # Without compression, the bytes counted are those that `Range` and the search's sizes count.
        headers = {"User-Agent": name, "Accept-Encoding": "identity"}
        try:
            self._http = httpx.Client(verify=_certificates(), headers=headers)
        except (ImportError, OSError, ValueError, httpx.InvalidURL) as error:
            raise TariffError(
                f"The proxy or certificate settings cannot be used: {str(error).rstrip('.')}. "
                "Check HTTPS_PROXY, ALL_PROXY and SSL_CERT_FILE."
            ) from error

    def close(self) -> None:
        self._http.close()

    def get(
        self,
        address: str,
        title: str,
        limits: Limits,
        headers: Mapping[str, str] | None = None,
        *,
        resumes: bool = False,
        enough: int | None = None,
    ) -> Answer:
        """The answer, after any retries, whatever its status.

        A caller that `resumes` takes a body that broke off. Reading stops once there are `enough` bytes.
        """
        url, silences = self.addresses.of(address), 0
        limits = Limits(limits.megabytes, self._timeout or limits.silent_seconds)
        for backoff in (*BACKOFF_SECONDS, None):
            try:
                answer = self._follow(
                    url, title, limits, headers, lambda r: self._read(r, title, limits, resumes, enough)
                )
            except httpx.RequestError as error:
                silences += isinstance(error, httpx.TimeoutException)
                if backoff is None or silences >= MOST_SILENCES or _is_distrust(error):
                    raise SourceDownError(_failure(error, url, limits)) from error
                self._hold_off(url, backoff)
                continue
            if answer.status not in PASSING_STATUSES:
                break
            asked = _retry_after(answer.headers)
            if asked > LONGEST_WAIT_SECONDS or (backoff is None and (asked or answer.status == 429)):
                wish = f"to be left alone for {asked:,.0f} s" if asked else "for fewer requests"
                self._hold_off(url, asked if asked <= LONGEST_WAIT_SECONDS else 0)
                raise StopAskingError(f"{url.host} answered {answer.status_line}, and asked {wish}.")
            self._hold_off(url, max(backoff or 0, asked))
        return answer

    def _hold_off(self, url: httpx.URL, seconds: float) -> None:
        self._next_request[url.host] = max(self._next_request.get(url.host, 0), time.monotonic() + seconds)

    def _follow(
        self,
        url: httpx.URL,
        title: str,
        limits: Limits,
        headers: Mapping[str, str] | None,
        read: Callable[[httpx.Response], Answer],
    ) -> Answer:
        """Redirects are followed here, so that each is paced and its address is checked."""
        timeout = httpx.Timeout(limits.silent_seconds, connect=min(CONNECT_SECONDS, limits.silent_seconds))
        request = self._http.build_request("GET", url, headers=headers, timeout=timeout)
        for _ in range(MOST_REDIRECTS + 1):
            self._progress(f"{title}: waiting for {url.host}", 0, 1)
            time.sleep(max(0, self._next_request.get(url.host, 0) - time.monotonic()))
            if time.monotonic() > self._run_ends:
                raise StopAskingError(f"The run has reached its limit of {RUN_HOURS} hours.")
            try:
                with closing(self._http.send(request, stream=True)) as response:
                    if response.next_request is None:
                        return read(response)
                    request = response.next_request
            except (httpx.InvalidURL, UnicodeError) as error:
                raise SourceError(f"{url.host} redirects to something that is no address.") from error
            finally:
                self._hold_off(url, PAUSE_SECONDS)
            if not self.addresses.may_follow(request.url):
                elsewhere = f"{request.url.scheme}://{request.url.netloc.decode()}"
                raise SourceError(f"{url.host} redirects to {elsewhere}, which is not followed.")
        raise SourceError(f"{url.host} redirects more than {MOST_REDIRECTS} times.")

    def _read(
        self, response: httpx.Response, title: str, limits: Limits, resumes: bool, enough: int | None
    ) -> Answer:
        answer, body = Answer(response.status_code, response.headers), bytearray()
        stated = response.headers.get("Content-Length", "")
        size = int(stated) if stated.isdecimal() else 0
        seconds = limits.silent_seconds * SILENCES_AN_ANSWER
        ends = time.monotonic() + seconds
        if not response.is_success:
            enough = LONGEST_ERROR_BYTES
        elif not enough:
            require_size(size, limits)
        try:
            for chunk in response.iter_bytes():
                body += chunk
                self._progress(f"{title}: downloading", len(body), max(size, len(body)))
                if enough and len(body) >= enough:
                    break
                require_size(len(body), limits)
                if time.monotonic() > ends:
                    raise SourceDownError(f"The answer was still arriving after {seconds:g} s.")
        except httpx.TransportError:
            if not (resumes and body):
                raise
            answer.broke_off = True
        answer.body = bytes(body)
        return answer


def require_size(size: int, limits: Limits) -> None:
    if size > limits.megabytes * MEGABYTE:
        raise SourceError(f"It is larger than the limit of {limits.megabytes} MB.")


def release() -> str:
    try:
        return version("oeb-tariffs")
    except PackageNotFoundError:
        return "0"


def _certificates() -> ssl.SSLContext:
    """The system's own store, which has a company's certificates, and any that OpenSSL's variables name."""
    context = truststore.SSLContext(ssl.PROTOCOL_TLS_CLIENT)
    file, folder = (os.environ.get(name) or None for name in ("SSL_CERT_FILE", "SSL_CERT_DIR"))
    if file or folder:
        context.load_verify_locations(file, folder)
    return context


def _retry_after(headers: httpx.Headers) -> float:
    """The seconds asked for, as a number or as a date."""
    text = headers.get("Retry-After", "").strip()
    if text.isdecimal():
        return float(text)
    with suppress(ValueError, OverflowError):
        until = parsedate_to_datetime(text)
        return max(0, (until.replace(tzinfo=until.tzinfo or UTC) - datetime.now(UTC)).total_seconds())
    return 0


def _is_distrust(error: BaseException | None) -> bool:
    while error is not None and not isinstance(error, ssl.SSLCertVerificationError):
        error = error.__cause__ or error.__context__
    return error is not None


def _failure(error: httpx.RequestError, url: httpx.URL, limits: Limits) -> str:
    cause = str(error).rstrip(".") or type(error).__name__
    if _is_distrust(error):
        return (
            f"The certificate of {url.host} is not trusted ({cause}). If your network inspects traffic, "
            "add its certificate to the system's, or name it in SSL_CERT_FILE."
        )
    if isinstance(error, httpx.ConnectError | httpx.ConnectTimeout | httpx.ProxyError):
        return f"Cannot connect to {url.host} ({cause}). Check the network and any proxy."
    if isinstance(error, httpx.TimeoutException):
        return f"{url.host} was silent for {limits.silent_seconds:g} s. --timeout allows it longer."
    return f"{url.host} broke off its answer ({cause})."
