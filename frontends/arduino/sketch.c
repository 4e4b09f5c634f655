#include "frontends/arduino/sketch.h"

#include <dirent.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "frontends/output/paths.h"
#include "sim/support/text.h"

/* Also what ends a loop of links. */
enum { DEEPEST_FOLDER = 8 };

static const char tab_endings[] = ".ino .pde";
static const char source_endings[] = ".c .cpp .cc .cxx";
static const char header_endings[] = ".h .hpp .hh";

static bool has_ending(const char *path, const char *endings)
{
    const char *dot = strrchr(path, '.');
    char ending[8];
    while (dot && text_next_item(&endings, ' ', ending, sizeof ending)) {
        if (strcasecmp(dot, ending) == 0) {
            return true;
        }
    }
    return false;
}

static bool join(char path[PATH_MAX], const char *folder, const char *name)
{
    return snprintf(path, PATH_MAX, "%s/%s", folder, name) < PATH_MAX && access(path, F_OK) == 0;
}

/* Adds the files with these endings in order of name, or the subfolders if `endings` is NULL. */
static void list_folder(const char *folder, const char *endings, int depth, Paths *paths)
{
    struct dirent **entries = NULL;
    int count = scandir(folder, &entries, NULL, alphasort);
    for (int i = 0; i < count; i++) {
        char path[PATH_MAX];
        if (entries[i]->d_name[0] != '.' && join(path, folder, entries[i]->d_name)) {
            if (path_is_folder(path) ? !endings : endings && has_ending(path, endings)) {
                command_line_add(paths, "%s", path);
            } else if (depth > 0 && path_is_folder(path)) {
                list_folder(path, endings, depth - 1, paths);
            }
        }
        free(entries[i]);
    }
    free((void *)entries);
}

static bool holds_headers(const char *folder)
{
    Paths headers = {0};
    list_folder(folder, header_endings, 0, &headers);
    bool has_any = headers.count > 0;
    command_line_free(&headers);
    return has_any;
}

void library_sources(const char *library, Paths *sources)
{
    char utility[PATH_MAX];
    bool is_recursive = strcmp(strrchr(library, '/'), "/src") == 0;
    list_folder(library, source_endings, is_recursive ? DEEPEST_FOLDER : 0, sources);
    if (!is_recursive && join(utility, library, "utility")) {
        list_folder(utility, source_endings, 0, sources);
    }
}

/* The 1.5 layout keeps its code under src; the 1.0 layout at the top. */
static bool add_library(Sketch *sketch, const char *folder)
{
    char source[PATH_MAX];
    bool has_source_folder = join(source, folder, "src") && holds_headers(source);
    if (!has_source_folder && !holds_headers(folder)) {
        return false;
    }
    command_line_add(&sketch->libraries, "%s", has_source_folder ? source : folder);
    return true;
}

static bool add_libraries_within(Sketch *sketch, const char *folder)
{
    Paths folders = {0};
    bool has_any = false;
    list_folder(folder, NULL, 0, &folders);
    for (size_t i = 0; i < folders.count; i++) {
        has_any |= add_library(sketch, folders.words[i]);
    }
    command_line_free(&folders);
    return has_any;
}

/* A library's example finds that library. */
static void add_enclosing_library(Sketch *sketch)
{
    char folder[PATH_MAX];
    char properties[PATH_MAX];
    memcpy(folder, sketch->folder, sizeof folder);
    char *examples = strstr(folder, "/examples/");
    for (; examples; examples = strstr(examples + 1, "/examples/")) {
        *examples = '\0';
        if (join(properties, folder, "library.properties")) {
            add_library(sketch, folder);
        }
        *examples = '/';
    }
}

static bool find_libraries(Sketch *sketch, const WordList *given, Error *error)
{
    char folder[PATH_MAX];
    for (size_t i = 0; i < given->count; i++) {
        if (!realpath(given->words[i], folder)) {
            return FAIL(error, "--library: cannot open %s: %s", given->words[i], strerror(errno));
        }
        if (!add_library(sketch, folder) && !add_libraries_within(sketch, folder)) {
            return FAIL(error, "--library: %s is no folder with a library's .h files, nor one of such folders",
                        given->words[i]);
        }
    }
    add_enclosing_library(sketch);
    const char *sketchbook = getenv("ARDUINO_DIRECTORIES_USER");
    const char *home = getenv("HOME");
    char installed[PATH_MAX];
    bool has_installed =
        sketchbook ? join(installed, sketchbook, "libraries") : home && join(installed, home, "Arduino/libraries");
    if (has_installed && realpath(installed, folder)) {
        add_libraries_within(sketch, folder);
    }
    return true;
}

static void list_sketch(Sketch *sketch, const char *main_tab)
{
    Paths tabs = {0};
    char source[PATH_MAX];
    if (main_tab) {
        command_line_add(&sketch->tabs, "%s", main_tab);
    }
    list_folder(sketch->folder, tab_endings, 0, &tabs);
    for (size_t i = 0; i < tabs.count; i++) {
        if (!main_tab || strcmp(tabs.words[i], main_tab) != 0) {
            command_line_add(&sketch->tabs, "%s", tabs.words[i]);
        }
    }
    command_line_free(&tabs);
    list_folder(sketch->folder, source_endings, 0, &sketch->sources);
    if (join(source, sketch->folder, "src")) {
        list_folder(source, source_endings, DEEPEST_FOLDER, &sketch->sources);
    }
}

bool sketch_find(Sketch *sketch, const char *path, const WordList *libraries, Error *error)
{
    char given[PATH_MAX];
    if (!realpath(path, given)) {
        return FAIL(error, "cannot open %s: %s", path, strerror(errno));
    }
    bool is_file = !path_is_folder(given);
    if (is_file && !has_ending(given, tab_endings)) {
        return FAIL(error, "%s is no sketch: give an .ino file or its folder%s", path,
                    has_ending(given, ".hex .elf") ? "; 'panelsim avr' runs compiled firmware" : "");
    }
    memcpy(sketch->folder, given, sizeof given);
    if (is_file) {
        char *slash = strrchr(sketch->folder, '/');
        slash[slash == sketch->folder] = '\0';
    }
    char name[NAME_MAX + sizeof ".ino"];
    char main_tab[PATH_MAX];
    snprintf(name, sizeof name, "%s.ino", strrchr(sketch->folder, '/') + 1);
    bool has_main_tab = join(main_tab, sketch->folder, name);
    if (is_file && !has_main_tab) {
        /* A loose file, whose neighbours have nothing to do with it. */
        command_line_add(&sketch->tabs, "%s", given);
    } else {
        list_sketch(sketch, has_main_tab ? main_tab : NULL);
    }
    list_folder(sketch->folder, header_endings, 0, &sketch->headers);
    return (sketch->tabs.count || FAIL(error, "%s holds no .ino file", path)) &&
           find_libraries(sketch, libraries, error);
}

void sketch_free(Sketch *sketch)
{
    command_line_free(&sketch->tabs);
    command_line_free(&sketch->sources);
    command_line_free(&sketch->headers);
    command_line_free(&sketch->libraries);
}
