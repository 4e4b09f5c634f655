#include "frontends/app/options.h"

#include <string.h>

#include "sim/support/nearest.h"
#include "sim/support/units.h"

static bool add_word(WordList *list, const char *word, Error *error)
{
    if (list->count == WORD_LIST_MAX) {
        return FAIL(error, "the command line is over the limit of %d words of one kind", WORD_LIST_MAX);
    }
    list->words[list->count++] = word;
    return true;
}

static bool store(const Option *option, void *values, const char *text, Error *error)
{
    void *member = (char *)values + option->offset;
    switch (option->kind) {
    case OPTION_FLAG:
        *(bool *)member = true;
        return !text || FAIL(error, "it takes no value");
    case OPTION_TEXT:
        *(const char **)member = text;
        return *text || FAIL(error, "its %s is empty", option->value_name);
    case OPTION_LIST:
        return add_word(member, text, error);
    case OPTION_TIME:
        return parse_time(text, member, error);
    default:
        return parse_frequency(text, member, error);
    }
}

/* Whether the word is this option; `attached` gets a value that is part of the word. */
static bool is_option(const Option *option, const char *word, const char **attached)
{
    size_t length = strlen(option->name);
    bool is_short = option->name[1] != '-' && option->kind != OPTION_FLAG;
    if (strncmp(word, option->name, length) != 0 || (word[length] && word[length] != '=' && !is_short)) {
        return false;
    }
    *attached = word[length] ? word + length + (word[length] == '=') : NULL;
    return true;
}

/* Takes the option at words[0]. Returns how many words it used, or 0 on failure. */
static int take_option(char *const *words, int count, const OptionGroup *groups, size_t group_count, Error *error)
{
    char name[64];
    snprintf(name, sizeof name, "%.*s", (int)strcspn(words[0], "="), words[0]);
    Nearest nearest = {.wanted = name};
    for (const OptionGroup *group = groups; group < groups + group_count; group++) {
        for (const Option *option = group->options; option && option->name; option++) {
            const char *value = NULL;
            if (!is_option(option, words[0], &value)) {
                nearest_offer(&nearest, option->name);
                continue;
            }
            bool takes_next = !value && option->kind != OPTION_FLAG;
            /* "--png --strict" is a forgotten value, not a file of that name. */
            if (takes_next && (count < 2 || (strncmp(words[1], "--", 2) == 0 && option->kind != OPTION_LIST))) {
                error_set(error, "%s needs a value: %s %s", option->name, option->name, option->value_name);
                return 0;
            }
            if (!store(option, group->values, takes_next ? words[1] : value, error)) {
                error_prefix(error, "%s: ", option->name);
                return 0;
            }
            return 1 + takes_next;
        }
    }
    nearest_error(&nearest, "option", error);
    return 0;
}

bool options_parse(int argc, char *const *argv, const OptionGroup *groups, size_t group_count, WordList *operands,
                   Error *error)
{
    bool options_ended = false;
    operands->count = 0;
    for (int i = 0, used = 0; i < argc; i += used) {
        if (!options_ended && strcmp(argv[i], "--") == 0) {
            options_ended = true;
            used = 1;
        } else if (options_ended || argv[i][0] != '-' || !argv[i][1]) {
            used = add_word(operands, argv[i], error);
        } else {
            used = take_option(argv + i, argc - i, groups, group_count, error);
        }
        if (!used) {
            return false;
        }
    }
    return true;
}

void options_print_help(FILE *out, const Option *options)
{
    for (; options && options->name; options++) {
        char usage[80];
        snprintf(usage, sizeof usage, "%s %s", options->name, options->value_name ? options->value_name : "");
        fprintf(out, "  %-26s %s\n", usage, options->help);
    }
}

int exit_with_error(const Error *error)
{
    fprintf(stderr, "panelsim: %s\n", error->text);
    return EXIT_BAD_INPUT;
}
