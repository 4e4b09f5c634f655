/* Wraps the program's signal handlers, because a wait in slices must end even if its signal comes between two. */
#include "frontends/linux/preload/preload.h"

typedef void PlainHandler(int number);
typedef void InformedHandler(int number, siginfo_t *information, void *context);

typedef struct {
    PlainHandler *plain;
    InformedHandler *informed;
} Handlers;

static volatile Handlers handlers[NSIG];

_Thread_local Slice current_slice;

static void end_slice(void)
{
    current_slice.signals_handled++;
    current_slice.until = (struct timespec){0};
}

static void call_plain(int number)
{
    handlers[number].plain(number);
    end_slice();
}

static void call_informed(int number, siginfo_t *information, void *context)
{
    handlers[number].informed(number, information, context);
    end_slice();
}

static bool is_wrappable(int number)
{
    return number > 0 && number < NSIG && shared_state();
}

static bool is_function(PlainHandler *handler)
{
    return handler != SIG_DFL && handler != SIG_IGN && handler != SIG_ERR;
}

static void wrap(int number, struct sigaction *action)
{
    if (!is_function(action->sa_handler) || action->sa_handler == call_plain || action->sa_sigaction == call_informed) {
        return;
    }
    if (action->sa_flags & SA_SIGINFO) {
        handlers[number].informed = action->sa_sigaction;
        action->sa_sigaction = call_informed;
    } else {
        handlers[number].plain = action->sa_handler;
        action->sa_handler = call_plain;
    }
}

static void unwrap(Handlers wrapped, struct sigaction *action)
{
    if (action->sa_sigaction == call_informed) {
        action->sa_sigaction = wrapped.informed;
    } else if (action->sa_handler == call_plain) {
        action->sa_handler = wrapped.plain;
    }
}

HOOK(int, sigaction, int number, const struct sigaction *action, struct sigaction *before)
{
    if (!is_wrappable(number)) {
        return REAL(sigaction)(number, action, before);
    }
    Handlers earlier = handlers[number];
    struct sigaction wrapped;
    if (action) {
        wrapped = *action;
        wrap(number, &wrapped);
    }
    int result = REAL(sigaction)(number, action ? &wrapped : NULL, before);
    if (result == 0 && before) {
        unwrap(earlier, before);
    }
    return result;
}

static PlainHandler *install_with(PlainHandler *install(int, PlainHandler *), int number, PlainHandler *handler)
{
    if (!is_wrappable(number)) {
        return install(number, handler);
    }
    Handlers earlier = handlers[number];
    struct sigaction action = {.sa_handler = handler};
    wrap(number, &action);
    action.sa_handler = install(number, action.sa_handler);
    unwrap(earlier, &action);
    return action.sa_handler;
}

HOOK(PlainHandler *, signal, int number, PlainHandler *handler)
{
    return install_with(REAL(signal), number, handler);
}

/* What signal() becomes in a program that is compiled as strict ISO C. */
HOOK(PlainHandler *, __sysv_signal, int number, PlainHandler *handler)
{
    return install_with(REAL(__sysv_signal), number, handler);
}
