/* Tables of decoded SPI words and I2C bytes, as Saleae's and Kingst's analysers export them. They become pins again,
 * with the table's times but made-up edges, so the resolution is set too coarse for any check of bus timing. */
#include <stdlib.h>
#include <string.h>

#include "traces/readers/csv.h"

enum { PREVIEW_EVENTS = 1024, ROW_BYTES_MAX = 512 };
enum { LAST_ADDRESS = 0x77 }; /* I2C reserves those above */
#define SPI_STEP_MAX (250 * TIME_NS)
#define I2C_STEP (100 * TIME_NS)
#define COARSE_RESOLUTION (5 * TIME_US)
#define RAW_ADVICE "export the raw channels instead (Logic 2: File > Export Raw Data), with every pin of the display"

typedef enum { LINE_CLOCK, LINE_DATA, LINE_SELECT, LINE_REPLY } Line;
typedef enum { EVENT_BEGIN, EVENT_END, EVENT_WORD, EVENT_ADDRESS } EventKind;

typedef struct {
    EventKind kind;
    Time time;
    uint32_t value, reply; /* on I2C: the direction bit and the refusal count as the reply's bits 1 and 0 */
} Event;

struct Decoded {
    Sheet *sheet;
    bool is_i2c;
    struct {
        int type, packet, mosi, miso, address, data, direction, acknowledge;
    } column;
    long packet, address;
    Event events[PREVIEW_EVENTS + ROW_BYTES_MAX + 4];
    size_t event_count;

    /* What the first rows show. */
    unsigned word_bits;
    Time step;
    bool has_shifted_addresses;
    bool marks_transfers; /* by packet numbers that change, or by rows of their own */
    Time shortest_gap;    /* from one word to the next */

    Sink *sink;
    Time now;
    Pins levels;
    bool is_open;
    Event last, last_address;
};

bool decoded_matches(const Sheet *sheet)
{
    const Row *row = &sheet->row;
    if (!sheet->layout.has_header) {
        return row->count == 4 && strncasecmp(row->cells[2], "0x", 2) == 0;
    }
    return row_find(row, "packetid") != NO_COLUMN || row_find(row, "analyzername") != NO_COLUMN ||
           (row_find(row, "type") != NO_COLUMN && row_find(row, "starttime") != NO_COLUMN) ||
           (row_find(row, "id") == 0 && strchr(row_cell(row, 2), ':'));
}

/* "0x2A", "0b 0010 1010", "42" or "'42' (0x2A)". An empty cell is 0. Returns what follows, or NULL. */
static const char *parse_word(const char *cell, uint32_t *word)
{
    const char *both = strstr(cell, "(0x");
    cell = both ? both + 1 : cell + (*cell == '\'');
    char *end = NULL;
    if (strncasecmp(cell, "0b", 2) == 0) {
        for (*word = 0, cell += 2; *cell && strchr("01 ", *cell); cell++) {
            *word = *cell == ' ' ? *word : *word << 1 | (*cell & 1U);
        }
        return cell;
    }
    *word = (uint32_t)strtoul(cell, &end, strncasecmp(cell, "0x", 2) == 0 ? 16 : 10);
    return end == cell && *cell ? NULL : end + strspn(end, "') ");
}

static const char *take_word(Decoded *decoded, const char *cell, uint32_t *word, Error *error)
{
    const char *rest = parse_word(cell, word);
    if (!rest) {
        (void)SHEET_FAIL(decoded->sheet, error,
                         "'%.40s' is not a number; set the analyser to hexadecimal and export "
                         "again",
                         cell);
    }
    return rest;
}

static Event *add_event(Decoded *decoded, EventKind kind)
{
    decoded->events[decoded->event_count] = (Event){kind, decoded->sheet->time};
    return &decoded->events[decoded->event_count++];
}

static const char *cell_of(const Decoded *decoded, int column)
{
    return row_cell(&decoded->sheet->row, column);
}

/* In a table with a row for each word, whether this row starts another transfer. */
static bool starts_packet(Decoded *decoded, long address)
{
    const char *cell = cell_of(decoded, decoded->column.packet);
    long packet = *cell ? strtol(cell, NULL, 10) : decoded->packet;
    bool is_new = packet != decoded->packet || address != decoded->address;
    decoded->marks_transfers |= packet != decoded->packet && decoded->address >= 0;
    decoded->packet = packet;
    decoded->address = address;
    return is_new && decoded->column.type == NO_COLUMN;
}

static bool take_spi_row(Decoded *decoded, const char *type, Error *error)
{
    if (starts_packet(decoded, 0)) {
        add_event(decoded, EVENT_END);
    }
    if (*type && strcasecmp(type, "result") != 0) {
        return true;
    }
    Event *event = add_event(decoded, EVENT_WORD);
    return take_word(decoded, cell_of(decoded, decoded->column.mosi), &event->value, error) &&
           take_word(decoded, cell_of(decoded, decoded->column.miso), &event->reply, error);
}

static bool take_i2c_row(Decoded *decoded, const char *type, Error *error)
{
    const char *direction = cell_of(decoded, decoded->column.direction), *data = cell_of(decoded, decoded->column.data);
    const char *answer = cell_of(decoded, decoded->column.acknowledge);
    bool is_read = strcasecmp(direction, "read") == 0 || strcasecmp(direction, "true") == 0;
    bool is_refused = strcasestr(answer, "nak") || strcasecmp(answer, "false") == 0;
    uint32_t address = 0;
    if (!take_word(decoded, cell_of(decoded, decoded->column.address), &address, error)) {
        return false;
    }
    bool is_new = starts_packet(decoded, (long)address * 2 + is_read);
    if (is_new) {
        add_event(decoded, EVENT_END);
    }
    if (is_new || strcasecmp(type, "address") == 0) {
        *add_event(decoded, EVENT_ADDRESS) =
            (Event){EVENT_ADDRESS, decoded->sheet->time, address, 2U * is_read + (is_refused && !*data)};
    }
    for (size_t count = 0; data && *data; count++) {
        if (count == ROW_BYTES_MAX) {
            return SHEET_FAIL(decoded->sheet, error, "more bytes in a row than the limit of %d", ROW_BYTES_MAX);
        }
        Event *event = add_event(decoded, EVENT_WORD);
        event->reply = is_refused;
        data = take_word(decoded, data, &event->value, error);
    }
    return data;
}

static bool read_events(Decoded *decoded, size_t wanted, Error *error)
{
    Sheet *sheet = decoded->sheet;
    while (decoded->event_count < wanted && sheet_next_line(sheet) && sheet_take_row(sheet, error)) {
        const char *type = cell_of(decoded, decoded->column.type);
        if (strcasecmp(type, "enable") == 0) {
            add_event(decoded, EVENT_BEGIN);
        } else if (strcasecmp(type, "disable") == 0 || strcasecmp(type, "stop") == 0) {
            decoded->marks_transfers = true;
            add_event(decoded, EVENT_END);
        } else if (!(decoded->is_i2c ? take_i2c_row : take_spi_row)(decoded, type, error)) {
            break;
        }
    }
    return !sheet->has_failed;
}

/* The table tells neither the word size nor, in the older layout, whether addresses include the direction bit. */
static void study_first_rows(Decoded *decoded)
{
    uint32_t all_bits = 0;
    Time shortest = TIME_LIMIT, before = TIME_LONG_AGO;
    bool has_read = false, directions_agree = true, has_high_address = false;
    for (const Event *event = decoded->events; event < decoded->events + decoded->event_count; event++) {
        if (event->kind == EVENT_WORD) {
            all_bits |= event->value;
            shortest = MIN(shortest, event->time - before);
            before = event->time;
        } else if (event->kind == EVENT_ADDRESS) {
            has_high_address |= event->value > LAST_ADDRESS;
            has_read |= event->reply >> 1;
            directions_agree &= (event->value & 1) == event->reply >> 1;
        }
    }
    decoded->shortest_gap = shortest;
    decoded->word_bits = all_bits > 0xFFFF ? 24 : all_bits > 0x1FF ? 16 : all_bits > 0xFF ? 9 : 8;
    decoded->step = decoded->is_i2c ? I2C_STEP : CLAMP(shortest / (2 * decoded->word_bits + 4), TIME_NS, SPI_STEP_MAX);
    /* Kingst, whose table has no acknowledge, always includes it. */
    decoded->has_shifted_addresses = has_high_address || (has_read && directions_agree) ||
                                     (decoded->column.acknowledge == NO_COLUMN && decoded->column.type == NO_COLUMN);
}

static bool describe(Decoded *decoded, Error *error)
{
    Reader *reader = decoded->sheet->reader;
    reader->facts = (CaptureFacts){decoded->is_i2c ? "table of decoded I2C bytes" : "table of decoded SPI words",
                                   .resolution = COARSE_RESOLUTION, .decoded = RAW_ADVICE};
    if (decoded->is_i2c) {
        return reader_add_signal(reader, "", "scl", 1, LINE_CLOCK, error) &&
               reader_add_signal(reader, "", "sda", 1, LINE_DATA, error);
    }
    return reader_add_signal(reader, "", "sck", 1, LINE_CLOCK, error) &&
           reader_add_signal(reader, "", "mosi", 1, LINE_DATA, error) &&
           reader_add_signal(reader, "", "cs", 1, LINE_SELECT, error) &&
           reader_add_signal(reader, "", "miso", 1, LINE_REPLY, error);
}

Decoded *decoded_open(Sheet *sheet, Error *error)
{
    const Row *row = &sheet->row;
    if (!sheet->layout.has_header) {
        reader_error(sheet->reader, 0, error,
                     "this looks like decoded SPI words without their header; put "
                     "'Time [s],Packet ID,MOSI,MISO' in the first line, or " RAW_ADVICE);
        return NULL;
    }
    if (row_find(row, "mosi") == NO_COLUMN && row_find(row, "address") == NO_COLUMN) {
        reader_error(sheet->reader, 0, error, "this list of decoder results is too little to replay; " RAW_ADVICE);
        return NULL;
    }
    Decoded *decoded = calloc(1, sizeof *decoded);
    if (!decoded) {
        reader_error(sheet->reader, 0, error, "out of memory");
        return NULL;
    }
    decoded->sheet = sheet;
    decoded->address = -1;
    decoded->is_i2c = row_find(row, "mosi") == NO_COLUMN;
    decoded->column.type = row_find(row, "type");
    decoded->column.packet = row_find(row, "packetid");
    decoded->column.mosi = row_find(row, "mosi");
    decoded->column.miso = row_find(row, "miso");
    decoded->column.address = row_find(row, "address");
    decoded->column.data = row_find(row, "data");
    decoded->column.direction = MAX(row_find(row, "readwrite"), row_find(row, "read"));
    decoded->column.acknowledge = MAX(row_find(row, "acknak"), row_find(row, "ack"));
    sheet->least_cells = (size_t)sheet->layout.time_column + 2;
    if (!read_events(decoded, PREVIEW_EVENTS, error) || !describe(decoded, error)) {
        free(decoded);
        return NULL;
    }
    study_first_rows(decoded);
    return decoded;
}

static void set_line(Decoded *decoded, Line line, bool level)
{
    const Sink *sink = decoded->sink;
    for (const Route *route = sink->routes; route < sink->routes + sink->route_count; route++) {
        if (route->channel == line) {
            decoded->levels = route_apply(route, decoded->levels, level, 0);
        }
    }
}

static void step_line(Decoded *decoded, Line line, bool level)
{
    set_line(decoded, line, level);
    sink_put(decoded->sink, decoded->now, decoded->levels);
    decoded->now += decoded->step;
}

static void play_spi(Decoded *decoded, const Event *event)
{
    if (decoded->is_open != (event->kind != EVENT_END)) {
        decoded->is_open = !decoded->is_open;
        step_line(decoded, LINE_SELECT, !decoded->is_open);
    }
    for (unsigned bit = decoded->word_bits; event->kind == EVENT_WORD && bit-- > 0;) {
        set_line(decoded, LINE_DATA, event->value >> bit & 1);
        set_line(decoded, LINE_REPLY, event->reply >> bit & 1);
        step_line(decoded, LINE_CLOCK, false);
        step_line(decoded, LINE_CLOCK, true);
    }
}

static void clock_i2c_bit(Decoded *decoded, bool level)
{
    step_line(decoded, LINE_CLOCK, false);
    step_line(decoded, LINE_DATA, level);
    step_line(decoded, LINE_CLOCK, true);
}

static void play_i2c(Decoded *decoded, const Event *event)
{
    uint32_t byte = event->value;
    if (event->kind == EVENT_END && decoded->is_open) {
        clock_i2c_bit(decoded, false);
        step_line(decoded, LINE_DATA, true);
        decoded->is_open = false;
    } else if (event->kind == EVENT_ADDRESS) {
        if (decoded->is_open) {
            clock_i2c_bit(decoded, true);
        }
        step_line(decoded, LINE_DATA, false);
        decoded->is_open = true;
        byte = (decoded->has_shifted_addresses ? byte & ~1U : byte << 1) | event->reply >> 1;
    }
    for (unsigned bit = 9; decoded->is_open && event->kind != EVENT_BEGIN && bit-- > 0;) {
        clock_i2c_bit(decoded, (byte << 1 | (event->reply & 1)) >> bit & 1);
    }
}

/* Where the table does not mark transfers, a pause with room for an I2C address parts them. A long SPI word is a whole
 * register write. */
static bool follows_hidden_end(const Decoded *decoded, const Event *event)
{
    bool is_after_pause = (event->time - decoded->last.time) / 9 * 5 > decoded->shortest_gap;
    return !decoded->marks_transfers && event->kind == EVENT_WORD && decoded->last.kind == EVENT_WORD &&
           (is_after_pause || decoded->word_bits >= 16);
}

static void play(Decoded *decoded, const Event *event)
{
    void (*play_bus)(Decoded *, const Event *) = decoded->is_i2c ? play_i2c : play_spi;
    bool starts_anew = follows_hidden_end(decoded, event);
    if (starts_anew) {
        play_bus(decoded, &(Event){EVENT_END});
    }
    decoded->now = MAX(decoded->now, event->time);
    if (starts_anew && decoded->is_i2c) {
        play_bus(decoded, &decoded->last_address);
    }
    play_bus(decoded, event);
    decoded->last = *event;
    decoded->last_address = event->kind == EVENT_ADDRESS ? *event : decoded->last_address;
}

bool decoded_read(Decoded *decoded, Sink *sink, Error *error)
{
    decoded->sink = sink;
    decoded->levels = sink->initial;
    set_line(decoded, LINE_SELECT, true);
    set_line(decoded, LINE_DATA, true);
    step_line(decoded, LINE_CLOCK, true);
    while (decoded->event_count > 0 && !sink->is_stopped) {
        for (const Event *event = decoded->events; event < decoded->events + decoded->event_count; event++) {
            play(decoded, event);
        }
        decoded->event_count = 0;
        if (!read_events(decoded, 1, error)) {
            return false;
        }
    }
    play(decoded, &(Event){EVENT_END});
    sink->reached = decoded->now;
    return true;
}
