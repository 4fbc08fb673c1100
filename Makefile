PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
KERNEL := $(wildcard fstlearn/runtime/*.[ch] fstlearn/context/*.[ch] fstlearn/learn/weighted/*.c)

.PHONY: setup demo test pythons no-fork lowest benchmarks clean

# Byte-compiling here keeps start-up quick even where Python may not write its own cache.
setup: $(VENV)/with-dev
	@$(BIN)/python -m compileall -q fstlearn

# The package, with the extra that the name ends in.
$(VENV)/with-%: pyproject.toml $(KERNEL)
	$(PYTHON) -m venv $(VENV)
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --editable '.[$*]'
	touch $@

demo: $(VENV)/with-wordfreq
	@$(BIN)/python -m compileall -q fstlearn
	$(BIN)/fstlearn learn wordfreq:en --grammar english -o build/eng.far
	$(BIN)/fstlearn analyze build/eng.far unhappiness cities blogged zorbs quuxishly
	$(BIN)/fstlearn analyze build/eng.far went mice happier --format tags
	$(BIN)/fstlearn generate build/eng.far city forgive

test: setup
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/pytest --numprocesses auto --maxprocesses 4 --dist loadfile

# The tests on each Python that is named, or else found, each in an environment of its own.
PYTHONS ?= $(foreach v,3.11 3.12 3.13 3.14,$(shell python$(v) -c 'import sys; print(sys.executable)' 2>/dev/null))
pythons:
	for python in $(PYTHONS); do \
		$(MAKE) test PYTHON=$$python VENV=.scratch/venv-$$($$python -c 'import sys; print(sys.version_info[1])') || exit; \
	done

# A stand-in for Windows: every Python that the tests start lacks fork, resource and SIGPIPE.
no-fork: setup
	PYTHONPATH=$(CURDIR)/tests/no_fork $(BIN)/pytest --numprocesses auto --maxprocesses 4 --dist loadfile $(TESTS)

# The oldest release of each dependency that pyproject.toml allows.
lowest:
	$(PYTHON) -m venv --clear .scratch/lowest
	grep -o '"[a-z][a-z]*>=[0-9.]*"' pyproject.toml | tr -d '"' | sed 's/>=/==/' | sort -u > .scratch/lowest.txt
	.scratch/lowest/bin/python -m pip install --quiet --disable-pip-version-check \
		--constraint .scratch/lowest.txt '.[wordfreq,evaluate,xlsx]'
	tests/smoke.sh .scratch/lowest/bin/fstlearn

# DATA is a folder laid out as docs/benchmarks.md describes.
benchmarks: setup $(VENV)/with-benchmarks
	$(BIN)/python -m benchmarks.accuracy $(DATA)
	$(BIN)/python -m benchmarks.panel $(DATA)
	$(BIN)/python -m benchmarks.laws $(DATA)
	$(BIN)/python -m benchmarks.search $(DATA)
	$(BIN)/python -m benchmarks.supervised $(DATA) --plot docs/curve.png
	$(BIN)/python -m benchmarks.curve $(DATA) --plot docs/rows.png
	$(BIN)/python -m benchmarks.readings $(DATA)
	$(BIN)/python -m benchmarks.grammars $(DATA)
	$(BIN)/python -m benchmarks.generation $(DATA)
	$(BIN)/python -m benchmarks.archives $(DATA)
	$(BIN)/python -m benchmarks.annotate $(DATA)
	$(BIN)/python -m benchmarks.glosses $(DATA)
	$(BIN)/python -m benchmarks.teaching $(DATA)
	$(BIN)/python -m benchmarks.speller $(DATA)
	$(BIN)/python -m benchmarks.stems $(DATA)
	$(BIN)/python -m benchmarks.speed $(DATA)

clean:
	rm -rf .venv .scratch fstlearn.egg-info $(wildcard fstlearn/*/*.so fstlearn/*/*/*.so)
