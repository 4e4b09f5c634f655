# The window loads these libraries when it opens, so only their headers are needed here and nothing is linked.
WINDOW_NEEDS := sdl2 SDL2_ttf fontconfig
PACKAGES += libsdl2-dev libsdl2-ttf-dev libfontconfig-dev fontconfig fonts-lato fonts-dejavu-core
TEST_PACKAGES += xvfb xdotool sigrok-cli

ifeq ($(call have_library,$(WINDOW_NEEDS)),yes)
FEATURE_FLAGS += $(filter-out -D%,$(call library_cflags,$(WINDOW_NEEDS)))
LIBRARY_SOURCES := $(filter-out frontends/window/without_sdl.c,$(LIBRARY_SOURCES))
else
LIBRARY_SOURCES := $(filter-out $(addprefix frontends/window/,window.c sdl/% ui/%),$(LIBRARY_SOURCES))
endif
