// What every panel module shares. The module declares PIN_NAMES, SETUP, OPTIONS and `pins` before this.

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
    longint next;
    longint unsigned next_levels, next_driven;
    check(panelsim_dpi_step(opened(), $time, 64'(pins), next_levels, next_driven, next));
    levels <= next_levels;
    driven <= next_driven;
    if (next >= 0 && next != alarm) wake <= #(next - $time) next;
    alarm = next;
end
// verilator lint_on BLKSEQ

initial #1 wake = 1;

final if (handle != null && panelsim_dpi_close(handle, $time) != 0) $fatal(1, "the panel's run failed");

// Waits for as long as a bulk call took on the wires.
task automatic finish_transfer(int status);
    check(status);
    if (panelsim_dpi_now(handle) > $time) #(panelsim_dpi_now(handle) - $time);
    wake = -$time;
endtask

// `view` is 0 for pixels, 1 for optical and 2 for ram.
task automatic save_picture(string path, int view = 0);
    check(panelsim_dpi_save(opened(), $time, view, path));
endtask

// How many pixels differ from the PNG file; -1 if it cannot be read or has another size.
task automatic compare_picture(string path, output int differing, input int view = 0);
    differing = panelsim_dpi_compare(opened(), $time, view, path);
endtask

// How often that finding has been raised; with "", all warnings and errors together.
task automatic count_findings(string id, output longint count);
    count = panelsim_dpi_count(opened(), $time, id);
endtask
