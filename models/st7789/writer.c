#include "models/st7789/writer.h"

#include "models/st7789/store.h"

static void begin_pass(Writer *writer, Time now)
{
    writer->pass.began = now;
    writer->pass.frame = FRAME_UNSEEN;
    writer->pass.is_judged = false;
}

/* ---- The address counter ---- */

/* For a pixel that comes after the window's last. False if it is dropped. */
static bool wrap(Writer *writer, Time time)
{
    if (!writer->stops_at_end) {
        begin_pass(writer, time);
    }
    return !writer->stops_at_end;
}

static inline void store_pixel(Writer *writer, Time time, Cell cell)
{
    Counter *counter = &writer->counter;
    writer->pixel_count++;
    if (UNLIKELY(counter->has_wrapped) && !wrap(writer, time)) {
        return;
    }
    int x;
    int y;
    if (counter_locate(counter, &x, &y)) {
        store_cell(writer, time, x, y, cell);
        if (UNLIKELY(writer->authors)) {
            writer->authors[y][x] =
                (Authorship){time, (uint16_t)counter->window.column, (uint16_t)counter->window.row, writer->code};
        }
    }
    counter_advance(counter, 1, 1);
}

static void store_run(Writer *writer, const Run *run, size_t count)
{
    if (writer->authors || count == 1) {
        for (size_t i = 0; i < count; i++) {
            store_pixel(writer, pixel_time(run, i), unpack_one(&writer->unpacker, run->words, i));
        }
        return;
    }
    Counter *counter = &writer->counter;
    writer->pixel_count += count;
    for (size_t done = 0; done < count;) {
        if (counter->has_wrapped && !wrap(writer, pixel_time(run, done))) {
            return;
        }
        const size_t left = count - done;
        const size_t width = MIN(left, (size_t)(counter->window.width - counter->across));
        size_t lines = counter->across == 0 ? (size_t)(counter->window.height - counter->down) : 1;
        if (left < lines * width) {
            lines = left / width;
        }
        store_block(writer, run, done, (int)width, (int)lines);
        counter_advance(counter, (int)width, (int)lines);
        done += width * lines;
    }
}

/* ---- Words ---- */

static inline void take_word(Writer *writer, Time time, const uint8_t *word)
{
    const Coding *coding = writer->unpacker.coding;
    uint8_t *place = writer->held + (size_t)writer->held_words * coding->word_bytes;
    place[0] = word[0];
    for (size_t i = 1; i < coding->word_bytes; i++) {
        place[i] = word[i];
    }
    if (++writer->held_words == coding->words) {
        writer->held_words = 0;
        store_pixel(writer, time, unpack_one(&writer->unpacker, writer->held, coding->pixels - 1U));
    } else if (coding->pixels == 2 && writer->held_words == 2) {
        store_pixel(writer, time, unpack_one(&writer->unpacker, writer->held, 0));
    }
}

static void take_words(Writer *writer, const Burst *burst)
{
    const Coding *coding = writer->unpacker.coding;
    size_t index = 0;
    for (; writer->held_words && index < burst->count; index++) {
        take_word(writer, burst_time(burst, index), burst->words + index * coding->word_bytes);
    }
    const size_t pixels = coding_pixels_in(coding, burst->count - index) & ~(size_t)(coding->pixels - 1);
    const Run run = {burst->words + index * coding->word_bytes, coding, burst_time(burst, index), burst->period};
    store_run(writer, &run, pixels);
    for (index += coding_words_for(coding, pixels); index < burst->count; index++) {
        take_word(writer, burst_time(burst, index), burst->words + index * coding->word_bytes);
    }
}

void writer_take(Writer *writer, const Burst *burst)
{
    writer->scan->last_change = burst_time(burst, burst->count - 1);
    if (burst->count == 1) {
        take_word(writer, burst->first, burst->words);
    } else {
        take_words(writer, burst);
    }
}

void writer_take_line(Writer *writer, Time now, int line, const Cell *cells, int count)
{
    Counter *counter = &writer->counter;
    if (line >= counter->window.height) {
        return;
    }
    counter_rewind(counter);
    counter->down = line;
    writer->pass.is_judged = true;
    writer->scan->last_change = now;
    for (int i = 0; i < MIN(count, counter->window.width); i++) {
        store_pixel(writer, now, cells[i]);
    }
}

void writer_begin(Writer *writer, Time now, const Area *window, Orientation orientation)
{
    writer->counter = (Counter){.window = *window, .orientation = orientation};
    begin_pass(writer, now);
}

void writer_use_coding(Writer *writer, const Coding *coding, unsigned epf)
{
    Unpacker *unpacker = &writer->unpacker;
    writer->held_words = 0;
    if (coding != unpacker->coding || epf != unpacker->epf || writer->panel->use_avx2 != unpacker->uses_avx2) {
        unpacker_init(unpacker, coding, epf, writer->panel->use_avx2);
    }
}

void writer_rewind(Writer *writer, Time now)
{
    counter_rewind(&writer->counter);
    begin_pass(writer, now);
}
