/* Replies: IDs, status, the scan line, table 2 and the frame memory. */
#include "models/st7789/state.h"

enum { SELF_TEST_PASSED = 0xC0, READ_DEPTH = 18 };

/* The read commands' rows hold their replies, so the debugger shows them like any other register. */
void st7789_refresh_status(St7789 *chip)
{
    uint8_t(*values)[REGISTER_MAX_BYTES] = chip->registers.values;
    const Modes *modes = &chip->modes;
    const unsigned curve = (unsigned)__builtin_ctz(chip->gamma_curve);
    const unsigned te_mode = values[TEON][0];
    const unsigned power = modes->is_idle << 3 | modes->is_partial << 2 | modes->is_awake << 1 | !modes->is_partial;
    const unsigned image = modes->is_scrolling << 7 | modes->is_inverted << 5;

    values[RDDST][0] = (uint8_t)(modes->is_awake << 7 | values[MADCTL][0] >> 1);
    values[RDDST][1] = (uint8_t)((values[COLMOD][0] & 7) << 4 | power);
    values[RDDST][2] = (uint8_t)(image | modes->is_on << 2 | modes->has_te << 1);
    values[RDDST][3] = (uint8_t)(curve << 6 | te_mode << 5);
    values[RDDPM][0] = (uint8_t)(modes->is_awake << 7 | power << 3 | modes->is_on << 2);
    values[RDDMADCTL][0] = values[MADCTL][0];
    values[RDDCOLMOD][0] = values[COLMOD][0];
    values[RDDIM][0] = (uint8_t)(image | curve);
    values[RDDSM][0] = (uint8_t)(modes->has_te << 7 | te_mode << 6);
    values[RDDSDR][0] = values[RDABCSDR][0] = modes->has_woken ? SELF_TEST_PASSED : 0;
    values[RDDISBV][0] = modes->is_awake && values[WRCTRLD][0] & CTRLD_BCTRL ? values[WRDISBV][0] : 0;
    values[RDCTRLD][0] = values[WRCTRLD][0];
    values[RDCABC][0] = values[WRCACE][0] & 3;
    values[RDCABCMB][0] = values[WRCABCMB][0];
    for (size_t i = 0; i < 3; i++) {
        values[RDDID][i] = values[RDID1 + i][0] = values[IDSET][i];
    }
}

void st7789_on_ramrd(void *context, Time now)
{
    St7789 *chip = context;
    MemoryRead *read = &chip->read;
    const Area window = st7789_window(chip);
    const bool continues = chip->registers.current.code == RDMEMC && read->is_begun;
    if (!continues || !counter_serves(&read->counter, &window, chip->orientation)) {
        read->counter = (Counter){.window = window, .orientation = chip->orientation};
    }
    read->is_begun = !area_is_empty(&window);
    read->coding = st7789_coding(chip, chip->lanes, READ_DEPTH);
    read->word = 0;
    st7789_check_window(chip, now, &window);
    if (chip->depth != READ_DEPTH) {
        panel_report(chip->panel, &st7789_findings[FINDING_RAM_READ_FORMAT], now,
                     "the memory was read with COLMOD at %u bits a pixel; reads always give 18 (ST7789V2 9.1.23)",
                     chip->depth);
    }
}

/* SPI2EN and CMD2EN stay writable, or SPIRD could never be cleared. */
static bool can_read_table_2(const St7789 *chip, uint8_t code)
{
    return !chip->is_serial || (st7789_bytes(chip, SPI2EN)[0] & SPI_READS_TABLE_2 && code != SPI2EN && code != CMD2EN);
}

bool st7789_reply(void *context, Time now, Reply *reply)
{
    St7789 *chip = context;
    const Register *row = chip->registers.current.row;
    if (!row ||
        !(row->flags & REGISTER_READ_ONLY || (row->flags & COMMAND_TABLE_2 && can_read_table_2(chip, row->code)))) {
        return false;
    }
    if (row->code == GSCAN) {
        const int line = scan_line(&chip->scan, now);
        chip->registers.values[GSCAN][0] = (uint8_t)(line >> 8);
        chip->registers.values[GSCAN][1] = (uint8_t)line;
    }
    chip->has_reply = true;
    chip->reply_index = 0;
    reply->is_memory = row->flags & REGISTER_STREAM;
    reply->dummy_words = 1;
    reply->dummy_clocks =
        reply->is_memory ? chip->ram_read_dummy_clocks : row->length > 1 || row->flags & COMMAND_TABLE_2;
    return true;
}

/* The counter stays at the group's first pixel until the whole group has gone out. */
static uint32_t memory_word(const St7789 *chip)
{
    const MemoryRead *read = &chip->read;
    Counter counter = read->counter;
    uint32_t pixels[2] = {0, 0};
    for (size_t i = 0; read->is_begun && i < read->coding->pixels; i++) {
        int x;
        int y;
        if (counter_locate(&counter, &x, &y)) {
            pixels[i] = colour_to_18_bits(st7789_stored_colour(chip, chip->scan.rows[y].cells[x]));
        }
        counter_advance(&counter, 1, 1);
    }
    uint8_t group[CODING_MAX_GROUP_BYTES] = {0};
    read->coding->encode(pixels, read->coding->pixels, group);
    return burst_word(&(Burst){.words = group, .word_bytes = read->coding->word_bytes}, read->word);
}

uint32_t st7789_peek(void *context, Time now)
{
    (void)now;
    const St7789 *chip = context;
    const Register *row = chip->registers.current.row;
    if (!chip->has_reply || !row) {
        return 0;
    }
    if (row->flags & REGISTER_STREAM) {
        return memory_word(chip);
    }
    return chip->reply_index < row->length ? st7789_bytes(chip, row->code)[chip->reply_index] : 0;
}

void st7789_advance(void *context, Time now)
{
    St7789 *chip = context;
    const Register *row = chip->registers.current.row;
    if (!chip->has_reply || !row) {
        return;
    }
    registers_count_reply(&chip->registers, (uint8_t)st7789_peek(chip, now));
    MemoryRead *read = &chip->read;
    if (!(row->flags & REGISTER_STREAM)) {
        chip->reply_index += chip->reply_index < row->length;
    } else if (++read->word == read->coding->words) {
        read->word = 0;
        for (size_t i = 0; read->is_begun && i < read->coding->pixels; i++) {
            counter_advance(&read->counter, 1, 1);
        }
    }
}

size_t st7789_narrow(const void *context, const uint32_t *words, size_t count, uint8_t *bytes)
{
    const St7789 *chip = context;
    const Coding *coding = st7789_coding(chip, chip->lanes, READ_DEPTH);
    if (count < coding->words) {
        return 0;
    }
    uint8_t group[CODING_MAX_GROUP_BYTES] = {0};
    for (size_t i = 0; i < coding_group_bytes(coding); i++) {
        group[i] = (uint8_t)(words[i / coding->word_bytes] >> 8 * (coding->word_bytes - 1 - i % coding->word_bytes));
    }
    return coding_convert(coding, group, coding->pixels, st7789_coding(chip, LANES_8, READ_DEPTH), bytes, false);
}
