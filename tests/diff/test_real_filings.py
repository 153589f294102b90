"""The bundled filings against each other. Expected figures are those that the filings print."""

from decimal import Decimal

import pytest

from oeb_tariffs.board.feed import read_feed
from oeb_tariffs.checks.previous import previous_tariff
from oeb_tariffs.diff import Profile, diff, diff_previous
from oeb_tariffs.diff.previous import disagreements
from oeb_tariffs.diff.result import Movement
from oeb_tariffs.errors import TariffError
from oeb_tariffs.pipeline.extraction import extract
from small_tariffs import kinds, sheet_of
from support import DOCKETS, bundled, shared


def between(old, new, **options):
    return diff(bundled(old), bundled(new), **options)


def row_of(result, figure_id):
    (row,) = (row for sheet in result.sheets for row in sheet.figures if row.scope.id == figure_id)
    return row


def moved(old, new):
    return Movement(Decimal(old), Decimal(new))


def schedules(result, absence):
    return {s.sheet.name for s in result.sheets if s.absence == absence and s.sheet.name.startswith("Rate")}


def test_july_2010_to_october_2012():
    result = between("EB-2010-0186", "EB-2012-0352")
    assert row_of(result, "egd/rate-1/delivery/block-1").values == moved("8.3840", "8.1928")
    assert row_of(result, "egd/rate-1/gas_supply").values == moved("17.2987", "10.7186")
    messages = [change.message for change in sheet_of(result, "Rate 145").structure]
    assert "Curtailment credit (72 hours) withdrawn" in messages
    assert [row.outcome for row in sheet_of(result, "Rider F").figures] == ["unchanged"] * 38


def test_2006_to_2010_withdraws_rates_and_splits_out_transportation():
    result = between("EB-2005-0001", "EB-2009-0172")
    assert (schedules(result, "withdrawn"), schedules(result, "added")) == (
        {"Rate 305", "Rate 310"},
        {"Rate 316"},
    )
    hosts = {sheet.sheet.name: sheet.split_out for sheet in result.sheets if "split_out" in kinds(sheet)}
    assert hosts == {
        **{f"Rate {rate}": "delivery" for rate in (1, 6, 9)},
        **{f"Rate {rate}": "load_balancing" for rate in (100, 110, 115, 135, 145, 170, 200)},
    }
    first_block = row_of(result, "egd/rate-1/delivery/block-1")
    assert first_block.values.percent == Decimal("-46.1")
    assert first_block.like_for_like == Movement(Decimal("15.6112"), Decimal("8.4196") + Decimal("3.9094"))
    assert "Demand charge introduced" in [c.message for c in sheet_of(result, "Rate 100").structure]


def test_2012_to_2026_compares_the_egd_zone():
    result = between("EB-2012-0352", "EB-2026-0221")
    assert row_of(result, "egd/rate-1/customer").values == moved("20.00", "27.69")
    assert row_of(result, "egd/rate-100/demand").values == moved("8.1900", "44.0136")
    assert {sheet.rate_zone for sheet in result.sheets if not sheet.absence} == {"egd"}
    assert not schedules(result, "withdrawn") | schedules(result, "added")
    assert "Rate 135" in schedules(result, "not_in_new")
    assert {"Rate 01", "Rate M1"} <= schedules(result, "not_in_old")


def test_a_partial_filing_is_compared_on_what_it_has():
    result = between("EB-2005-0001", "EB-2007-0701")
    assert row_of(result, "egd/rider-c/rate-1/adjustment/sales").values == moved("-1.9301", "-3.0868")
    assert not [sheet for sheet in result.sheets if sheet.absence == "withdrawn"]


def test_the_feed_lines_up_with_the_handbook_in_every_zone():
    result = diff(read_feed(shared("oeb/GasBillData-2026-04-01.xml")), bundled("EB-2026-0221"))
    assert row_of(result, "egd/rate-1/gas_supply").values == moved("10.1745", "9.4741")
    assert {effect.rate_zone for effect in result.bills} == {
        "egd",
        "union_north_west",
        "union_north_east",
        "union_south",
    }
    assert not result.counts["added"] + result.counts["withdrawn"]


@pytest.mark.parametrize("docket", DOCKETS)
def test_a_tariff_is_the_same_as_itself(docket):
    result = between(docket, docket)
    assert not result.differs
    illegible = {"EB-2010-0186": 1}.get(docket, 0)
    assert result.counts["illegible"] == illegible
    assert result.counts["unchanged"] >= len(list(result.new.figures())) - illegible


@pytest.mark.parametrize(("old", "new"), list(zip(DOCKETS, DOCKETS[2:], strict=False)))
def test_no_figure_is_lost_in_lining_up(old, new):
    result = between(old, new)
    rows = [row for sheet in result.sheets for row in sheet.figures]
    assert {row.old.id for row in rows if row.old} == {figure.id for _, figure in result.old.figures()}
    assert {row.new.id for row in rows if row.new} == {figure.id for _, figure in result.new.figures()}


def test_a_filings_text_and_its_pdf_have_the_same_figures():
    result = diff(bundled("EB-2012-0352"), extract(shared("filings/pdf/EB-2012-0352.pdf")))
    assert set(result.counts) == {"unchanged"}


def test_the_previous_rates_give_the_filings_own_bill_impact():
    (effect,) = diff_previous(bundled("EB-2012-0352"), rate="1", profile=Profile(annual_volume=3064)).bills
    assert effect.service == "sales"
    assert abs(effect.without_riders.change - Decimal("21.93")) <= Decimal("0.15")
    assert effect.with_riders is None


def test_a_filing_without_previous_rates_says_what_to_do():
    with pytest.raises(TariffError, match="diff OLD NEW"):
        diff_previous(bundled("EB-2010-0186"))


def test_printed_previous_rates_are_held_against_the_earlier_docket():
    later = bundled("EB-2012-0352")
    earlier = previous_tariff(later)
    assert disagreements(later, earlier) == []
    earlier.schedules[0].charges_of("gas_supply")[0].value = Decimal("9.8461")
    assert disagreements(later, earlier) == [
        "Rate 1, Gas supply: EB-2012-0352 prints the previous rate as 9.8460 ¢/m³, "
        "but EB-2012-0238 has 9.8461"
    ]
