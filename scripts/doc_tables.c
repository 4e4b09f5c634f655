/* Copies a page of the manual to standard output, with each generated table rewritten from the code's own. */
#include <stdlib.h>
#include <string.h>

#include "frontends/cli/subcommand.h"
#include "models/catalogue.h"
#include "sim/support/text.h"

enum { PAGE_LIMIT = 1 << 20, SHOWN_RESET_BYTES = 6 };

static const char table_start[] = "<!-- table: ";
static const char table_end[] = "<!-- end of table -->";

static void print_cell(const char *text)
{
    for (; *text; text++) {
        printf("%s%c", *text == '|' ? "\\" : "", *text);
    }
}

static void print_reset(const Register *row)
{
    for (unsigned i = 0; i < MIN(row->length, SHOWN_RESET_BYTES); i++) {
        printf("%02X ", row->reset ? row->reset[i] : 0);
    }
    printf("%s", row->length > SHOWN_RESET_BYTES ? "... " : "");
}

static void print_registers(const RegisterTable *table)
{
    printf("| Code | Name | Purpose | Section | Bytes | Reset | Modelled |\n|---|---|---|---|---|---|---|\n");
    for (const Register *row = table->rows; row < table->rows + table->count; row++) {
        printf("| %02X | %s | %s | %s | ", row->code, row->name, row->title, row->section ? row->section : "");
        if (row->flags & REGISTER_STREAM) {
            printf("any | ");
        } else {
            printf("%u | ", row->length);
        }
        /* What a chip works out when it is read has no reset value in the table. */
        if (row->reset || !(row->flags & (REGISTER_READ_ONLY | REGISTER_STREAM))) {
            print_reset(row);
        }
        printf("| %s", row->only_stored ? "only stored: " : "has effect");
        print_cell(row->only_stored ? row->only_stored : "");
        printf(" |\n");
    }
}

static void print_findings(void)
{
    const FindingType *types[FINDING_TYPES_MAX];
    printf("| Id | Severity | Meaning |\n|---|---|---|\n");
    for (size_t i = 0, count = catalogue_list_findings(program_findings, types); i < count; i++) {
        printf("| `%s` | %s | ", types[i]->id, severity_name(types[i]->severity));
        print_cell(types[i]->meaning);
        printf(" |\n");
    }
}

static void print_options(const Option *option)
{
    printf("| Option | Meaning |\n|---|---|\n");
    for (; option->name; option++) {
        printf("| `%s%s", option->name, option->value_name ? " " : "");
        print_cell(option->value_name ? option->value_name : "");
        printf("` | ");
        print_cell(option->help);
        printf(" |\n");
    }
}

static bool print_table(const char *name)
{
    for (const ChipModel *const *model = chip_models; *model; model++) {
        for (const RegisterTable *const *table = (*model)->tables; *table; table++) {
            if (strcmp((*table)->name, name) == 0) {
                print_registers(*table);
                return true;
            }
        }
    }
    if (strcmp(name, "findings") == 0) {
        print_findings();
    } else if (strcmp(name, "shared options") == 0) {
        print_options(rig_option_table);
    } else if (strcmp(name, "cosim options") == 0) {
        print_options(cosim_command.options);
    } else if (strcmp(name, "test options") == 0) {
        print_options(test_command.options);
    } else {
        return false;
    }
    return true;
}

static bool print_page(const char *text, Error *error)
{
    for (const char *start = strstr(text, table_start); start; start = strstr(text, table_start)) {
        const char *name = start + strlen(table_start);
        const char *name_end = strstr(name, " -->");
        const char *end = strstr(name, table_end);
        if (!name_end || !end) {
            return FAIL(error, "a table has no end mark");
        }
        char wanted[64];
        snprintf(wanted, sizeof wanted, "%.*s", (int)(name_end - name), name);
        printf("%.*s -->\n", (int)(name_end - text), text);
        if (!print_table(wanted)) {
            return FAIL(error, "there is no table '%s'", wanted);
        }
        text = end;
    }
    fputs(text, stdout);
    return true;
}

int main(int argc, char **argv)
{
    Error error = {"usage: doc-tables PAGE"};
    char *text = argc == 2 ? text_read_file(argv[1], PAGE_LIMIT, &error) : NULL;
    bool is_printed = text && print_page(text, &error);
    free(text);
    return is_printed ? EXIT_FINISHED : exit_with_error(&error);
}
