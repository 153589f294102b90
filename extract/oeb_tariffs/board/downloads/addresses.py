"""Where the sources are, and the one host that may stand in for them all."""

from httpx import URL, InvalidURL

from oeb_tariffs.errors import TariffError

FEED = "https://www.oeb.ca/_html/calculator/data/GasBillData.xml"
HANDBOOK = (
    "https://www.enbridgegas.com/-/media/Extranet-Pages/ontario/business-and-industrial"
    "/Commercial-and-Industrial/Large-Volume-Rates-and-Services/EGD-Rates/rate-handbook.pdf"
)
SEARCH = "https://www.rds.oeb.ca/CMWebDrawer/Record"
HIGHEST_PORT = 65535


def document(record: int) -> str:
    return f"{SEARCH}/{record}/File/document"


class Addresses:
    """The sources' own addresses, or with `base_url` the same paths on that scheme and host."""

    def __init__(self, base_url: str | None) -> None:
        self._base = None if base_url is None else _base(base_url)

    def of(self, address: str) -> URL:
        url = URL(address)
        return url if self._base is None else self._base.copy_with(raw_path=url.raw_path)

    def may_follow(self, redirect: URL) -> bool:
        if self._base is None:
            return redirect.scheme == "https"
        return (redirect.scheme, redirect.netloc) == (self._base.scheme, self._base.netloc)


def _base(text: str) -> URL:
    refusal = TariffError(
        f"--base-url must be a scheme and a host alone, such as http://127.0.0.1:8000, not {text!r}."
    )
    try:
        url = URL(text.strip())
        url.host.encode("idna")
    except (InvalidURL, UnicodeError) as error:
        raise refusal from error
    has_host = url.scheme in ("http", "https") and url.host and 0 < (url.port or 1) <= HIGHEST_PORT
    if not has_host or url.raw_path != b"/" or url.userinfo or url.fragment:
        raise refusal
    return url
