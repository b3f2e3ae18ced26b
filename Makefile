# Each target makes its own environment in .venv, with the first Python that can run Skymend.

CHECK_PYTHON := deploy/check_python.py
ifndef PYTHON
PYTHON := $(shell for name in python3 python3.13 python3.12 python3.11 python3.14 python; do \
	$$name $(CHECK_PYTHON) 2>/dev/null && echo $$name && exit; done; echo python3)
endif
VENV ?= .venv
BIN := $(VENV)/bin
INSTALL := PIP_CONSTRAINT=constraints.txt PIP_BUILD_CONSTRAINT=constraints.txt \
	$(BIN)/python -m pip install --quiet --disable-pip-version-check

CONSOLE := repair_service/console
NPM := PATH="$(abspath $(BIN)):$$PATH" npm --prefix $(CONSOLE)
DESCRIBE_API := import json; from repair_service.api.app import create_app; \
	print(json.dumps(create_app(None).openapi()))
# Installing builds the console, so its sources are among an environment's prerequisites.
INSTALLED_FROM := pyproject.toml constraints.txt hatch_build.py \
	$(wildcard $(CONSOLE)/*.html $(CONSOLE)/package*.json $(CONSOLE)/vite.config.ts) \
	$(shell find $(CONSOLE)/src -type f ! -name '*.d.ts')

.PHONY: demo test lint install tools pins clean

demo: install
	@echo 'Starting the demo. The first start compiles the optimiser, and then the link is printed.'
	$(BIN)/skymend demo $(ARGS)

test: $(VENV)/.dev
	$(BIN)/pytest -rfEs --numprocesses 2 --dist loadfile $(ARGS)

lint: $(VENV)/.dev $(CONSOLE)/node_modules
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	$(BIN)/python -c '$(DESCRIBE_API)' > $(CONSOLE)/openapi.json
	$(NPM) run --silent check

install: $(VENV)/.run

tools: $(VENV)/.dev

# After a change to pyproject.toml. `make pins ARGS=--upgrade` moves every pin forward. Needs uv.
pins:
	$(PYTHON) -c 'import tomllib; print(*tomllib.load(open("pyproject.toml", "rb"))["build-system"]["requires"], sep="\n")' \
		| uv pip compile --quiet --universal --python-version 3.11 --all-extras --no-annotate \
		--custom-compile-command 'make pins' --output-file constraints.txt pyproject.toml - $(ARGS)

clean:
	rm -rf $(VENV)

$(BIN)/pip:
	@$(PYTHON) $(CHECK_PYTHON) || { echo 'Name a Python that runs Skymend: make PYTHON=/path/to/python' >&2; exit 1; }
	$(PYTHON) -m venv $(VENV)

$(VENV)/.run: $(INSTALLED_FROM) | $(BIN)/pip
	@echo 'Installing Skymend into $(VENV). This takes a minute or two.'
	$(INSTALL) --editable .
	@touch $@

$(VENV)/.dev: $(INSTALLED_FROM) | $(BIN)/pip
	@echo 'Installing Skymend and its test tools into $(VENV). This takes a minute or two.'
	$(INSTALL) --editable '.[test,lint]'
	@touch $@ $(VENV)/.run

$(CONSOLE)/node_modules: $(CONSOLE)/package-lock.json | $(VENV)/.dev
	$(NPM) ci --silent
	@touch $@
