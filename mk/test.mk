# Tests and benchmarks. Every C file in these folders is picked up.

TESTED_OBJECTS := $(filter-out %/frontends/cli/main.o,$(PROGRAM_OBJECTS)) $(LIBRARY_OBJECTS)
UNIT_OBJECTS := $(call objects,$(call c_files,testbench/unit testbench/support)) $(FUZZ_OBJECTS)
BENCH_OBJECTS := $(call objects,$(call c_files,testbench/bench))

.PHONY: test test-programs run-tests sanitize bench run-bench compare-compilers

test: ## Install what is missing, build, and run every test
	@scripts/install-packages.sh $(PACKAGES) $(TEST_PACKAGES)
	@$(MAKE) -j$(JOBS) test-programs
	@$(MAKE) run-tests

# The instrumentation makes gcc warn of what cannot happen, so warnings are errors only in the plain build.
sanitize: ## The same under AddressSanitizer and UndefinedBehaviorSanitizer
	@$(MAKE) test SANITIZE=1 WERROR= BUILD=$(BUILD)/sanitize CFLAGS='-O1 -g'

test-programs: all $(BUILD)/unit-tests $(TEST_FILES)

run-tests:
	@PYTHON=$(PYTHON) SANITIZERS='$(SANITIZERS)' scripts/run-tests.sh $(BUILD) $(JOBS)

$(BUILD)/unit-tests: $(UNIT_OBJECTS) $(TESTED_OBJECTS)
	@echo "LINK $@"
	@$(LINK) $^ $(call library_libs,check) $(ALL_LIBS) -o $@

$(BUILD)/fuzzer: $(call objects,testbench/fuzz/fuzzer.c testbench/support/agreement.c) $(FUZZ_OBJECTS) $(TESTED_OBJECTS)
	@echo "LINK $@"
	@$(LINK) -fsanitize=fuzzer $^ $(ALL_LIBS) -o $@

bench: ## Measure speed; ONLY=word picks benchmarks by name
	@scripts/install-packages.sh $(PACKAGES) $(BENCH_PACKAGES)
	@$(MAKE) -j$(JOBS) run-bench

run-bench: all $(BUILD)/benchmarks $(BENCH_FILES)
	@$(BUILD)/benchmarks $(BUILD) $(ONLY)

$(BUILD)/benchmarks: $(BENCH_OBJECTS) $(TESTED_OBJECTS)
	@echo "LINK $@"
	@$(LINK) $^ $(ALL_LIBS) -o $@

compare-compilers: ## Build with clang too, and check that every output is the same
	@scripts/install-packages.sh $(PACKAGES) $(TEST_PACKAGES) clang
	@$(MAKE) -j$(JOBS) all CC=gcc
	@$(MAKE) -j$(JOBS) all CC=clang BUILD=$(BUILD)/clang
	@PANELSIM_BUILD=$(abspath $(BUILD)) PANELSIM_OTHER_BUILD=$(abspath $(BUILD)/clang) \
		$(PYTHON) -B -m pytest -q -p no:cacheprovider -n $(JOBS) testbench/e2e/test_same_bytes.py
