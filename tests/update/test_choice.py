"""Which documents of a case are taken, and how the search's answers are read."""

import csv
from datetime import date

import httpx
import pytest

from board_server import ENBRIDGE
from oeb_tariffs.board.downloads.choice import Kind, candidates, is_followed, kind_of
from oeb_tariffs.board.downloads.client import Answer, SourceError
from oeb_tariffs.board.downloads.search import Record, read_page
from oeb_tariffs.pipeline.updating.cases import first_run_start
from support import shared

ORDER, APPLICATION = "Decision and Order; Rate Order", "Application and Evidence"


def recorded(name, status=200):
    return read_page(Answer(status, httpx.Headers(), shared(f"oeb/document-search/{name}.json").read_bytes()))


@pytest.mark.parametrize(
    ("title", "types", "kind"),
    [
        ("dec_rate order_EGI_QRAM_20270318", ORDER, Kind.ORDER),
        ("dec_order_EGI 2027 Rates", "Decision and Order; Interim rate order", Kind.ORDER),
        ("Final Rate Order_EGI_20270318", "Rate Order", Kind.ORDER),
        ("EGI_Rate Order_20270318", "Decision; Rate Order", Kind.ORDER),
        ("dec_rate order_EGI_QRAM", "Correspondence", Kind.ORDER),
        ("dec_Rate Order_EGI_eSigned", "Draft Rate Order", Kind.ORDER),
        ("Rate Order_EGI_QRAM", "", Kind.ORDER),
        ("dec_order_EGI 2027 Rates", "Decision and Order", Kind.DECISION),
        ("dec_order on draft rate order", "Decision and Order", Kind.DECISION),
        ("EGI_Rate Order_20270301", "Draft Rate Order", Kind.DRAFT),
        ("EGI_Draft Rate Order_20270301", ORDER, Kind.DRAFT),
        ("EGI_DRO_20270301", "Rate Order", Kind.DRAFT),
        ("EGI_DRO_20270301", APPLICATION, Kind.DRAFT),
        ("EGI_DraftRateOrder_20270301", ORDER, Kind.DRAFT),
        ("EGI_APPL_QRAM_APR2027", ORDER, Kind.APPLICATION),
        ("EGI_APPL_QRAM_APR2027", "Correspondence", Kind.APPLICATION),
        ("EGI_Exhibit F", APPLICATION, Kind.APPLICATION),
        ("dec_order_cost awards_EGI Rates", ORDER, None),
        ("dec_order_EGI Rates", "Decision and Order on Cost Awards", None),
        ("EGI_ltr_Rate Order", "Correspondence", None),
        ("EGI_CoverLtr_APPL_QRAM", APPLICATION, None),
        ("SEC_comments_DRO", "Draft Rate Order", None),
        ("EGI_Rate Order_20270305", "Correspondence", Kind.DRAFT),
        ("IGUA_Rate Order_20270305", "Submission", None),
        ("IGUA_Draft Rate Order_20270305", "Letter of Comment", None),
        ("EGI_IRR_QRAM", "Interrogatory Response from Applicant", None),
        ("Notice of Application_EGI Rates", "Notice", None),
    ],
)
def test_type_and_title_both_decide_the_kind(title, types, kind):
    assert kind_of(Record(1, title, types=types)) is kind


@pytest.mark.parametrize(
    ("applicant", "energy", "followed"),
    [
        (ENBRIDGE, "Gas", True),
        ("Enbridge Gas Distribution Inc.", "", True),
        ("EPCOR Natural Gas Limited Partnership - Gas Distributor", "Gas", True),
        ("EPCOR Electricity Distribution Ontario Inc.", "Electricity", False),
        ("Enbridge Wind Power", "Electricity", False),
        ("Another Gas Company", "Gas", False),
    ],
)
def test_only_the_two_gas_distributors_are_followed(applicant, energy, followed):
    assert is_followed(Record(1, "dec_rate order", applicant=applicant, energy=energy)) is followed


def test_a_pipeline_case_is_left_alone_unless_it_is_named():
    case = [Record(1, "EGI_APPL_Pipeline", types=APPLICATION, case_type="Leave to Construct")]
    assert (len(candidates(case, named=False)), len(candidates(case, named=True))) == (0, 1)


def test_few_of_many_exhibits_are_tried_and_the_handbook_is_first():
    case = [Record(number, "EGI_Exhibit", types=APPLICATION) for number in range(2, 40)]
    case.append(Record(1, "EGI_Exhibit 8_Rate Handbook", types=APPLICATION))
    assert [found.record.number for found in candidates(case, named=True)] == [1, 39, 38]


def test_the_real_titles_of_two_cases():
    with shared("oeb/document-search/titles.csv").open(encoding="utf-8") as file:
        rows = list(csv.DictReader(file))
    for docket, wanted in (("EB-2026-0225", [956907, 955303]), ("EB-2026-0226", [956917, 955297])):
        case = [
            Record(int(row["uri"]), row["title"], types=row["SIDocumentType"], applicant=row["applicant"])
            for row in rows
            if row["docket"] == docket
        ]
        assert all(map(is_followed, case))
        assert [found.record.number for found in candidates(case, named=False)] == wanted


def test_the_recorded_answer_for_a_docket():
    records, more = recorded("search-one-docket")
    second = records[1]
    assert (len(records), more) == (6, False)
    assert (second.number, second.size, second.day) == (906557, 273483, date(2025, 7, 29))
    assert (second.dockets, second.applicant, second.energy) == (("EB-2024-0111",), ENBRIDGE, "Gas")
    assert candidates(records, named=True) == []


def test_the_recorded_answer_with_default_fields():
    records, more = recorded("search-default-fields")
    assert more
    assert [(r.day, r.size, r.is_pdf) for r in records] == [
        (date(2025, 3, 4), None, True),
        (date(2025, 1, 28), None, False),
    ]


@pytest.mark.parametrize(
    ("name", "status", "reason"),
    [
        ("error-unknown-search-method", 200, "unknown search method"),
        ("error-500-access-denied", 500, "Access denied"),
        ("error-500-access-denied", 200, "Access denied"),
    ],
)
def test_the_recorded_errors(name, status, reason):
    with pytest.raises(SourceError, match=reason):
        recorded(name, status)


@pytest.mark.parametrize(
    ("today", "start"),
    [("2027-01-05", "2026-10-05"), ("2027-03-30", "2026-12-01"), ("2027-12-31", "2027-09-01")],
)
def test_a_first_run_reaches_the_orders_in_force(today, start):
    assert str(first_run_start(date.fromisoformat(today))) == start
