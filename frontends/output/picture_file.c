#include "frontends/output/picture_file.h"

#include <png.h>
#include <stdlib.h>

#include "frontends/output/atomic_file.h"
#include "frontends/output/pixel_question.h"

/* A failed write shows when the stream is flushed, with the file's name and the cause. */
static void write_bytes(png_structp png, png_bytep bytes, size_t size)
{
    fwrite(bytes, 1, size, png_get_io_ptr(png));
}

static void flush_nothing(png_structp png)
{
    (void)png;
}

static void write_rows(png_structp png, png_infop info, const Picture *picture, FILE *stream, uint8_t *row)
{
    png_set_write_fn(png, stream, write_bytes, flush_nothing);
    png_set_IHDR(png, info, (png_uint_32)picture->width, (png_uint_32)picture->height, 8, PNG_COLOR_TYPE_RGB,
                 PNG_INTERLACE_NONE, PNG_COMPRESSION_TYPE_DEFAULT, PNG_FILTER_TYPE_DEFAULT);
    /* The default settings take longer than a whole replay, for little gain on screen content. */
    png_set_filter(png, 0, PNG_FILTER_UP);
    png_set_compression_level(png, 2);
    png_write_info(png, info);
    const uint32_t *pixel = picture->pixels;
    for (int y = 0; y < picture->height; y++) {
        for (uint8_t *out = row; out < row + 3 * picture->width; pixel++) {
            *out++ = (uint8_t)(*pixel >> 16);
            *out++ = (uint8_t)(*pixel >> 8);
            *out++ = (uint8_t)*pixel;
        }
        png_write_row(png, row);
    }
    png_write_end(png, info);
}

static bool try_to_write(png_structp png, png_infop info, const Picture *picture, FILE *stream, uint8_t *row)
{
    if (setjmp(png_jmpbuf(png))) {
        return false;
    }
    write_rows(png, info, picture, stream, row);
    return true;
}

bool picture_write_png(const Picture *picture, FILE *stream, Error *error)
{
    png_structp png = png_create_write_struct(PNG_LIBPNG_VER_STRING, NULL, NULL, NULL);
    png_infop info = png ? png_create_info_struct(png) : NULL;
    uint8_t *row = malloc(3 * (size_t)picture->width);
    bool is_written = info && row && try_to_write(png, info, picture, stream, row);
    png_destroy_write_struct(&png, &info);
    free(row);
    return is_written || FAIL(error, "out of memory while writing a picture");
}

bool picture_save_png(const Picture *picture, const char *path, Error *error)
{
    AtomicFile file;
    bool is_saved = atomic_file_open(&file, path, error) && picture_write_png(picture, file.stream, error) &&
                    atomic_file_commit(&file, error);
    atomic_file_discard(&file);
    return is_saved;
}

bool picture_take(panelsim *panel, panelsim_view view, int degrees, Picture *picture, Error *error)
{
    int width = 0;
    int height = 0;
    const uint32_t *upright = panelsim_picture(panel, view, &width, &height);
    if (!upright) {
        return FAIL(error, "%s", panelsim_error(panel));
    }
    bool is_sideways = degrees % 180 != 0;
    *picture = (Picture){is_sideways ? height : width, is_sideways ? width : height,
                         malloc((size_t)width * (size_t)height * sizeof *upright)};
    if (!picture->pixels) {
        return FAIL(error, "out of memory");
    }
    for (int y = 0; y < height; y++) {
        Point first = point_turned((Point){0, y}, width, height, degrees);
        Point second = point_turned((Point){1, y}, width, height, degrees);
        int step = (second.y - first.y) * picture->width + second.x - first.x;
        for (int x = 0, index = first.y * picture->width + first.x; x < width; x++, index += step) {
            picture->pixels[index] = *upright++;
        }
    }
    return true;
}
