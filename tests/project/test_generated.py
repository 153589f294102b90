"""What `make generated` writes is current. The bundled tariffs are the golden files."""

import json

import jsonschema
import make_sample
import make_tariffs
import make_wording
import pytest

from oeb_tariffs import extract, open_tariff
from oeb_tariffs.library import file_name
from oeb_tariffs.model.storage import tariff_json, tariff_schema
from oeb_tariffs.parsing.layouts import wording_file
from support import ROOT, shared

BUNDLED = sorted((ROOT / "validated_tariffs").glob("*.json"))
SCHEMA = (ROOT / "schemas" / "tariff.schema.json").read_text(encoding="utf-8")


def test_the_schema_is_that_of_the_model():
    assert json.loads(SCHEMA) == json.loads(tariff_schema()), "run `make generated`"


@pytest.mark.parametrize("path", BUNDLED, ids=lambda path: path.stem)
def test_a_bundled_tariff_fits_the_schema_and_is_written_back_unchanged(path):
    text = path.read_text(encoding="utf-8")
    jsonschema.validate(json.loads(text), json.loads(SCHEMA))
    assert tariff_json(open_tariff(path)) == text


def test_the_bundled_tariffs_are_what_the_pipeline_makes():
    shared("filings")
    made = {file_name(tariff): tariff_json(tariff) for tariff in map(open_tariff, make_tariffs.sources())}
    assert sorted(made) == [path.name for path in BUNDLED]
    for path in BUNDLED:
        assert made[path.name].splitlines() == path.read_text(encoding="utf-8").splitlines()


def test_the_known_wording_is_that_of_the_filings():
    shared("filings")
    for layout, found in make_wording.fingerprints([*make_wording.filings(), make_wording.SAMPLE]).items():
        assert set(wording_file(layout).read_text("ascii").split()) == found, "run `make generated`"


def test_the_sample_is_what_its_script_makes(tmp_path):
    make_sample.write_sample(tmp_path / "sample-handbook.pdf")
    fresh, kept = (extract(folder / "sample-handbook.pdf") for folder in (tmp_path, ROOT / "fixtures"))
    assert (kept.status, kept.findings) == ("reconciled", [])
    assert fresh.sheets == kept.sheets
