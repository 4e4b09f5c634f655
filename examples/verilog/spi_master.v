// Shifts `count` bits out from the top of `word`, in SPI mode 0, and as many in.
module spi_master (
    input clk,
    input start,
    input [4:0] count,
    input [15:0] word,
    input [3:0] slowness,  // each half of sck lasts slowness + 1 clocks
    input miso,
    output busy,
    output reg sck = 0,
    output mosi,
    output reg [23:0] received = 0
);
    reg [15:0] shifter = 0;
    reg [4:0] left = 0;
    reg [3:0] pause = 0;

    assign mosi = shifter[15];
    assign busy = start || left != 0 || pause != 0;

    always @(posedge clk)
        if (start) begin
            {shifter, left, pause} <= {word, count, slowness};
        end else if (pause != 0) begin
            pause <= pause - 1;
        end else if (left != 0) begin
            sck <= !sck;
            pause <= slowness;
            if (sck) {shifter, left} <= {shifter << 1, left - 5'd1};
            else received <= {received[22:0], miso};
        end
endmodule
