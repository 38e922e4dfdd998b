# Each target sets up what it needs in .venv. The machine needs Python 3.11 or later, a C compiler and Maven.
PYTHON ?= python3
BIN := .venv/bin
KERNELS := $(shell find native -name '*.pyx' -o -name '*.pxd')
BUILD_INPUTS := pyproject.toml setup.py $(KERNELS) $(shell find native -name '*.h')

.PHONY: demo test lint format clean

# make demo ARGS="--edges FILE"
demo: .venv/.built
	$(BIN)/rlc demo $(ARGS)

# make test ARGS="tests/cli -x"
test: .venv/.built .venv/.tools
	$(BIN)/pytest $(ARGS)

lint: .venv/.built .venv/.tools
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/cython-lint $(KERNELS)
	$(BIN)/mypy
	$(BIN)/lint-imports

format: .venv/.tools
	$(BIN)/ruff check --fix-only .
	$(BIN)/ruff format .

clean:
	rm -rf .venv build dist *.egg-info
	find native -name '*.so' -delete

$(BIN)/pip:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Python 3.11 or later is needed: make PYTHON=python3.11")'
	$(PYTHON) -m venv .venv

.venv/.built: $(BUILD_INPUTS) | $(BIN)/pip
	@echo "Installing the dependencies and compiling the kernels"
	$(BIN)/pip install --quiet --disable-pip-version-check --editable .
	@touch $@

# The demo does without these. They are read from pyproject.toml, since installing ".[dev]" would compile again.
.venv/.tools: pyproject.toml | .venv/.built
	$(BIN)/python -c 'import tomllib; extras = tomllib.load(open("pyproject.toml", "rb"))["project"]["optional-dependencies"]; print(*(r for r in extras["all"] + extras["dev"] if not r.startswith("rlc-graphdb")), sep="\n")' > $@.txt
	$(BIN)/pip install --quiet --disable-pip-version-check --requirement $@.txt
	@touch $@
