#include <ctype.h>
#include <string.h>

#include "frontends/cli/subcommand.h"
#include "models/catalogue.h"

enum { LINE_WIDTH = 76 };

static void print_section(const char *heading, const char *text)
{
    printf("\n%s\n", heading);
    for (bool is_first = true; *text; is_first = false) {
        size_t length = strlen(text);
        const char *space = length > LINE_WIDTH ? memrchr(text, ' ', LINE_WIDTH + 1) : NULL;
        length = space && space > text ? (size_t)(space - text) : length;
        printf("  %c%.*s\n", is_first ? toupper((unsigned char)*text) : *text, (int)length - 1, text + 1);
        text += length + strspn(text + length, " ");
    }
}

static void list_findings(void)
{
    const FindingType *types[FINDING_TYPES_MAX];
    for (size_t i = 0, count = catalogue_list_findings(program_findings, types); i < count; i++) {
        printf("%-26s %-8s %s\n", types[i]->id, severity_name(types[i]->severity), types[i]->meaning);
    }
}

static int run_explain(int argc, char **argv)
{
    WordList ids;
    Error error;
    if (!subcommand_parse(&explain_command, argc, argv, NULL, NULL, &ids, 0, 1, &error)) {
        return exit_with_error(&error);
    }
    if (!ids.count) {
        list_findings();
        return EXIT_FINISHED;
    }
    const FindingType *type = catalogue_find_finding(program_findings, ids.words[0], &error);
    if (!type) {
        return exit_with_error(&error);
    }
    printf("%s (%s)\n", type->id, severity_name(type->severity));
    print_section("What it means", type->meaning);
    print_section("On real glass", type->effect);
    print_section("How to fix it", type->remedy);
    return EXIT_FINISHED;
}

const Subcommand explain_command = {
    .name = "explain",
    .operands = "[ID]",
    .summary = "Say what a finding means, what it does to real glass, and how to fix it",
    .examples = "  panelsim explain colors-inverted\n"
                "  panelsim explain                   list every finding\n",
    .run = run_explain,
};
