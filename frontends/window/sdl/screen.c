#include "frontends/window/screen.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "frontends/window/sdl/fonts.h"
#include "frontends/window/window.h"
#include "sim/support/units.h"

enum { ORDINARY_DPI = 96, DENSE_DPI = 140 };

struct Screen {
    Libraries lib;
    bool has_video;
    SDL_Window *window;
    SDL_Renderer *renderer;
    SDL_Texture *texture;
    Picture frame;
    Fonts *fonts;
    /* Wayland sizes windows in points and gives them more pixels; X11 sizes them in pixels and leaves the scaling to
     * us. */
    double pixels_per_unit, units_per_point, font_scale;
};

static bool driver_is(const Screen *screen, const char *name)
{
    return strcmp(screen->lib.SDL_GetCurrentVideoDriver(), name) == 0;
}

bool screen_is_visible(const Screen *screen)
{
    return !driver_is(screen, "offscreen") && !driver_is(screen, "dummy") && !driver_is(screen, "evdev");
}

static bool choose_density(Screen *screen, Error *error)
{
    const char *given = getenv("PANELSIM_SCALE");
    screen->pixels_per_unit = screen->units_per_point = 1;
    if (given && *given) {
        return parse_real(given, 0.5, 4, &screen->units_per_point, error) ||
               FAIL(error, "PANELSIM_SCALE must be a number from 0.5 to 4, not '%s'", given);
    }
    if (driver_is(screen, "x11")) {
        double dpi = libraries_x11_dpi();
        float measured = 0;
        if (dpi == 0 && screen->lib.SDL_GetDisplayDPI(0, NULL, &measured, NULL) == 0 && measured >= DENSE_DPI) {
            dpi = measured;
        }
        screen->units_per_point = CLAMP(round(4 * dpi / ORDINARY_DPI) / 4, 1, 4);
    }
    return true;
}

static bool start_video(Screen *screen, Error *error)
{
    const Libraries *lib = &screen->lib;
    bool driver_is_chosen = getenv("SDL_VIDEODRIVER") != NULL;
    if (!window_has_display() && !driver_is_chosen) {
        return FAIL(error, "cannot open a window: neither DISPLAY nor WAYLAND_DISPLAY is set");
    }
    if (!libraries_load(&screen->lib, error)) {
        return false;
    }
    lib->SDL_SetHint("SDL_NO_SIGNAL_HANDLERS", "1");
    lib->SDL_SetHint("SDL_VIDEO_ALLOW_SCREENSAVER", "1");
    lib->SDL_SetHint("SDL_VIDEO_X11_NET_WM_BYPASS_COMPOSITOR", "0");
    lib->SDL_SetHint("SDL_MOUSE_FOCUS_CLICKTHROUGH", "1");
    screen->has_video = lib->SDL_InitSubSystem(SDL_INIT_VIDEO) == 0;
    if (!screen->has_video) {
        return FAIL(error, "cannot open a window: %s", lib->SDL_GetError());
    }
    if (!screen_is_visible(screen) && !driver_is_chosen) {
        return FAIL(error, "cannot open a window: the display that DISPLAY or WAYLAND_DISPLAY names does not answer");
    }
    return choose_density(screen, error);
}

static bool create_window(Screen *screen, const char *title, Error *error)
{
    const Libraries *lib = &screen->lib;
    /* The frame is drawn in memory. Where SDL can show that as it is, loading OpenGL would only cost time. */
    bool is_direct = driver_is(screen, "x11") || !screen_is_visible(screen);
    if (is_direct) {
        lib->SDL_SetHint("SDL_FRAMEBUFFER_ACCELERATION", "0");
    }
    screen->window = lib->SDL_CreateWindow(title, SDL_WINDOWPOS_CENTERED, SDL_WINDOWPOS_CENTERED, 640, 480,
                                           SDL_WINDOW_HIDDEN | SDL_WINDOW_RESIZABLE | SDL_WINDOW_ALLOW_HIGHDPI);
    if (screen->window) {
        screen->renderer = lib->SDL_CreateRenderer(screen->window, -1, is_direct ? SDL_RENDERER_SOFTWARE : 0);
    }
    if (!screen->renderer) {
        return FAIL(error, "cannot open a window: %s", lib->SDL_GetError());
    }
    screen->font_scale = screen->units_per_point;
    screen->fonts = fonts_open(lib, screen->font_scale, error);
    return screen->fonts != NULL;
}

Screen *screen_open(const char *title, Error *error)
{
    Screen *screen = calloc(1, sizeof *screen);
    if (!screen) {
        error_set(error, "out of memory");
    } else if (!start_video(screen, error) || !create_window(screen, title, error)) {
        screen_close(screen);
        return NULL;
    }
    return screen;
}

static void drop_frame(Screen *screen)
{
    if (screen->texture) {
        screen->lib.SDL_DestroyTexture(screen->texture);
    }
    free(screen->frame.pixels);
    screen->texture = NULL;
    screen->frame = (Picture){0};
}

void screen_close(Screen *screen)
{
    if (!screen) {
        return;
    }
    fonts_close(screen->fonts);
    drop_frame(screen);
    if (screen->renderer) {
        screen->lib.SDL_DestroyRenderer(screen->renderer);
    }
    if (screen->window) {
        screen->lib.SDL_DestroyWindow(screen->window);
    }
    if (screen->has_video) {
        screen->lib.SDL_QuitSubSystem(SDL_INIT_VIDEO);
    }
    free(screen);
}

Size screen_desktop_size(const Screen *screen)
{
    SDL_Rect bounds = {.w = 1280, .h = 720};
    screen->lib.SDL_GetDisplayUsableBounds(0, &bounds);
    return (Size){(int)(bounds.w / screen->units_per_point), (int)(bounds.h / screen->units_per_point)};
}

void screen_resize(Screen *screen, Size size, Size smallest)
{
    const Libraries *lib = &screen->lib;
    double units = screen->units_per_point;
    lib->SDL_SetWindowMinimumSize(screen->window, (int)(smallest.width * units), (int)(smallest.height * units));
    if (!(lib->SDL_GetWindowFlags(screen->window) & SDL_WINDOW_MAXIMIZED)) {
        lib->SDL_SetWindowSize(screen->window, (int)ceil(size.width * units), (int)ceil(size.height * units));
        lib->SDL_SetWindowPosition(screen->window, SDL_WINDOWPOS_CENTERED, SDL_WINDOWPOS_CENTERED);
    }
    lib->SDL_ShowWindow(screen->window);
}

/* Punctuation lies elsewhere on each keyboard layout, so it is taken from the text that the keys type. */
static int key_of(const SDL_Keysym *key)
{
    static const struct {
        SDL_Keycode symbol;
        int key;
    } named[] = {{SDLK_LEFT, KEY_LEFT},      {SDLK_RIGHT, KEY_RIGHT},   {SDLK_UP, KEY_UP},   {SDLK_DOWN, KEY_DOWN},
                 {SDLK_HOME, KEY_HOME},      {SDLK_END, KEY_END},       {SDLK_TAB, KEY_TAB}, {SDLK_RETURN, KEY_ENTER},
                 {SDLK_KP_ENTER, KEY_ENTER}, {SDLK_ESCAPE, KEY_ESCAPE}, {SDLK_F1, KEY_F1},   {SDLK_SPACE, ' '}};
    if (key->mod & (KMOD_LALT | KMOD_GUI)) {
        return 0;
    }
    for (size_t i = 0; i < COUNT_OF(named); i++) {
        if (named[i].symbol == key->sym) {
            return named[i].key;
        }
    }
    if (key->sym >= SDLK_a && key->sym <= SDLK_z) {
        return key->mod & KMOD_SHIFT ? toupper(key->sym) : key->sym;
    }
    return 0;
}

static Point pixel_of(const Screen *screen, int x, int y)
{
    return (Point){(int)(x * screen->pixels_per_unit), (int)(y * screen->pixels_per_unit)};
}

static bool translate(const Screen *screen, const SDL_Event *from, Event *event)
{
    switch (from->type) {
    case SDL_QUIT:
        *event = (Event){.kind = EVENT_CLOSE};
        return true;
    case SDL_WINDOWEVENT:
        *event = (Event){.kind = from->window.event == SDL_WINDOWEVENT_LEAVE ? EVENT_POINTER_LEFT : EVENT_REDRAW};
        return true;
    case SDL_KEYDOWN:
    case SDL_KEYUP:
        *event = (Event){.kind = from->type == SDL_KEYUP ? EVENT_KEY_UP : EVENT_KEY_DOWN, key_of(&from->key.keysym)};
        return event->code != 0;
    case SDL_TEXTINPUT:
        *event = (Event){.kind = EVENT_KEY_DOWN, (unsigned char)from->text.text[0]};
        return event->code < KEY_LEFT && (ispunct(event->code) || isdigit(event->code));
    case SDL_MOUSEBUTTONDOWN:
    case SDL_MOUSEBUTTONUP:
        *event = (Event){from->type == SDL_MOUSEBUTTONUP ? EVENT_BUTTON_UP : EVENT_BUTTON_DOWN, from->button.button,
                         pixel_of(screen, from->button.x, from->button.y)};
        return true;
    case SDL_MOUSEMOTION:
        *event = (Event){.kind = EVENT_MOTION, .at = pixel_of(screen, from->motion.x, from->motion.y)};
        return true;
    case SDL_MOUSEWHEEL:
        *event = (Event){.kind = EVENT_WHEEL, from->wheel.y};
        return event->code != 0;
    default:
        return false;
    }
}

bool screen_next_event(Screen *screen, Event *event)
{
    for (SDL_Event next; screen->lib.SDL_PollEvent(&next);) {
        if (translate(screen, &next, event)) {
            return true;
        }
    }
    return false;
}

/* The window may have moved to a screen of another density. */
static void follow_density(Screen *screen, int pixel_width)
{
    int unit_width = 1;
    screen->lib.SDL_GetWindowSize(screen->window, &unit_width, NULL);
    screen->pixels_per_unit = driver_is(screen, "x11") ? 1 : MAX(round(8.0 * pixel_width / MAX(unit_width, 1)) / 8, 1);
    double scale = screen->pixels_per_unit * screen->units_per_point;
    Error ignored;
    Fonts *fonts = scale != screen->font_scale ? fonts_open(&screen->lib, scale, &ignored) : NULL;
    if (fonts) {
        fonts_close(screen->fonts);
        screen->fonts = fonts;
        screen->font_scale = scale;
    }
}

const Picture *screen_begin_frame(Screen *screen, double *scale)
{
    const Libraries *lib = &screen->lib;
    int width = 0;
    int height = 0;
    if (lib->SDL_GetRendererOutputSize(screen->renderer, &width, &height) != 0 || width <= 0 || height <= 0 ||
        lib->SDL_GetWindowFlags(screen->window) & SDL_WINDOW_MINIMIZED) {
        return NULL;
    }
    if (width != screen->frame.width || height != screen->frame.height) {
        drop_frame(screen);
        screen->texture = lib->SDL_CreateTexture(screen->renderer, SDL_PIXELFORMAT_RGB888, SDL_TEXTUREACCESS_STREAMING,
                                                 width, height);
        screen->frame = (Picture){width, height, calloc((size_t)width * (size_t)height, sizeof(uint32_t))};
    }
    follow_density(screen, width);
    *scale = screen->font_scale;
    return screen->texture && screen->frame.pixels ? &screen->frame : NULL;
}

void screen_end_frame(Screen *screen)
{
    const Libraries *lib = &screen->lib;
    lib->SDL_UpdateTexture(screen->texture, NULL, screen->frame.pixels, screen->frame.width * (int)sizeof(uint32_t));
    lib->SDL_RenderCopy(screen->renderer, screen->texture, NULL, NULL);
    lib->SDL_RenderPresent(screen->renderer);
}

const Lettering *screen_lettering(Screen *screen, Font font, const char *text)
{
    return fonts_lettering(screen->fonts, font, text);
}
