# Builds and runs own_testbench.sv. With panelsim installed, `pkg-config --variable=NAME panelsim` gives the three
# folders: verilogdir, includedir and libdir.
BUILD ?= $(abspath ../../build)
VERILOG_DIR ?= $(BUILD)/resources/verilog
INCLUDE_DIR ?= $(BUILD)/include
LIB_DIR ?= $(BUILD)
OUT ?= $(BUILD)/own_testbench

.PHONY: run
run: $(OUT)/Vown_testbench
	cd $(OUT) && ./Vown_testbench $(ARGS)

$(OUT)/Vown_testbench: own_testbench.sv $(wildcard *.v) $(wildcard $(VERILOG_DIR)/*)
	verilator --binary -j 0 --timescale 1ns/1ns --Mdir $(OUT) -y . -y $(VERILOG_DIR) $< $(VERILOG_DIR)/panelsim_dpi.cpp \
		-CFLAGS -I$(INCLUDE_DIR) -LDFLAGS "$(LDFLAGS) -L$(LIB_DIR) -Wl,-rpath,$(LIB_DIR) -lpanelsim"
