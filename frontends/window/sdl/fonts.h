/* The window's fonts, found with fontconfig and drawn at the screen's own density. */
#ifndef FRONTENDS_WINDOW_SDL_FONTS_H
#define FRONTENDS_WINDOW_SDL_FONTS_H

#include "frontends/window/screen.h"
#include "frontends/window/sdl/libraries.h"

typedef struct Fonts Fonts;

/* `libraries` must outlive the fonts. */
Fonts *fonts_open(const Libraries *libraries, double scale, Error *error);
void fonts_close(Fonts *fonts);
/* Valid until the next call. Empty if the text cannot be drawn. */
const Lettering *fonts_lettering(Fonts *fonts, Font font, const char *text);

#endif
