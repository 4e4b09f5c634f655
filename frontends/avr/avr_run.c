#include "frontends/avr/avr_run.h"

#include <avr_uart.h>
#include <avr_watchdog.h>
#include <stdlib.h>

#include "frontends/avr/avr_findings.h"
#include "frontends/avr/circuit.h"
#include "sim/support/units.h"

enum { OPCODE_JUMP_TO_SELF = 0xCFFF, SLICE_CYCLES = 16384 };

/* A headless run that has lasted this long may be waiting for an end that never comes. */
static const Time long_run = 30 * TIME_S;

static void print_byte(avr_irq_t *irq, uint32_t value, void *context)
{
    (void)irq;
    (void)context;
    putchar((int)(value & 0xFF));
}

/* Where avr-libc parks the processor after main(), and what `for (;;) {}` comes to with interrupts off. */
static bool has_halted(const Circuit *circuit)
{
    avr_t *avr = circuit->avr;
    const avr_watchdog_t *watchdog = (const avr_watchdog_t *)mcu_peripheral(avr, "watchdog", NULL);
    return (avr->flash[avr->pc] | avr->flash[avr->pc + 1] << 8) == OPCODE_JUMP_TO_SELF && !avr->sreg[S_I] &&
           !circuit->spi.is_busy && circuit->twi.action == TWI_IDLE &&
           !(watchdog && avr_regbit_get(avr, watchdog->wde));
}

static bool is_alive(const avr_t *avr)
{
    return avr->state == cpu_Running || avr->state == cpu_Sleeping;
}

static void execute(Circuit *circuit, bool is_endless)
{
    avr_t *avr = circuit->avr;
    while (is_alive(avr) && !circuit->is_stopped && !has_halted(circuit)) {
        for (Cycle end = avr->cycle + SLICE_CYCLES; avr->cycle < end && is_alive(avr) && !circuit->is_stopped;) {
            avr->run(avr);
        }
        fflush(stdout);
        if (is_endless && panel_now(circuit->panel) > long_run) {
            fprintf(stderr, "panelsim: the firmware still runs after %s; Ctrl-C ends it, and so does --until TIME\n",
                    time_text(long_run).text);
            is_endless = false;
        }
    }
    circuit_sync(circuit, avr->cycle);
}

static int run_circuit(Circuit *circuit, avr_t *avr, const RigOptions *options)
{
    Error error;
    Wiring wiring;
    panelsim *panel = rig_create_panel(options, &wiring, &error);
    if (!panel || !circuit_connect(circuit, avr, panel, &wiring, &error)) {
        panelsim_destroy(panel);
        return exit_with_error(&error);
    }
    Rig *rig = rig_open(panel, options, &error);
    if (!rig) {
        return exit_with_error(&error);
    }
    for (avr_io_t *uart = NULL; (uart = mcu_peripheral(avr, "uart", uart));) {
        simavr.avr_irq_register_notify(uart->irq + UART_IRQ_OUTPUT, print_byte, NULL);
    }
    if (panel->pinout.in_use & PIN_DC & ~(circuit->wired | wiring.tied)) {
        panel_report(panel, &avr_findings[FINDING_DC_NOT_WIRED], 0, "nothing drives the panel's dc pin");
    }
    execute(circuit, options->until == TIME_NEVER && !rig_has_window(rig));
    if (avr->state == cpu_Crashed && !circuit->is_stopped) {
        panel_report(panel, &avr_findings[FINDING_FIRMWARE_CRASHED], panel_now(panel),
                     "simavr stopped the firmware: %s",
                     simavr.complaint[0] ? simavr.complaint : "it ran past the end of the flash");
        return rig_close(rig, EXIT_CHECK_FAILED);
    }
    if (options->until != TIME_NEVER) {
        panel_wait_until(panel, options->until);
    }
    return rig_close(rig, EXIT_FINISHED);
}

int run_firmware(const Firmware *firmware, const char *mcu, uint32_t hertz, const RigOptions *options)
{
    Error error = {"out of memory"};
    Circuit *circuit = calloc(1, sizeof *circuit);
    avr_t *avr = circuit ? mcu_create(mcu, hertz, firmware, &error) : NULL;
    int status = avr ? run_circuit(circuit, avr, options) : exit_with_error(&error);
    if (avr) {
        mcu_destroy(avr);
    }
    free(circuit);
    return status;
}
