PYTHON ?= python3
PORT ?= 8000
BIN := .venv/bin
PYTEST := $(BIN)/pytest -n auto --maxprocesses 4 --dist worksteal

# The tests start Python many times, and without bytecode each start compiles the package again.
unexport PYTHONDONTWRITEBYTECODE

.PHONY: run demo prepare-tests test test-all test-postgres load lint

run: .venv/installed
	$(BIN)/peaksun serve --port $(PORT)

demo: .venv/installed
	$(BIN)/peaksun demo

# Says so if Pango is missing, and compiles the kernel once, which every test process would do at the same time.
prepare-tests: .venv/installed-dev
	@$(BIN)/python -m peaksun.quotes.pdf
	@$(BIN)/python -c "from peaksun.engine.simulation import warm_up; warm_up()"

test: prepare-tests
	$(PYTEST) -m "not (browser or crash or fuzzing or server or postgres)"

test-all: prepare-tests
	$(PYTEST) -m "not postgres"
	$(MAKE) test-postgres

test-postgres: .venv/installed-dev
	$(BIN)/python -m tests.postgres $(PYTEST) -m "database or postgres"

load: .venv/installed-dev
	$(BIN)/python -m tests.load

lint: .venv/installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/djlint --check peaksun/templates
	$(BIN)/mypy
	$(BIN)/lint-imports
	PEAKSUN_DATA_DIR=.venv/scratch $(BIN)/peaksun makemigrations --check --dry-run

$(BIN)/pip:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Peaksun needs Python 3.11 or newer. Name one: make PYTHON=python3.11")'
	$(PYTHON) -m venv .venv

.venv/installed: pyproject.toml constraints.txt | $(BIN)/pip
	$(BIN)/pip install --quiet --disable-pip-version-check -c constraints.txt -e .
	touch $@

.venv/installed-dev: pyproject.toml constraints.txt | $(BIN)/pip
	$(BIN)/pip install --quiet --disable-pip-version-check -c constraints.txt -e '.[dev]'
	touch $@ .venv/installed
