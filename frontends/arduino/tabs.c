#include "frontends/arduino/tabs.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "frontends/arduino/prototypes.h"
#include "sim/support/text.h"

enum { LARGEST_TEXT = 256 << 20 };

static const char first_line[] = "#include <Arduino.h>\n";

typedef struct {
    const char *path;
    char *text;
    long lines_before; /* in the joined file */
} Tab;

typedef struct {
    Tab *tabs;
    size_t count;
} Tabs;

/* Makes the compiler name the user's file and line for what follows. */
static void write_place(FILE *out, const Tabs *tabs, long joined_line)
{
    const Tab *tab = tabs->tabs + tabs->count - 1;
    while (tab > tabs->tabs && tab->lines_before >= joined_line) {
        tab--;
    }
    fprintf(out, "#line %ld \"", joined_line - tab->lines_before);
    for (const char *letter = tab->path; *letter; letter++) {
        fprintf(out, strchr("\"\\\n\r", *letter) ? "\\%03o" : "%c", *letter);
    }
    fputs("\"\n", out);
}

static void write_prototypes(FILE *out, const Tabs *tabs, const Prototypes *prototypes, long line, bool begins_tab)
{
    bool has_moved = begins_tab;
    for (size_t i = 0; i < prototypes->count; i++) {
        if (prototypes->items[i].needed_at == line) {
            write_place(out, tabs, prototypes->items[i].defined_at);
            fprintf(out, "%s;\n", prototypes->items[i].text);
            has_moved = true;
        }
    }
    if (has_moved) {
        write_place(out, tabs, line);
    }
}

/* With no prototypes, the tabs are only put end to end, and learn where they begin. */
static bool write_joined(const char *path, Tabs *tabs, const Prototypes *prototypes, Error *error)
{
    FILE *out = fopen(path, "we");
    if (!out) {
        return FAIL(error, "cannot write %s: %s", path, strerror(errno));
    }
    fputs(first_line, out);
    long line = 1;
    for (Tab *tab = tabs->tabs; tab < tabs->tabs + tabs->count; tab++) {
        tab->lines_before = line;
        for (const char *text = tab->text; *text;) {
            size_t length = strcspn(text, "\r\n");
            line++;
            if (prototypes) {
                write_prototypes(out, tabs, prototypes, line, text == tab->text);
            }
            fprintf(out, "%.*s\n", (int)length, text);
            text += length;
            text += *text == '\r';
            text += *text == '\n';
        }
    }
    return fclose(out) == 0 || FAIL(error, "cannot write %s: %s", path, strerror(errno));
}

/* Where the preprocessor fails there are none, and compiling tells the user why. */
static bool find_prototypes(const CommandLine *compiler, const WorkFolder *work, const char *path,
                            Prototypes *prototypes, Error *error)
{
    WorkPath output = work_folder_path(work, "sketch.ii");
    const char *const words[] = {"-E", path, "-o", output.text};
    CommandLine line = {0};
    command_line_add_all(&line, (const char *const *)compiler->words, compiler->count);
    command_line_add_all(&line, words, COUNT_OF(words));
    int status = command_line_run(&line, "/dev/null", error);
    command_line_free(&line);
    if (status != 0) {
        return status > 0;
    }
    char *text = text_read_file(output.text, LARGEST_TEXT, error);
    bool is_found = text && (prototypes_find(text, path, prototypes) || FAIL(error, "out of memory"));
    free(text);
    return is_found;
}

bool tabs_translate(const Paths *tabs, const CommandLine *compiler, const WorkFolder *work, const char *path,
                    Error *error)
{
    Tabs read = {calloc(tabs->count, sizeof *read.tabs), 0};
    bool is_done = read.tabs || FAIL(error, "out of memory");
    for (; is_done && read.count < tabs->count; read.count++) {
        const char *name = tabs->words[read.count];
        read.tabs[read.count] = (Tab){name, text_read_file(name, LARGEST_TEXT, error)};
        is_done = read.tabs[read.count].text != NULL;
    }
    Prototypes prototypes = {0};
    is_done = is_done && write_joined(path, &read, NULL, error) &&
              find_prototypes(compiler, work, path, &prototypes, error) &&
              write_joined(path, &read, &prototypes, error);
    prototypes_free(&prototypes);
    for (size_t i = 0; i < read.count; i++) {
        free(read.tabs[i].text);
    }
    free(read.tabs);
    return is_done;
}
