// An A035VL01 that paints a white cell of 16 by 16 pixels wherever it is touched. In the window, the mouse is the finger.
//   panelsim cosim a035vl01_paint_host.v --clock clk=27MHz --panel a035vl01
module a035vl01_paint_host (
    input clk,
    output reg rst = 0,
    output reg cs = 1,
    output sck,
    output mosi,
    output pclk,
    output reg hsync = 1,
    output reg vsync = 1,
    output reg de = 0,
    output reg [7:0] r = 0,
    output reg [7:0] g = 0,
    output reg [7:0] b = 0,
    input tp_int,
    output tp_scl,
    input tp_sda_in,
    output tp_sda_oe
);
    localparam [22:0] MILLISECOND = 27000;

    reg [2:0] step = 0;
    reg [22:0] pause = MILLISECOND;
    reg start = 0;
    wire busy;
    wire [23:0] unused_reply;

    // A zero ahead of the byte marks a command: SLPOUT, then DISPON.
    spi_master spi (.clk, .start, .count(5'd9), .word({1'b0, step == 2 ? 8'h11 : 8'h29, 7'd0}), .slowness(4'd7),
                    .miso(1'b0), .busy, .sck, .mosi, .received(unused_reply));

    always @(posedge clk) begin
        start <= 0;
        if (pause != 0) pause <= pause - 1;
        else if (!busy && step != 5) begin
            step <= step + 1;
            if (step[0]) {cs, start} <= 2'b01;
            else {rst, cs, pause} <= {2'b11, 23'd160 * MILLISECOND};
        end
    end

    wire is_fresh;
    wire [9:0] finger_x, finger_y;

    touch_reader reader (.clk, .is_signalled(tp_int), .sda(tp_sda_in), .scl(tp_scl), .pull_sda(tp_sda_oe), .x(finger_x),
                         .y(finger_y), .is_fresh);

    wire next_hsync, next_vsync, next_de;
    wire [9:0] x, y;
    wire [23:0] background;
    wire [15:0] unused_rgb565;
    reg painted[0:4095];

    video_timing #(.H_PULSE(20), .H_START(70), .H_TOTAL(920), .V_PULSE(2), .V_START(5), .V_TOTAL(488))
        timing (.clk, .hsync(next_hsync), .vsync(next_vsync), .de(next_de), .x, .y);
    test_pattern pattern (.x, .y, .rgb888(background), .rgb565(unused_rgb565));

    initial for (int i = 0; i < 4096; i++) painted[i] = 0;

    // The chip samples as its clock rises, so that must be half way between two changes.
    assign pclk = !clk;

    always @(posedge clk) begin
        if (is_fresh && {finger_x, finger_y} != 0) painted[{finger_y[9:4], finger_x[9:4]}] <= 1;
        {hsync, vsync, de} <= {next_hsync, next_vsync, next_de};
        {r, g, b} <= painted[{y[9:4], x[9:4]}] ? 24'hFFFFFF : background;
    end
endmodule
