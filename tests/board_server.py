"""A loopback server that answers as the Board's sources were recorded to, and made-up documents for it."""

import hashlib
import json
import re
import tempfile
import threading
import time
from collections import defaultdict
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import date, timedelta
from functools import cache
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from typing import NamedTuple
from urllib.parse import parse_qsl, urlsplit

from typesetting import typeset

from library_support import feed_text

FEED = "/_html/calculator/data/GasBillData.xml"
HANDBOOK = (
    "/-/media/Extranet-Pages/ontario/business-and-industrial/Commercial-and-Industrial"
    "/Large-Volume-Rates-and-Services/EGD-Rates/rate-handbook.pdf"
)
SEARCH = "/CMWebDrawer/Record"
ENBRIDGE = "Enbridge Gas Inc. - Gas Distributor"
WEB_PAGE = b"<!DOCTYPE html>\n<html><body>No such record.</body></html>"
KNOWN_PROPERTIES = {
    *("RecordTitle", "RecordNumber", "RecordDateRegistered", "RecordDocumentSize", "RecordMimeType"),
    *("RecordExtension", "CaseNumber", "SIDocumentType", "Applicant", "EnergyType"),
    *("PrimaryApplicationType", "DateIssued", "fDateReceived"),
}
NO_RESULTS = {"Results": [], "TotalResults": 0, "HasMoreItems": False, "ResponseStatus": {}}
BAD_QUERY = NO_RESULTS | {"SearchTitle": "You have specified an unknown search method 'NotAField'."}
DENIED = NO_RESULTS | {"ResponseStatus": {"ErrorCode": "TrimException", "Message": "Access denied."}}
NO_DATE = {"IsClear": True, "DateTime": "0001-01-01T00:00:00.0000000Z"}
GAS_COST_RIDER = """
RIDER:
C GAS COST ADJUSTMENT
APPLICABILITY
For the period of April 1, 2031 to March 31, 2032.
RATES AND CHARGES
\tSales
\tService
\t( ¢/m³ )
EGD Rate Zone
Rate 1\t(1.6000)
"""
CARBON_RIDER = """
RIDER:
J CARBON CHARGES
RATES AND CHARGES
\tFederal\tFacility
\tCarbon Charge\tCarbon Charge
\t( ¢/m³ )\t( ¢/m³ )
EGD Rate Zone
Rate 1\t0.0000\t0.0145
"""


@cache
def pdf(*pages):
    with tempfile.TemporaryDirectory() as folder:
        typeset([page.strip().split("\n") for page in pages], Path(folder) / "made.pdf")
        return (Path(folder) / "made.pdf").read_bytes()


def handbook(docket="EB-2031-0042", customer="31.05", rows="", *, signed=False):
    """Rate 1 from April 2031, at the prices of `feed_text` but for the customer charge."""
    schedule = f"""
RATE:
1 RESIDENTIAL SERVICE
AVAILABILITY
To Enbridge Gas Customers in the EGD Rate Zone.
MONTHLY RATES AND CHARGES
Monthly Customer Charge\t${customer}
Delivery Charge
For the first 40 m³ per month\t15.0000 ¢/m³
For all over 40 m³ per month\t12.5000 ¢/m³
Gas Supply Transportation Charge (if applicable)\t6.0000 ¢/m³
Gas Supply Commodity Charge (if applicable)\t11.0000 ¢/m³{rows}
"""
    footer = f"Effective April 1, 2031\nImplemented April 1, 2031\nOEB Order {docket}\nPage 1 of 1"
    sheets = [sheet + footer for sheet in (schedule, GAS_COST_RIDER, CARBON_RIDER)]
    signing = f"{docket}\nTHE ONTARIO ENERGY BOARD ORDERS THAT:\nISSUED at Toronto, March 20, 2031"
    return pdf(signing, *sheets) if signed else pdf(*sheets)


def order(docket="EB-2031-0042", customer="31.05", rows=""):
    return handbook(docket, customer, rows, signed=True)


def letter():
    return pdf("Dear Registrar,\nWe have nothing to add.")


class Request(NamedTuple):
    path: str
    query: dict
    headers: object
    at: float


@dataclass
class Reply:
    """The body comes in pieces `drip` seconds apart. With `hang`, the line then stays open and silent."""

    body: bytes | dict = b""
    status: int | None = 200
    headers: dict = field(default_factory=dict)
    hang: bool = False
    drip: float = 0


def stall():
    return Reply(status=None, hang=True)


def document_path(number):
    return f"{SEARCH}/{number}/File/document"


class Board:
    """`script[path]` holds replies that come before the usual one. None stands for the usual one."""

    def __init__(self, tls=None):
        self.files = {FEED: feed_text().encode(), HANDBOOK: letter()}
        self.records, self.requests = [], []
        self.script = defaultdict(list)
        self.page_size, self.takes_ranges, self.has_tags = 700, True, True
        self.closing = threading.Event()
        self._server = ThreadingHTTPServer(("127.0.0.1", 0), _Handler)
        self._server.board = self
        if tls:
            self._server.socket = tls.wrap_socket(self._server.socket, server_side=True)
        self.url = f"{'https' if tls else 'http'}://127.0.0.1:{self._server.server_port}"
        threading.Thread(target=self._server.serve_forever, args=(0.01,), daemon=True).start()

    def close(self):
        self.closing.set()
        self._server.shutdown()
        self._server.server_close()

    def add(self, content, docket="EB-2031-0042", title="dec_rate order_EGI_QRAM", days_ago=3, **given):
        """Register a document, and return its path."""
        number = 900_001 + len(self.records)
        facts = {"types": "Decision and Order; Rate Order", "applicant": ENBRIDGE, "energy": "Gas"}
        facts |= {"case_type": "Rates", "extension": "PDF", "size": len(content)} | given
        day = date.today() - timedelta(days_ago)
        self.records.append({"number": number, "docket": docket, "title": title, "day": day, **facts})
        self.files[document_path(number)] = content
        return document_path(number)

    def asked(self, path):
        return [request for request in self.requests if request.path == path]

    @property
    def documents_asked(self):
        return [request.path for request in self.requests if request.path.endswith("/File/document")]

    def reply(self, request):
        self.requests.append(request)
        if self.script[request.path] and (scripted := self.script[request.path].pop(0)):
            return scripted
        if request.path == SEARCH:
            return self._search(request.query)
        return self._file(request) if request.path in self.files else Reply(WEB_PAGE, 404)

    def _file(self, request):
        content = self.files[request.path]
        tag = f'"{hashlib.sha256(content).hexdigest()[:16]}"'
        headers = {"Content-Disposition": 'attachment; filename="../../theirs.pdf"'}
        headers |= {"ETag": tag} if self.has_tags else {}
        if self.has_tags and request.headers["If-None-Match"] == tag:
            return Reply(b"", 304, headers)
        wanted = re.fullmatch(r"bytes=(\d+)-(\d*)", request.headers["Range"] or "")
        if not (wanted and self.takes_ranges and request.headers["If-Range"] in (None, tag)):
            return Reply(content, 200, headers)
        first, last = int(wanted[1]), min(int(wanted[2] or len(content)), len(content) - 1)
        if first > last:
            return Reply(b"", 416, {"Content-Range": f"bytes */{len(content)}"})
        headers["Content-Range"] = f"bytes {first}-{last}/{len(content)}"
        return Reply(content[first : last + 1], 206, headers)

    def _search(self, query):
        """Only what is attested works."""
        properties = set(query.get("properties", "RecordTitle").split(","))
        if properties - KNOWN_PROPERTIES or int(query["pageSize"]) > 700:
            return Reply(DENIED, 500)
        if case := re.fullmatch(r"CaseNumber=([\w-]+)", query["q"]):
            found = [record for record in self.records if record["docket"] == case[1]]
        elif days := re.fullmatch(r"registeredOn:(\S+) to (\S+) and \(extension:pdf\)", query["q"]):
            pdfs = [record for record in self.records if record["extension"] == "PDF"]
            found = [record for record in pdfs if days[1] <= str(record["day"]) < days[2]]
        else:
            return Reply(BAD_QUERY)
        found.sort(key=lambda record: (record["day"], record["number"]), reverse=True)
        first = int(query["start"]) - 1
        end = first + min(int(query["pageSize"]), self.page_size)
        page = {
            "Results": [_result(record, properties) for record in found[first:end]],
            "TotalResults": len(found),
            "HasMoreItems": end < len(found),
            "SearchTitle": f"Records - {query['q']} - {len(found)} records",
        }
        return Reply(NO_RESULTS | page)


def _result(record, properties):
    own = {
        "RecordTitle": {"Value": record["title"]},
        "RecordDateRegistered": {"IsClear": False, "DateTime": f"{record['day']}T20:19:25.0000000Z"},
        "RecordDocumentSize": {"Value": record["size"]},
        "RecordExtension": {"Value": record["extension"]},
    }
    fields = {
        "CaseNumber": {"Value": record["docket"]},
        "SIDocumentType": {"Value": record["types"]},
        "Applicant": {"LocationFormattedName": {"Value": record["applicant"]}, "Uri": 717},
        "EnergyType": {"Value": record["energy"]},
        "PrimaryApplicationType": {"Value": record["case_type"]},
        "DateIssued": NO_DATE,
    }
    own, fields = ({name: part[name] for name in properties & set(part)} for part in (own, fields))
    return {**own, "TrimType": "Record", "Uri": record["number"], "Fields": fields}


class _Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        board, address = self.server.board, urlsplit(self.path)
        reply = board.reply(
            Request(address.path, dict(parse_qsl(address.query)), self.headers, time.monotonic())
        )
        body = json.dumps(reply.body).encode() if isinstance(reply.body, dict) else reply.body
        with suppress(OSError):
            if reply.status:
                self.send_response(reply.status)
                for name, value in ({"Content-Length": len(body)} | reply.headers).items():
                    if value is not None:
                        self.send_header(name, value)
                self.end_headers()
                for piece in [body[at : at + 1] for at in range(len(body))] if reply.drip else [body]:
                    self.wfile.write(piece)
                    board.closing.wait(reply.drip)
            if reply.hang:
                board.closing.wait()

    def log_message(self, *_):
        pass
