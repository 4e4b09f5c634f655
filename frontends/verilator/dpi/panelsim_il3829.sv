// An IL3829 e-paper module. Leave the pins of other interfaces open.
module panelsim_il3829 #(
    parameter string PANEL = "il3829-200x200",
    parameter string BUS = "spi4",
    parameter int BLOCK_BYTES = 25,  // the size of send_data()'s array
    parameter string OPTIONS = ""
) (
    input wire cs,
    input wire cs_master,
    input wire cs_slave,
    input wire sck,
    input wire mosi,
    input wire dc,
    input tri1 wr,
    input tri1 rd,
    input wire e,
    input wire rw,
    input tri1 rst,
    output wire busy,
    inout wire [7:0] d
);
    timeunit 1ns;
    timeprecision 1ns;

    localparam string SETUP = {"--panel \"", PANEL, "\" --bus ", BUS};
    localparam string PIN_NAMES = "cs cs_master cs_slave sck mosi dc wr rd e rw rst busy d:8";
    wire [19:0] pins = {cs, cs_master, cs_slave, sck, mosi, dc, wr, rd, e, rw, rst, 1'b0, d};

    `include "panelsim_body.svh"
    `include "panelsim_commands.svh"

    assign busy = driven[8] ? levels[8] : 1'bz;
    for (genvar line = 0; line < 8; line++) begin : data_lines
        assign d[line] = driven[line] ? levels[line] : 1'bz;
    end
endmodule
