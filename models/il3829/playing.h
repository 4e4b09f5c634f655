/* Plays the LUT into the ink. The cells stay as they were until the stage ends; a look in between works on a copy. */
#ifndef MODELS_IL3829_PLAYING_H
#define MODELS_IL3829_PLAYING_H

#include "models/il3829/state.h"

/* Starts an initial or a pattern stage, and returns its length. Without the high voltages it drives nothing. */
Time playing_begin(Controller *chip, Time now, Stage stage);
/* Gives the ink what has been played so far, and stops driving it. */
void playing_end(Controller *chip, Time now);
/* Call before the RAM byte at the address counter changes while the film is being driven. */
void playing_before_write(Controller *chip, Time now);

/* The cells of one gate as of now: its own, or `room` filled in. */
const InkCell *playing_look(const Controller *chip, Time now, int gate, InkCell room[EPD_SOURCES]);
InkCell playing_look_at_border(const Controller *chip, Time now);
Transition playing_transition(const Controller *chip, int source, int row);

#endif
