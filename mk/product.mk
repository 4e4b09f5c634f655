# The program and the libraries.

SOURCE_FLAGS := $(LANGUAGE) $(FEATURE_FLAGS) $(call library_cflags,$(LIBRARY_NEEDS) $(PROGRAM_NEEDS)) $(CPPFLAGS)
COMPILE := $(CC) $(SOURCE_FLAGS) $(WARNINGS) $(CODE_FLAGS) $(SANITIZERS) $(CFLAGS)
LINK := $(CC) $(SANITIZERS) $(CFLAGS) $(LDFLAGS) -Wl,--as-needed
LIBRARY_LIBS := $(call library_libs,$(LIBRARY_NEEDS)) -lm -ldl -lpthread
ALL_LIBS := $(PROGRAM_LIBS) $(call library_libs,$(PROGRAM_NEEDS)) $(LIBRARY_LIBS)

LIBRARY_OBJECTS := $(call objects,$(LIBRARY_SOURCES)) $(BUILD)/obj/built_in_panels.o
PROGRAM_OBJECTS := $(call objects,$(PROGRAM_SOURCES))
PANEL_FILES := $(sort $(wildcard models/panels/*.json))

.PHONY: all FORCE
all: $(BUILD)/panelsim $(BUILD)/libpanelsim.so $(BUILD)/libpanelsim.a $(BUILD)/include/panelsim.h $(RESOURCES) ## Build the program and the libraries

# Rewritten only when the flags change, as they do when an optional library is installed.
$(BUILD)/flags: FORCE
	@pkg-config --exists $(LIBRARY_NEEDS) $(PROGRAM_NEEDS) || { \
		echo "panelsim needs pkg-config and these libraries: $(LIBRARY_NEEDS) $(PROGRAM_NEEDS)"; \
		echo "On Debian or Ubuntu, 'make packages' installs them."; exit 1; } >&2
	@mkdir -p $(@D)
	@echo '$(COMPILE)' | cmp -s - $@ || echo '$(COMPILE)' > $@

$(BUILD)/obj/%.o: %.c $(BUILD)/flags
	@mkdir -p $(@D)
	@echo "CC $<"
	@$(COMPILE) $(FILE_FLAGS) -MMD -MP -c $< -o $@

$(BUILD)/built_in_panels.c: scripts/embed-panels.sh $(PANEL_FILES) models/panels
	@mkdir -p $(@D)
	@scripts/embed-panels.sh $(PANEL_FILES) > $@

$(BUILD)/obj/built_in_panels.o: $(BUILD)/built_in_panels.c $(BUILD)/flags
	@mkdir -p $(@D)
	@$(COMPILE) -MMD -MP -c $< -o $@

$(BUILD)/panelsim: $(PROGRAM_OBJECTS) $(LIBRARY_OBJECTS)
	@echo "LINK $@"
	@$(LINK) $^ $(ALL_LIBS) -o $@

$(BUILD)/$(SONAME): $(LIBRARY_OBJECTS)
	@echo "LINK $@"
	@$(LINK) -shared -Wl,-soname,$(SONAME) $^ $(LIBRARY_LIBS) -o $@

$(BUILD)/libpanelsim.so: $(BUILD)/$(SONAME)
	@ln -sf $(SONAME) $@

# One object with the internal names made local, so that none can clash with a user's.
$(BUILD)/libpanelsim.a: $(LIBRARY_OBJECTS)
	@$(LD) -r $^ -o $(BUILD)/obj/panelsim.o
	@objcopy --localize-hidden $(BUILD)/obj/panelsim.o
	@rm -f $@ && $(AR) rcs $@ $(BUILD)/obj/panelsim.o

$(BUILD)/include/panelsim.h: sim/panelsim.h
	@install -D -m 644 $< $@
