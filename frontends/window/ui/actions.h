/* All that the user can do. One table gives the keys, the buttons' tips and the help. */
#ifndef FRONTENDS_WINDOW_UI_ACTIONS_H
#define FRONTENDS_WINDOW_UI_ACTIONS_H

#include <stddef.h>
#include <stdint.h>

typedef enum {
    ACTION_NONE,
    ACTION_PLAY,
    ACTION_STEP_FRAME, /* the argument of a step is -1 or 1 */
    ACTION_STEP_COMMAND,
    ACTION_STEP_FINDING,
    ACTION_STEP_TO_END,
    ACTION_SPEED,
    ACTION_SEEK, /* to the time in the argument */
    ACTION_SEEK_COMMAND,
    ACTION_SEEK_WRITE,
    ACTION_VIEW,
    ACTION_ZOOM, /* 0 fits */
    ACTION_SCAN_LINE,
    ACTION_DEBUGGER,
    ACTION_TAB,
    ACTION_NEXT_TAB,
    ACTION_SAVE_PICTURE,
    ACTION_SAVE_WINDOW,
    ACTION_HELP,
    ACTION_DISMISS,
    ACTION_QUIT,
    /* Areas that take drags and the wheel. */
    AREA_STAGE,
    AREA_TIMELINE,
    AREA_LIST
} Action;

enum { SECOND_FINGER_KEY = 'f' };

typedef struct {
    int key;
    const char *key_name; /* NULL for a second key of the same action */
    Action action;
    int argument;
    const char *meaning;
} Binding;

/* Ends with a key of 0. */
extern const Binding bindings[];

struct Ui;
void perform(struct Ui *ui, Action action, int64_t argument);

#endif
