# The programs that examples.suite.json runs. It names their folder, so every build shares them.

SUITE_PROGRAMS := build/suites
TEST_FILES += $(addprefix $(SUITE_PROGRAMS)/,linux-bars avr-bars.elf avr-bars-bit-bang.elf)

$(SUITE_PROGRAMS)/linux-bars: examples/linux/bars.c
	@mkdir -p $(@D)
	@$(CC) -O2 $< -o $@

$(SUITE_PROGRAMS)/avr-%.elf: examples/avr/bars.c
	@mkdir -p $(@D)
	@avr-gcc $(AVR_FLAGS) -Os $(if $(findstring bit-bang,$*),-DBIT_BANG) $< -o $@
