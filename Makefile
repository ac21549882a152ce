# Every target makes the environment that it needs, in .venv.
PYTHON ?= python3
BIN := .venv/bin
# Two tests at a time, whose BLAS threads would only fight for the cores.
PYTEST := OPENBLAS_NUM_THREADS=1 VECLIB_MAXIMUM_THREADS=1 $(BIN)/pytest --numprocesses 2 --dist worksteal
SOURCES := pyproject.toml requirements.txt

.PHONY: run test test-site test-latex test-installed quick browsers lint benchmarks

run: .venv/with-app
	$(BIN)/apdr $(ARGS)

test: .venv/with-test
	$(BIN)/python -m harness.chromium
	$(PYTEST) $(ARGS)

test-site: .venv/with-test
	$(BIN)/python -m harness.chromium
	OPENBLAS_NUM_THREADS=1 $(BIN)/pytest tests/site $(ARGS)

test-latex: .venv/with-test
	$(BIN)/python -m harness.tex
	$(PYTEST) tests/latex.py $(ARGS)

test-installed: .venv/with-installed
	$(BIN)/python -m harness.chromium
	$(PYTEST) tests/browser/installed_wheel.py tests/browser/installed_jupyterlab.py $(ARGS)

quick: .venv/with-test
	$(PYTEST) --ignore tests/browser $(ARGS)

browsers: .venv/with-browsers
	$(BIN)/pytest tests/browser/other_engines.py $(ARGS)

lint: .venv/with-test .venv/with-lint node_modules/.package-lock.json
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	npm run --silent check
	cd apdr/vendor/katex && for file in katex.min.* fonts/*; do \
		cmp $$file ../../../node_modules/katex/dist/$$file || exit; done

benchmarks: .venv/with-benchmarks
	$(BIN)/python -m harness.chromium
	$(BIN)/python -m benchmarks $(ARGS)

$(BIN)/pip:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "apdr needs Python 3.11 or later: try make PYTHON=python3.12")'
	$(PYTHON) -m venv .venv

.venv/with-app: $(SOURCES) | $(BIN)/pip
	$(BIN)/pip install --quiet --editable .
	@touch $@

.venv/with-%: $(SOURCES) | $(BIN)/pip
	$(BIN)/pip install --quiet --editable '.[$*]'
	@touch $@ .venv/with-app

node_modules/.package-lock.json: package-lock.json
	npm ci --no-audit --no-fund
