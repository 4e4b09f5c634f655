# The manual's tables of commands, findings and options come from the code.

GENERATED_PAGES = $(shell grep -l '^<!-- table: ' docs/*.md)

.PHONY: docs lint-docs

$(BUILD)/doc-tables: $(call objects,scripts/doc_tables.c) $(TESTED_OBJECTS)
	@$(LINK) $^ $(ALL_LIBS) -o $@

docs: $(BUILD)/doc-tables ## Rewrite the manual's generated tables
	@for page in $(GENERATED_PAGES); do $< $$page > $(BUILD)/page.md && cp $(BUILD)/page.md $$page || exit 1; done

lint-all: lint-docs
lint-docs: $(BUILD)/doc-tables
	@for page in $(GENERATED_PAGES); do $< $$page | cmp -s - $$page || { echo "$$page is stale: run make docs"; exit 1; }; done
