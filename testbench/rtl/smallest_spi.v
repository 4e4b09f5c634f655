// The least RTL that keeps an SPI panel busy: RAMWR, then pixels for ever.
module smallest_spi (
    input clk,
    output dc,
    output reg sck = 0,
    output mosi
);
    reg [15:0] shifter = 16'h2C5A;
    reg [3:0] command_bits = 8;

    assign dc = command_bits == 0;
    assign mosi = shifter[15];

    always @(posedge clk) begin
        sck <= !sck;
        if (sck) begin
            shifter <= {shifter[14:0], shifter[15] ^ shifter[13] ^ shifter[12] ^ shifter[10]};
            if (!dc) command_bits <= command_bits - 1;
        end
    end
endmodule
