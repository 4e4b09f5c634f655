// An ST7262 module. Leave the pins of other interfaces open.
module panelsim_st7262 #(
    parameter string PANEL = "st7262-800x480",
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
    input wire [7:0] b,
    input wire rxclk,
    input wire rx0,
    input wire rx1,
    input wire rx2,
    input wire rx3
);
    timeunit 1ns;
    timeprecision 1ns;

    localparam int WIDTH = 800, HEIGHT = 480;
    localparam string SETUP = {"--panel \"", PANEL, "\" --bus ", VIDEO, ",", CONTROL};
    localparam string PIN_NAMES = {CONTROL == "i2c" ? "- - - scl sda " : "cs sck mosi - - ",
                                   "rst bl disp pclk hsync vsync de r:8 g:8 b:8 rxclk rx0 rx1 rx2 rx3"};
    wire [40:0] pins = {cs, sck, mosi, scl, sda, rst, bl, disp, pclk, hsync, vsync, de, r, g, b, rxclk, rx0, rx1, rx2, rx3};

    `include "panelsim_body.svh"
    `include "panelsim_video.svh"

    assign mosi = driven[38] ? levels[38] : 1'bz;
    assign sda = driven[36] ? levels[36] : 1'bz;
endmodule
