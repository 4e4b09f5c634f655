#include "frontends/window/sdl/fonts.h"

#include <stdlib.h>
#include <string.h>

enum { CACHE_SIZE = 4093 };

#define SANS "Lato,Noto Sans,Liberation Sans,sans-serif"

static const struct {
    const char *pattern;
    int points;
} styles[FONT_COUNT] = {
    [FONT_BODY] = {SANS, 14},
    [FONT_BOLD] = {SANS ":bold", 14},
    [FONT_SMALL] = {SANS, 12},
    [FONT_TITLE] = {SANS ":bold", 17},
    [FONT_MONO] = {"DejaVu Sans Mono,monospace", 12},
};

typedef struct {
    char *text; /* owns the coverage too */
    Font font;
    Lettering lettering;
} CacheEntry;

struct Fonts {
    const Libraries *lib;
    TTF_Font *faces[FONT_COUNT];
    CacheEntry cache[CACHE_SIZE];
};

static TTF_Font *open_face(const Libraries *lib, FcConfig *config, Font font, double scale)
{
    FcPattern *wanted = lib->FcNameParse((const FcChar8 *)styles[font].pattern);
    if (!wanted) {
        return NULL;
    }
    lib->FcConfigSubstitute(config, wanted, FcMatchPattern);
    lib->FcDefaultSubstitute(wanted);
    FcResult result = FcResultMatch;
    FcPattern *match = lib->FcFontMatch(config, wanted, &result);
    lib->FcPatternDestroy(wanted);
    if (!match) {
        return NULL;
    }
    FcChar8 *file = NULL;
    int index = 0;
    lib->FcPatternGetString(match, FC_FILE, 0, &file);
    lib->FcPatternGetInteger(match, FC_INDEX, 0, &index);
    int size = (int)lround(styles[font].points * scale);
    TTF_Font *face = file ? lib->TTF_OpenFontIndex((const char *)file, size, index) : NULL;
    lib->FcPatternDestroy(match);
    if (face) {
        lib->TTF_SetFontHinting(face, TTF_HINTING_LIGHT);
    }
    return face;
}

Fonts *fonts_open(const Libraries *libraries, double scale, Error *error)
{
    Fonts *fonts = calloc(1, sizeof *fonts);
    if (!fonts || libraries->TTF_Init() != 0) {
        error_set(error, "cannot start SDL2_ttf: %s", fonts ? libraries->SDL_GetError() : "out of memory");
        free(fonts);
        return NULL;
    }
    fonts->lib = libraries;
    FcConfig *config = libraries->FcInitLoadConfigAndFonts();
    bool has_all = config != NULL;
    for (Font font = 0; font < FONT_COUNT && has_all; font++) {
        fonts->faces[font] = open_face(libraries, config, font, scale);
        has_all = fonts->faces[font] != NULL;
    }
    if (config) {
        libraries->FcConfigDestroy(config);
    }
    if (!has_all) {
        error_set(error, "the window found no font (on Debian, install fonts-dejavu-core)");
        fonts_close(fonts);
        return NULL;
    }
    return fonts;
}

void fonts_close(Fonts *fonts)
{
    if (!fonts) {
        return;
    }
    for (size_t i = 0; i < CACHE_SIZE; i++) {
        free(fonts->cache[i].text);
    }
    for (Font font = 0; font < FONT_COUNT && fonts->faces[font]; font++) {
        fonts->lib->TTF_CloseFont(fonts->faces[font]);
    }
    fonts->lib->TTF_Quit();
    free(fonts);
}

/* Shaded text is indexed from background to foreground, so its pixels are the coverage. */
static CacheEntry render(const Fonts *fonts, Font font, const char *text)
{
    CacheEntry entry = {.font = font};
    SDL_Color white = {255, 255, 255, 255};
    SDL_Color black = {0, 0, 0, 255};
    SDL_Surface *surface = fonts->lib->TTF_RenderUTF8_Shaded(fonts->faces[font], text, white, black);
    if (!surface) {
        return entry;
    }
    size_t text_size = strlen(text) + 1;
    entry.text = malloc(text_size + (size_t)surface->w * (size_t)surface->h);
    if (entry.text) {
        memcpy(entry.text, text, text_size);
        entry.lettering = (Lettering){surface->w, surface->h, (uint8_t *)entry.text + text_size,
                                      fonts->lib->TTF_FontHeight(fonts->faces[font])};
        for (int y = 0; y < surface->h; y++) {
            memcpy(entry.lettering.coverage + y * surface->w, (uint8_t *)surface->pixels + y * surface->pitch,
                   (size_t)surface->w);
        }
    }
    fonts->lib->SDL_FreeSurface(surface);
    return entry;
}

const Lettering *fonts_lettering(Fonts *fonts, Font font, const char *text)
{
    size_t hash = font;
    for (const char *at = text; *at; at++) {
        hash = hash * 131 + (unsigned char)*at;
    }
    CacheEntry *entry = &fonts->cache[hash % CACHE_SIZE];
    if (!entry->text || entry->font != font || strcmp(entry->text, text) != 0) {
        free(entry->text);
        *entry = render(fonts, font, text);
    }
    return &entry->lettering;
}
