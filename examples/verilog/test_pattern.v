// The picture that most of these hosts draw: red follows x, blue follows y, and green is a plaid of both.
module test_pattern (
    input [9:0] x,
    input [9:0] y,
    output [23:0] rgb888,
    output [15:0] rgb565
);
    wire [7:0] red = x[7:0], green = x[9:2] ^ y[9:2], blue = y[7:0];

    assign rgb888 = {red, green, blue};
    assign rgb565 = {red[7:3], green[7:2], blue[7:3]};
endmodule
