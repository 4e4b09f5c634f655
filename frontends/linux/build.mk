PROGRAM_SOURCES += $(wildcard frontends/linux/*.c)

# The preload library goes into other people's programs, so it has no sanitizer and needs only libc.
PRELOAD := $(BUILD)/resources/libpanelsim-preload.so
RESOURCES += $(PRELOAD)
$(PRELOAD): $(wildcard frontends/linux/preload/*.[ch]) frontends/linux/protocol.h sim/support/macros.h $(BUILD)/flags
	@mkdir -p $(@D)
	@echo "LINK $@"
	@$(CC) $(LANGUAGE) $(WARNINGS) $(CODE_FLAGS) $(CFLAGS) -U_FORTIFY_SOURCE $(LDFLAGS) -shared $(filter %.c,$^) \
		-ldl -lpthread -o $@

TEST_PACKAGES += python3-spidev python3-periphery gpiod i2c-tools

BENCH_FILES += $(BUILD)/bench/spidev-bars
$(BUILD)/bench/spidev-bars: examples/linux/bars.c
	@mkdir -p $(@D)
	@$(CC) -O2 $< -o $@
