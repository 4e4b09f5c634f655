# `make help` lists the targets. A folder with needs of its own adds to the variables below in its build.mk.

BUILD ?= build
VERSION := $(shell sed -n 's/^\#define PANELSIM_VERSION "\(.*\)"/\1/p' sim/panelsim.h)
SONAME := libpanelsim.so.0
# Debian's own Python sees the python3-* packages, which one found earlier on PATH may not.
PYTHON ?= $(firstword $(wildcard /usr/bin/python3) python3)
JOBS ?= $(shell getconf _NPROCESSORS_ONLN)
MAKEFLAGS += --no-builtin-rules --no-print-directory

.DEFAULT_GOAL := all
.DELETE_ON_ERROR:

c_files = $(sort $(shell find $(wildcard $(1)) /dev/null -name '*.c'))
objects = $(patsubst %.c,$(BUILD)/obj/%.o,$(1))
have_library = $(shell pkg-config --exists $(1) 2>/dev/null && echo yes)

LIBRARY_SOURCES := $(call c_files,sim models traces/writers frontends/app frontends/output frontends/window) traces/png_reader.c
PROGRAM_SOURCES := $(filter-out $(LIBRARY_SOURCES),$(call c_files,traces frontends/cli frontends/demo))
# pkg-config names
LIBRARY_NEEDS := libcjson libpng zlib
PROGRAM_NEEDS :=
PROGRAM_LIBS :=
FEATURE_FLAGS :=
# Files under $(BUILD)/resources, installed as lib/panelsim
RESOURCES :=
# Debian packages: to build and use the product, and to test it
PACKAGES := gcc libc6-dev binutils pkg-config libcjson-dev libpng-dev zlib1g-dev
TEST_PACKAGES := check python3 python3-pytest python3-pytest-xdist python3-pil
BENCH_PACKAGES :=
# Targets that `make test` and `make bench` need built, and further checks for `make lint`
TEST_FILES :=
BENCH_FILES :=
LINT_TARGETS :=

include mk/flags.mk
include $(sort $(wildcard */build.mk */*/build.mk))
include mk/product.mk mk/test.mk mk/lint.mk mk/docs.mk
-include mk/install.mk
-include $(shell find $(BUILD)/obj -name '*.d' 2>/dev/null)

.PHONY: demo packages clean help

demo: packages ## Install what is missing, build, and show a panel
	@$(MAKE) -j$(JOBS) all
	$(BUILD)/panelsim demo

packages:
	@scripts/install-packages.sh $(PACKAGES)

clean: ## Remove the build folder
	rm -rf $(BUILD)

help: ## List the targets
	@sed -n 's/^\([a-z-]*\):.*## \(.*\)/\1\t\2/p' $(filter-out %.d,$(MAKEFILE_LIST)) | expand -t 20
