# Co-simulation needs Verilator and a C++ compiler only when it runs, so nothing here is optional at build time.

PROGRAM_SOURCES += $(wildcard frontends/verilator/*.c)
PACKAGES += verilator g++ make python3
VERILOG_RESOURCES := $(patsubst frontends/verilator/dpi/%,$(BUILD)/resources/verilog/%,$(wildcard frontends/verilator/dpi/*))
HARNESS_RESOURCES := $(patsubst frontends/verilator/harness/%,$(BUILD)/resources/cosim/%,$(wildcard frontends/verilator/harness/*))
RESOURCES += $(VERILOG_RESOURCES) $(HARNESS_RESOURCES)

$(BUILD)/resources/verilog/%: frontends/verilator/dpi/%
	@install -D -m 644 $< $@

$(BUILD)/resources/cosim/%: frontends/verilator/harness/%
	@install -D -m 644 $< $@

VERILATOR_INCLUDES = $(addprefix -isystem $(shell verilator --getenv VERILATOR_ROOT)/,include include/vltstd)

# The harness includes a Verilated model's header, so clang-tidy gets one of an empty design.
$(BUILD)/tidy/rtl/Vrtl.h: testbench/rtl/empty_wrapper.sv
	@mkdir -p $(@D)
	@verilator --cc --prefix Vrtl --Mdir $(@D) $<

$(BUILD)/tidy/frontends/verilator/harness/harness.cpp.ok: $(BUILD)/tidy/rtl/Vrtl.h
$(BUILD)/tidy/frontends/verilator/harness/%.ok: TIDY_FLAGS = -std=c++17 -DDESIGN_HAS_DELAYS=0 -isystem $(BUILD)/tidy/rtl $(VERILATOR_INCLUDES)
$(BUILD)/tidy/frontends/verilator/dpi/%.ok: TIDY_FLAGS = -std=c++17 -Isim $(VERILATOR_INCLUDES)

# The panel modules are checked inside the testbenches that use them.
LINT_TARGETS += lint-rtl
.PHONY: lint-rtl
lint-rtl:
	@for file in $(wildcard examples/verilog/*.v examples/verilog/*.sv testbench/rtl/*.*v); do \
		verilator --lint-only -Wall --timing --timescale 1ns/1ps -y frontends/verilator/dpi -y examples/verilog $$file || exit 1; \
	done

$(BUILD)/tidy/bare/Vrtl.h: testbench/rtl/smallest_spi.v
	@mkdir -p $(@D)
	@verilator --cc --prefix Vrtl --Mdir $(@D) $<

$(BUILD)/tidy/testbench/rtl/bare_main.cpp.ok: $(BUILD)/tidy/bare/Vrtl.h
$(BUILD)/tidy/testbench/rtl/%.ok: TIDY_FLAGS = -std=c++17 -isystem $(BUILD)/tidy/bare $(VERILATOR_INCLUDES)

BENCH_FILES += $(if $(filter cosim,$(or $(ONLY),cosim)),$(BUILD)/bench/smallest_spi/Vrtl $(BUILD)/bench/smallest_rgb/Vrtl)
$(BUILD)/bench/%/Vrtl: testbench/rtl/%.v testbench/rtl/bare_main.cpp
	@mkdir -p $(@D)
	@env -u MAKEFLAGS verilator --cc --exe --build -O3 --prefix Vrtl --Mdir $(@D) $(abspath $^) \
		-MAKEFLAGS 'OPT_FAST=-O2 OPT_GLOBAL=-O2' > $(@D)/log
