PYTHON ?= python3
BIN := .venv/bin

.PHONY: install demo serve test lint bench

install: .venv/installed

.venv/installed: pyproject.toml
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --editable ".[dev]"
	$(BIN)/python -m compileall -q src
	$(BIN)/python -m matchsway.warm_up
	touch $@

demo: install
	$(BIN)/matchsway solve examples/tied.txt --placed --by seats

serve: install
	$(BIN)/matchsway serve examples/students.csv examples/supervisors.csv

test: install
	$(BIN)/python -m pytest -q -n 2 --dist worksteal

lint: install
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

bench: install
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --editable ".[bench]"
	$(BIN)/python -m benchmarks
