#include "testbench/support/fixtures.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "testbench/support/agreement.h"

void send_command(panelsim *panel, const uint8_t *code_and_parameters, size_t count)
{
    assert_ok(panelsim_command(panel, code_and_parameters[0], code_and_parameters + 1, count - 1));
}

panelsim *make_panel(const char *name, const char *buses)
{
    char error[256];
    panelsim *panel = panelsim_create(name, buses, error, sizeof error);
    ck_assert_msg(panel, "%s", error);
    return panel;
}

uint32_t pixel_at(panelsim *panel, panelsim_view view, int x, int y)
{
    int width = 0;
    int height = 0;
    const uint32_t *pixels = panelsim_picture(panel, view, &width, &height);
    ck_assert(pixels && x < width && y < height);
    return pixels[y * width + x];
}

uint64_t finding_count(panelsim *panel, const char *id)
{
    for (size_t i = 0, count = panelsim_review(panel); i < count; i++) {
        const panelsim_finding *finding = panelsim_finding_at(panel, i);
        if (strcmp(panelsim_finding_id(finding), id) == 0) {
            return panelsim_finding_count(finding);
        }
    }
    return 0;
}

void assert_clean(panelsim *panel)
{
    for (size_t i = 0, count = panelsim_review(panel); i < count; i++) {
        const panelsim_finding *finding = panelsim_finding_at(panel, i);
        ck_assert_msg(panelsim_finding_severity(finding) == PANELSIM_NOTE, "%s: %s", panelsim_finding_id(finding),
                      panelsim_finding_message(finding));
    }
}

void assert_panels_agree(panelsim *a, panelsim *b)
{
    Error error = {""};
    ck_assert_msg(panels_agree(a, b, &error), "%s", error.text);
}

enum { MAX_SCRATCH_FILES = 64 };

static char scratch_folder[] = "/tmp/panelsim-test-XXXXXX";
static char scratch_paths[MAX_SCRATCH_FILES][128];
static size_t scratch_count;

static void remove_scratch(void)
{
    while (scratch_count) {
        unlink(scratch_paths[--scratch_count]);
    }
    rmdir(scratch_folder);
}

const char *scratch_file(const char *name, const void *bytes, size_t size)
{
    if (scratch_count == 0) {
        ck_assert_ptr_nonnull(mkdtemp(scratch_folder));
        atexit(remove_scratch);
    }
    ck_assert_uint_lt(scratch_count, MAX_SCRATCH_FILES);
    char *path = scratch_paths[scratch_count++];
    snprintf(path, sizeof scratch_paths[0], "%s/%s", scratch_folder, name);
    FILE *file = fopen(path, "wb");
    ck_assert_ptr_nonnull(file);
    ck_assert_uint_eq(fwrite(bytes, 1, size, file), size);
    ck_assert_int_eq(fclose(file), 0);
    return path;
}
