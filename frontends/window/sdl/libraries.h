/* SDL2, SDL2_ttf and fontconfig, loaded when a window opens. Linked, they would slow the start of every headless run.
 */
#ifndef FRONTENDS_WINDOW_SDL_LIBRARIES_H
#define FRONTENDS_WINDOW_SDL_LIBRARIES_H

#define SDL_MAIN_HANDLED
#define SDL_DISABLE_IMMINTRIN_H
#include <SDL.h>
#include <SDL_ttf.h>
#include <fontconfig/fontconfig.h>

#include "sim/support/error.h"

/* clang-format off */
#define SDL_FUNCTIONS(X) \
    X(SDL_CreateRenderer) X(SDL_CreateTexture) X(SDL_CreateWindow) X(SDL_DestroyRenderer) X(SDL_DestroyTexture) \
    X(SDL_DestroyWindow) X(SDL_FreeSurface) X(SDL_GetCurrentVideoDriver) X(SDL_GetDisplayDPI) \
    X(SDL_GetDisplayUsableBounds) X(SDL_GetError) X(SDL_GetRendererOutputSize) X(SDL_GetWindowFlags) \
    X(SDL_GetWindowSize) X(SDL_InitSubSystem) X(SDL_PollEvent) X(SDL_QuitSubSystem) X(SDL_RenderCopy) \
    X(SDL_RenderPresent) X(SDL_SetHint) X(SDL_SetWindowMinimumSize) X(SDL_SetWindowPosition) X(SDL_SetWindowSize) \
    X(SDL_ShowWindow) X(SDL_UpdateTexture)
#define TTF_FUNCTIONS(X) \
    X(TTF_CloseFont) X(TTF_FontHeight) X(TTF_Init) X(TTF_OpenFontIndex) X(TTF_Quit) X(TTF_RenderUTF8_Shaded) \
    X(TTF_SetFontHinting)
#define FONTCONFIG_FUNCTIONS(X) \
    X(FcConfigDestroy) X(FcConfigSubstitute) X(FcDefaultSubstitute) X(FcFontMatch) X(FcInitLoadConfigAndFonts) \
    X(FcNameParse) X(FcPatternDestroy) X(FcPatternGetInteger) X(FcPatternGetString)
/* clang-format on */

#define DECLARE_POINTER(name) __typeof__(name) *(name);

typedef struct {
    SDL_FUNCTIONS(DECLARE_POINTER)
    TTF_FUNCTIONS(DECLARE_POINTER)
    FONTCONFIG_FUNCTIONS(DECLARE_POINTER)
} Libraries;

/* They stay loaded until the process ends. */
bool libraries_load(Libraries *libraries, Error *error);
/* The density that an X11 desktop asks its programs to draw for (Xft.dpi), which SDL does not tell. 0 if none. */
int libraries_x11_dpi(void);

#endif
