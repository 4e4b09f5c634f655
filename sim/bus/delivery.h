/* Hands a decoder's finished words to a CommandTarget, and keeps the counts that give wrong wiring away. */
#ifndef SIM_BUS_DELIVERY_H
#define SIM_BUS_DELIVERY_H

#include "sim/bus/command_target.h"
#include "sim/panel.h"

typedef struct {
    Port *port;
    const CommandTarget *target;
    uint64_t commands, data_words;
    uint64_t ignored_edges[2]; /* latching edges with chip select high, by the level of D/C */
    Time first_ignored, first_data;
    bool is_replying;
    Reply reply; /* its dummy cycles count down */
} Delivery;

static inline void deliver_command(Delivery *delivery, Time now, uint8_t code)
{
    Port *port = delivery->port;
    panel_reach(port->panel, now);
    if (port->panel->listens.traffic) {
        panel_announce(port->panel, &(Traffic){.kind = TRAFFIC_COMMAND, .time = now, .code = code});
    }
    delivery->commands++;
    delivery->target->command(port->chip, now, code);
    delivery->reply = (Reply){0};
    delivery->is_replying = delivery->target->reply && delivery->target->reply(port->chip, now, &delivery->reply);
}

void deliver_data_in_pieces(Delivery *delivery, const Burst *burst);

/* One word or more. The panel then stands at the last. */
static inline void deliver_data(Delivery *delivery, const Burst *burst)
{
    Port *port = delivery->port;
    Scheduler *scheduler = &port->panel->state.scheduler;
    Time last = burst_time(burst, burst->count - 1);
    if (UNLIKELY(last >= scheduler->next_due || port->panel->listens.traffic || delivery->data_words == 0)) {
        deliver_data_in_pieces(delivery, burst);
        return;
    }
    scheduler->now = MAX(scheduler->now, burst->first);
    delivery->data_words += burst->count;
    delivery->target->data(port->chip, burst);
    scheduler_reach(scheduler, last);
}

void deliver_word(Delivery *delivery, Time now, uint32_t word, unsigned word_bytes);
uint32_t delivery_peek(Delivery *delivery, Time now);
/* The host has the whole of a reply's word. */
void delivery_advance(Delivery *delivery, Time now, uint32_t word, unsigned word_bytes);

static inline void delivery_ignore_edge(Delivery *delivery, Time now, Pins levels)
{
    if ((delivery->ignored_edges[0] | delivery->ignored_edges[1]) == 0) {
        delivery->first_ignored = now;
    }
    delivery->ignored_edges[(levels & PIN_DC) != 0]++;
}

/* Raises never-selected, no-commands and dc-cs-swapped. */
void delivery_review(const Delivery *delivery, unsigned edges_per_word, bool has_dc_pin);

static inline void store_word(uint8_t *bytes, uint32_t word, unsigned word_bytes)
{
    for (unsigned i = 0; i < word_bytes; i++) {
        bytes[i] = (uint8_t)(word >> 8 * (word_bytes - 1 - i));
    }
}

/* ---- Data words from pins, gathered into a burst for as long as they are evenly spaced ---- */

enum { WORD_QUEUE_BYTES = 2048 };

typedef struct {
    Delivery *delivery;
    Burst burst;
    Time last;
    uint8_t bytes[WORD_QUEUE_BYTES];
} WordQueue;

static inline void queue_init(WordQueue *queue, Delivery *delivery)
{
    queue->delivery = delivery;
    queue->burst = (Burst){.words = queue->bytes, .framing = PIN_DC};
    queue->last = 0;
}

static inline void queue_flush(WordQueue *queue)
{
    if (queue->burst.count) {
        deliver_data(queue->delivery, &queue->burst);
        queue->burst.count = 0;
    }
}

/* Words of another size may follow only after a flush. */
static inline void queue_push(WordQueue *queue, Time now, uint32_t word, unsigned word_bytes)
{
    Burst *burst = &queue->burst;
    Time spacing = now - queue->last;
    if (burst->count == 1 && spacing > 0) {
        burst->period = spacing;
    } else if (spacing != burst->period || spacing == 0 || (burst->count + 1) * word_bytes > WORD_QUEUE_BYTES) {
        queue_flush(queue);
    }
    if (burst->count == 0) {
        burst->first = now;
        burst->word_bytes = word_bytes;
    }
    queue->last = now;
    store_word(queue->bytes + burst->count++ * word_bytes, word, word_bytes);
}

#endif
