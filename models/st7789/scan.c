#include "models/st7789/scan.h"

#include <string.h>

enum { NO_BUFFER = 0 };

static uint16_t take_buffer(Scan *scan)
{
    const uint16_t buffer = scan->spares[--scan->spare_count];
    scan->shares[buffer] = 1;
    return buffer;
}

static void release_buffer(Scan *scan, uint16_t buffer)
{
    if (buffer != NO_BUFFER && --scan->shares[buffer] == 0) {
        scan->spares[scan->spare_count++] = buffer;
    }
}

static void give_row_a_buffer(Scan *scan, MemoryRow *row)
{
    row->buffer = take_buffer(scan);
    row->cells = scan->buffers[row->buffer];
}

void scan_move_row(Scan *scan, MemoryRow *row, int x, int count)
{
    const Cell *old = row->cells;
    scan->shares[row->buffer]--;
    give_row_a_buffer(scan, row);
    if (count < RAM_COLUMNS) {
        const int after = x + count;
        memcpy(row->cells, old, (size_t)x * sizeof(Cell));
        memcpy(row->cells + after, old + after, (size_t)(RAM_COLUMNS - after) * sizeof(Cell));
    }
}

static inline void show(Scan *scan, Gate *gate, Time time, Content content)
{
    gate->shown_row = gate->row;
    if (content.buffer == gate->shown.buffer && content.look == gate->shown.look) {
        return;
    }
    release_buffer(scan, gate->before.buffer);
    if (content.buffer != NO_BUFFER) {
        scan->shares[content.buffer]++;
    }
    gate->before = gate->shown;
    gate->shown = content;
    gate->since = time;
}

static inline void drive(Scan *scan, Gate *gate, Time time)
{
    show(scan, gate, time, (Content){gate->row == NO_ROW ? NO_BUFFER : scan->rows[gate->row].buffer, gate->look});
}

/* Memory has not changed since the gate fell due, so the scans after that one changed nothing. */
void scan_drive_due_gate(Scan *scan, Gate *gate, Time now)
{
    drive(scan, gate, gate->due);
    if (scan->setup.pace != PACE_OSCILLATOR) {
        gate->due = TIME_NEVER;
        gate->frame++;
        return;
    }
    const Time late = now - gate->due;
    const int64_t frames = late < scan->period ? 1 : late < 2 * scan->period ? 2 : late / scan->period + 1;
    gate->due += frames * scan->period;
    gate->frame += frames;
}

static bool is_on_glass(const Scan *scan, int gate)
{
    return gate >= scan->glass.y_offset && gate < scan->glass.y_offset + scan->glass.height;
}

/* Lets every gate catch up, then parts it from the memory and has it fall blank at `due`. */
static void clear_plan(Scan *scan, Time now, Time due)
{
    for (int i = 0; i < RAM_ROWS; i++) {
        Gate *gate = &scan->gates[i];
        scan_catch_up(scan, gate, now);
        gate->due = is_on_glass(scan, i) ? due : TIME_NEVER;
        gate->row = NO_ROW;
        gate->look = LOOK_FLAT;
        scan->rows[i].gate = &scan->nowhere;
    }
}

void scan_begin_frame(Scan *scan, Time now)
{
    clear_plan(scan, now - 1, now);
    scan->origin_frame = scan_frame_count(scan, now - 1);
    scan->origin = now;
    scan->last_change = now;
    scan->is_running = true;
    scan->next_slot = 0;
    scan->setup = scan->wanted;
    timer_set(scan->change_timer, TIME_NEVER);

    const ScanSetup *setup = &scan->setup;
    scan->period = scan_setup_period(setup);
    for (int i = 0; i < setup->line_count; i++) {
        const Slot slot = scan_setup_slot(setup, i);
        if (!is_on_glass(scan, slot.gate)) {
            continue;
        }
        Gate *gate = &scan->gates[slot.gate];
        gate->due = setup->pace == PACE_DOTCLK ? TIME_NEVER : now + (setup->back_porch + i) * setup->line_time;
        gate->frame = scan->origin_frame;
        gate->row = (int16_t)slot.row;
        gate->look = (uint16_t)slot.look;
        if (slot.row != NO_ROW) {
            scan->rows[slot.row].gate = gate;
        }
    }
}

static void change_setup(void *scan, Time now)
{
    scan_begin_frame(scan, now);
}

void scan_request(Scan *scan, Time now, const ScanSetup *setup)
{
    if (memcmp(setup, &scan->wanted, sizeof *setup) == 0) {
        return;
    }
    scan->wanted = *setup;
    if (!scan->is_running) {
        return;
    }
    if (scan->setup.pace == PACE_OSCILLATOR) {
        timer_set(scan->change_timer, now - scan_phase(scan, now) + scan->period);
    } else {
        /* The next VSYNC brings the change, unless the host is giving up its VSYNC. */
        const bool takes_over = setup->pace == PACE_OSCILLATOR;
        timer_set(scan->change_timer, takes_over ? MAX(now + 1, scan->origin + scan->period) : TIME_NEVER);
    }
}

void scan_assume_steady(Scan *scan)
{
    scan_begin_frame(scan, 0);
    for (int i = 0; i < RAM_ROWS; i++) {
        if (is_on_glass(scan, i)) {
            drive(scan, &scan->gates[i], TIME_LONG_AGO);
        }
    }
    scan->last_change = TIME_LONG_AGO;
}

void scan_stop(Scan *scan, Time now)
{
    if (!scan->is_running) {
        return;
    }
    clear_plan(scan, now, TIME_NEVER);
    for (int i = 0; i < RAM_ROWS; i++) {
        drive(scan, &scan->gates[i], now);
    }
    scan->origin_frame = scan_frame_count(scan, now);
    scan->origin = now;
    scan->is_running = false;
    timer_set(scan->change_timer, TIME_NEVER);
}

void scan_drive_slot(Scan *scan, Time now, const Cell *bypass)
{
    if (scan->next_slot >= scan->setup.line_count) {
        return;
    }
    const Slot slot = scan_setup_slot(&scan->setup, scan->next_slot++);
    if (!is_on_glass(scan, slot.gate)) {
        return;
    }
    Gate *gate = &scan->gates[slot.gate];
    gate->frame++;
    scan->last_change = now;
    if (!scan->setup.bypasses_memory || slot.look & LOOK_FLAT) {
        drive(scan, gate, now);
        return;
    }
    const uint16_t buffer = take_buffer(scan);
    memcpy(scan->buffers[buffer], bypass, sizeof scan->buffers[buffer]);
    show(scan, gate, now, (Content){buffer, gate->look});
    release_buffer(scan, buffer);
}

int64_t scan_frame_count(const Scan *scan, Time now)
{
    if (!scan->is_running) {
        return scan->origin_frame;
    }
    const bool repeats = scan->setup.pace == PACE_OSCILLATOR && now > scan->origin;
    return scan->origin_frame + 1 + (repeats ? (now - scan->origin) / scan->period : 0);
}

Time scan_phase(const Scan *scan, Time now)
{
    const Time elapsed = now - scan->origin;
    return scan->setup.pace == PACE_OSCILLATOR ? elapsed % scan->period : elapsed;
}

int scan_line(const Scan *scan, Time now)
{
    const ScanSetup *setup = &scan->setup;
    if (!scan->is_running) {
        return 0;
    }
    if (setup->pace == PACE_DOTCLK) {
        return scan->next_slot ? setup->back_porch + scan->next_slot : 0;
    }
    /* Without another VSYNC, the front porch goes on. */
    return (int)MIN(scan_phase(scan, now) / setup->line_time, scan_setup_lines(setup) - 1);
}

Time scan_settles_at(const Scan *scan)
{
    if (!scan->is_running) {
        return scan->origin;
    }
    if (scan->change_timer->due != TIME_NEVER) {
        return scan->change_timer->due + scan_setup_period(&scan->wanted);
    }
    switch (scan->setup.pace) {
    case PACE_OSCILLATOR:
        return scan->last_change + scan->period;
    case PACE_VSYNC:
        return scan->origin + scan->period;
    default:
        return scan->last_change;
    }
}

bool scan_create(Scan *scan, panelsim *panel)
{
    scan->buffers = panel_alloc(panel, SCAN_BUFFERS * sizeof *scan->buffers);
    if (!scan->buffers) {
        return false;
    }
    scan->glass = panel->glass;
    scan->change_timer = panel_add_timer(panel, change_setup, scan);
    scan->origin = TIME_LONG_AGO;
    for (uint16_t buffer = SCAN_BUFFERS - 1; buffer != NO_BUFFER; buffer--) {
        scan->spares[scan->spare_count++] = buffer;
    }
    const Content blank = {NO_BUFFER, LOOK_FLAT};
    scan->nowhere = (Gate){TIME_NEVER, FRAME_UNSEEN, NO_ROW, LOOK_FLAT, blank, blank, NO_ROW, TIME_LONG_AGO};
    for (int i = 0; i < RAM_ROWS; i++) {
        scan->gates[i] = scan->nowhere;
        scan->rows[i].gate = &scan->nowhere;
        give_row_a_buffer(scan, &scan->rows[i]);
    }
    return true;
}
