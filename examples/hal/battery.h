/* The application's one screen. */
#ifndef BATTERY_H
#define BATTERY_H

void battery_draw_outline(void);
void battery_draw_charge(int percent);

#endif
