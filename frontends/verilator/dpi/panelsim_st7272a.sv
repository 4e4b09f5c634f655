// An ST7272A module. Leave the pins of other interfaces open.
module panelsim_st7272a #(
    parameter string PANEL = "st7272a-320x240",
    parameter string VIDEO = "rgb24",
    parameter string CONTROL = "spi3",
    parameter string OPTIONS = ""
) (
    input wire cs,
    input wire sck,
    inout wire mosi,
    input tri1 scl,
    inout tri1 sda,
    input tri1 rst,
    input tri1 bl,
    input tri1 disp,
    input wire pclk,
    input wire hsync,
    input wire vsync,
    input wire de,
    input wire [7:0] r,
    input wire [7:0] g,
    input wire [7:0] b
);
    timeunit 1ns;
    timeprecision 1ns;

    localparam int WIDTH = 320, HEIGHT = 240;
    localparam string SETUP = {"--panel \"", PANEL, "\" --bus ", VIDEO, ",", CONTROL};
    localparam string PIN_NAMES = {CONTROL == "i2c" ? "- - - scl sda " : "cs sck mosi - - ",
                                   "rst bl disp pclk hsync vsync de r:8 g:8 b:8"};
    wire [35:0] pins = {cs, sck, mosi, scl, sda, rst, bl, disp, pclk, hsync, vsync, de, r, g, b};

    `include "panelsim_body.svh"
    `include "panelsim_video.svh"

    assign mosi = driven[33] ? levels[33] : 1'bz;
    assign sda = driven[31] ? levels[31] : 1'bz;
endmodule
