/* The video of a saved script: each different frame becomes a picture beside it, and a `video` statement. A picture
 * is named after its content, so saving again never spoils the pictures of an earlier script. */
#ifndef TRACES_WRITERS_FRAME_FILES_H
#define TRACES_WRITERS_FRAME_FILES_H

#include <limits.h>

#include "traces/writers/script_writer.h"

typedef struct {
    char stem[PATH_MAX]; /* the script's folder, and the start of the pictures' names */
    size_t folder_length;
    PictureSaver *save;
    Picture incoming;

    uint64_t hash;    /* of the last whole frame */
    unsigned repeats; /* of that frame, not written yet */
    bool has_failed;
    Error error;
} FrameFiles;

void frame_files_init(FrameFiles *files, const char *script_path, PictureSaver *save);
void frame_files_free(FrameFiles *files);
/* Before the first line. */
void frame_files_set_size(FrameFiles *files, int width, int height);
/* `pixels` are native 0xRRGGBB words, at any alignment. */
void frame_files_take_line(FrameFiles *files, int row, const uint8_t *pixels, size_t count);
void frame_files_end_frame(FrameFiles *files, FILE *script);
/* Writes the statement for the frames that have ended. */
void frame_files_flush(FrameFiles *files, FILE *script);

#endif
