#include "frontends/window/sdl/libraries.h"

#include <dlfcn.h>
#include <stddef.h>
#include <stdlib.h>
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

static bool find_symbols(void *pointers, void *library, const Symbol *symbols)
{
    for (; symbols->name; symbols++) {
        void *address = dlsym(library, symbols->name);
        if (!address) {
            return false;
        }
        memcpy((char *)pointers + symbols->offset, &address, sizeof address);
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

int libraries_x11_dpi(void)
{
    typedef struct {
        void *(*open)(const char *name);
        const char *(*resources)(void *display);
        int (*close)(void *display);
    } Xlib;
    static const Symbol symbols[] = {{"XOpenDisplay", offsetof(Xlib, open)},
                                     {"XResourceManagerString", offsetof(Xlib, resources)},
                                     {"XCloseDisplay", offsetof(Xlib, close)},
                                     {0}};
    static const char key[] = "Xft.dpi:";
    Xlib xlib;
    void *library = dlopen("libX11.so.6", RTLD_LAZY);
    void *display = library && find_symbols(&xlib, library, symbols) ? xlib.open(NULL) : NULL;
    if (!display) {
        return 0;
    }
    const char *resources = xlib.resources(display);
    const char *entry = resources ? strstr(resources, key) : NULL;
    int dpi = entry ? (int)strtol(entry + strlen(key), NULL, 10) : 0;
    xlib.close(display);
    return dpi;
}
