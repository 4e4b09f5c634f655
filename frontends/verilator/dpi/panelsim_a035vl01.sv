// An AUO A035VL01 with its touch controller.
module panelsim_a035vl01 #(
    parameter string PANEL = "a035vl01",
    parameter int BLOCK_BYTES = 16,  // the size of send_data()'s array
    parameter string OPTIONS = ""
) (
    input wire cs,
    input wire sck,
    input wire mosi,
    input tri1 rst,
    input tri1 bl,
    input wire pclk,
    input wire hsync,
    input wire vsync,
    input wire de,
    input wire [7:0] r,
    input wire [7:0] g,
    input wire [7:0] b,
    input tri1 tp_scl,
    inout tri1 tp_sda,
    output wire tp_int
);
    timeunit 1ns;
    timeprecision 1ns;

    localparam int WIDTH = 800, HEIGHT = 480;
    localparam string SETUP = {"--panel \"", PANEL, "\""};
    localparam string PIN_NAMES = "cs sck mosi rst bl pclk hsync vsync de r:8 g:8 b:8 tp_scl tp_sda tp_int";
    wire [35:0] pins = {cs, sck, mosi, rst, bl, pclk, hsync, vsync, de, r, g, b, tp_scl, tp_sda, 1'b0};

    `include "panelsim_body.svh"
    `include "panelsim_commands.svh"
    `include "panelsim_video.svh"

    assign tp_sda = driven[1] ? levels[1] : 1'bz;
    assign tp_int = driven[0] ? levels[0] : 1'bz;

    import "DPI-C" function int panelsim_dpi_touch(chandle panel, longint now, int count, int x1, int y1, int x2, int y2);

    // Puts 1 or 2 fingers on the glass; 0 lifts them.
    task automatic touch(int count, int x1 = 0, int y1 = 0, int x2 = 0, int y2 = 0);
        finish_transfer(panelsim_dpi_touch(opened(), picoseconds(), count, x1, y1, x2, y2));
    endtask
endmodule
