// An ST7789V2 on a 16-bit 8080 bus: a pixel with every strobe.
//   panelsim cosim st7789_8080_host.v --clock clk=25MHz --panel st7789-240x320 --bus 8080-16 --until 300ms
module st7789_8080_host (
    input clk,
    output reg rst = 0,
    output reg cs = 1,
    output reg dc = 0,
    output reg wr = 1,
    output reg [15:0] d = 0
);
    localparam [21:0] MILLISECOND = 25000;

    reg [3:0] step = 0;
    reg [21:0] pause = MILLISECOND;
    reg [1:0] strobe = 0;
    wire is_last;
    wire [9:0] x, y;
    wire [15:0] pixel;
    wire [23:0] unused_rgb888;

    pixel_counter #(.HEIGHT(320)) counter (.clk, .advance(step == 6 && strobe == 0), .x, .y, .is_last);
    test_pattern pattern (.x, .y, .rgb888(unused_rgb888), .rgb565(pixel));

    task write(input is_data, input [15:0] value);
        {cs, dc, d, strobe} <= {1'b0, is_data, value, 2'd2};
    endtask

    always @(posedge clk)
        if (strobe != 0) begin
            {wr, strobe} <= {strobe == 1, strobe - 2'd1};
        end else if (pause != 0) begin
            pause <= pause - 1;
        end else begin
            step <= step + 1;
            case (step)
                0: {rst, pause} <= {1'b1, 22'd121 * MILLISECOND};
                1: begin
                    write(0, 'h11);  // SLPOUT
                    pause <= 22'd121 * MILLISECOND;
                end
                2: write(0, 'h21);  // INVON
                3: write(0, 'h3A);  // COLMOD
                4: write(1, 'h55);
                5: write(0, 'h2C);  // RAMWR
                6: begin
                    write(1, pixel);
                    if (!is_last) step <= step;
                end
                7: write(0, 'h29);  // DISPON
                default: {cs, step} <= {1'b1, step};
            endcase
        end
endmodule
