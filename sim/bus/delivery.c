#include "sim/bus/delivery.h"

#include <inttypes.h>

#include "sim/bus/bus_findings.h"

/* Less traffic than this is too little to judge the wiring by. */
enum { FEW_WORDS = 3, MANY_WORDS = 64 };

static void announce(const Delivery *delivery, TrafficKind kind, const Burst *burst)
{
    panelsim *panel = delivery->port->panel;
    if (panel->listens.traffic) {
        panel_announce(panel, &(Traffic){.kind = kind,
                                         .time = burst->first,
                                         .bytes = burst->words,
                                         .count = burst->count,
                                         .period = burst->period,
                                         .word_bytes = burst->word_bytes});
    }
}

void deliver_data_in_pieces(Delivery *delivery, const Burst *burst)
{
    panelsim *panel = delivery->port->panel;
    if (delivery->data_words == 0) {
        delivery->first_data = burst->first;
    }
    delivery->data_words += burst->count;
    for (Burst rest = *burst; rest.count;) {
        panel_reach(panel, rest.first);
        Burst piece = rest;
        piece.count = burst_count_until(&rest, MAX(panel->state.scheduler.next_due - 1, rest.first));
        announce(delivery, TRAFFIC_DATA, &piece);
        delivery->target->data(delivery->port->chip, &piece);
        burst_skip(&rest, piece.count);
    }
    panel_reach(panel, burst_time(burst, burst->count - 1));
}

void deliver_word(Delivery *delivery, Time now, uint32_t word, unsigned word_bytes)
{
    uint8_t bytes[sizeof word];
    store_word(bytes, word, word_bytes);
    deliver_data(delivery,
                 &(Burst){.first = now, .count = 1, .words = bytes, .word_bytes = word_bytes, .framing = PIN_DC});
}

uint32_t delivery_peek(Delivery *delivery, Time now)
{
    panel_reach(delivery->port->panel, now);
    return delivery->target->peek ? delivery->target->peek(delivery->port->chip, now) : 0;
}

void delivery_advance(Delivery *delivery, Time now, uint32_t word, unsigned word_bytes)
{
    uint8_t bytes[sizeof word];
    store_word(bytes, word, word_bytes);
    panel_reach(delivery->port->panel, now);
    announce(delivery, TRAFFIC_READ, &(Burst){.first = now, .count = 1, .words = bytes, .word_bytes = word_bytes});
    if (delivery->target->advance) {
        delivery->target->advance(delivery->port->chip, now);
    }
}

void delivery_review(const Delivery *delivery, unsigned edges_per_word, bool has_dc_pin)
{
    panelsim *panel = delivery->port->panel;
    uint64_t ignored_low = delivery->ignored_edges[0] / edges_per_word;
    uint64_t ignored_high = delivery->ignored_edges[1] / edges_per_word;
    if (delivery->commands == 0 && delivery->data_words == 0 && ignored_low + ignored_high >= FEW_WORDS) {
        panel_report(panel, &bus_findings[FINDING_NEVER_SELECTED], delivery->first_ignored,
                     "%" PRIu64 " words were clocked, all with chip select high", ignored_low + ignored_high);
    } else if (delivery->commands == 0 && delivery->data_words >= MANY_WORDS) {
        panel_report(panel, &bus_findings[FINDING_NO_COMMANDS], delivery->first_data,
                     "%" PRIu64 " data words arrived and no command; D/C may be stuck high", delivery->data_words);
    } else if (has_dc_pin && delivery->commands >= FEW_WORDS && delivery->data_words == 0 && ignored_low >= FEW_WORDS &&
               ignored_high == 0) {
        panel_report(panel, &bus_findings[FINDING_DC_CS_SWAPPED], delivery->first_ignored,
                     "D/C and chip select may be swapped: D/C was low for every word, and the %" PRIu64
                     " words that came between the %" PRIu64 " commands had chip select high",
                     ignored_low, delivery->commands);
    }
}
