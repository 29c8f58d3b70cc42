PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
START := LINKGAP_ENVIRONMENT="$(VENV)" $(PYTHON) start.py

.PHONY: run test lint tools

run:
	@$(START)

test: tools
	$(BIN)/pytest -n auto --maxprocesses 4 --dist worksteal

lint: tools
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports --no-cache

tools:
	@$(START) --set-up dev
