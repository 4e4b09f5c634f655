/* Writing the frame memory over the command bus, and the pixel formats that a host must use for it. */
#include "models/st7789/state.h"
#include "sim/bus/serial.h"

Area st7789_window(const St7789 *chip)
{
    const int column = st7789_word(chip, CASET, 0);
    const int row = st7789_word(chip, RASET, 0);
    return (Area){column, row, st7789_word(chip, CASET, 1) - column + 1, st7789_word(chip, RASET, 1) - row + 1};
}

static bool uses_two_lanes(const St7789 *chip)
{
    return chip->has_second_lane && st7789_bytes(chip, SPI2EN)[0] & SPI_TWO_LANES;
}

const Coding *st7789_coding(const St7789 *chip, Lanes lanes, unsigned depth)
{
    const unsigned control = st7789_bytes(chip, RAMCTRL)[1];
    return coding_for(lanes, depth, control & RAMCTRL_MDT, control & RAMCTRL_ENDIAN);
}

static const Coding *bus_coding(const St7789 *chip)
{
    return st7789_coding(chip, uses_two_lanes(chip) ? LANES_TWO_SERIAL : chip->lanes, chip->depth);
}

static void begin_write(St7789 *chip, Time now, const Area *window)
{
    st7789_judge_write(chip, true);
    chip->write = (MemoryWrite){.is_begun = !area_is_empty(window), .began = now};
    writer_begin(&chip->writer, now, window, chip->orientation);
}

static void open_write(St7789 *chip, uint8_t code)
{
    chip->takes_pixels = chip->write.is_begun && !(st7789_bytes(chip, RAMCTRL)[0] & RAMCTRL_RM);
    chip->writer.code = code;
    chip->writer.stops_at_end = code == WRMEMC;
    writer_use_coding(&chip->writer, bus_coding(chip), st7789_epf(chip));
    if (uses_two_lanes(chip)) {
        serial_use_two_lanes(&chip->panel->ports[BUS_COMMAND], chip->depth / 2);
    }
}

void st7789_on_ramwr(void *context, Time now)
{
    St7789 *chip = context;
    const Area window = st7789_window(chip);
    begin_write(chip, now, &window);
    open_write(chip, RAMWR);
}

void st7789_on_wrmemc(void *context, Time now)
{
    St7789 *chip = context;
    const Area window = st7789_window(chip);
    if (!chip->write.is_begun || !counter_serves(&chip->writer.counter, &window, chip->orientation)) {
        begin_write(chip, now, &window);
    }
    open_write(chip, WRMEMC);
}

void st7789_take_pixels(St7789 *chip, const Burst *burst)
{
    /* A window does no harm until it is used: drivers often set a wrong one that they then replace. */
    if (chip->write.words == 0) {
        chip->write_count++;
        chip->first_pixel = MIN(chip->first_pixel, burst->first);
        st7789_check_window(chip, chip->write.began, &chip->writer.counter.window);
        st7789_note_window(chip, chip->write.began);
    }
    chip->write.words += burst->count;
    registers_count_stream(&chip->registers, burst->words, burst->count * burst->word_bytes);
    writer_take(&chip->writer, burst);
}

void st7789_drop_pixels(St7789 *chip, const Burst *burst)
{
    RegisterFile *file = &chip->registers;
    const bool is_write = !(file->current.row->flags & REGISTER_READ_ONLY);
    if (is_write && file->current.count == 0 && st7789_bytes(chip, RAMCTRL)[0] & RAMCTRL_RM) {
        const FindingType *type = &common_findings[FINDING_COMMAND_IGNORED];
        panel_report(chip->panel, type, file->current.began,
                     "the pixels of %s were dropped, because RAMCTRL gives the memory to the RGB port (ST7789V2 9.2.1)",
                     file->current.row->name);
        panel_advise(chip->panel, type, "clear RM in the first byte of RAMCTRL (B0)");
    }
    registers_count_stream(file, burst->words, burst->count * burst->word_bytes);
}

/* ---- For the host ---- */

static uint32_t reduce(uint32_t pixel, unsigned depth)
{
    switch (depth) {
    case 12:
        return (pixel >> 12 & 0xF00) | (pixel >> 8 & 0x0F0) | (pixel >> 4 & 0x00F);
    case 16:
        return colour_to_16_bits(pixel);
    default:
        return colour_to_18_bits(pixel);
    }
}

size_t st7789_encode(const void *context, const Picture *picture, uint8_t *bytes)
{
    const St7789 *chip = context;
    const Coding *coding = st7789_coding(chip, LANES_8, chip->depth);
    const size_t count = (size_t)picture->width * (size_t)picture->height;
    uint32_t pixels[CODING_BATCH];
    for (size_t done = 0; done < count; done += CODING_BATCH) {
        const size_t batch = MIN(count - done, CODING_BATCH);
        for (size_t i = 0; i < batch; i++) {
            pixels[i] = reduce(picture->pixels[done + i], chip->depth);
        }
        coding->encode(pixels, batch, bytes + coding_words_for(coding, done));
    }
    return coding_words_for(coding, count);
}

bool st7789_widen(const void *context, const uint8_t *bytes, size_t count, bool is_last, Widened *widened)
{
    const St7789 *chip = context;
    const Register *row = chip->registers.current.row;
    const Coding *from = st7789_coding(chip, LANES_8, chip->depth);
    const Coding *to = bus_coding(chip);
    if (!row || (row->code != RAMWR && row->code != WRMEMC) || from == to) {
        return false;
    }
    size_t pixels = coding_pixels_in(from, count);
    if (!is_last && MAX(from->pixels, to->pixels) == 2) {
        pixels -= pixels % 2;
    }
    widened->bytes_used = is_last ? count : coding_words_for(from, pixels);
    if (codings_share_bytes(from, to) && pixels % to->pixels == 0) {
        widened->words = bytes;
        widened->word_count = coding_words_for(to, pixels);
    } else {
        widened->words = widened->room;
        widened->word_count = coding_convert(from, bytes, pixels, to, widened->room, chip->panel->use_avx2);
    }
    return true;
}
