// Clocks the generated wrapper around the user's design, and gathers its pin changes in batches.
#include <algorithm>
#include <array>
#include <csetjmp>
#include <cstdio>
#include <cstring>
#include <limits>

#include "Vrtl.h"
#include "rtl_model.h"
#include "verilated.h"

// In this version eval() adds to the design's own code only work for threads, traces and garbage, which is a fifth of
// a small design's time. Without the first two, one eval() after each batch is enough.
#if defined(DESIGN_HAS_ONE_THREAD) && !VM_TRACE && VERILATOR_VERSION_INTEGER == 5006000
void Vrtl___024root___eval(Vrtl___024root *root);
#define EVALUATE_WITHIN_BATCH(model) Vrtl___024root___eval((model).rootp)
#define EVALUATE_AFTER_BATCH(model) (model).eval()
#else
#define EVALUATE_WITHIN_BATCH(model) (model).eval()
#define EVALUATE_AFTER_BATCH(model) (void)0
#endif

namespace
{

constexpr int64_t picoseconds_a_second = 1000000000000;
constexpr int64_t never = std::numeric_limits<int64_t>::max();

// Edge k is at k / (2 * hertz), rounded down, so that related clocks never drift apart.
struct Clock {
    CData *port;
    int64_t next, whole, remainder, denominator, owed;

    void advance()
    {
        next += whole;
        owed += remainder;
        if (owed >= denominator) {
            owed -= denominator;
            next++;
        }
    }
};

VerilatedContext *configured(VerilatedContext &context)
{
#ifdef DESIGN_HAS_ONE_THREAD
    context.threads(1);
#endif
    context.traceEverOn(true);
    return &context;
}

class Harness
{
public:
    explicit Harness(RtlRun &shared) : run(shared), model(configured(context))
    {
        const std::array<CData *, RTL_MAX_CLOCKS> ports = {&model.clock0, &model.clock1, &model.clock2, &model.clock3,
                                                           &model.clock4, &model.clock5, &model.clock6, &model.clock7};
        for (size_t i = 0; i < run.clock_count; i++) {
            int64_t edges = 2 * run.clock_hertz[i];
            clocks[i] = {ports[i], 0, picoseconds_a_second / edges, picoseconds_a_second % edges, edges, 0};
            clocks[i].advance();
            clocks[i].advance();
        }
        for (int precision = context.timeprecision(); precision < -12; precision++) {
            ticks_a_picosecond *= 10;
        }
        for (int precision = context.timeprecision(); precision > -12; precision--) {
            picoseconds_a_tick *= 10;
        }
    }

    void step()
    {
        run.count = 0;
        if (!apply_inputs()) {
            return;
        }
        if (run.clock_count == 1 && !DESIGN_HAS_DELAYS) {
            follow_one_clock();
        } else {
            follow_all_events();
        }
    }

    void finish()
    {
        model.final();
    }

    RtlRun &run;
    std::jmp_buf escape = {};

private:
    // Each returns whether the step goes on.

    bool apply_inputs()
    {
        if (has_begun && model.in_reset == run.in_reset && model.panel_levels == run.panel_levels &&
            model.panel_driven == run.panel_driven) {
            return true;
        }
        model.in_reset = run.in_reset;
        model.panel_levels = run.panel_levels;
        model.panel_driven = run.panel_driven;
        bool goes_on = evaluate(run.now);
        has_begun = true;
        return goes_on;
    }

    bool evaluate(int64_t time)
    {
        run.now = time;
        context.time(static_cast<uint64_t>(time) * ticks_a_picosecond / picoseconds_a_tick);
        model.eval();
        uint64_t changed = has_begun ? model.pins ^ last_pins : ~uint64_t{0};
        if (changed) {
            last_pins = model.pins;
            run.samples[run.count++] = {time, last_pins | run.resting_levels};
        }
        return !(changed & run.sensitive) && run.count < run.capacity && run.state == RTL_RUNNING;
    }

    // The common case, with its state in registers and no branch that depends on the pins' data.
    void follow_one_clock()
    {
        Clock clock = clocks[0];
        const int64_t until = run.until;
        const uint64_t resting = run.resting_levels;
        const uint64_t sensitive = run.sensitive;
        RtlSample *sample = run.samples + run.count;
        RtlSample *const end = run.samples + run.capacity;
        uint64_t before = last_pins;
        int64_t now = until;
        while (clock.next <= until) {
            const int64_t time = clock.next;
            clock.advance();
            model.clock0 ^= 1;
            context.time(static_cast<uint64_t>(time) * ticks_a_picosecond);
            EVALUATE_WITHIN_BATCH(model);
            const uint64_t pins = model.pins;
            const uint64_t changed = pins ^ before;
            *sample = {time, pins | resting};
            sample += changed != 0;
            before = pins;
            if ((changed & sensitive) || sample == end || run.state != RTL_RUNNING) {
                now = time;
                break;
            }
        }
        EVALUATE_AFTER_BATCH(model);
        clocks[0] = clock;
        last_pins = before;
        run.count = static_cast<size_t>(sample - run.samples);
        run.now = now;
    }

    void follow_all_events()
    {
        for (bool goes_on = true; goes_on;) {
            int64_t time = never;
            if (model.eventsPending()) {
                uint64_t ticks = std::min<uint64_t>(model.nextTimeSlot(), (never - 1) / picoseconds_a_tick);
                time = static_cast<int64_t>((ticks + ticks_a_picosecond - 1) / ticks_a_picosecond * picoseconds_a_tick);
            }
            for (size_t i = 0; i < run.clock_count; i++) {
                time = std::min(time, clocks[i].next);
            }
            if (time > run.until) {
                // With no clock and no delay left, only the panel can still wake the design.
                bool is_over = time == never && !run.sensitive && !run.in_reset;
                run.state = is_over ? RTL_FINISHED : RTL_RUNNING;
                run.now = is_over ? run.now : run.until;
                return;
            }
            for (size_t i = 0; i < run.clock_count; i++) {
                if (clocks[i].next == time) {
                    *clocks[i].port ^= 1;
                    clocks[i].advance();
                }
            }
            goes_on = evaluate(time);
        }
    }

    VerilatedContext context;
    Vrtl model;
    std::array<Clock, RTL_MAX_CLOCKS> clocks = {};
    uint64_t ticks_a_picosecond = 1, picoseconds_a_tick = 1;
    uint64_t last_pins = 0;
    bool has_begun = false;
};

// Verilator's hooks have no argument to carry it in.
Harness *current;

void end_run(RtlState state, const char *file, int line, const char *what)
{
    RtlRun &run = current->run;
    if (state <= run.state) {
        return;
    }
    run.state = state;
    if (file && *file) {
        const char *slash = std::strrchr(file, '/');
        std::snprintf(run.message, sizeof run.message, "%s:%d: %s", slash ? slash + 1 : file, line, what);
    } else {
        std::snprintf(run.message, sizeof run.message, "%s", what);
    }
}

void *create(RtlRun *run)
{
    return current = new Harness(*run);
}

void step(void *harness)
{
    if (!setjmp(static_cast<Harness *>(harness)->escape)) {
        static_cast<Harness *>(harness)->step();
    }
}

void destroy(void *harness)
{
    auto *ended = static_cast<Harness *>(harness);
    if (ended->run.state != RTL_BROKEN && !setjmp(ended->escape)) {
        ended->finish();
    }
    delete ended;
}

} // namespace

// These replace Verilator's own, which would end the process and lose the picture.

void vl_finish(const char *filename, int linenum, const char * /*hier*/)
{
    end_run(RTL_FINISHED, filename, linenum, "$finish");
}

void vl_stop(const char *filename, int linenum, const char * /*hier*/)
{
    end_run(RTL_FAILED, filename, linenum, "the design stopped with an error");
}

void vl_fatal(const char *filename, int linenum, const char * /*hier*/, const char *msg)
{
    end_run(RTL_BROKEN, filename, linenum, msg);
    std::longjmp(current->escape, 1);
}

extern "C" __attribute__((visibility("default"))) const RtlModel panelsim_rtl_model = {create, step, destroy};
