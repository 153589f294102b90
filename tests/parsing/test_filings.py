"""The reference filings, from text and from PDF, against their keys and what they print."""

import subprocess
import sys
from datetime import date
from functools import cache

import pytest
from typesetting import Style, typeset

from handbooks import in_columns, values
from oeb_tariffs import export, extract
from support import DOCKETS, OLD_DOCKETS, bundled, shared

FILINGS = [f"{docket}.txt" for docket in DOCKETS] + [f"pdf/{docket}.pdf" for docket in OLD_DOCKETS]
RECONCILED = ("EB-2009-0172", "EB-2012-0352")


@cache
def extracted(name):
    return extract(shared(f"filings/{name}"))


def assert_scores_in_full(tariff, folder):
    path = folder / "figures.csv"
    path.write_bytes(export(tariff, "csv").content)
    key = shared(f"keys/{tariff.filing.docket}.csv")
    score = subprocess.run(
        [sys.executable, shared("tools/score"), key, path, "-v"], capture_output=True, text=True
    )
    rows = len(key.read_text().splitlines()) - 1
    assert f"{rows}/{rows} figures found, 0 wrong" in score.stdout


def meanings(tariff):
    return {
        figure.id: (figure.value, figure.unit, figure.basis, figure.block) for _, figure in tariff.figures()
    }


@pytest.mark.parametrize("name", FILINGS)
def test_every_figure_of_the_key_is_found_and_none_is_wrong(name, tmp_path):
    tariff = extracted(name)
    assert_scores_in_full(tariff, tmp_path)
    assert tariff.status == ("reconciled" if tariff.filing.docket in RECONCILED else "consistent")
    assert [figure.id for _, figure in tariff.figures() if figure.component == "other"] == []
    assert meanings(tariff) == meanings(bundled(tariff.filing.docket))
    assert (
        name.endswith(".txt") or [figure.id for _, figure in tariff.figures() if not figure.source.box] == []
    )
    assert tariff.filing.model_dump(exclude={"sources"}) == bundled(tariff.filing.docket).filing.model_dump(
        exclude={"sources"}
    )


@pytest.mark.parametrize("style", [Style(size=7.5), Style("Times-Roman", 8, 1.3, 80, figures_on_top=True)])
def test_todays_handbook_as_a_pdf(style, tmp_path):
    pages = shared("filings/EB-2026-0221.txt").read_text(encoding="utf-8").split("\f")
    typeset(map(in_columns, pages), tmp_path / "today.pdf", style)
    tariff = extract(tmp_path / "today.pdf")
    assert_scores_in_full(tariff, tmp_path)
    assert tariff.status == "consistent"
    assert meanings(tariff) == meanings(bundled("EB-2026-0221"))


@pytest.mark.parametrize(
    "printed",
    [
        # Docket, kind, filed, effective, implemented, replaces, superseded by, partial.
        "EB-2005-0001 order 2006-03-27 2006-01-01 2006-04-01 EB-2005-0524 EB-2006-0035 False",
        "EB-2007-0701 application 2007-08-31 2007-10-01 2007-10-01 EB-2006-0034 None True",
        "EB-2009-0172 order 2010-03-05 2010-01-01 2010-04-01 None EB-2010-0048 False",
        "EB-2010-0186 application 2010-06-11 2010-07-01 2010-07-01 EB-2010-0048 None False",
        "EB-2012-0352 application 2012-09-12 2012-10-01 2012-10-01 EB-2012-0238 None False",
        "EB-2026-0221 application 2026-09-08 2026-10-01 2026-10-01 EB-2026-0156 None True",
    ],
)
def test_what_each_filing_says_of_itself(printed):
    filing = bundled(printed.split()[0]).filing
    dates = [filing.filed, filing.effective, filing.implemented]
    neighbours = [order and order.docket for order in (filing.replaces, filing.superseded_by)]
    assert " ".join(map(str, [filing.docket, filing.kind, *dates, *neighbours, filing.partial])) == printed


def test_a_torn_period_is_completed_from_the_applications_text_and_a_lost_one_stays_absent():
    torn = bundled("EB-2012-0352").rider("gas_cost_adjustment")
    assert (torn.start, torn.end) == (date(2012, 10, 1), date(2013, 9, 30))
    assert any("period" in inference for inference in torn.inferred)
    lost = bundled("EB-2010-0186").rider("gas_cost_adjustment")
    assert (lost.start, lost.end) == (None, None)


def test_rider_d_means_something_else_in_each_era():
    kinds = {
        docket: next(r for r in bundled(docket).riders if r.letter == "D")
        for docket in DOCKETS
        if "2007" not in docket
    }
    assert kinds["EB-2005-0001"].kind == "periodic_contribution"
    assert kinds["EB-2026-0221"].kind == "deferral_clearance"
    assert [rider.empty for rider in kinds.values()] == [False, True, True, True, True]


@pytest.mark.parametrize(
    ("docket", "figure", "value"),
    [
        ("EB-2005-0001", "egd/one-time-adjustment/rate-200/one_time_adjustment/sales", "-0.0271"),
        ("EB-2005-0001", "egd/rate-300/demand/block-2", "12.0000"),
        ("EB-2005-0001", "egd/rider-a/transportation_credit/intra-alberta-ft", "-0.6194"),
        ("EB-2007-0701", "egd/one-time-adjustment/rate-200/one_time_adjustment/sales", "-0.1502"),
        # Printed '(0.4859', and its columns add up to +0.4857.
        ("EB-2007-0701", "egd/one-time-adjustment-2/rate-1/one_time_adjustment/sales", "0.4859"),
        ("EB-2010-0186", "egd/rate-325/storage_overrun/pool-storage-unauthorized", "264.8146"),
        ("EB-2010-0186", "egd/rider-c/rate-170/load_balancing_part/ontario_t", "0.0101"),
        ("EB-2010-0186", "egd/rider-g/service_charge/valve-lock-construction-crew", "280.00"),
        ("EB-2010-0186", "egd/rider-h/title_transfer/gas-in-storage", None),
        ("EB-2012-0352", "egd/one-time-adjustment/rate-125/one_time_adjustment/customer-specific", "25075"),
        ("EB-2012-0352", "egd/rate-115/min_demand_days", "292"),
        ("EB-2012-0352", "egd/rate-170/min_annual_volume", "5000000"),
        ("EB-2012-0352", "egd/rate-300/max_contract_demand", "600000"),
        ("EB-2012-0352", "egd/rate-330/short_cycle/storage_commodity/maximum", "38.3350"),
        ("EB-2026-0221", "egd/rate-100/demand", "44.0136"),
        ("EB-2026-0221", "union_north/rate-100/firm/demand", "22.9532"),
        ("EB-2026-0221", "union_north_east/rate-20/commissioning/transportation", "2.9250"),
        ("EB-2026-0221", "union_north_east/rider-c/rate-01/commodity_part/sales", "2.1088"),
        ("EB-2026-0221", "union_south/rate-m4/interruptible/delivery/band-17000", "5.3024"),
        ("EB-2026-0221", "union_south/rate-m4/firm/authorized_overrun/months-4-10", "4.8774"),
        ("EB-2026-0221", "union_south/rate-m2/annual_volume_above", "50000"),
    ],
)
def test_figures_that_the_keys_hold_only_by_value_are_in_their_place(docket, figure, value):
    assert values(bundled(docket))[figure] == value


def test_what_todays_excerpt_refers_to_but_lacks_is_listed():
    missing = set(bundled("EB-2026-0221").filing.missing)
    assert {"Rate 135", "Rate M7", "Rate T1", "Rider A", "Rider G", "Rider O"} <= missing
    assert not {"Rate 1", "Rate 01", "Rate 100", "Rider C"} & missing


def test_riders_d_and_e_of_today_are_read_when_filled(tmp_path):
    text = shared("filings/EB-2026-0221.txt").read_text(encoding="utf-8")
    for blank, filled in {
        "during the period of.": "during the period of October 1, 2026 to March 31, 2027.",
        "Rate 1 - ¢/m³ Rate 01 - ¢/m³": "Rate 1 (0.4101) ¢/m³ Rate 01 0.2202 ¢/m³",
        "Rate 115 - ¢/m³/d Rate 100 - ¢/m³/d": "Rate 115 - ¢/m³/d Rate 100 1.3303 ¢/m³/d",
        "Rate M4 Interruptible - ¢/m³": "Rate M4 Interruptible (0.0404) ¢/m³",
        "Summer\nDelivery Charges - Commodity -": "Summer\nDelivery Charges - Commodity 0.0505",
        "Storage Charge\nUnion North West -": "Storage Charge\nUnion North West (0.0606)",
        "PDCI ($/GJ) -": "PDCI ($/GJ) 0.007",
    }.items():
        assert blank in text
        text = text.replace(blank, filled)
    (tmp_path / "filled.txt").write_text(text, encoding="utf-8")
    tariff = extract(tmp_path / "filled.txt")
    assert tariff.status == "consistent"
    assert {key: value for key, value in values(tariff).items() if "rider-d" in key or "rider-e" in key} == {
        "egd/rider-d/rate-1/adjustment": "-0.4101",
        "union_north/rider-d/rate-01/adjustment": "0.2202",
        "union_north/rider-d/rate-100/adjustment": "1.3303",
        "union_south/rider-d/rate-m4/interruptible/adjustment": "-0.0404",
        "egd/rider-e/rate-135/delivery_adjustment/months-4-11": "0.0505",
        "union_north_west/rider-e/rate-01/storage_adjustment": "-0.0606",
        "union_north_west/rider-e/rate-10/storage_adjustment": "-0.0606",
        "rider-e/other/pdci-gj": "0.007",
    }
    clearance = tariff.rider("deferral_clearance")
    assert (clearance.start, clearance.end) == (date(2026, 10, 1), date(2027, 3, 31))
    assert [charge.basis for charge in clearance.charges] == ["volume", "volume", "contract_demand", "volume"]


def test_another_utilitys_tariff_is_refused(cli, tmp_path):
    documents = sorted(shared("other-pdfs").glob("*.pdf"))
    assert documents
    for document in documents:
        run = cli("extract", document, "-o", tmp_path / "out.json")
        assert (run.code, "not an Ontario gas rate filing" in run.err) == (2, True)
        assert not (tmp_path / "out.json").exists()
