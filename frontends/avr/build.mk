# Only simavr's headers are needed here: the library is loaded when `panelsim avr` runs, so that no other command
# pays for it at start-up. Its pkg-config file asks for libelf.
PACKAGES += libsimavr-dev libelf-dev
TEST_PACKAGES += gcc-avr avr-libc
BENCH_PACKAGES += gcc-avr avr-libc

SIMAVR_LIBRARY := $(if $(call have_library,simavr),$(shell pkg-config --variable=libdir simavr)/libsimavr.so)
SIMAVR_SONAME := $(if $(SIMAVR_LIBRARY),$(shell objdump -p $(SIMAVR_LIBRARY) 2>/dev/null | sed -n 's/ *SONAME *//p'))

ifneq ($(SIMAVR_SONAME),)
PROGRAM_SOURCES += $(wildcard frontends/avr/*.c)
FEATURE_FLAGS += $(call library_cflags,simavr) -DSIMAVR_SONAME=\"$(SIMAVR_SONAME)\"
BENCH_FILES += $(BUILD)/bench/avr-spi.elf $(BUILD)/bench/avr-bit-bang.elf
else
PROGRAM_SOURCES += $(addprefix frontends/avr/,avr_command.c avr_findings.c firmware.c)
endif

AVR_FLAGS := -std=c11 -mmcu=atmega328p -DF_CPU=16000000UL
$(BUILD)/bench/avr-%.elf: examples/avr/bars.c
	@mkdir -p $(@D)
	@avr-gcc $(AVR_FLAGS) -Os $(if $(filter bit-bang,$*),-DBIT_BANG) $< -o $@

$(BUILD)/tidy/examples/avr/%.ok $(BUILD)/tidy/testbench/e2e/avr/%.ok: TIDY_FLAGS = --target=avr $(AVR_FLAGS) -Os \
	-isystem /usr/lib/avr/include
