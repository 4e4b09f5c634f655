# How C is compiled.

CFLAGS ?= -O2 -g
WARNINGS := -Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wno-sign-conversion -Wstrict-prototypes \
	-Wmissing-prototypes -Wformat=2 -Wno-format-nonliteral -Wundef -Wvla -Wwrite-strings \
	-Wno-missing-field-initializers $(if $(WERROR),-Werror)
ifeq ($(findstring clang,$(shell $(CC) --version 2>/dev/null)),)
# Messages are cut to fit their buffers on purpose.
WARNINGS += -Wno-format-truncation
endif

SANITIZERS := $(if $(SANITIZE),-fsanitize=address -fsanitize=undefined -fno-sanitize-recover=all -fno-omit-frame-pointer)

# Other projects' headers are system headers, so that our warnings stay ours.
library_cflags = $(patsubst -I%,-isystem %,$(shell pkg-config --cflags $(1) 2>/dev/null))
library_libs = $(shell pkg-config --libs $(1) 2>/dev/null)

LANGUAGE := -std=c11 -D_GNU_SOURCE -I.
# No fused multiply-add, so that every compiler and CPU rounds alike.
CODE_FLAGS := -fPIC -fvisibility=hidden -fno-semantic-interposition -ffp-contract=off
