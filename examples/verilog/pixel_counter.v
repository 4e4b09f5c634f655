// Walks a window, row by row.
module pixel_counter #(
    parameter [9:0] WIDTH = 240,
    parameter [9:0] HEIGHT = 240
) (
    input clk,
    input advance,
    output reg [9:0] x = 0,
    output reg [9:0] y = 0,
    output is_last
);
    assign is_last = x == WIDTH - 1 && y == HEIGHT - 1;

    always @(posedge clk)
        if (advance) begin
            x <= x == WIDTH - 1 ? 0 : x + 1;
            if (x == WIDTH - 1) y <= is_last ? 0 : y + 1;
        end
endmodule
