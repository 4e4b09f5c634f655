// What every panel module shares. The module declares PIN_NAMES, SETUP, OPTIONS and `pins` before this.

// Inlined, its delays would get the time unit of the module around it (Verilator 5.006).
/* verilator no_inline_module */

import "DPI-C" function chandle panelsim_dpi_open(string instance_name, string options, string pin_names);
import "DPI-C" function int panelsim_dpi_close(chandle panel, longint now);
import "DPI-C" function int panelsim_dpi_step(chandle panel, longint now, longint unsigned inputs,
    output longint unsigned outputs, output longint unsigned outputs_driven, output longint next);
import "DPI-C" function longint panelsim_dpi_now(chandle panel);
import "DPI-C" function int panelsim_dpi_save(chandle panel, longint now, int view, string path);
import "DPI-C" function int panelsim_dpi_compare(chandle panel, longint now, int view, string path);
import "DPI-C" function longint panelsim_dpi_count(chandle panel, longint now, string id);

localparam int STOPPED = 1, ERROR = 3;

chandle handle;
// The panel's outputs lie at the same bits as in `pins`; each module uses only those that it has.
// verilator lint_off UNUSEDSIGNAL
longint unsigned levels = 0, driven = 0;
// verilator lint_on UNUSEDSIGNAL
longint alarm = -1, wake = 0;

// The module's own precision is coarse so that it does not make the testbench's finer.
function automatic longint picoseconds();
    return longint'($realtime * 1000.0);
endfunction

function automatic longint nanoseconds_until(longint moment);
    return (moment - picoseconds() + 999) / 1000;
endfunction

// This is a behavioural model: its state changes at once, and from several processes.
// verilator lint_off BLKSEQ
function automatic chandle opened();
    string options = "";
    if (handle == null) begin
        void'($value$plusargs("panelsim=%s", options));
        handle = panelsim_dpi_open($sformatf("%m"), {SETUP, " ", OPTIONS, " ", options}, PIN_NAMES);
        if (handle == null) $fatal(1, "the panel could not be opened");
    end
    return handle;
endfunction

function automatic void check(int status);
    if (status == ERROR) $fatal(1, "the panel refused a call");
    if (status == STOPPED) $finish;
endfunction

always @(pins, wake) begin : follow
    longint next, pause;
    longint unsigned next_levels, next_driven;
    check(panelsim_dpi_step(opened(), picoseconds(), 64'(pins), next_levels, next_driven, next));
    levels <= next_levels;
    driven <= next_driven;
    pause = nanoseconds_until(next);
    if (next >= 0 && next != alarm) wake <= #(pause) next;
    alarm = next;
end
// verilator lint_on BLKSEQ

initial #1 wake = 1;

final if (handle != null && panelsim_dpi_close(handle, picoseconds()) != 0) $fatal(1, "the panel's run failed");

// Waits for as long as a bulk call took on the wires.
task automatic finish_transfer(int status);
    longint pause = nanoseconds_until(panelsim_dpi_now(handle));
    check(status);
    if (pause > 0) #(pause);
    wake = -picoseconds();
endtask

// `view` is 0 for pixels, 1 for optical and 2 for ram.
task automatic save_picture(string path, int view = 0);
    check(panelsim_dpi_save(opened(), picoseconds(), view, path));
endtask

// How many pixels differ from the PNG file; -1 if it cannot be read or has another size.
task automatic compare_picture(string path, output int differing, input int view = 0);
    differing = panelsim_dpi_compare(opened(), picoseconds(), view, path);
endtask

// How often that finding has been raised; with "", all warnings and errors together.
task automatic count_findings(string id, output longint count);
    count = panelsim_dpi_count(opened(), picoseconds(), id);
endtask
