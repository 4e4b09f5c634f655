#include "traces/readers/inflater.h"

#include <stdlib.h>

#ifdef HAVE_ISAL
#include <isa-l/crc.h>
#include <isa-l/igzip_lib.h>
typedef struct inflate_state Stream;
#else
#include <zlib.h>
typedef z_stream Stream;
#endif

struct Inflater {
    Stream stream;
};

#ifdef HAVE_ISAL

static bool begin(Stream *stream)
{
    isal_inflate_init(stream);
    return true;
}

static bool step(Stream *stream, bool *has_ended)
{
    int status = isal_inflate(stream);
    *has_ended = stream->block_state == ISAL_BLOCK_FINISH;
    return status >= 0;
}

uint32_t checksum_add(uint32_t checksum, const uint8_t *bytes, size_t size)
{
    return crc32_gzip_refl(checksum, bytes, size);
}

#else

static bool begin(Stream *stream)
{
    return inflateInit2(stream, -MAX_WBITS) == Z_OK;
}

static bool step(Stream *stream, bool *has_ended)
{
    int status = inflate(stream, Z_NO_FLUSH);
    *has_ended = status == Z_STREAM_END;
    return status == Z_OK || status == Z_STREAM_END || status == Z_BUF_ERROR;
}

uint32_t checksum_add(uint32_t checksum, const uint8_t *bytes, size_t size)
{
    return (uint32_t)crc32_z(checksum, bytes, size);
}

#endif

Inflater *inflater_create(void)
{
    Inflater *inflater = calloc(1, sizeof *inflater);
    if (inflater && !begin(&inflater->stream)) {
        free(inflater);
        return NULL;
    }
    return inflater;
}

void inflater_destroy(Inflater *inflater)
{
#ifndef HAVE_ISAL
    if (inflater) {
        inflateEnd(&inflater->stream);
    }
#endif
    free(inflater);
}

bool inflater_run(Inflater *inflater, ByteCursor *in, ByteCursor *out, bool *has_ended)
{
    Stream *stream = &inflater->stream;
    stream->next_in = in->next;
    stream->avail_in = (uint32_t)in->left;
    stream->next_out = out->next;
    stream->avail_out = (uint32_t)out->left;
    bool is_sound = step(stream, has_ended);
    *in = (ByteCursor){stream->next_in, stream->avail_in};
    *out = (ByteCursor){stream->next_out, stream->avail_out};
    return is_sound;
}
