#include "frontends/suite/case_command.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <unistd.h>

#include "sim/support/units.h"

static const Subcommand *const kinds[] = {&replay_command, &run_command,  &avr_command,
                                          &cosim_command,  &demo_command, &arduino_command};

/* The runner has its own use for these. */
static const char *const reserved_keys[] = {"png", "report", "strict", "allow"};

static const char *key_of(const Option *option)
{
    return option->name + strspn(option->name, "-");
}

static bool has_option(const Subcommand *command, const char *key)
{
    for (const Option *option = command->options; option && option->name; option++) {
        if (strcasecmp(key_of(option), key) == 0) {
            return true;
        }
    }
    return false;
}

bool case_command_is_foreign(const cJSON *keys, const char *key)
{
    bool is_foreign = false;
    for (size_t i = 0; i < COUNT_OF(kinds); i++) {
        if (has_option(kinds[i], key)) {
            if (cJSON_HasObjectItem(keys, kinds[i]->name)) {
                return false;
            }
            is_foreign = true;
        }
    }
    return is_foreign;
}

/* A text or a number as a word; a member of an object as NAME=VALUE. */
static bool add_word(CommandLine *words, const cJSON *item, bool is_member)
{
    const char *name = is_member ? item->string : "";
    const char *equals = is_member ? "=" : "";
    if (cJSON_IsString(item)) {
        command_line_add(words, "%s%s%s", name, equals, item->valuestring);
    } else if (cJSON_IsNumber(item)) {
        command_line_add(words, "%s%s%.15g", name, equals, item->valuedouble);
    }
    return cJSON_IsString(item) || cJSON_IsNumber(item);
}

static bool add_words(CommandLine *words, const cJSON *item)
{
    if (!cJSON_IsArray(item) && !cJSON_IsObject(item)) {
        return add_word(words, item, false);
    }
    for (const cJSON *member = item->child; member; member = member->next) {
        if (!add_word(words, member, cJSON_IsObject(item))) {
            return false;
        }
    }
    return true;
}

static bool check_value(const Option *option, const char *word, Error *error)
{
    Time time = 0;
    int64_t hertz = 0;
    return option->kind == OPTION_TIME ? parse_time(word, &time, error)
                                       : option->kind != OPTION_FREQUENCY || parse_frequency(word, &hertz, error);
}

static void read_option(Case *test, Settings *settings, const Option *option)
{
    const char *key = key_of(option);
    const cJSON *item = settings_item(settings, key);
    for (size_t i = 0; i < COUNT_OF(reserved_keys); i++) {
        item = strcmp(key, reserved_keys[i]) == 0 ? NULL : item;
    }
    if (!item) {
        return;
    }
    if (option->kind == OPTION_FLAG) {
        if (settings_flag(settings, key, false)) {
            command_line_add(&test->options, "%s", option->name);
        }
        return;
    }
    CommandLine values = {0};
    if (!(option->kind == OPTION_LIST ? add_words(&values, item) : add_word(&values, item, false))) {
        settings_reject(settings, key, "expected \"%s\"%s", option->value_name,
                        option->kind == OPTION_LIST ? ", or a list of them" : "");
    }
    for (size_t i = 0; i < values.count; i++) {
        Error error;
        if (!check_value(option, values.words[i], &error)) {
            settings_reject(settings, key, "%s", error.text);
        }
        command_line_add_all(&test->options, (const char *[]){option->name, values.words[i]}, 2);
    }
    command_line_free(&values);
}

static void read_options(Case *test, Settings *settings, const Option *options)
{
    for (; options && options->name; options++) {
        read_option(test, settings, options);
    }
}

/* Paths are relative to the suite, so a program beside it comes before one on PATH. */
static void locate_program(Case *test, Settings *settings, bool is_one_text)
{
    char **program = &test->operands.words[0];
    char *beside = case_path(test, *program);
    bool exists = beside && access(beside, F_OK) == 0;
    char *local = NULL;
    if (exists && !strchr(*program, '/') && asprintf(&local, "./%s", *program) >= 0) {
        free(*program);
        *program = local;
    } else if (!exists && is_one_text && strchr(*program, ' ')) {
        settings_reject(settings, "run",
                        "there is no program '%s'; give one with arguments as a list: [\"./app\", \"3\"]", *program);
    }
    free(beside);
}

static void read_operands(Case *test, Settings *settings, const cJSON *item)
{
    if (test->command == &demo_command && cJSON_IsTrue(item)) {
        return;
    }
    if (cJSON_IsObject(item) || !add_words(&test->operands, item) || !test->operands.count) {
        settings_reject(settings, test->command->name, "expected %s, as a text or a list of texts",
                        test->command->operands);
    } else if (test->command == &run_command) {
        locate_program(test, settings, cJSON_IsString(item));
    }
}

void case_command_read(Case *test, Settings *settings)
{
    for (size_t i = 0; i < COUNT_OF(kinds); i++) {
        const cJSON *item = settings_item(settings, kinds[i]->name);
        if (item && test->command) {
            settings_reject(settings, kinds[i]->name, "a case runs one thing, and this one has \"%s\" too",
                            test->command->name);
        } else if (item) {
            test->command = kinds[i];
            read_operands(test, settings, item);
        }
    }
    read_options(test, settings, rig_option_table);
    for (size_t i = 0; i < COUNT_OF(kinds); i++) {
        /* Without a command every option passes, so that the error is about the command. */
        if (!test->command || kinds[i] == test->command) {
            read_options(test, settings, kinds[i]->options);
        }
    }
    for (const cJSON *item = test->keys->child; item && test->command; item = item->next) {
        if (case_command_is_foreign(test->keys, item->string)) {
            settings_reject(settings, item->string, "this is not an option of %s", test->command->name);
        }
    }
    const cJSON *environment = settings_item(settings, "env");
    if (environment && (!cJSON_IsObject(environment) || !add_words(&test->environment, environment))) {
        settings_reject(settings, "env", "expected {\"NAME\": \"VALUE\"}");
    }
}

static void add_line(CommandLine *line, const CommandLine *more)
{
    command_line_add_all(line, (const char *const *)more->words, more->count);
    line->is_out_of_memory |= more->is_out_of_memory;
}

void case_command_line(const Case *test, const char *program, const CommandLine *more, CommandLine *line)
{
    command_line_add_all(line, (const char *[]){program, test->command->name}, 2);
    add_line(line, &test->options);
    if (more) {
        add_line(line, more);
    }
    bool needs_dashes = test->command == &run_command;
    for (size_t i = 0; i < test->operands.count; i++) {
        needs_dashes = needs_dashes || test->operands.words[i][0] == '-';
    }
    if (needs_dashes) {
        command_line_add(line, "--");
    }
    add_line(line, &test->operands);
}
