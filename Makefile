# `make demo` and `make test` set up all that they need, inside this folder.
PYTHON ?= python3
ARGS ?=

BIN := .venv/bin
INSTALLED := .venv/installed
CONDA := $(firstword $(foreach client,micromamba mamba conda,$(shell command -v $(client))))
PYTEST := $(BIN)/python -m pytest

.PHONY: demo test lint setup micropython clean

demo: setup
	$(BIN)/issi-led demo $(ARGS)

# With --target in ARGS, that target alone. Otherwise the host, then every other target at hand.
test: setup
ifneq (,$(findstring --target,$(ARGS)))
	$(PYTEST) $(ARGS)
else
	@$(BIN)/python tests_host/every_target.py $(ARGS)
endif

lint: $(INSTALLED)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

setup: $(INSTALLED) micropython

$(INSTALLED): pyproject.toml
	@$(PYTHON) -c 'import sys; sys.exit("issi-led needs Python 3.10 or later" * (sys.version_info < (3, 10)) or 0)'
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --editable '.[dev]'
	@touch $@

# The unix port is optional: without it its tests skip, and say how to get it.
micropython:
ifneq (,$(CONDA))
	@command -v micropython >/dev/null || test -x .micropython/bin/micropython \
	  || $(CONDA) create --yes --quiet --prefix "$(CURDIR)/.micropython" \
	       --override-channels --channel conda-forge 'micropython>=1.23' \
	  || echo "Could not install micropython from conda-forge: going on without it."
endif

clean:
	rm -rf .venv .micropython build dist .hypothesis .mypy_cache .pytest_cache .ruff_cache
