import json
from datetime import date
from decimal import Decimal

import pytest

from library_support import figure, saved, snapshot, write_feed
from oeb_tariffs.errors import TariffError
from oeb_tariffs.library import Library
from oeb_tariffs.review.corrections import apply_corrections
from support import bundled

BLOCK = "egd/rate-1/delivery/block-2"
FEED = "FEED-2031-01-01"
REASON = "Read from the paper copy."


def entry(kind, **fields):
    lines = [f"{name} = {json.dumps(value)}" for name, value in ({"reason": REASON} | fields).items()]
    return "\n".join([f"[[{kind}]]", *lines, ""])


@pytest.fixture
def written(tmp_path):
    def write(*entries, name="corrections.toml", encoding="utf-8"):
        (tmp_path / name).write_text("".join(entries), encoding=encoding)
        return tmp_path / name

    return write


@pytest.fixture
def misread():
    tariff = bundled("EB-2012-0352")
    figure(tariff, BLOCK).value = Decimal("7.7856")
    return tariff


@pytest.fixture
def in_cents(tmp_path):
    return write_feed(tmp_path / "feed.xml", {"DCT2": "0.925"})


def test_a_corrected_figure_keeps_its_original_and_is_checked_again(misread, written):
    path = written(entry("figure", id=BLOCK, value="7.7356", was="7.7856"))
    for _ in range(2):
        apply_corrections(misread, path)
        corrected = figure(misread, BLOCK)
        assert (misread.status, corrected.value) == ("reconciled", Decimal("7.7356"))
        assert (corrected.correction.original, corrected.correction.reason) == ("7.7856", REASON)


def test_a_wrong_correction_fails_the_checks(written):
    tariff = bundled("EB-2012-0352")
    apply_corrections(tariff, written(entry("figure", id=BLOCK, value="7.9")))
    assert any(BLOCK in finding.figures for finding in tariff.errors)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
@pytest.mark.parametrize(
    "text",
    [
        f'[[figure]]\r\nid = "{BLOCK}"\r\nvalue = 7.7300\r\nreason = "In ¢/m³"\r\n',
        f'{{"figure": [{{"id": "{BLOCK}", "value": 7.7300, "reason": "In ¢/m³"}}]}}',
    ],
)
def test_toml_and_json_keep_an_unquoted_figures_zeros(misread, written, text, encoding):
    apply_corrections(misread, written(text, encoding=encoding))
    corrected = figure(misread, BLOCK)
    assert (str(corrected.value), corrected.correction.reason) == ("7.7300", "In ¢/m³")


def test_a_blocks_size_moves_the_later_blocks(written):
    tariff = bundled("EB-2026-0221")
    apply_corrections(tariff, written(entry("figure", id=BLOCK, block_size=60, was=55)))
    blocks = [str(charge.block) for charge in tariff.schedules[0].charges_of("delivery")]
    assert blocks == ["0 to 30 m³", "30 to 90 m³", "90 to 175 m³", "over 175 m³"]
    assert figure(tariff, BLOCK).correction.original == "55"


def test_dates_and_energy_content_can_be_supplied(written):
    tariff = bundled("EB-2010-0186")
    apply_corrections(
        tariff,
        written(
            f'energy_content = {{ value = 37.5, reason = "{REASON}" }}\n',
            entry("date", of="rider c", field="start", value="2010-07-01"),
            f'[[date]]\nof = "Rider C"\nfield = "end"\nvalue = 2011-06-30\nreason = "{REASON}"\n',
            entry("date", of="filing", field="superseded", value="2010-10-01"),
        ),
    )
    rider = tariff.rider("gas_cost_adjustment")
    assert (rider.start, rider.end) == (date(2010, 7, 1), date(2011, 6, 30))
    assert (rider.corrections[1].field, rider.corrections[1].original) == ("end", None)
    assert tariff.filing.superseded_by.effective == date(2010, 10, 1)
    assert tariff.filing.energy_content == Decimal("37.5")
    assert not any(finding.check == "periods" and "Rider C" in finding.message for finding in tariff.findings)


def test_an_accepted_error_stays_on_record_and_no_longer_fails(misread, written):
    apply_corrections(misread, written("\n"))
    errors = [finding.id for finding in misread.errors]
    assert errors
    apply_corrections(misread, written(*(entry("accept", id=error) for error in errors)))
    assert misread.status != "failed"
    assert [finding.id for finding in misread.findings if finding.accepted == REASON] == errors


@pytest.mark.parametrize(
    ("text", "severity", "words"),
    [
        (entry("figure", id=f"{BLOCK}x", value="1"), "error", f"the closest is {BLOCK}."),
        (entry("figure", id=BLOCK, value="7.1", was="7.2"), "error", "now reads 7.7356, not 7.2"),
        (entry("figure", id="egd/rate-1/customer", block_size=5), "error", "has no size"),
        (entry("date", of="Rider Z", field="end", value="2013-01-01"), "error", "there is no Rider Z"),
        (entry("accept", id="rates/gone"), "warning", "no finding rates/gone"),
    ],
)
def test_a_correction_that_no_longer_matches_is_reported(written, text, severity, words):
    tariff = bundled("EB-2012-0352")
    apply_corrections(tariff, written(text))
    assert [finding.severity for finding in tariff.findings if words in finding.message] == [severity]
    assert figure(tariff, BLOCK).value == Decimal("7.7356")


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (entry("figure", id=BLOCK, value="1", reason=" "), "figure 1 reason"),
        (entry("figure", id=BLOCK, value="7,7356"), "figure 1 value"),
        (entry("figure", id=BLOCK, value="NaN"), "figure 1 value"),
        (entry("figure", id=BLOCK, value="1e999"), "figure 1 value"),
        (entry("figure", id=BLOCK), "either value or block_size"),
        (entry("figure", id=BLOCK, value="1") * 2, "corrected twice"),
        (entry("figures", id=BLOCK, value="1"), "figures: Extra inputs"),
        (entry("date", of="filing", field="end", value="2013-01-01"), "a rider has start and end"),
        (entry("date", of="Rider C", field="end", value="03/04/2013"), "date 1 value.*write a date as"),
        (entry("date", of="Rider C", field="end", value=0), "write a date as"),
        ("figure: yes", "not valid TOML"),
        ('{"figure": [', "not valid JSON"),
        ('docket = "EB-2009-0172"', "is for EB-2009-0172"),
    ],
)
def test_a_bad_file_is_refused_before_anything_changes(written, text, words):
    tariff = bundled("EB-2012-0352")
    with pytest.raises(TariffError, match=words):
        apply_corrections(tariff, written(text))
    assert tariff == bundled("EB-2012-0352")


def test_the_library_keeps_corrections_for_the_next_extraction(cli, own_library, in_cents, written):
    path = written(entry("figure", id=BLOCK, value="12.5"))
    assert cli("load", in_cents, "--corrections", path).code == 0
    before = snapshot(own_library)
    assert "already held" in cli("load", in_cents, "--corrections", path).out
    assert snapshot(own_library) == before
    path.unlink()
    (own_library / f"{FEED}.json").unlink()
    assert cli("load", in_cents).code == 0
    assert figure(Library().get(FEED), BLOCK).value == Decimal("12.5")
    assert f"{BLOCK}: 92.5 to 12.5. {REASON}" in cli("show", FEED).out


def test_new_corrections_take_the_place_of_the_kept_and_say_what_was_dropped(cli, in_cents, written):
    cli("load", in_cents, "--corrections", written(entry("figure", id=BLOCK, value="12.5")))
    again = cli(
        "load", in_cents, "--corrections", written(entry("figure", id="egd/rate-1/customer", value="9"))
    )
    assert f"Dropped the earlier correction of {BLOCK}" in again.out
    assert "already held" in cli("load", in_cents).out
    assert figure(Library().get(FEED), BLOCK).value == Decimal("92.5")


def test_a_kept_correction_over_another_reading_is_pointed_out(cli, in_cents, written):
    cli("load", in_cents, "--corrections", written(entry("figure", id=BLOCK, value="12.5")))
    again = cli("load", write_feed(in_cents, {"DCT2": "0.13"}))
    assert again.code == 1
    assert "replaced 92.5, but this document reads 13" in again.out


def test_a_correction_admits_a_tariff_that_failed(cli, misread, written, tmp_path):
    misread.filing.docket = "EB-2012-0999"
    source = saved(misread, tmp_path / "misread.json")
    assert cli("load", source).code == 1
    assert cli("load", source, "--corrections", written(entry("figure", id=BLOCK, value="7.7356"))).code == 0
    assert Library().get("EB-2012-0999").status == "reconciled"


def test_among_several_files_corrections_go_to_the_docket_they_name(cli, in_cents, written, tmp_path):
    other = write_feed(tmp_path / "other.xml", {"ED": "2031-04-01"})
    change = entry("figure", id=BLOCK, value="10")
    assert cli("load", in_cents, other, "--corrections", written(change)).code == 2
    unused = cli("load", in_cents, other, "--corrections", written('docket = "EB-2000-0001"\n', change))
    assert unused.code == 1
    assert "none of the files is EB-2000-0001" in unused.err
    assert cli("load", in_cents, other, "--corrections", written(f'docket = "{FEED}"\n', change)).code == 0
    prices = [figure(Library().get(docket), BLOCK).value for docket in (FEED, "FEED-2031-04-01")]
    assert prices == [10, Decimal("12.5")]


def test_corrections_inside_a_tariff_file_do_not_displace_the_bundled_copy_unasked(cli, written, tmp_path):
    tariff = bundled("EB-2026-0221")
    apply_corrections(tariff, written(entry("figure", id=BLOCK, value="13.4309")))
    assert (
        "has corrections that are not in the bundled copy"
        in cli("load", saved(tariff, tmp_path / "t.json")).out
    )
    assert figure(Library().get("EB-2026-0221"), BLOCK).value == Decimal("13.4308")


def test_an_illegible_figure_can_be_supplied(written):
    tariff = bundled("EB-2026-0221")
    figure(tariff, BLOCK).value = None
    apply_corrections(tariff, written(entry("figure", id=BLOCK, value="13.4308")))
    assert (tariff.status, figure(tariff, BLOCK).correction.original) == ("consistent", None)
