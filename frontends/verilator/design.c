/* Learns a design's ports and source files from Verilator, and keeps them in a list that later runs can check. */
#include "frontends/verilator/design.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "frontends/output/atomic_file.h"
#include "frontends/verilator/verilate.h"
#include "sim/panelsim.h"
#include "sim/support/nearest.h"
#include "sim/support/text.h"

enum { LIST_LIMIT = 16 << 20 };

static const char *const direction_names[] = {"input", "output", "inout"};

/* ---- The list: lines of "file DIGEST PATH", "port DIRECTION WIDTH LOWEST NAME" and "delays" ---- */

static bool take_list_line(Design *design, const char *line)
{
    if (strcmp(line, "delays") == 0) {
        design->has_delays = true;
        return true;
    }
    RtlPort port = {0};
    unsigned direction = 0;
    if (sscanf(line, "port %u %u %d %127s", &direction, &port.width, &port.lowest_bit, port.name) == 4) {
        if (direction > PORT_INOUT || design->port_count == DESIGN_MAX_PORTS) {
            return false;
        }
        port.direction = (PortDirection)direction;
        design->ports[design->port_count++] = port;
        return true;
    }
    DigestText listed;
    int path_start = 0;
    Digest content = {0};
    Error ignored;
    return sscanf(line, "file %32s %n", listed.text, &path_start) == 1 && path_start &&
           digest_file(&content, line + path_start, &ignored) && strcmp(digest_name(&content).text, listed.text) == 0;
}

/* False if there is no list, or a file has changed since. */
static bool load_list(Design *design, const char *path)
{
    Error ignored;
    char *list = cache_has(path) ? text_read_file(path, LIST_LIMIT, &ignored) : NULL;
    bool is_current = list != NULL;
    char line[PATH_MAX + 64];
    design->port_count = 0;
    design->has_delays = false;
    for (const char *cursor = list; is_current && text_next_item(&cursor, '\n', line, sizeof line);) {
        is_current = take_list_line(design, line);
    }
    if (is_current) {
        digest_text(&design->digest, list);
    }
    free(list);
    return is_current;
}

/* Verilator writes other characters as __0XX, and puts __SYM__ before a C++ keyword. */
static void write_port_name(const char *name, FILE *list)
{
    name += strncmp(name, "__SYM__", 7) == 0 ? 7 : 0;
    while (*name) {
        if (strncmp(name, "__0", 3) == 0 && isxdigit((unsigned char)name[3]) && isxdigit((unsigned char)name[4])) {
            fputc((int)strtol((const char[]){name[3], name[4], '\0'}, NULL, 16), list);
            name += 5;
        } else {
            fputc(*name++, list);
        }
    }
}

/* The model's header has a line such as "VL_OUT8(&red,7,3);" for each port that is a plain vector. */
static void list_ports(const char *header, FILE *list)
{
    char line[512];
    while (text_next_item(&header, '\n', line, sizeof line)) {
        char kind[16];
        char name[PORT_NAME_SIZE];
        int high = 0;
        int low = 0;
        if (sscanf(line, "VL_%15[INOUTW13468](&%127[^,],%d,%d", kind, name, &high, &low) == 4) {
            PortDirection direction = kind[0] == 'O' ? PORT_OUTPUT : kind[2] == 'O' ? PORT_INOUT : PORT_INPUT;
            fprintf(list, "port %d %d %d ", direction, abs(high - low) + 1, MIN(high, low));
            write_port_name(name, list);
            fputc('\n', list);
        }
    }
}

/* The dependency file names them after a colon. Verilator's own program is in the digest already. */
static void list_sources(const Design *design, const char *dependencies, FILE *list)
{
    const char *colon = strstr(dependencies, " : ");
    char path[PATH_MAX];
    for (const char *cursor = colon ? colon + 3 : NULL; text_next_item(&cursor, ' ', path, sizeof path);) {
        Digest content = {0};
        Error ignored;
        if (!strstr(path, "verilator_bin") && digest_file(&content, path, &ignored)) {
            fprintf(list, "file %s ", digest_name(&content).text);
            verilate_unlink_text(design, path, list);
            fputc('\n', list);
        }
    }
}

static bool write_list(Design *design, const char *path, Error *error)
{
    CommandLine line = {0};
    if (!verilate_begin(design, "ports", &line, error)) {
        return false;
    }
    command_line_add(&line, "--top-module");
    command_line_add(&line, "%s", design->top);
    for (size_t i = 0; i < design->options->parameters.count; i++) {
        command_line_add(&line, "-G%s", design->options->parameters.words[i]);
    }
    if (!verilate_run(design, &line, true, error)) {
        return false;
    }
    char *header = text_read_file(work_folder_path(&design->work, "ports/Vrtl.h").text, LIST_LIMIT, error);
    char *sources = text_read_file(work_folder_path(&design->work, "ports/Vrtl__ver.d").text, LIST_LIMIT, error);
    char *switches = text_read_file(work_folder_path(&design->work, "ports/Vrtl_classes.mk").text, LIST_LIMIT, error);
    AtomicFile list;
    bool is_written = header && sources && switches && atomic_file_open(&list, path, error);
    if (is_written) {
        list_sources(design, sources, list.stream);
        list_ports(header, list.stream);
        fputs(strstr(switches, "VM_TIMING = 1") ? "delays\n" : "", list.stream);
        is_written = atomic_file_commit(&list, error);
    }
    free(header);
    free(sources);
    free(switches);
    return is_written;
}

/* ---- The design ---- */

static void digest_words(Digest *digest, const WordList *list)
{
    digest_bytes(digest, &list->count, sizeof list->count);
    for (size_t i = 0; i < list->count; i++) {
        digest_text(digest, list->words[i]);
    }
}

static bool digest_request(Design *design, Error *error)
{
    const DesignOptions *options = design->options;
    Digest *digest = &design->digest;
    for (size_t i = 0; i < options->files.count; i++) {
        if (!digest_file(digest, options->files.words[i], error)) {
            return false;
        }
    }
    if (!digest_program(digest, "verilator") || !digest_program(digest, "make")) {
        return FAIL(error,
                    "cosim needs Verilator 5, make and g++; on Debian or Ubuntu: apt install verilator make g++");
    }
    digest_text(digest, PANELSIM_VERSION);
    digest_text(digest, design->top);
    const WordList *lists[] = {&options->files, &options->parameters, &options->includes, &options->defines,
                               &options->verilator_arguments};
    for (size_t i = 0; i < COUNT_OF(lists); i++) {
        digest_words(digest, lists[i]);
    }
    return true;
}

bool design_read(Design *design, Error *error)
{
    const DesignOptions *options = design->options;
    const char *file_name = basename(options->files.words[0]);
    int length = options->top ? PORT_NAME_SIZE : (int)strcspn(file_name, ".");
    snprintf(design->top, sizeof design->top, "%.*s", length, options->top ? options->top : file_name);
    char path[PATH_MAX];
    if (!digest_request(design, error) || !cache_path("cosim", &design->digest, ".ports", path, error)) {
        return false;
    }
    if (load_list(design, path)) {
        return true;
    }
    return write_list(design, path, error) &&
           (load_list(design, path) || FAIL(error, "%s has over %d ports, or a source file changed while it was read",
                                            design->top, DESIGN_MAX_PORTS));
}

void design_close(Design *design)
{
    work_folder_remove(&design->work);
    command_line_free(&design->links);
}

void design_list_ports(const Design *design, Error *error)
{
    error_append(error, "\nThe ports of %s:%s", design->top, design->port_count ? "" : " none");
    for (PortDirection direction = PORT_INPUT; direction <= PORT_INOUT; direction++) {
        bool has_heading = false;
        for (const RtlPort *port = design->ports; port < design->ports + design->port_count; port++) {
            if (port->direction != direction) {
                continue;
            }
            if (!has_heading) {
                error_append(error, "\n  %-6s", direction_names[direction]);
                has_heading = true;
            }
            error_append(error, " %s", port->name);
            if (port->width > 1) {
                error_append(error, "[%d:%d]", port->lowest_bit + (int)port->width - 1, port->lowest_bit);
            }
        }
    }
}

const RtlPort *design_find_port(const Design *design, const char *name, Error *error)
{
    Nearest nearest = {.wanted = name};
    const RtlPort *similar = NULL;
    size_t similar_count = 0;
    for (const RtlPort *port = design->ports; port < design->ports + design->port_count; port++) {
        if (strcmp(port->name, name) == 0) {
            return port;
        }
        if (strcasecmp(port->name, name) == 0) {
            similar = port;
            similar_count++;
        }
        nearest_offer(&nearest, port->name);
    }
    if (similar_count == 1) {
        return similar;
    }
    nearest_error(&nearest, "port", error);
    design_list_ports(design, error);
    return NULL;
}
