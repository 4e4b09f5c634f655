#include "frontends/output/log_writer.h"

#include <inttypes.h>

static void write_entry(void *context, const LogEntry *entry)
{
    LogWriter *writer = context;
    if (ferror(writer->stream)) {
        if (writer->stops_run) {
            panel_request_stop(writer->panel);
        }
        return;
    }
    fprintf(writer->stream, "%6" PRId64 ".%06" PRId64 " ms  %-10s %s\n", entry->time / TIME_MS,
            entry->time % TIME_MS / TIME_NS, entry->name, entry->detail);
}

void log_writer_open(LogWriter *writer, panelsim *panel, FILE *stream, bool stops_run)
{
    *writer = (LogWriter){panel, stream, stops_run, {.context = writer, .on_log = write_entry}};
    panel_add_observer(panel, &writer->observer);
}

void log_writer_finish(LogWriter *writer)
{
    if (!writer->panel) {
        return;
    }
    for (size_t i = 0; i < writer->panel->register_file_count; i++) {
        registers_log_current(writer->panel->register_files[i]);
    }
    panel_remove_observer(writer->panel, &writer->observer);
    writer->panel = NULL;
}
