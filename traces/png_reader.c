#include "traces/png_reader.h"

#include <errno.h>
#include <png.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static void on_error(png_structp png, png_const_charp message)
{
    error_set(png_get_error_ptr(png), "it is not a whole PNG picture (%s)", message);
    png_longjmp(png, 1);
}

static void on_warning(png_structp png, png_const_charp message)
{
    (void)png;
    (void)message;
}

static void lay_over_black(Picture *picture)
{
    for (size_t i = 0; i < (size_t)picture->width * (size_t)picture->height; i++) {
        const uint8_t *rgba = (const uint8_t *)&picture->pixels[i];
        uint32_t colour = 0;
        for (int channel = 0; channel < 3; channel++) {
            colour = colour << 8 | (rgba[channel] * rgba[3] + 127U) / 255;
        }
        picture->pixels[i] = colour;
    }
}

/* The stored values count: gamma and colour profiles are not applied, as firmware would not apply them. */
static bool decode(png_structp png, png_infop info, FILE *file, Picture *picture, Error *error)
{
    if (setjmp(png_jmpbuf(png))) {
        return false;
    }
    png_init_io(png, file);
    png_read_info(png, info);
    png_uint_32 width = png_get_image_width(png, info);
    png_uint_32 height = png_get_image_height(png, info);
    if (width > PICTURE_MAX_SIDE || height > PICTURE_MAX_SIDE) {
        return FAIL(error, "it is %ux%u, over the limit of %d pixels a side", width, height, PICTURE_MAX_SIDE);
    }
    *picture = (Picture){(int)width, (int)height, calloc((size_t)width * height, sizeof(uint32_t))};
    if (!picture->pixels) {
        return FAIL(error, "out of memory");
    }
    png_set_expand(png);
    png_set_scale_16(png);
    png_set_gray_to_rgb(png);
    png_set_add_alpha(png, 0xFF, PNG_FILLER_AFTER);
    for (int passes = png_set_interlace_handling(png); passes > 0; passes--) {
        for (size_t y = 0; y < height; y++) {
            png_read_row(png, (png_bytep)(picture->pixels + y * width), NULL);
        }
    }
    lay_over_black(picture);
    return true;
}

bool picture_load_png(const char *path, Picture *picture, Error *error)
{
    *picture = (Picture){0};
    FILE *file = fopen(path, "rbe");
    if (!file) {
        return FAIL(error, "cannot read %s: %s", path, strerror(errno));
    }
    png_structp png = png_create_read_struct(PNG_LIBPNG_VER_STRING, error, on_error, on_warning);
    png_infop info = png ? png_create_info_struct(png) : NULL;
    bool is_read = info ? decode(png, info, file, picture, error) : FAIL(error, "out of memory");
    png_destroy_read_struct(&png, &info, NULL);
    fclose(file);
    if (!is_read) {
        free(picture->pixels);
        *picture = (Picture){0};
        error_prefix(error, "cannot read %s: ", path);
    }
    return is_read;
}
