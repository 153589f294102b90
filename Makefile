# Each target makes its own environment. Only Python 3.11+ and make are needed.
PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
LOWEST := $(VENV)-lowest
LOWEST_TESTS := tests/project/test_docs.py tests/project/test_callers.py tests/cli tests/usage
INSTALL := $(BIN)/python -m pip install --quiet --disable-pip-version-check

.PHONY: demo test lowest generated clean

demo: $(VENV)/installed
	@mkdir -p build
	$(BIN)/oeb-tariffs extract fixtures/sample-handbook.pdf -o build/sample.json
	$(BIN)/oeb-tariffs bill build/sample.json --rate 1 --volume 200 --month 2012-11
	$(BIN)/oeb-tariffs report fixtures/sample-handbook.pdf -o build/sample.html

test: $(VENV)/installed-for-tests
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/pytest -n auto --dist worksteal

# The main job, the manual's examples and each public function, on the lowest versions that are declared.
lowest: $(LOWEST)/installed
	@mkdir -p build/lowest
	$(LOWEST)/bin/oeb-tariffs extract fixtures/sample-handbook.pdf --second-reading -o build/lowest/sample.json
	$(LOWEST)/bin/oeb-tariffs bill build/lowest/sample.json --rate 1 --volume 200 --month 2012-11
	$(LOWEST)/bin/oeb-tariffs export build/lowest/sample.json -o build/lowest/sample.xlsx
	$(LOWEST)/bin/pytest -q $(LOWEST_TESTS)

# The bundled tariffs are made from the filings in ../shared.
generated: $(VENV)/installed-for-tests
	$(BIN)/python fixtures/make_schema.py
	$(BIN)/python fixtures/make_sample.py
	$(BIN)/python fixtures/make_wording.py
	$(BIN)/python fixtures/make_tariffs.py

clean:
	rm -rf $(VENV) $(LOWEST) build dist

$(BIN)/python:
	$(PYTHON) -m venv $(VENV)

$(VENV)/installed: pyproject.toml | $(BIN)/python
	$(INSTALL) -e .
	@touch $@

$(VENV)/installed-for-tests: pyproject.toml | $(BIN)/python
	$(INSTALL) -e ".[dev,ocr,engines]"
	@touch $@ $(VENV)/installed

$(LOWEST)/installed: pyproject.toml
	$(PYTHON) -m venv $(LOWEST)
	$(PYTHON) .ci/lowest_versions.py > $(LOWEST)/constraints.txt
	$(LOWEST)/bin/python -m pip install --quiet --disable-pip-version-check -c $(LOWEST)/constraints.txt \
		-e ".[ocr]" pytest hypothesis reportlab
	@touch $@
