"""Sources that are short, wrong, slow or down, and a client that stays polite."""

import shutil
import socket
import ssl
import subprocess
from contextlib import closing
from datetime import UTC, datetime, timedelta
from email.utils import format_datetime

import pytest

from board_server import (
    BAD_QUERY,
    DENIED,
    FEED,
    HANDBOOK,
    NO_RESULTS,
    SEARCH,
    WEB_PAGE,
    Board,
    Reply,
    letter,
    order,
    stall,
)
from library_support import feed_text
from oeb_tariffs import update
from oeb_tariffs.board.downloads import client, search
from oeb_tariffs.pipeline.updating import cases

DOCKET = "EB-2031-0042"
SHORT = 80 * 1024
# As a signed PDF has, it has one end-of-file mark where it was saved and another after the signature.
LARGE = letter() + b"%" * (SHORT - 7) + b"\n%%EOF\n"


def kept(folder, name="record"):
    return [path.read_bytes() for path in folder.glob(f"sources/{name}*") if path.suffix != ".origin"]


def failure(result):
    (only,) = result["failures"]
    return only["source"], only["message"]


@pytest.fixture
def waits(monkeypatch):
    """The client's sleeps, on a clock that they alone move."""

    class Clock(list):
        def monotonic(self):
            return sum(self)

        sleep = list.append

    monkeypatch.setattr(client, "time", Clock())
    monkeypatch.setattr(client, "PAUSE_SECONDS", 1)
    monkeypatch.setattr(client, "BACKOFF_SECONDS", (2, 4, 8))
    return client.time


@pytest.mark.parametrize(
    "headers",
    [{}, {"Content-Length": len(LARGE)}, {"Content-Length": None}],
    ids=["short length", "true length", "no length"],
)
def test_a_short_download_is_completed(board, run, own_library, headers):
    path = board.add(LARGE)
    board.script[path] = [Reply(LARGE[:-SHORT], headers=headers)]
    assert run(DOCKET).code == 0
    assert kept(own_library) == [LARGE]
    assert board.asked(path)[1].headers["Range"] == f"bytes={len(LARGE) - SHORT}-"


def test_short_files_of_unknown_size_are_completed(board, run, own_library):
    board.script[HANDBOOK] = [Reply(letter()[:-200])]
    board.script[FEED] = [Reply(board.files[FEED][:-200])]
    assert run().code == 0
    assert kept(own_library, "[fh]") in ([board.files[FEED], letter()], [letter(), board.files[FEED]])


def test_a_download_that_stalls_midway_is_resumed(board, run, own_library):
    path = board.add(LARGE)
    board.script[path] = [Reply(LARGE[:5000], headers={"Content-Length": len(LARGE)}, hang=True)]
    assert run(DOCKET, "--timeout", 1).code == 0
    assert kept(own_library) == [LARGE]


def test_the_end_of_a_new_file_is_not_joined_to_the_start_of_the_old(board, run, own_library):
    board.script[HANDBOOK] = [Reply(b"%PDF-1.4\nthe old one", headers={"ETag": '"old"'})]
    run()
    assert kept(own_library, "handbook") == [letter()]


@pytest.mark.parametrize("error", [-100, 100])
def test_content_range_outranks_a_wrong_size_in_the_search(board, run, own_library, error):
    board.add(LARGE, size=len(LARGE) + error)
    assert run(DOCKET).code == 0
    assert kept(own_library) == [LARGE]


SHORT_REPLY = Reply(LARGE[:-SHORT])
WRONG_PLACE = Reply(b"%%EOF", 206, {"Content-Range": f"bytes {len(LARGE) - 5}-{len(LARGE) - 1}/{len(LARGE)}"})


@pytest.mark.parametrize(
    ("replies", "message"),
    [
        ([Reply(WEB_PAGE, headers={"Content-Type": "application/pdf"})], "a web page, not a PDF"),
        ([Reply(WEB_PAGE, 404)], "404 Not Found"),
        ([Reply(b"")], "empty"),
        ([Reply(status=304)], "304"),
        ([Reply(status=500)] * 4, "500 Internal Server Error"),
        ([SHORT_REPLY] * 2, f"of {len(LARGE):,} bytes arrived"),
        ([SHORT_REPLY, Reply(WEB_PAGE)], "a web page"),
        ([SHORT_REPLY, WRONG_PLACE], "arrived short"),
        ([Reply(b"%PDF-", headers={"Content-Length": 10**10})], "larger than the limit of 200 MB"),
        ([Reply(status=302, headers={"Location": "document"})] * 6, "more than 5 times"),
    ],
)
def test_a_document_that_fails_stops_no_other_and_is_tried_again(board, told, own_library, replies, message):
    path = board.add(LARGE, days_ago=60)
    worse = board.add(letter(), title="EGI_APPL_QRAM", types="Application and Evidence", days_ago=70)
    board.add(letter() + b"\n", "EB-2031-0043")
    board.script[path] = list(replies)
    code, result = told()
    assert (code, result["outcome"], kept(own_library)) == (3, "source_failed", [letter() + b"\n"])
    assert message in failure(result)[1]
    assert board.asked(worse) == []
    assert told()[0] == 0
    assert LARGE in kept(own_library)
    before = len(board.asked(SEARCH))
    told()
    assert len(board.asked(SEARCH)) == before + 1


def test_a_missing_order_is_let_go_once_it_is_loaded_by_hand(board, cli, run, tmp_path):
    board.add(WEB_PAGE)
    assert run().code == 3
    (tmp_path / "order.pdf").write_bytes(order())
    cli("load", tmp_path / "order.pdf", "--no-second-reading")
    assert run().code == 0


def test_a_missing_order_is_not_asked_for_for_ever(board, run, monkeypatch):
    monkeypatch.setattr(cases, "MOST_RUNS_OWED", 2)
    board.add(WEB_PAGE, days_ago=60)
    assert [run().code for _ in range(3)] == [3, 3, 0]


ONE_MORE = NO_RESULTS | {
    "Results": [{"Uri": 1, "RecordTitle": {"Value": "A"}, "Fields": {"EnergyType": {"Value": "Gas"}}}],
    "HasMoreItems": True,
}


@pytest.mark.parametrize(
    ("replies", "message"),
    [
        ([Reply(BAD_QUERY)], "unknown search method"),
        ([Reply(DENIED)], "Access denied"),
        ([Reply(DENIED, 500)] * 4, "Access denied"),
        ([Reply(WEB_PAGE)], "it is a web page"),
        ([Reply(b"[]")], "no list of results"),
        ([Reply(NO_RESULTS | {"Results": [{"Uri": "../1"}]})], "no record number"),
        ([Reply(NO_RESULTS | {"Results": [{"Uri": 1}]})], "no result has a title"),
        ([Reply(NO_RESULTS | {"HasMoreItems": True})], "nothing new"),
        ([Reply(ONE_MORE)] * 2, "nothing new"),
        ([Reply(ONE_MORE), Reply(BAD_QUERY)], "unknown search method"),
    ],
)
def test_a_search_that_fails_is_never_nothing_new(board, told, own_library, replies, message):
    path = board.add(letter(), days_ago=60)
    board.script[SEARCH] = list(replies)
    code, result = told()
    assert (code, failure(result)[0]) == (3, "search")
    assert message in failure(result)[1]
    assert (own_library / "FEED-2031-01-01.json").exists()
    assert (told()[0], board.documents_asked) == (0, [path])


def test_pages_are_bounded(board, told, monkeypatch):
    monkeypatch.setattr(search, "MOST_PAGES", 2)
    board.page_size = 1
    for _ in range(3):
        board.add(letter(), title="EGI_ltr")
    assert "limit of 2 pages" in failure(told()[1])[1]


@pytest.mark.parametrize(
    ("replies", "message"),
    [
        ([Reply(WEB_PAGE)], "a web page"),
        ([Reply(b"<error>Busy</error>")], "not the Board's gas feed"),
        ([Reply(b"<dataroot/>"), Reply(status=416, headers={"Content-Range": "bytes */11"})], "damaged"),
        ([Reply(b"<" * 6 * 2**20, headers={"Content-Length": None})], "limit of 5 MB"),
        ([stall(), stall()], "silent for 0.5 s"),
        ([Reply(feed_text().encode(), drip=0.02)], "still arriving"),
        ([Reply(status=None)] * 4, "broke off"),
    ],
)
def test_a_feed_that_fails_stops_no_other_source(board, told, own_library, monkeypatch, replies, message):
    monkeypatch.setattr(client, "SILENCES_AN_ANSWER", 2)
    path = board.add(letter())
    board.script[FEED] = list(replies)
    code, result = told("--timeout", 0.5)
    assert (code, result["failures"][0]["source"], kept(own_library, "feed")) == (3, "feed", [])
    assert message in result["failures"][0]["message"]
    assert told()[0] == 0
    assert (board.documents_asked, kept(own_library, "feed")) == ([path], [board.files[FEED]])


def test_documents_are_not_asked_for_one_by_one_from_a_host_that_is_down(board, run):
    for number in range(5):
        board.script[board.add(letter(), f"EB-2031-000{number}", days_ago=60)] = [Reply(status=None)] * 4
    assert (run().code, len(set(board.documents_asked))) == (3, 3)
    board.script.clear()
    assert (run().code, len(set(board.documents_asked))) == (0, 5)


def test_every_source_down(cli):
    with socket.socket() as unanswered:
        unanswered.bind(("127.0.0.1", 0))
        code, out, _ = cli("update", "--base-url", f"http://127.0.0.1:{unanswered.getsockname()[1]}")
    assert (code, out.count("Cannot connect to 127.0.0.1")) == (3, 3)
    assert "Nothing new" not in out


def test_redirects_stay_on_the_base_host(board, told):
    other = Board()
    board.files["/moved"] = board.files[FEED]
    board.script[FEED] = [Reply(status=301, headers={"Location": "/moved"})]
    board.script[HANDBOOK] = [Reply(status=302, headers={"Location": other.url + HANDBOOK})]
    _, result = told()
    other.close()
    assert failure(result) == ("handbook", f"127.0.0.1 redirects to {other.url}, which is not followed.")
    assert (other.requests, result["arrived"][0]["outcome"]) == ([], "stored")


def test_requests_are_named_paced_and_retried_with_backoff(board, run, waits):
    board.script[FEED] = [Reply(status=500), Reply(status=None), Reply(status=503)]
    assert run().code == 0
    assert waits == [0, 2, 4, 8, 1, 1]
    assert all(request.headers["User-Agent"].startswith("oeb-tariffs/") for request in board.requests)


@pytest.mark.parametrize("as_date", [False, True])
def test_retry_after_is_honoured(board, run, waits, as_date):
    asked = format_datetime(datetime.now(UTC) + timedelta(seconds=100), usegmt=True) if as_date else "100"
    board.script[FEED] = [Reply(status=429, headers={"Retry-After": asked})]
    assert run().code == 0
    assert 80 < waits[1] <= 100


def test_a_long_retry_after_ends_the_source_for_this_run(board, told, waits):
    first, second = (board.add(letter(), f"EB-2031-00{days}", days_ago=days) for days in (60, 50))
    board.script[first] = [Reply(status=503, headers={"Retry-After": "86400"})]
    assert "86,400 s" in failure(told()[1])[1]
    assert (board.documents_asked, max(waits)) == ([first], 1)
    told()
    assert board.documents_asked == [first, first, second]


def test_the_systems_proxy_is_used(board, monkeypatch):
    proxy = Board()
    for name in ("no_proxy", "NO_PROXY"):
        monkeypatch.delenv(name)
    monkeypatch.setenv("http_proxy", proxy.url)
    update(DOCKET, base_url=board.url)
    proxy.close()
    assert (board.requests, len(proxy.requests)) == ([], 1)


def test_unusable_certificate_settings_are_named(run, monkeypatch, tmp_path):
    monkeypatch.setenv("SSL_CERT_FILE", str(tmp_path / "absent.pem"))
    code, _, err = run()
    assert (code, "SSL_CERT_FILE" in err) == (2, True)


def test_a_certificate_is_checked_and_can_be_trusted(tmp_path, monkeypatch):
    if not shutil.which("openssl"):
        pytest.skip("openssl is needed to make a certificate")
    make = "openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -keyout key -out certificate"
    name = "-subj /CN=test -addext subjectAltName=IP:127.0.0.1"
    subprocess.run(f"{make} {name}".split(), cwd=tmp_path, check=True, capture_output=True)
    tls = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    tls.load_cert_chain(tmp_path / "certificate", tmp_path / "key")
    with closing(Board(tls)) as board:
        assert "is not trusted" in update(DOCKET, base_url=board.url).failures[0].message
        monkeypatch.setenv("SSL_CERT_FILE", str(tmp_path / "certificate"))
        assert update(DOCKET, base_url=board.url).failures == []


def test_progress_is_shown(board):
    board.add(LARGE)
    steps = []
    update(DOCKET, base_url=board.url, second_reading=False, progress=lambda *step: steps.append(step))
    assert ("dec_rate order_EGI_QRAM: downloading", len(LARGE), len(LARGE)) in steps
