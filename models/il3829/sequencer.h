/* All that the chip does with BUSY high, one stage after another (IL3829 10.1 to 10.3). */
#ifndef MODELS_IL3829_SEQUENCER_H
#define MODELS_IL3829_SEQUENCER_H

#include "models/il3829/state.h"

void sequencer_init(Controller *chip);
/* 20h: runs the stages that 22h selects. */
void sequencer_activate(Controller *chip, Time now);
/* A command that is a single stage and needs the clock. */
void sequencer_run_command(Controller *chip, Time now, Stage stage);
/* Drops everything, and turns the clock and the pump off. `cause` is for the finding: "a reset". */
void sequencer_stop(Controller *chip, Time now, const char *cause);
/* Loads the LUT and the source voltage that OTP has for the temperature register. */
void sequencer_load_lut(Controller *chip, Time now);
const char *sequencer_stage_name(const Controller *chip);

#endif
