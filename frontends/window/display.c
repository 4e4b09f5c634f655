#include <stdlib.h>

#include "frontends/window/window.h"

static bool is_set(const char *variable)
{
    const char *value = getenv(variable);
    return value && *value;
}

bool window_has_display(void)
{
    return is_set("DISPLAY") || is_set("WAYLAND_DISPLAY");
}
