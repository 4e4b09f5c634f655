/* Which moment the window shows, and how far the run may go on. A live run is held to the playhead, so pausing or
 * looking back pauses it. A recorded one runs ahead at full speed while its history has room. */
#ifndef FRONTENDS_WINDOW_PLAYER_H
#define FRONTENDS_WINDOW_PLAYER_H

#include "frontends/window/chronicle.h"
#include "frontends/window/history.h"

typedef struct {
    Observer observer;
    panelsim *panel;
    History *history;
    Chronicle chronicle;
    bool is_recorded, has_ended;

    bool is_playing;
    bool is_racing; /* to the end of a recorded run, with the playhead at its front */
    int speed_step; /* 0 is real time */
    Time playhead;  /* ahead of the panel while the run has yet to catch up */
    /* A step to a command that has not come yet waits for it until this time; otherwise 0. */
    Time awaits_command_until;
} Player;

/* Starts recording, and playing from the panel's present. False when out of memory. */
bool player_init(Player *player, panelsim *panel, bool is_recorded, size_t memory_cap);
void player_free(Player *player);

/* All of these need the panel at its present, not on a visit. */

/* After the last review: no more input will come. */
void player_end_run(Player *player);
/* Moves the playhead on for this much real time. */
void player_advance(Player *player, Time elapsed);
/* The time up to which the run may go on for now. */
Time player_run_limit(Player *player);
/* The moment to show: the playhead, as far as the history reaches. */
Time player_moment(const Player *player);
/* Whether the window shows a live run as it happens. */
bool player_is_live(const Player *player);

void player_toggle(Player *player);
/* These pause. */
void player_seek(Player *player, Time time);
void player_step_time(Player *player, Time step);
void player_step_command(Player *player, int direction);
/* To the last moment before the command after the one that began at `time`, when its effect can be seen. */
void player_seek_command(Player *player, Time time);
/* False if there is no finding that way. */
bool player_step_finding(Player *player, int direction);
/* To the end of a recorded run, however far off; or to the present of a live one, which then goes on. */
void player_catch_up(Player *player);

void player_change_speed(Player *player, int steps);
const char *player_speed_name(const Player *player);

#endif
