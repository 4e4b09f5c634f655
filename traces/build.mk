PACKAGES += libisal-dev verilator
TEST_PACKAGES += gtkwave
BENCH_PACKAGES += gtkwave sigrok-cli python3

# ISA-L inflates archives several times as fast as zlib, which stands in without it.
ifeq ($(call have_library,libisal),yes)
PROGRAM_NEEDS += libisal
FEATURE_FLAGS += -DHAVE_ISAL
endif

# GTKWave's FST reader comes as source with Verilator.
FST_FOLDER := $(wildcard $(shell pkg-config --variable=includedir verilator 2>/dev/null)/gtkwave)
ifneq ($(FST_FOLDER),)
FST_SOURCES := $(addprefix $(FST_FOLDER)/,fstapi.c fastlz.c lz4.c)
PROGRAM_SOURCES += $(FST_SOURCES)
FEATURE_FLAGS += -DHAVE_FST -isystem $(FST_FOLDER)
# It runs in a child process, which must not flush its parent's files when it gives up.
$(call objects,$(FST_SOURCES)): FILE_FLAGS := -w -fno-sanitize=all -Dexit=_exit '-DFST_CONFIG_INCLUDE="fst_config.h"'
endif
