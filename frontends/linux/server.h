/* Serves the requests of the program's threads, and keeps track of what they wait for. */
#ifndef FRONTENDS_LINUX_SERVER_H
#define FRONTENDS_LINUX_SERVER_H

#include <sys/types.h>

#include "frontends/linux/board.h"

enum { MAX_THREADS = 700 };

typedef struct {
    int socket;
    pid_t id;
    WaitKind wait;
    int64_t deadline_ns, since_ns;
    int64_t notices_by_ns; /* real time by which it will have seen that its WAIT_LOCK is over */
} Thread;

typedef struct {
    Board board;
    int listener;
    Thread threads[MAX_THREADS];
    size_t thread_count;
    _Alignas(8) uint8_t payload[MAX_PAYLOAD];
    _Alignas(8) uint8_t answer[MAX_PAYLOAD];
    _Alignas(8) uint8_t posted[QUEUE_SIZE];
} Server;

/* Waits up to `patience_ns` of real time, or until `interruption` is readable, and serves what has come. Returns
 * whether anything had. `waited_ns` gets the real time spent waiting. */
bool server_poll(Server *server, int interruption, int64_t patience_ns, int64_t *waited_ns);
/* Wakes the threads whose deadline is not after `time_ns`. */
void server_wake_until(Server *server, int64_t time_ns);
void server_close(Server *server);

#endif
