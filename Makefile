PYTHON ?= python3
BIN := .venv/bin
PIP := $(BIN)/python -m pip install --quiet --disable-pip-version-check --editable

.PHONY: install demo serve test lint docs bench

# Each target installs only what it needs. Small examples need no compiled loops.
$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/core: pyproject.toml | $(BIN)/python
	$(PIP) .
	touch $@

.venv/web: pyproject.toml | $(BIN)/python
	$(PIP) ".[web]"
	touch .venv/core $@

.venv/installed: pyproject.toml | $(BIN)/python
	$(PIP) ".[dev]"
	$(BIN)/python -m compileall -q src
	$(BIN)/python -m matchsway.warm_up
	touch .venv/core .venv/web $@

install: .venv/installed

demo: .venv/core
	$(BIN)/matchsway solve examples/couples.txt --include Ana Zed --by swap

serve: .venv/web
	$(BIN)/matchsway serve examples/season/responses.csv examples/season/projects.csv

test: install
	$(BIN)/python -m pytest -q -n 2 --dist worksteal

lint: install
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

docs: install
	$(BIN)/sphinx-build -q -E --fail-on-warning docs build/site

bench: install
	$(PIP) ".[bench]"
	$(BIN)/python -m benchmarks
