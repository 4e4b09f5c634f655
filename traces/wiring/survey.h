/* Pins by behaviour. A survey is the start of a capture, kept in memory, in which a bus's pins are looked for. */
#ifndef TRACES_WIRING_SURVEY_H
#define TRACES_WIRING_SURVEY_H

#include "traces/wiring/wiring.h"

enum { SURVEY_SAMPLES = 1 << 18, LEAST_CLOCKS = 8, NO_LINE = -1 };

/* What a line does, counted in rising edges of one supposed clock. */
typedef struct {
    uint32_t edges, falls;
    uint32_t low_clocks;
    uint32_t idle_edges;    /* with no clock since its edge before */
    uint32_t word_edges;    /* a whole number of words after it */
    uint32_t odd_edges;     /* any other number of clocks after it */
    uint32_t framed_lows;   /* that held whole words */
    uint32_t one_word_lows; /* of about that length, as D/C marks a command */
    uint32_t clock_at_edge;
} Habits;

typedef struct {
    Wirer *wirer;
    const Port *port;
    Lines lines; /* those of the bus's pins that are known, then the rest in the file's order */
    Sample samples[SURVEY_SAMPLES];
    size_t count;
    unsigned word_clocks;
    Pins free_lines; /* bit N: line N has no pin yet */
    uint32_t clocks;
    Habits habits[PIN_BITS];
} Survey;

typedef struct {
    int line, rival;
} Choice;

/* How well a line suits a pin; 0 if not at all. */
typedef uint32_t Suitability(const Survey *survey, const Habits *line);

/* Fills in `clocks` and `habits`. */
void survey_study(Survey *survey, int clock);
/* Among the free lines. The rival is another that suits at least half as well. */
Choice survey_choose(const Survey *survey, Suitability *suitability);
bool survey_are_twins(const Survey *survey, int a, int b);
/* Whether the panel has one of these pins, and nothing drives it yet. */
bool survey_lacks(const Survey *survey, Pins pins);
/* The line that drives the pin, or NO_LINE. */
int survey_line_of(const Survey *survey, Pins pin);
/* Connects a free line, or does nothing for NO_LINE. */
void survey_take(Survey *survey, Pins pin, int line);
/* The same for a choice. A rival is an error if the bus needs the pin, and otherwise a note. */
bool survey_adopt(Survey *survey, Pins pin, Choice choice, Error *error);

Suitability suits_clock, suits_reset;

/* Each connects the pins that it finds, and fails only on a doubt or an unreadable file. */
bool guess_serial(Survey *survey, Error *error);
bool guess_parallel(Survey *survey, Error *error);
bool guess_video(Survey *survey, Error *error);

#endif
