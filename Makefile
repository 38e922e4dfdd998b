# Each target sets up what it needs in .venv. The machine needs Python 3.11 or later, a C compiler and Maven.
PYTHON ?= python3
BIN := .venv/bin
INSTALL := $(BIN)/pip install --quiet --disable-pip-version-check --no-compile
# Modules are compiled as they are first imported, and must then be kept.
unexport PYTHONDONTWRITEBYTECODE
# cython-lint calls pycodestyle by name.
export PATH := $(CURDIR)/$(BIN):$(PATH)
KERNELS := $(shell find native -name '*.pyx' -o -name '*.pxd')
BUILD_INPUTS := pyproject.toml setup.py $(KERNELS) $(shell find native -name '*.h')
CHECKED := $(CURDIR)/build/checked/packages
OLDEST := .venv/oldest
OLDEST_TESTS := $(patsubst %,tests/driver/test_%.py,internals metrics wrapper writes) tests/edgefiles/test_reader.py tests/test_settings.py \
	tests/gateway/test_readers.py tests/gateway/test_bolt.py tests/cli/test_commands.py tests/cli/test_advise.py tests/hedging/test_hedges.py \
	-k "not (test_bolt and not (each_way or every_way or more_rows or errors_name or applied_once)) and not (test_hedges and not async) \
	and not (test_commands and not (test_version or json_form or is_down)) and not (test_advise and current)"

# Installs a list of requirements from pyproject.toml, since installing the project itself would compile.
define install
	$(BIN)/python -c 'import tomllib; project = tomllib.load(open("pyproject.toml", "rb"))["project"]; extras = project["optional-dependencies"]; print(*(r for r in $(1) if not r.startswith("rlc-graphdb")), sep="\n")' > $@.txt
	$(INSTALL) --requirement $@.txt
	touch $@
endef

.PHONY: demo test test-quick golden test-bounds test-oldest test-clients wheel test-containers container-inputs differential histories lint format clean jars

# make demo ARGS="--edges FILE". Maven mostly waits for the network, so it runs beside the compiler.
demo: .venv/.dependencies
	@$(MAKE) --no-print-directory --jobs=2 .venv/.built $(if $(findstring --neo4j,$(ARGS)),,jars)
	$(BIN)/rlc demo $(ARGS)

# make test ARGS="tests/cli -x"
test: .venv/.built .venv/.tools
	$(BIN)/pytest $(ARGS)

# All that needs no server.
test-quick: .venv/.built .venv/.tools
	$(BIN)/pytest -m "not server" $(ARGS)

# Renews tests/golden from the rewriter as it is, and docs/api.md from the docstrings.
golden: .venv/.built
	$(BIN)/python -m tests.golden.rendering
	$(BIN)/python -m tests.reference

# The tests of the kernels that need no server, on a build of its own that checks each access to an array.
# A kernel that cannot raise only reports the fault, which pytest sees as a warning.
test-bounds: .venv/.tools
	rm -rf "$(CHECKED)"
	RLC_BOUNDS_CHECKS=1 $(INSTALL) --no-deps --target "$(CHECKED)" .
	PYTHONPATH="$(CHECKED)" TEST_CHECKED_BUILD="$(CHECKED)" $(BIN)/pytest -W error::pytest.PytestUnraisableExceptionWarning \
		-m "not server" tests/index tests/snapshots tests/gateway/test_readers.py $(ARGS)

# A wheel of ours beside the oldest release of each dependency, driver 5.28 among them, in an environment of its own.
test-oldest: .venv/.oldest wheel
	$(OLDEST)/bin/pip install --quiet --disable-pip-version-check --no-deps --force-reinstall dist/*.whl
	cd $(OLDEST) && bin/python -c 'import neo4j; assert neo4j.__version__.startswith("5.28."), neo4j.__file__'
	$(OLDEST)/bin/pytest -o pythonpath=$(OLDEST)/checkout $(or $(ARGS),$(OLDEST_TESTS))

# For this Python and platform, in dist.
wheel: .venv/.tools
	rm -rf dist build/lib.*
	$(BIN)/pip wheel --quiet --disable-pip-version-check --no-deps --no-build-isolation --wheel-dir dist .

# Other drivers and cypher-shell through the gateway, and libraries under `rlc run`. Needs npm, Go and a JDK.
test-clients: .venv/.built .venv/.tools
	$(BIN)/pytest tests/clients $(ARGS)

# The only target that uses Docker, by DOCKER_HOST.
test-containers: .venv/.built .venv/.tools
	$(BIN)/pytest tests/containers $(ARGS)

# What the images are built from where there is no network.
container-inputs: .venv/.built
	$(BIN)/python -c 'import tomllib; file = tomllib.load(open("pyproject.toml", "rb")); project = file["project"]; print(*file["build-system"]["requires"], *project["dependencies"], *project["optional-dependencies"]["gateway"], sep="\n")' > .venv/image.txt
	$(BIN)/pip download --quiet --disable-pip-version-check --dest docker/wheels --requirement .venv/image.txt
	$(BIN)/python -c 'from rlc_graphdb.jvm.maven import prefetch; prefetch("5.26")'

# make differential ARGS="--executions 5000 --seed 2 --neo4j current"
differential: .venv/.built .venv/.tools
	$(BIN)/python -m tests.differential $(ARGS)

# make histories ARGS="--steps 100000 --seed 2 --neo4j current"
histories: .venv/.built .venv/.tools
	$(BIN)/python -m tests.histories $(ARGS)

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
	@echo "Compiling the kernels and installing the package"
	$(INSTALL) --editable .
	@touch $@

.venv/.dependencies: pyproject.toml | $(BIN)/pip
	@echo "Installing the dependencies"
	@$(call install,project["dependencies"])

# The demo does without these.
.venv/.tools: pyproject.toml | .venv/.built
	@$(call install,extras["all"] + extras["dev"])

.venv/.oldest: pyproject.toml | $(BIN)/pip
	$(PYTHON) -m venv --clear $(OLDEST)
	$(BIN)/python -c 'import tomllib; print(*(r.replace(">=", "==") for r in tomllib.load(open("pyproject.toml", "rb"))["project"]["dependencies"]), sep="\n")' > $@.txt
	$(OLDEST)/bin/pip install --quiet --disable-pip-version-check --no-compile --requirement $@.txt hypothesis "pyarrow==16.*" pytest pytest-timeout
	@# The tests are imported from here, and the package is not.
	mkdir $(OLDEST)/checkout && ln -s $(CURDIR)/tests $(CURDIR)/benchmarks $(OLDEST)/checkout
	@touch $@

# Only a head start: if it fails, the demo tries again and says why.
jars: .venv/.dependencies
	@$(BIN)/python -c 'from rlc_graphdb.jvm.maven import prefetch; prefetch("5.26")' 2>/dev/null || true
