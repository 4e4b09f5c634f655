#include "frontends/window/sdl/libraries.h"

#include <dlfcn.h>
#include <stddef.h>
#include <string.h>

typedef struct {
    const char *name;
    size_t offset;
} Symbol;

#define SYMBOL(name) {#name, offsetof(Libraries, name)},

static const struct {
    const char *file, *package;
    const Symbol *symbols;
} needed[] = {
    {"libSDL2-2.0.so.0", "libsdl2-2.0-0", (const Symbol[]){SDL_FUNCTIONS(SYMBOL){0}}},
    {"libSDL2_ttf-2.0.so.0", "libsdl2-ttf-2.0-0", (const Symbol[]){TTF_FUNCTIONS(SYMBOL){0}}},
    {"libfontconfig.so.1", "libfontconfig1", (const Symbol[]){FONTCONFIG_FUNCTIONS(SYMBOL){0}}},
};

static bool find_symbols(Libraries *libraries, void *library, const Symbol *symbols)
{
    for (; symbols->name; symbols++) {
        void *address = dlsym(library, symbols->name);
        if (!address) {
            return false;
        }
        memcpy((char *)libraries + symbols->offset, &address, sizeof address);
    }
    return true;
}

bool libraries_load(Libraries *libraries, Error *error)
{
    for (size_t i = 0; i < COUNT_OF(needed); i++) {
        void *library = dlopen(needed[i].file, RTLD_LAZY);
        if (!library || !find_symbols(libraries, library, needed[i].symbols)) {
            return FAIL(error, "the window needs %s (on Debian, install %s): %s", needed[i].file, needed[i].package,
                        dlerror());
        }
    }
    return true;
}
