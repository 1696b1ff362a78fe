PYTHON ?= python3
BIN := .venv/bin
DATA ?= $(firstword $(wildcard ../shared/data) data)

# Python images often set this, and then every process compiles dbt afresh, which doubles its start-up.
unexport PYTHONDONTWRITEBYTECODE

.PHONY: build test lint lint-python lint-sql benchmark pins clean

build: .venv/installed
	$(BIN)/prevalence build demo

test: lint .venv/duckdb-1.1
	$(BIN)/pytest --numprocesses 2 --dist loadfile --no-loadscope-reorder

lint: .venv/installed
	$(MAKE) --jobs 2 --no-print-directory lint-python lint-sql

lint-python: .venv/installed
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

lint-sql: .venv/installed
	$(BIN)/sqlfluff lint --processes 2 models macros tests/data examples/team/models

# DATA has the real files, in the folders nhanes, england and us. The peers also need R: see docs/speed.md.
benchmark: .venv/installed
	$(BIN)/python -m pip install --quiet --constraint constraints.txt --editable '.[benchmark]'
	$(BIN)/python benchmarks/speed.py
	$(BIN)/python benchmarks/builds.py $(DATA)

.venv/installed: pyproject.toml constraints.txt
	$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Python 3.11 or later is needed: make PYTHON=python3.11")'
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet --no-compile --constraint constraints.txt --editable '.[dev]'
	touch $@

# As old a driver as BI tools ship. A test opens a release with it.
.venv/duckdb-1.1: | .venv/installed
	$(BIN)/python -m pip install --quiet --no-deps --target $@ duckdb==1.1.3

# Moves every pin to the newest version that pyproject.toml allows.
pins:
	$(PYTHON) -m venv --clear .venv
	$(BIN)/python -m pip install --quiet --editable '.[dev]'
	$(BIN)/python -m pip freeze --exclude-editable > constraints.txt

clean:
	rm -rf .venv target logs
