/* The public calls that save a picture, and compare one with a saved one. */
#include <stdlib.h>

#include "frontends/output/picture_file.h"
#include "sim/panel.h"
#include "traces/png_reader.h"

panelsim_status panelsim_save_png(panelsim *panel, panelsim_view view, const char *path)
{
    if (!path) {
        return panel_fail(panel, "panelsim_save_png() was given no path");
    }
    bool is_saved = panelsim_picture(panel, view, NULL, NULL) && picture_save_png(&panel->picture, path, &panel->error);
    return is_saved ? PANELSIM_OK : PANELSIM_ERROR;
}

panelsim_status panelsim_compare_png(panelsim *panel, panelsim_view view, const char *path, size_t *differing)
{
    if (!path || !differing) {
        return panel_fail(panel, "panelsim_compare_png() was given no %s", path ? "place for the count" : "path");
    }
    /* So that a test which ignores the status cannot pass. */
    *differing = SIZE_MAX;
    Picture golden;
    if (!panelsim_picture(panel, view, NULL, NULL) || !picture_load_png(path, &golden, &panel->error)) {
        return PANELSIM_ERROR;
    }
    const Picture *shown = &panel->picture;
    panelsim_status status = PANELSIM_OK;
    if (golden.width != shown->width || golden.height != shown->height) {
        status = panel_fail(panel, "%s is %dx%d, and the panel's picture is %dx%d", path, golden.width, golden.height,
                            shown->width, shown->height);
    } else {
        *differing = 0;
    }
    for (int i = 0; status == PANELSIM_OK && i < golden.width * golden.height; i++) {
        *differing += golden.pixels[i] != shown->pixels[i];
    }
    free(golden.pixels);
    return status;
}
