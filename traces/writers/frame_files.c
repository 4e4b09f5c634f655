#include "traces/writers/frame_files.h"

#include <ctype.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#define NAME_FORMAT "%s-%012" PRIx64 ".png"

void frame_files_init(FrameFiles *files, const char *script_path, PictureSaver *save)
{
    *files = (FrameFiles){.save = save};
    snprintf(files->stem, sizeof files->stem, "%s", strcmp(script_path, "-") == 0 ? "frame" : script_path);
    char *slash = strrchr(files->stem, '/');
    char *name = slash ? slash + 1 : files->stem;
    files->folder_length = (size_t)(name - files->stem);
    name[strcspn(name, ".")] = '\0';
    for (; *name; name++) { /* so that it needs no quoting */
        *name = isalnum((unsigned char)*name) ? *name : '-';
    }
}

void frame_files_free(FrameFiles *files)
{
    free(files->incoming.pixels);
    files->incoming = (Picture){0};
}

void frame_files_set_size(FrameFiles *files, int width, int height)
{
    free(files->incoming.pixels);
    files->incoming = (Picture){width, height, calloc((size_t)width * (size_t)height, sizeof(uint32_t))};
    if (!files->incoming.pixels) {
        files->incoming = (Picture){0};
        files->has_failed = true;
        error_set(&files->error, "out of memory");
    }
}

void frame_files_take_line(FrameFiles *files, int row, const uint8_t *pixels, size_t count)
{
    const Picture *picture = &files->incoming;
    if (row < picture->height) {
        memcpy(picture->pixels + row * picture->width, pixels, MIN(count, (size_t)picture->width) * sizeof(uint32_t));
    }
}

void frame_files_end_frame(FrameFiles *files, FILE *script)
{
    const Picture *picture = &files->incoming;
    uint64_t hash = 1;
    for (int i = 0; i < picture->width * picture->height; i++) {
        picture->pixels[i] &= 0xFFFFFF;
        hash = (hash ^ hash >> 31 ^ picture->pixels[i]) * UINT64_C(0x9E3779B97F4A7C15);
    }
    hash >>= 16;
    if (hash != files->hash && !files->has_failed) {
        frame_files_flush(files, script);
        char path[sizeof files->stem + 32];
        snprintf(path, sizeof path, NAME_FORMAT, files->stem, hash);
        files->has_failed = !files->save(picture, path, &files->error);
        files->hash = hash;
    }
    files->repeats++;
}

void frame_files_flush(FrameFiles *files, FILE *script)
{
    if (files->repeats) {
        fprintf(script, "video " NAME_FORMAT " %u\n", files->stem + files->folder_length, files->hash, files->repeats);
    }
    files->repeats = 0;
}
