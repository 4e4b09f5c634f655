// An ST7272A on parallel RGB. Over I2C it sets the scan direction so that the picture is mirrored, and tries again
// until the chip has acknowledged.
//   panelsim cosim st7272a_host.v --clock clk=6MHz --panel st7272a-320x240 --bus i2c --until 500ms
module st7272a_host (
    input clk,
    output pclk,
    output reg hsync = 1,
    output reg vsync = 1,
    output reg de = 0,
    output reg [7:0] r = 0,
    output reg [7:0] g = 0,
    output reg [7:0] b = 0,
    output scl,
    inout sda
);
    localparam [19:0] MILLISECOND = 6000;

    wire next_hsync, next_vsync, next_de;
    wire [9:0] x, y;
    wire [23:0] pixel;
    wire [15:0] unused_rgb565;

    video_timing #(.WIDTH(320), .H_START(43), .H_TOTAL(371), .HEIGHT(240), .V_START(12), .V_TOTAL(260))
        timing (.clk, .hsync(next_hsync), .vsync(next_vsync), .de(next_de), .x, .y);
    test_pattern pattern (.x, .y, .rgb888(pixel), .rgb565(unused_rgb565));

    // The outputs change as the clock rises, and the chip samples as it falls.
    assign pclk = clk;
    always @(posedge clk) {hsync, vsync, de, r, g, b} <= {next_hsync, next_vsync, next_de, pixel};

    reg [1:0] sent = 0;
    reg [19:0] pause = 20'd120 * MILLISECOND;
    wire busy, pull_sda, was_acknowledged;
    wire [7:0] unused_reply;
    reg go = 0;
    wire [7:0] message = sent == 1 ? {7'h3C, 1'b0} : sent == 2 ? 8'h19 : 8'h4D;

    i2c_master #(.QUARTER(5)) i2c (.clk, .go, .with_start(sent == 1), .with_stop(sent == 3), .send(message),
        .acknowledge(1'b0), .sda, .busy, .scl, .pull_sda, .received(unused_reply), .was_acknowledged);

    assign sda = pull_sda ? 1'b0 : 1'bz;

    always @(posedge clk) begin
        go <= 0;
        if (pause != 0) pause <= pause - 1;
        else if (!busy && sent != 0 && !was_acknowledged) {sent, pause} <= {2'd0, MILLISECOND};
        else if (!busy && sent != 3) {go, sent} <= {1'b1, sent + 2'd1};
    end
endmodule
