/* Stands in for the window in a build without SDL2's headers. */
#include "frontends/window/window.h"

Window *window_open(panelsim *panel, const WindowOptions *options, Error *error)
{
    (void)panel;
    (void)options;
    error_set(error, "this build has no window: install SDL2, SDL2_ttf and fontconfig with their headers (on Debian: "
                     "libsdl2-dev libsdl2-ttf-dev libfontconfig-dev) and build again");
    return NULL;
}

void window_idle(Window *window)
{
    (void)window;
}

void window_linger(Window *window)
{
    (void)window;
}

void window_close(Window *window)
{
    (void)window;
}
