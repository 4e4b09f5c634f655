// An ST7789V2 module. Leave the pins of other interfaces open.
module panelsim_st7789v2 #(
    parameter string PANEL = "st7789-240x320",
    parameter string BUS = "spi4",
    parameter int BLOCK_BYTES = 480,  // the size of send_data()'s array
    parameter string OPTIONS = ""
) (
    input wire cs,
    input wire sck,
    inout wire mosi,
    output wire miso,
    input wire dc,
    input tri1 wr,
    input tri1 rd,
    input tri1 rst,
    input tri1 bl,
    output wire te,
    input wire pclk,
    input wire hsync,
    input wire vsync,
    input wire de,
    inout wire [17:0] d
);
    timeunit 1ns;
    timeprecision 1ns;

    localparam int WIDTH = 240, HEIGHT = 320;
    localparam string SETUP = {"--panel \"", PANEL, "\" --bus ", BUS};
    localparam string PIN_NAMES = "cs sck mosi miso dc wr rd rst bl te pclk hsync vsync de d:18";
    wire [31:0] pins = {cs, sck, mosi, 1'b0, dc, wr, rd, rst, bl, 1'b0, pclk, hsync, vsync, de, d};

    `include "panelsim_body.svh"
    `include "panelsim_commands.svh"
    `include "panelsim_video.svh"

    assign mosi = driven[29] ? levels[29] : 1'bz;
    assign miso = driven[28] ? levels[28] : 1'bz;
    assign te = driven[22] ? levels[22] : 1'bz;
    for (genvar line = 0; line < 18; line++) begin : data_lines
        assign d[line] = driven[line] ? levels[line] : 1'bz;
    end
endmodule
