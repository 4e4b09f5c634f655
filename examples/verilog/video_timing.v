// Syncs, DE and the position in the picture. A start counts from the beginning of the sync pulse.
module video_timing #(
    parameter [9:0] WIDTH = 800, H_PULSE = 4, H_START = 8, H_TOTAL = 816,
    parameter [9:0] HEIGHT = 480, V_PULSE = 4, V_START = 8, V_TOTAL = 496
) (
    input clk,
    output hsync,
    output vsync,
    output de,
    output [9:0] x,
    output [9:0] y
);
    reg [9:0] column = 0, line = 0;

    assign x = column - H_START;
    assign y = line - V_START;
    assign hsync = column >= H_PULSE;
    assign vsync = line >= V_PULSE;
    assign de = x < WIDTH && y < HEIGHT;

    always @(posedge clk) begin
        column <= column == H_TOTAL - 1 ? 0 : column + 1;
        if (column == H_TOTAL - 1) line <= line == V_TOTAL - 1 ? 0 : line + 1;
    end
endmodule
