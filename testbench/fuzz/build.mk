# Fuzzing. The targets also link into the unit tests, which replay a few seeded cases and need no clang.

FUZZ_OBJECTS := $(call objects,$(filter-out %/fuzzer.c,$(call c_files,testbench/fuzz)))
SECONDS ?= 60

.PHONY: fuzz run-fuzz

fuzz: ## Fuzz one target with libFuzzer: TARGET=name SECONDS=n
	@scripts/install-packages.sh $(PACKAGES) clang libclang-rt-dev llvm
	@$(MAKE) -j$(JOBS) run-fuzz CC=clang SANITIZE=1 BUILD=$(BUILD)/fuzz \
		CFLAGS='-O1 -gline-tables-only -fsanitize=fuzzer-no-link'

run-fuzz: $(BUILD)/fuzzer
	@cd $(BUILD) && FUZZ_TARGET=$(TARGET) ./fuzzer -max_total_time=$(SECONDS) -max_len=4096 -timeout=20 \
		-malloc_limit_mb=512 -close_fd_mask=2 -artifact_prefix=$(TARGET)- corpus/$(TARGET) < /dev/null

# Tracing comparisons finds a parser's keywords, but only slows the loops over pixels.
ifneq ($(findstring fuzzer,$(CFLAGS)),)
$(BUILD)/obj/sim/glass/%.o $(BUILD)/obj/sim/bus/%.o $(BUILD)/obj/models/%.o $(BUILD)/obj/testbench/%.o: \
	FILE_FLAGS += -fno-sanitize-coverage=trace-cmp
endif
