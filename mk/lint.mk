# Formatting and static checks. A file that needs other flags sets them in its build.mk:
#   $(BUILD)/tidy/folder/%.ok: TIDY_FLAGS = ...

LINT_PACKAGES := clang-format clang-tidy shellcheck mypy
project_files = $(sort $(shell find $(wildcard .ci sim models traces frontends testbench examples scripts packaging) -type f \( $(1) \)))
CODE_FILES := $(call project_files,-name '*.c' -o -name '*.h' -o -name '*.cpp' -o -name '*.ino')
SHELL_FILES := $(call project_files,-name '*.sh' -o -name '*.bash' -o -path .ci/run)
PYTHON_FILES := $(filter-out testbench/%,$(call project_files,-name '*.py'))
TIDY_STAMPS := $(patsubst %,$(BUILD)/tidy/%.ok,$(filter-out %.h,$(CODE_FILES)))
TIDY_FLAGS = $(SOURCE_FLAGS) $(FILE_FLAGS)

.PHONY: lint lint-all lint-format lint-tidy lint-shell lint-python format

lint: ## Check formatting, run clang-tidy, shellcheck, mypy and Verilator's lint
	@scripts/install-packages.sh $(PACKAGES) $(TEST_PACKAGES) $(LINT_PACKAGES)
	@$(MAKE) -j$(JOBS) -k lint-all

lint-all: lint-format lint-shell lint-python lint-tidy $(LINT_TARGETS)

lint-format:
	@clang-format --dry-run --Werror $(CODE_FILES)

lint-shell:
	@shellcheck $(SHELL_FILES)

lint-python:
	@$(if $(PYTHON_FILES),mypy --strict --ignore-missing-imports --cache-dir $(BUILD)/mypy $(PYTHON_FILES))

lint-tidy: $(TIDY_STAMPS)

$(BUILD)/tidy/%.ok: % .clang-tidy $(filter %.h,$(CODE_FILES))
	@mkdir -p $(@D)
	@clang-tidy --quiet $< -- $(TIDY_FLAGS) > $@.log 2>&1 || { cat $@.log; exit 1; }
	@mv $@.log $@

format: ## Format the C and C++ files in place
	@clang-format -i $(CODE_FILES)
