// The least RTL that keeps an 800x480 panel busy: two counters.
module smallest_rgb (
    input clk,
    output pclk,
    output reg de = 0,
    output reg [7:0] r = 0,
    output reg [7:0] g = 0,
    output reg [7:0] b = 0
);
    reg [9:0] x = 0, y = 0;

    assign pclk = clk;

    always @(posedge clk) begin
        x <= x == 815 ? 0 : x + 1;
        if (x == 815) y <= y == 495 ? 0 : y + 1;
        de <= x < 800 && y < 480;
        {r, g, b} <= {x[7:0], x[7:0] ^ y[7:0], y[7:0]};
    end
endmodule
