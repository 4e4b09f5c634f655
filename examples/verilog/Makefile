# Builds and runs a testbench. With panelsim installed, `pkg-config --variable=NAME panelsim` gives the three folders:
# verilogdir, includedir and libdir.
TESTBENCH ?= own_testbench.sv
BUILD ?= $(abspath ../../build)
VERILOG_DIR ?= $(BUILD)/resources/verilog
INCLUDE_DIR ?= $(BUILD)/include
LIB_DIR ?= $(BUILD)
OUT ?= $(BUILD)/testbench

NAME := $(basename $(notdir $(TESTBENCH)))

.PHONY: run
run: $(OUT)/$(NAME)
	cd $(OUT) && ./$(NAME) $(ARGS)

$(OUT)/$(NAME): $(TESTBENCH) $(wildcard *.v) $(wildcard $(VERILOG_DIR)/*)
	verilator --binary -j 0 --timescale 1ns/1ns --Mdir $(OUT) -o $(NAME) -y . -y $(VERILOG_DIR) $< \
		$(VERILOG_DIR)/panelsim_dpi.cpp -CFLAGS -I$(INCLUDE_DIR) \
		-LDFLAGS "$(LDFLAGS) -L$(LIB_DIR) -Wl,-rpath,$(LIB_DIR) -lpanelsim"
