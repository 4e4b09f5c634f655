// An ST7789V2 on 4-wire SPI. It reads the chip's ID on the shared data line, and draws once TE has risen.
//   panelsim cosim st7789_spi_host.v --clock clk=50MHz --reset rst_n=0 --panel st7789-240x240 --until 400ms
module st7789_spi_host (
    input clk,
    input rst_n,
    input lcd_te,
    output reg lcd_rst = 0,
    output reg lcd_cs = 1,
    output reg lcd_dc = 0,
    output lcd_sck,
    inout lcd_sda
);
    localparam [22:0] MILLISECOND = 50000;

    reg [3:0] step = 0;
    reg [22:0] pause = 0;
    reg start = 0, reading = 0, advance = 0;
    reg [4:0] count = 0;
    reg [15:0] word = 0;
    wire busy, mosi, is_last;
    wire [9:0] x, y;
    wire [15:0] pixel;
    wire [23:0] id, unused_rgb888;

    // Reads may be no faster than 6.6 MHz.
    spi_master spi (.clk, .start, .count, .word, .slowness(reading ? 4'd3 : 4'd0), .miso(lcd_sda), .busy, .sck(lcd_sck),
                    .mosi, .received(id));
    pixel_counter counter (.clk, .advance, .x, .y, .is_last);
    test_pattern pattern (.x, .y, .rgb888(unused_rgb888), .rgb565(pixel));

    assign lcd_sda = reading ? 1'bz : mosi;

    task transfer(input is_data, input [15:0] value, input [4:0] bits);
        {lcd_cs, lcd_dc, start, word, count} <= {1'b0, is_data, 1'b1, value, bits};
    endtask

    always @(posedge clk) begin
        {start, advance} <= 0;
        if (!rst_n) begin
            {step, pause, lcd_rst, lcd_cs} <= {4'd0, MILLISECOND, 2'b01};
        end else if (pause != 0) begin
            pause <= pause - 1;
        end else if (!busy) begin
            step <= step + 1;
            case (step)
                0: {lcd_rst, pause} <= {1'b1, 23'd121 * MILLISECOND};
                1: transfer(0, 16'h0400, 8);  // RDDID
                2: {reading, pause} <= {1'b1, 23'd4};
                3: transfer(0, 0, 25);  // a dummy clock, then 24 bits
                4: {lcd_cs, pause} <= {1'b1, 23'd4};
                5: {reading, step} <= {1'b0, id == 24'h858552 ? 4'd6 : 4'd5};
                6: transfer(0, 16'h1100, 8);  // SLPOUT
                7: pause <= 23'd121 * MILLISECOND;
                8: transfer(0, 16'h213A, 16);  // INVON, COLMOD
                9: transfer(1, 16'h5500, 8);
                10: transfer(0, 16'h3500, 8);  // TEON
                11: transfer(1, 16'h0000, 8);
                12:
                if (lcd_te) transfer(0, 16'h2C00, 8);  // RAMWR
                else step <= step;
                13: begin
                    transfer(1, pixel, 16);
                    advance <= 1;
                    if (!is_last) step <= step;
                end
                14: transfer(0, 16'h2900, 8);  // DISPON
                default: {lcd_cs, step} <= {1'b1, step};
            endcase
        end
    end
endmodule
