# The Arduino core is compiled with the user's sketch, so it ships as source.

PROGRAM_SOURCES += $(wildcard frontends/arduino/*.c)
PROGRAM_LIBS += -Wl,--export-dynamic-symbol=panelsim_board
PACKAGES += g++
ARDUINO_CORE := $(wildcard $(addprefix frontends/arduino/core/,*.h *.cpp avr/*.h))
RESOURCES += $(patsubst frontends/arduino/core/%,$(BUILD)/resources/arduino/%,$(ARDUINO_CORE))

$(BUILD)/resources/arduino/%: frontends/arduino/core/%
	@install -D -m 644 $< $@

$(BUILD)/tidy/frontends/arduino/core/%.ok: TIDY_FLAGS = -std=gnu++17
$(BUILD)/tidy/%.ino.ok: TIDY_FLAGS = -x c++ -std=gnu++17 -isystem frontends/arduino/core -include Arduino.h
$(BUILD)/tidy/examples/hal/%.ok: TIDY_FLAGS = -std=c11 -Isim
