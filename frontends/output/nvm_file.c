#include "frontends/output/nvm_file.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <unistd.h>

#include "frontends/output/atomic_file.h"
#include "sim/support/text.h"
#include "sim/support/units.h"

enum { NVM_FORMAT = 1, BYTES_A_ROW = 16 };

static bool read_rows(const cJSON *rows, uint8_t *memory, size_t size, Error *error)
{
    size_t count = 0;
    for (const cJSON *row = cJSON_IsArray(rows) ? rows->child : NULL; row; row = row->next) {
        char word[16];
        for (const char *text = cJSON_GetStringValue(row); text_next_item(&text, ' ', word, sizeof word);) {
            uint32_t byte = 0;
            if (word[0] && !parse_hex(word, 0xFF, &byte, error)) {
                return false;
            }
            if (word[0] && count++ < size) {
                memory[count - 1] = (uint8_t)byte;
            }
        }
    }
    return count == size || FAIL(error, "\"bytes\" holds %zu bytes, and this panel's memory has %zu", count, size);
}

static bool read_image(panelsim *panel, const cJSON *root, Error *error)
{
    Settings settings = {.root = root};
    settings_item(&settings, "format");
    const char *chip = settings_text(&settings, "chip", "");
    const cJSON *rows = settings_item(&settings, "bytes");
    if (!json_check_format(root, NVM_FORMAT, error) || !settings_check(&settings, error)) {
        return false;
    }
    if (strcasecmp(chip, panel->model->name) != 0) {
        return FAIL(error, "it is for the chip '%s', and %s has the %s", chip, panel->name, panel->model->name);
    }
    size_t size = 0;
    uint8_t *memory = panel->model->nvm(panel->chip, &size);
    return read_rows(rows, memory, size, error);
}

bool nvm_file_load(panelsim *panel, const char *path, Error *error)
{
    if (!panel->model->nvm) {
        return FAIL(error, "--nvm: %s has no memory that can be programmed", panel->name);
    }
    if (access(path, F_OK) != 0 && errno == ENOENT) {
        /* Better to hear now than after the run that it cannot be written. */
        AtomicFile trial;
        bool is_writable = atomic_file_open(&trial, path, error);
        atomic_file_discard(&trial);
        return is_writable;
    }
    cJSON *root = json_read_file(path, error);
    bool is_read = root && read_image(panel, root, error);
    if (root && !is_read) {
        error_prefix(error, "%s: ", path);
    }
    cJSON_Delete(root);
    return is_read;
}

static bool file_holds(const char *path, const char *text, size_t length)
{
    Error ignored;
    size_t size = 0;
    uint8_t *bytes = read_whole_file(path, length, &size, &ignored);
    bool is_same = bytes && size == length && memcmp(bytes, text, length) == 0;
    free(bytes);
    return is_same;
}

bool nvm_file_save(panelsim *panel, const char *path, Error *error)
{
    size_t size = 0;
    const uint8_t *memory = panel->model->nvm(panel->chip, &size);
    char *text = NULL;
    size_t length = 0;
    FILE *out = open_memstream(&text, &length);
    if (!out) {
        return FAIL(error, "out of memory");
    }
    fprintf(out, "{\n  \"format\": %d,\n  \"chip\": \"%s\",\n  \"bytes\": [", NVM_FORMAT, panel->model->name);
    for (size_t i = 0; i < size; i++) {
        fprintf(out, "%s%02X", i == 0 ? "\n    \"" : i % BYTES_A_ROW ? " " : "\",\n    \"", memory[i]);
    }
    fprintf(out, "\"\n  ]\n}\n");
    bool is_saved = fclose(out) == 0 || FAIL(error, "out of memory");
    /* An image that has not changed is left alone, so that it may be read-only. */
    is_saved = is_saved && (file_holds(path, text, length) || atomic_file_write(path, text, length, error));
    free(text);
    return is_saved;
}
