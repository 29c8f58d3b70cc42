PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
START := LINKGAP_ENVIRONMENT="$(VENV)" $(PYTHON) start.py
PYTEST := $(BIN)/pytest -n auto --maxprocesses 4 --dist worksteal

.PHONY: run test test-all lint tools

run:
	@$(START)

test: tools
	$(PYTEST) -m 'not thorough'

test-all: tools
	$(PYTEST)

lint: tools
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports --no-cache

tools:
	@$(START) --set-up dev
