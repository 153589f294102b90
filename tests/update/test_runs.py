"""What a run takes, what it says, and what the next one does."""

import hashlib
import json
import shlex
from datetime import date, timedelta
from decimal import Decimal

import pytest

from board_server import (
    FEED,
    HANDBOOK,
    SEARCH,
    WEB_PAGE,
    Reply,
    handbook,
    letter,
    order,
)
from library_support import AYLMER, feed_text, snapshot
from oeb_tariffs import Library, TariffError, update
from oeb_tariffs.errors import LibraryError
from oeb_tariffs.library.sources import kept_source, origin_of
from oeb_tariffs.pipeline.loading import Loaded
from oeb_tariffs.pipeline.updating import cases, intake

DOCKET = "EB-2031-0042"
APPLICATION = {"title": "EGI_APPL_QRAM", "types": "Application and Evidence", "days_ago": 15}
DRAFT = {"title": "EGI_DRO", "types": "Draft Rate Order", "days_ago": 1}
LEVY = "\nPipeline Levy\t0.5000 ¢/m³"


def outcomes(result):
    return {each["docket"]: each["outcome"] for each in result["arrived"] if each["docket"]}


def commands(out):
    return [shlex.split(line)[1:] for line in out.splitlines() if line.strip().startswith("oeb-tariffs ")]


def customer_charge(folder):
    return str(Library(folder).get(DOCKET).schedules[0].charges_of("customer")[0].value)


def test_a_first_run_stores_a_feed_and_an_order_and_a_second_does_nothing(board, cli, run, own_library):
    path = board.add(order())
    code, out, _ = cli("update", "--base-url", board.url)
    assert code == 0
    assert f"{DOCKET}, dec_rate order_EGI_QRAM: stored (approved, from 2031-04-01)." in out
    assert "FEED-2031-01-01, The Board's feed: stored" in out
    origin = origin_of(kept_source(Library(own_library).get(DOCKET), own_library))
    assert (origin.address, origin.sha256) == (board.url + path, hashlib.sha256(order()).hexdigest())
    assert not list(own_library.parent.rglob("*theirs*"))

    before = {path: state for path, state in snapshot(own_library).items() if path.name != ".lock"}
    code, out, _ = run()
    assert (code, out.split(".")[0]) == (0, "Nothing new")
    assert board.documents_asked == [path]
    assert all(board.asked(reused)[1].headers["If-None-Match"] for reused in (FEED, HANDBOOK))
    assert before.items() <= snapshot(own_library).items()


def test_the_change_to_a_typical_bill(board):
    """Against the feed, the customer charge is 55 cents a month higher. All else is the same."""
    board.add(order())
    result = update(base_url=board.url, second_reading=False)
    (bill,) = result.arrived[-1].bills
    assert (result.outcome, bill.previous, bill.change) == ("stored", "FEED-2031-01-01", Decimal("6.60"))


def test_a_new_charge_counts_in_the_change_and_puts_it_in_doubt(board):
    """Half a cent on 2,400 m³ adds $12 to the $6.60, give or take the rounding of twelve bills."""
    board.add(order(rows=LEVY))
    (bill,) = update(base_url=board.url, second_reading=False).arrived[-1].bills
    assert bill.in_doubt
    assert abs(bill.change - Decimal("18.60")) <= Decimal("0.06")


def test_what_every_feed_lacks_for_epcor_needs_no_review(board, told):
    board.files[FEED] = feed_text({}, AYLMER).encode()
    code, result = told()
    assert code == 0
    assert [bill["in_doubt"] for bill in result["arrived"][0]["bills"]] == [False, True]


def test_a_new_feed_and_handbook_at_the_same_addresses(board, run, told):
    run()
    board.files |= {FEED: feed_text({"ED": "2031-04-01"}).encode(), HANDBOOK: handbook()}
    assert outcomes(told()[1]) == {"FEED-2031-04-01": "stored", DOCKET: "stored"}


def test_a_host_without_tags_is_told_apart_by_content(board, run, told):
    board.has_tags = False
    run()
    assert told()[1]["outcome"] == "nothing_new"


def test_last_modified_is_sent_back(board, run):
    moment = "Wed, 01 Jan 2031 00:00:00 GMT"
    board.script[FEED] = [Reply(board.files[FEED], headers={"Last-Modified": moment}), Reply(status=304)]
    assert (run().code, run().code) == (0, 0)
    assert board.asked(FEED)[1].headers["If-Modified-Since"] == moment


def test_the_order_is_found_on_the_last_page_and_the_rest_is_passed_over(board, run):
    board.page_size = 2
    wanted = board.add(order(), days_ago=20)
    board.add(handbook(), **APPLICATION)
    board.add(handbook(), **DRAFT)
    board.add(letter(), title="EGI_IRR", types="Interrogatory Response from Applicant")
    board.add(letter(), "EB-2031-0100", applicant="Hydro One Networks Inc.", energy="Electricity")
    board.add(b"PK", extension="XLSX")
    assert run().code == run(DOCKET).code == 0
    assert [request.query["start"] for request in board.asked(SEARCH)] == ["1", "3", "5"] * 2
    assert board.documents_asked == [wanted]


def test_an_application_stands_until_its_order_comes(board, run, own_library):
    first = board.add(handbook(customer="32.00"), **APPLICATION)
    run()
    assert (customer_charge(own_library), Library(own_library).get(DOCKET).filing.kind) == (
        "32.00",
        "application",
    )
    second = board.add(order(), days_ago=0)
    assert run().code == 0
    board.add(handbook(customer="33.00"), **DRAFT)
    assert run().code == 0
    assert (customer_charge(own_library), board.documents_asked) == ("31.05", [first, second])


def test_a_document_with_no_tariff_is_remembered_and_the_next_best_is_taken(board, told):
    paths = [board.add(letter()), board.add(handbook(), **DRAFT)]
    code, result = told(DOCKET)
    assert (code, [each["outcome"] for each in result["arrived"]]) == (0, ["no_tariff", "stored"])
    assert told(DOCKET)[1]["arrived"] == []
    assert board.documents_asked == paths
    assert board.asked(FEED) == board.asked(HANDBOOK) == []


def test_a_new_release_reads_again_what_an_old_one_could_not(board, told, monkeypatch):
    path = board.add(letter())
    told(DOCKET)
    monkeypatch.setattr(cases, "release", lambda: "99")
    assert outcomes(told(DOCKET)[1]) == {DOCKET: "no_tariff"}
    assert board.documents_asked == [path]


def test_a_draft_that_reads_as_an_order_needs_a_person(board, run):
    board.add(order(), **DRAFT)
    code, out, _ = run(DOCKET)
    assert code == 1
    assert "listed as a draft" in out


def test_since_fills_in_history_oldest_first(board, run):
    recent = board.add(letter(), days_ago=80)
    old, older, oldest = (board.add(letter(), f"EB-2020-0{days}", days_ago=days) for days in (200, 500, 900))
    run()
    assert board.documents_asked == [recent]
    run("--since", date.today() - timedelta(500))
    assert board.documents_asked == [recent, older, old]
    run("EB-2020-900", "--since", date.today())
    assert oldest not in board.documents_asked


def test_a_run_goes_on_from_the_last_good_search(board, run, own_library):
    def searched_from(*arguments):
        run(*arguments)
        return (date.today() - date.fromisoformat(board.asked(SEARCH)[-1].query["q"][13:23])).days

    run()
    assert searched_from() == 7
    memory = own_library / "sources" / ".update.json"
    away = json.loads(memory.read_text()) | {"searched_to": str(date.today() - timedelta(200))}
    memory.write_text(json.dumps(away))
    assert searched_from("--since", date.today()) == 0
    run(DOCKET)
    board.script[SEARCH] = [Reply(WEB_PAGE)]
    assert [searched_from() for _ in range(3)] == [207, 207, 7]


def test_a_dry_run_lists_and_writes_nothing(board, run, told, own_library):
    board.add(order())
    code, result = told("--dry-run")
    assert (code, result["outcome"]) == (0, "found")
    assert [each["outcome"] for each in result["arrived"]] == ["to_download"] * 3
    assert (own_library.exists(), board.documents_asked) == (False, [])
    run()
    board.add(letter(), "EB-2031-0043")
    before = snapshot(own_library)
    assert outcomes(told("--dry-run")[1]) == {"EB-2031-0043": "to_download"}
    assert snapshot(own_library) == before


def test_a_doubt_needs_a_person_until_it_is_settled(board, cli, run, told, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    board.add(order(rows=LEVY))
    code, out, _ = run(DOCKET)
    assert code == 1
    assert "Pipeline Levy" in out
    (command,) = commands(out)
    assert command[:2] == ["report", DOCKET]
    assert cli(*command).code == 0

    code, result = told()
    (waiting,) = result["waiting"]
    assert (code, result["outcome"]) == (1, "needs_person")
    accepted = (f'[[accept]]\nid = "{doubt["finding"]}"\nreason = "Seen."\n' for doubt in waiting["doubts"])
    (tmp_path / "review.toml").write_text("".join(accepted))
    assert cli("load", waiting["path"], "--corrections", "review.toml", "--no-second-reading").code == 0
    assert run().code == 0

    next_quarter = order("EB-2031-0099", rows=LEVY.replace("0.5000", "0.5100"))
    board.add(next_quarter, "EB-2031-0099")
    code, result = told()
    assert (code, outcomes(result)) == (0, {"EB-2031-0099": "stored"})


def test_a_conflict_overwrites_nothing_and_its_commands_settle_it(board, cli, run, own_library):
    board.add(order())
    run(DOCKET)
    board.add(order(customer="31.50"), days_ago=0)
    assert run(DOCKET).code == 1
    code, out, _ = run()
    assert (code, customer_charge(own_library)) == (1, "31.05")
    compare, replace = commands(out)
    assert "31.50" in cli(*compare).out
    cli(*replace, "--no-second-reading")
    assert (run().code, customer_charge(own_library), len(board.documents_asked)) == (0, "31.50", 2)


def test_a_file_that_fails_its_checks_waits_until_it_is_deleted(board, told, own_library):
    board.files[FEED] = feed_text({"CM": "11.0"}).encode()
    code, result = told()
    assert (code, outcomes(result)) == (1, {"FEED-2031-01-01": "failed"})
    assert "too high" in result["arrived"][0]["remarks"][0]
    assert (list(own_library.glob("*.json")), told()[0]) == ([], 1)
    next(own_library.glob("sources/feed.*.xml")).unlink()
    assert told()[0] == 0


def test_a_later_feed_takes_the_place_of_one_that_failed(board, run):
    board.files[FEED] = feed_text({"CM": "11.0"}).encode()
    run()
    board.files[FEED] = feed_text().encode()
    assert run().code == 0


def test_a_damaged_pdf_needs_a_person_and_is_not_downloaded_again(board, told):
    path = board.add(b"%PDF-1.4\nnothing\n%%EOF\n")
    code, result = told(DOCKET)
    assert (code, outcomes(result)) == (1, {DOCKET: "unusable"})
    assert (told(DOCKET)[0], board.documents_asked) == (1, [path])


@pytest.mark.parametrize("fault", [LibraryError("The disk is full."), ZeroDivisionError()])
def test_a_fault_that_is_not_the_files_is_tried_again(board, told, monkeypatch, fault):
    def load(path, *_, **__):
        if isinstance(fault, TariffError):
            return [Loaded(path, "unusable", [str(fault)], error=fault)]
        raise fault

    with monkeypatch.context() as patch:
        patch.setattr(intake, "load", load)
        assert told()[0] == 1
    code, result = told()
    assert (code, outcomes(result)) == (0, {"FEED-2031-01-01": "stored"})


def test_a_lost_memory_or_tariff_costs_no_download(board, run, own_library):
    path = board.add(order())
    run(DOCKET)
    (own_library / "sources" / ".update.json").write_text("{")
    code, out, _ = run(DOCKET)
    assert (code, "already held" in out, "cannot be read" in out) == (0, True, True)
    (own_library / f"{DOCKET}.order.json").unlink()
    run(DOCKET)
    assert (customer_charge(own_library), board.documents_asked) == ("31.05", [path])


def test_a_docket_with_nothing_to_take(board, run):
    board.add(letter(), title="EGI_ltr", types="Correspondence")
    code, out, _ = run(DOCKET.lower())
    assert (code, "has no gas rate order" in out) == (0, True)
    code, out, _ = run("EB-2031-9999")
    assert (code, "Check the docket" in out) == (1, True)


def test_a_title_cannot_steer_the_terminal(board, run):
    board.add(letter(), title="dec_rate order \x1b[2J\ud800")
    code, out, _ = run(DOCKET)
    assert (code, "\x1b" in out) == (0, False)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["handbook.pdf"], "not a docket"),
        (["EB-2031-0042 or x"], "not a docket"),
        (["--since", "May"], "--since must be a date"),
        (["--since", str(date.today() + timedelta(3))], "in the future"),
        (["--timeout", "0"], "--timeout must be above 0"),
        (["--timeout", "nan"], "--timeout must be above 0"),
        *(
            (["--base-url", url], "--base-url must be")
            for url in ("", "127.0.0.1:80", "ftp://127.0.0.1", "http://127.0.0.1/a", "http://127.0.0.1:99999")
        ),
    ],
)
def test_bad_arguments_ask_nothing_and_write_nothing(board, run, own_library, arguments, message):
    code, _, err = run(*arguments)
    assert (code, board.requests, own_library.exists()) == (2, [], False)
    assert message in err
