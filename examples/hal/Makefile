# `make run` shows the driver in a window, and `make test` checks it against a golden picture.
# This uses the build tree above it, or else an installed panelsim.

PANELSIM_BUILD ?= ../../build
ifneq ($(wildcard $(PANELSIM_BUILD)/libpanelsim.so),)
PANELSIM = -I$(PANELSIM_BUILD)/include -L$(PANELSIM_BUILD) -Wl,-rpath,"$(abspath $(PANELSIM_BUILD))" -lpanelsim
else
PANELSIM = $(shell pkg-config --cflags --libs panelsim)
endif

CFLAGS ?= -O2 -Wall -Wextra
DRIVER := st7789.c battery.c port_panelsim.c $(wildcard *.h)

.PHONY: all run test clean
all: battery test_battery

battery: main.c $(DRIVER)
	$(CC) $(CFLAGS) $(filter %.c,$^) $(PANELSIM) -o $@

test_battery: test_battery.c $(DRIVER)
	$(CC) $(CFLAGS) $(filter %.c,$^) $(PANELSIM) -o $@

run: battery
	./battery

test: test_battery
	./test_battery

clean:
	rm -f battery test_battery
