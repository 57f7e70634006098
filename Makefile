PYTHON ?= python3
BIN := .venv/bin
INSTALL := $(BIN)/python -m pip install --quiet --disable-pip-version-check --constraint .ci/constraints.txt

.PHONY: run test coverage wheel-test libreoffice-test screenshots lint browser

run: .venv/run-installed
	$(BIN)/linedesign $(ARGS)

test: .venv/dev-installed browser
	$(BIN)/python -m pytest -n 2 --dist worksteal $(ARGS)

coverage: .venv/dev-installed browser
	$(BIN)/python -m pytest -n 2 --dist worksteal --cov --cov-report term-missing:skip-covered

wheel-test: .venv/dev-installed browser
	$(BIN)/python -m pytest tests/browser/wheel_check.py

# Needs LibreOffice Calc: on Debian, apt-get install libreoffice-calc.
libreoffice-test: .venv/dev-installed
	$(BIN)/python -m pytest tests/compatibility/libreoffice_check.py

screenshots: .venv/dev-installed browser
	$(BIN)/python -m tests.browser.screenshots $(ARGS)

lint: .venv/dev-installed
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

# The system's Chromium if there is one or root can install one, or else Playwright's own.
browser: .venv/dev-installed
	@command -v chromium >/dev/null \
	|| { [ "$$(id -u)" = 0 ] && command -v apt-get >/dev/null && apt-get update -qq \
		&& DEBIAN_FRONTEND=noninteractive apt-get install -y -qq chromium >/dev/null; } \
	|| $(BIN)/playwright install chromium

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/run-installed: pyproject.toml .ci/constraints.txt | $(BIN)/python
	$(INSTALL) --editable .
	touch $@

.venv/dev-installed: pyproject.toml .ci/constraints.txt | $(BIN)/python
	$(INSTALL) --editable ".[dev]"
	touch $@ .venv/run-installed
