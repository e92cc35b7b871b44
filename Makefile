PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
# Where Python may not write bytecode itself, as in many containers, every start would compile the source.
PRECOMPILE := $(BIN)/python -m compileall -q targeted_branching strategies experiments plots

.PHONY: demo test check lint docs tables sweep startup

demo: $(VENV)/installed
	mkdir -p out
	$(BIN)/python examples/deletion_code.py 7 > out/deletion-code.gr
	$(BIN)/tb run --strategy packing out/deletion-code.gr

sweep: $(VENV)/installed
	mkdir -p out
	$(BIN)/tb sweep quick --out out/quick.jsonl
	$(BIN)/tb plot profile out/quick.jsonl --metric seconds -o out/profile-seconds.png
	$(BIN)/tb plot profile out/quick.jsonl --metric branches -o out/profile-branches.png
	$(BIN)/tb table out/quick.jsonl --summary
	$(BIN)/tb report out/quick.jsonl -o out/report.html

# For example: make startup ARGS="--wegotyoucovered PROGRAM graphs/*.gr"
startup: $(VENV)/installed-dev
	$(BIN)/python benchmarks/startup.py $(ARGS)

test: $(VENV)/installed-dev
	$(BIN)/pytest -n 2

# The quick tier of the tests, which tests/conftest.py lists.
check: $(VENV)/installed-test
	$(BIN)/pytest -n 2 -m quick

lint: $(VENV)/installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

docs: $(VENV)/installed
	$(BIN)/python docs/options.py

tables: $(VENV)/installed
	$(BIN)/python -m benchmarks.tables

$(BIN)/python:
	$(PYTHON) -m venv $(VENV)

$(VENV)/installed: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install -qq --editable '.[symmetry]'
	$(PRECOMPILE)
	touch $@

$(VENV)/installed-dev: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install -qq --editable '.[dev]'
	$(PRECOMPILE)
	touch $@ $(VENV)/installed $(VENV)/installed-test

$(VENV)/installed-test: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install -qq $(PIP_OPTIONS) --editable '.[test]'
	touch $@
