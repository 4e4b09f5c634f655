/* The library that `panelsim run` preloads. It stands in for libc's calls on the devices, and for clocks and waits. */
#ifndef FRONTENDS_LINUX_PRELOAD_PRELOAD_H
#define FRONTENDS_LINUX_PRELOAD_PRELOAD_H

#include <errno.h>
#include <poll.h>
#include <signal.h>
#include <sys/uio.h>
#include <time.h>

#include "frontends/linux/protocol.h"
#include "sim/support/macros.h"

typedef void AnyFunction(void);
AnyFunction *next_function(const char *name, AnyFunction *_Atomic *cache);

/* The function that a hook hides. */
#define REAL(name)                                        \
    (__extension__({                                      \
        static AnyFunction *_Atomic cache;                \
        (__typeof__(name) *)next_function(#name, &cache); \
    }))

/* Defines hook_NAME and exports it as NAME, clear of whatever libc's headers make of that name. */
#define HOOK(type, name, ...)                                                            \
    __attribute__((visibility("default"))) type hook_##name(__VA_ARGS__) __asm__(#name); \
    type hook_##name(__VA_ARGS__)
#define HOOK_ALIAS(name, original)                                                                                   \
    __attribute__((visibility("default"), alias(#original))) extern __typeof__(hook_##original) hook_##name __asm__( \
        #name)

static inline int fail_with(int code)
{
    errno = code;
    return -1;
}

/* ---- channel.c ---- */

/* NULL outside a run, and the hooks then change nothing. */
Shared *shared_state(void);
const char *private_folder(void);
/* Moves a descriptor of ours clear of the numbers that programs and shells count on. */
int out_of_the_way(int descriptor);

typedef struct {
    Request request;
    const void *payload;
    void *answer;
    size_t answer_capacity;
    Response reply;
    int descriptor; /* that came with the reply, or -1; it closes on exec */
} Exchange;

/* Returns the reply's result, or -1 with errno set. */
int channel_exchange(Exchange *exchange);
/* False if the request must go by channel_exchange() instead. */
bool channel_post(const Request *request, const void *payload);
/* Returns a descriptor that becomes readable by the deadline, or -1 if panelsim has gone. */
int channel_announce_wait(WaitKind kind, int64_t deadline);
void channel_discard_wake_ups(int channel);

/* ---- devices.c ---- */

/* NULL if the descriptor is none of ours. */
SharedDevice *device_of(int descriptor);
int device_open(DeviceKind kind, int flags);
Request device_request(const SharedDevice *device, RequestKind kind, size_t size);

/* ---- clocks.c ---- */

/* Simulated time, once all that was posted has been played. */
int64_t simulated_now(void);
bool is_simulated_clock(clockid_t clock);
bool is_valid_time(const struct timespec *time);
/* The simulated time after a span, and at which a clock shows a time. NO_DEADLINE if that is centuries away. */
int64_t deadline_after(const struct timespec *span);
int64_t deadline_at(clockid_t clock, const struct timespec *time);
/* For objects that do not tell which clock they use: the two kinds are decades apart. */
clockid_t likely_clock(const struct timespec *time);
struct timespec time_left(int64_t deadline);
struct timespec timespec_of(int64_t ns);

/* ---- signals.c ---- */

/* A signal handler of the thread sets `until` back, so that a slice which is about to begin ends at once. */
typedef struct {
    struct timespec until;
    _Atomic unsigned signals_handled;
} Slice;

extern _Thread_local Slice current_slice __attribute__((tls_model("initial-exec")));

/* ---- waits.c ---- */

/* ppoll() until a simulated deadline. `files` has room for one more. */
int wait_until(int64_t deadline, struct pollfd *files, nfds_t count, const sigset_t *signals);

#endif
