/* The lines of /dev/gpiochip0, in the terms of version 2 of its interface. */
#ifndef FRONTENDS_LINUX_GPIO_LINES_H
#define FRONTENDS_LINUX_GPIO_LINES_H

#include <linux/gpio.h>

#include "frontends/app/rig.h"

typedef struct Board Board;
typedef struct Device Device;

enum {
    GPIO_HEADER_LINES = 54, /* as on a Raspberry Pi; --map can ask for more */
    GPIO_HIGHEST_MAPPED_LINE = 447,
    GPIO_MAX_LINES = 512 /* with one for each of the panel's pins */
};

#define LINE_DIRECTIONS (GPIO_V2_LINE_FLAG_INPUT | GPIO_V2_LINE_FLAG_OUTPUT)
#define LINE_EDGES (GPIO_V2_LINE_FLAG_EDGE_RISING | GPIO_V2_LINE_FLAG_EDGE_FALLING)

typedef struct {
    uint64_t flags; /* with no direction, the line keeps the one it has */
    bool value;     /* of an output: whether it is active */
    uint32_t debounce_us;
} LineSettings;

typedef struct {
    char name[GPIO_MAX_NAME_SIZE], consumer[GPIO_MAX_NAME_SIZE];
    Pins pins; /* of the panel; 0 if it leads nowhere */
    Device *owner;
    uint64_t flags;
    uint32_t debounce_us, event_count;
    bool output_level, last_level;
    bool was_output;
} Line;

typedef struct {
    Line lines[GPIO_MAX_LINES];
    uint32_t count;
    Pins resting, driven_pins;
    uint32_t watched[GPIO_MAX_LINES]; /* the lines that detect edges */
    size_t watched_count;
    Observer observer;
    bool is_observing;
} Gpio;

/* Pins that --map leaves out get lines of their own after the others, which bear their names. */
bool gpio_wire(Gpio *gpio, const panelsim *panel, const Wiring *wiring, Error *error);

/* These return 0, or minus an errno. */
int gpio_check_flags(uint64_t flags);
int gpio_check_free(const Board *board, const uint32_t *offsets, uint32_t count);

void gpio_claim(Board *board, Device *device, const uint32_t *offsets, uint32_t count, const char *consumer);
/* One setting for each of the request's lines. `change` is what watchers of the lines are told. */
void gpio_configure(Board *board, Device *device, const LineSettings *settings, uint32_t change);
void gpio_release(Board *board, Device *device);
/* Bit n is the request's line n. The lines change together. */
void gpio_set_values(Board *board, Device *device, uint64_t mask, uint64_t values);
uint64_t gpio_get_values(Board *board, const Device *device);

/* Turns changes of the watched lines into events, and sees to it that later ones are caught when they happen. */
void gpio_watch_outputs(Board *board);
/* Whether an edge would wake a program that is waiting for one. */
bool gpio_awaits_edge(const Board *board);

/* Has a descriptor of the chip hear of changes to a line, or no longer. */
int gpio_watch_line_info(Board *board, Device *chip, uint32_t offset, bool speaks_v1);
struct gpio_v2_line_info gpio_v2_info(const Gpio *gpio, uint32_t offset);
struct gpioline_info gpio_v1_info(const Gpio *gpio, uint32_t offset);

#endif
