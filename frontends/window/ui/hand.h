/* The mouse and a key as fingers on a touch panel. */
#ifndef FRONTENDS_WINDOW_UI_HAND_H
#define FRONTENDS_WINDOW_UI_HAND_H

#include "frontends/window/ui/ui.h"

enum { FINGER_MOUSE, FINGER_KEY };

/* Only a live run can be touched, and only at its present. */
bool hand_can_touch(const Ui *ui);
/* Puts the finger where the pointer is, if that is on the glass or the finger is down already. */
void hand_place(Ui *ui, int finger);
/* Tells the panel what has changed. */
void hand_update(Ui *ui);

#endif
