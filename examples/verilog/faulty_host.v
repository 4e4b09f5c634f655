// An ST7789V2 host with five common mistakes, to show the findings. Each is marked.
//   panelsim cosim faulty_host.v --clock clk=160MHz --panel st7789-240x280 --until 60ms
module faulty_host (
    input clk,
    output reg rst = 1,
    output reg cs = 1,
    output reg dc = 0,
    output sck,
    output mosi
);
    reg [3:0] step = 0;
    reg [20:0] pause = 1000;
    reg start = 0, advance = 0;
    reg [4:0] count = 0;
    reg [15:0] word = 0;
    wire busy, is_last;
    wire [9:0] x, y;
    wire [15:0] pixel;
    wire [23:0] unused_reply, unused_rgb888;

    // Mistake: half of 160 MHz is over the chip's 62.5 MHz.
    spi_master spi (.clk, .start, .count, .word, .slowness(4'd0), .miso(1'b0), .busy, .sck, .mosi,
                    .received(unused_reply));
    pixel_counter #(.HEIGHT(280)) counter (.clk, .advance, .x, .y, .is_last);
    test_pattern pattern (.x, .y, .rgb888(unused_rgb888), .rgb565(pixel));

    task send(input is_data, input [15:0] value, input [4:0] bits);
        {cs, dc, start, word, count} <= {1'b0, is_data, 1'b1, value, bits};
    endtask

    always @(posedge clk) begin
        {start, advance} <= 0;
        if (pause != 0) pause <= pause - 1;
        else if (!busy) begin
            step <= step + 1;
            case (step)
                0: {rst, pause} <= {1'b0, 21'd320};  // Mistake: a reset pulse of 2 us.
                1: {rst, pause} <= {1'b1, 21'd1600000};
                2: send(0, 16'h113A, 16);  // Mistake: no wait after SLPOUT.
                3: send(1, 16'h5500, 8);
                4: send(0, 16'h2C00, 8);  // Mistake: this module's glass starts at row 20.
                5: begin
                    send(1, pixel, 16);
                    advance <= 1;
                    if (!is_last) step <= step;
                end
                6: send(0, 16'h2900, 8);  // Mistake: IPS glass needs INVON too.
                default: {cs, step} <= {1'b1, step};
            endcase
        end
    end
endmodule
