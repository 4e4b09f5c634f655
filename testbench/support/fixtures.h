/* Panels and checks that many unit tests need. */
#ifndef TESTBENCH_SUPPORT_FIXTURES_H
#define TESTBENCH_SUPPORT_FIXTURES_H

#include <string.h>

#include "sim/panel.h"
#include "testbench/support/test.h"

#define assert_ok(call) ck_assert_int_eq(call, PANELSIM_OK)
#define assert_contains(text, part) ck_assert_msg(strstr(text, part), "'%s' lacks '%s'", text, part)

/* COMMAND(panel, 0x2A, 0, 0, 0, 239) */
#define COMMAND(panel, ...) send_command(panel, BYTES(__VA_ARGS__), sizeof BYTES(__VA_ARGS__))
void send_command(panelsim *panel, const uint8_t *code_and_parameters, size_t count);

/* Fails the test if it cannot be made. */
panelsim *make_panel(const char *name, const char *buses);
uint32_t pixel_at(panelsim *panel, panelsim_view view, int x, int y);

/* These review the panel first. */
uint64_t finding_count(panelsim *panel, const char *id);
/* No warning and no error. */
void assert_clean(panelsim *panel);
/* The same time, the same picture in every view, and the same findings with the same times and counts. */
void assert_panels_agree(panelsim *a, panelsim *b);

/* A new file in a folder that is removed when the test's process ends. The path lasts as long. */
const char *scratch_file(const char *name, const void *bytes, size_t size);

#endif
