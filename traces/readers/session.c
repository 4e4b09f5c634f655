#include "traces/readers/session.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "sim/support/text.h"

/* False if the key names a probe beyond the limit. */
static bool take_setting(Session *session, const char *key, const char *value)
{
    if (strcasecmp(key, "samplerate") == 0) {
        session->sample_rate = reader_parse_rate(value);
    } else if (strcasecmp(key, "unitsize") == 0) {
        session->unit_size = strtoull(value, NULL, 10);
    } else if (strcasecmp(key, "total samples") == 0) {
        session->total_samples = strtoull(value, NULL, 10);
    } else if (strcasecmp(key, "device mode") == 0) {
        session->device_mode = strtoull(value, NULL, 10);
    } else if (strcasecmp(key, "capturefile") == 0) {
        snprintf(session->capture_file, sizeof session->capture_file, "%s", value);
    } else if (strncasecmp(key, "probe", 5) == 0 && isdigit((unsigned char)key[5])) {
        unsigned long number = strtoul(key + 5, NULL, 10);
        if (number >= COUNT_OF(session->probes)) {
            return false;
        }
        snprintf(session->probes[number], sizeof session->probes[number], "%s", value);
    }
    return true;
}

Session *session_read(Reader *reader, Error *error)
{
    char *text = archive_text(reader->archive, reader->format->member, error), *rest = text;
    if (!text) {
        return NULL;
    }
    Session *session = calloc(1, sizeof *session);
    if (!session) {
        reader_error(reader, 0, error, "out of memory");
    }
    for (char *line = NULL; session && (line = strsep(&rest, "\r\n"));) {
        char *key = strsep(&line, "=");
        if (strncasecmp(key, "[device 2]", 10) == 0) {
            break;
        }
        if (line && !take_setting(session, text_trim(key), text_trim(line))) {
            reader_error(reader, 0, error, "more channels than the limit of %d", ANALYSER_CHANNELS_MAX);
            free(session);
            session = NULL;
        }
    }
    free(text);
    return session;
}
