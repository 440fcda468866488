PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin

.PHONY: run test test-slow test-snakemake lint bench case-studies schema lock

run: $(VENV)/installed
	$(BIN)/dcfd run $(STUDY)

test: $(VENV)/installed
	$(BIN)/pytest -q -n 2 $(ARGS)

# The examples on a few records, the built wheel, and the report in Chromium.
test-slow: $(VENV)/installed
	$(BIN)/pytest -q -n 2 -m slow $(ARGS)

# The workflow under the oldest and the newest Snakemake that pyproject.toml allows, each laid over the locked one.
test-snakemake: $(VENV)/installed $(VENV)-snakemake/oldest $(VENV)-snakemake/newest
	PYTHONPATH=$(abspath $(VENV)-snakemake/oldest) $(BIN)/pytest -q -n 2 -m snakemake $(ARGS)
	PYTHONPATH=$(abspath $(VENV)-snakemake/newest) $(BIN)/pytest -q -n 2 -m snakemake $(ARGS)

newest := $(shell grep -o 'snakemake>=[0-9.]*,<[0-9.]*' pyproject.toml)
oldest := $(subst >=,==,$(newest))

$(VENV)-snakemake/%: pyproject.toml | $(VENV)/installed
	rm -rf $@
	$(BIN)/python -m pip install --quiet --no-warn-conflicts --target $@ '$($*)'

# The peers get an environment of their own, so that they move no pinned version.
bench: $(VENV)-bench/installed
	$(VENV)-bench/bin/python -m benchmarks $(ARGS)

case-studies: $(VENV)/installed
	$(BIN)/python -m benchmarks.case_studies $(ARGS)

lint: $(VENV)/installed
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/mypy --platform win32 --cache-dir .mypy_cache/win32
	$(BIN)/lint-imports

schema: $(VENV)/installed
	$(BIN)/python -m dcfd.study.schema

# Needs uv on the PATH.
lock:
	uv pip compile pyproject.toml --extra dev --universal --python-version 3.11 \
		--no-header --no-annotate --quiet -o requirements.lock

$(VENV)/installed: requirements.lock pyproject.toml
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "dcfd needs Python 3.11 or later: make PYTHON=python3.11")'
	$(PYTHON) -m venv $(VENV)
	@echo "Installing the pinned dependencies; this happens once."
	$(BIN)/python -m pip install --quiet --no-deps -r requirements.lock
	$(BIN)/python -m pip install --quiet --no-deps -e .
	touch $@

$(VENV)-bench/installed: pyproject.toml
	$(PYTHON) -m venv $(VENV)-bench
	$(VENV)-bench/bin/python -m pip install --quiet -e '.[bench]'
	touch $@
