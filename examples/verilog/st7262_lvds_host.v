// An ST7262 on four LVDS lanes in the VESA order, through a 7:1 serialiser.
//   panelsim cosim st7262_lvds_host.v --clock pixel_clk=25MHz,bit_clk=175MHz --panel st7262-800x480 --bus lvds-vesa --until 60ms
module st7262_lvds_host (
    input pixel_clk,
    input bit_clk,
    output rxclk,
    output rx0,
    output rx1,
    output rx2,
    output rx3
);
    wire hsync, vsync, de;
    wire [9:0] x, y;
    wire [7:0] r, g, b;
    wire [15:0] unused_rgb565;

    video_timing timing (.clk(pixel_clk), .hsync, .vsync, .de, .x, .y);
    test_pattern pattern (.x, .y, .rgb888({r, g, b}), .rgb565(unused_rgb565));

    // Seven slots for each of five lanes, the first to be sent on the left.
    reg [34:0] words = 0, shifter = 0;
    reg phase = 0, seen_phase = 0;

    always @(posedge pixel_clk) begin
        words <= {7'b1100011, {g[0], r[5:0]}, {b[1:0], g[5:1]}, {de, vsync, hsync, b[5:2]}, {1'b0, b[7:6], g[7:6], r[7:6]}};
        phase <= !phase;
    end

    always @(posedge bit_clk) begin
        seen_phase <= phase;
        shifter <= phase != seen_phase ? words : shifter << 1;
    end

    assign {rxclk, rx0, rx1, rx2, rx3} = {shifter[34], shifter[27], shifter[20], shifter[13], shifter[6]};
endmodule
