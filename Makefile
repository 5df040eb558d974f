# A thin door to CMake. docs/installing.md has the options.

BUILD ?= build
JOBS ?= $(shell getconf _NPROCESSORS_ONLN)
PYTHON ?= python3
CMAKE_FLAGS ?=
BENCH ?=

# Without a CMake that is new enough, one comes from PyPI.
has_cmake := $(shell cmake --version 2>/dev/null | awk -F'[ .]' 'NR == 1 && $$3 * 100 + $$4 >= 321')
tools := $(if $(has_cmake),,$(abspath $(BUILD))/tools/cmake/data/bin/)

.PHONY: all demo test bench configure clean
MAKEFLAGS += --no-print-directory

all: configure
	@$(tools)cmake --build $(BUILD) --parallel $(JOBS)

demo: all
	$(BUILD)/biperp spatial examples/transport --policy uniform --cap 6 --cleanup-cost 2 --report $(BUILD)/demo.html
	@echo "The report is in $(BUILD)/demo.html"

test: configure
	@$(tools)cmake --build $(BUILD) --parallel $(JOBS) --target test_programs
	@cd $(BUILD) && $(tools)ctest --parallel $(JOBS) --output-on-failure

bench: all $(BUILD)/peers/installed
	@PYTHONPATH=$(BUILD)/peers $(PYTHON) -B bench/compare.py --program $(BUILD)/biperp --output $(BUILD)/bench $(BENCH)

$(BUILD)/peers/installed: bench/requirements.txt
	@$(PYTHON) -m pip install --quiet --disable-pip-version-check --upgrade --target $(@D) --requirement $<
	@touch $@

configure:
	@test -z "$(tools)" -o -x "$(tools)cmake" || $(PYTHON) -m pip install --quiet --no-deps --target $(BUILD)/tools --requirement cmake/requirements.txt
	@$(tools)cmake -S . -B $(BUILD) $(CMAKE_FLAGS)

clean:
	rm -rf $(BUILD)
