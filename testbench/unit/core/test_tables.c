/* The register engine, and what must hold for every chip's tables. */
#include "frontends/cli/subcommand.h"
#include "models/catalogue.h"
#include "testbench/support/fixtures.h"

TEST(fields_are_split_and_joined)
{
    const Register row = {.length = 4, .fields = "A -:2 B:5 Y<:8 -:7 Y:1 B:8"};
    char text[64];
    uint8_t mask[REGISTER_MAX_BYTES];
    register_describe(&row, BYTES(0xE3, 0x2B, 0xFF, 0x01), text, sizeof text);
    ck_assert_str_eq(text, "A=1 B=769 Y=299");
    ck_assert_uint_eq(register_mask(&row, mask), 32);
    ck_assert_mem_eq(mask, BYTES(0x9F, 0xFF, 0x01, 0xFF), 4);
}
END_TEST

TEST(every_row_is_whole)
{
    size_t rows = 0;
    for (const ChipModel *const *model = chip_models; *model; model++) {
        for (const RegisterTable *const *table = (*model)->tables; *table; table++) {
            bool is_taken[256] = {false};
            for (const Register *row = (*table)->rows; row < (*table)->rows + (*table)->count; row++, rows++) {
                uint8_t mask[REGISTER_MAX_BYTES];
                ck_assert_msg(!is_taken[row->code] && row->name && row->title, "%s %02X", (*table)->name, row->code);
                ck_assert_msg(!row->fields || register_mask(row, mask) == 8U * row->length, "the fields of %s",
                              row->name);
                is_taken[row->code] = true;
            }
        }
    }
    ck_assert_uint_gt(rows, 85);
}
END_TEST

TEST(every_finding_is_explained_once)
{
    const FindingType *types[FINDING_TYPES_MAX];
    size_t count = catalogue_list_findings(program_findings, types);
    ck_assert(count > 17 && count < FINDING_TYPES_MAX);
    for (size_t i = 0; i < count; i++) {
        ck_assert_msg(types[i]->meaning && types[i]->effect && types[i]->remedy, "%s", types[i]->id);
        ck_assert_msg(i == 0 || strcmp(types[i]->id, types[i - 1]->id) != 0, "%s is defined twice", types[i]->id);
    }
}
END_TEST
