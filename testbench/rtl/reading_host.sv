// Reads the ST7789V2's ID on an 8080 bus with split ports. It has delays and no clock.
module reading_host #(
    parameter [7:0] COMMAND = 0
) (
    input [7:0] last_id_byte,
    input [7:0] bus_in,
    output reg [7:0] bus_out = 0,
    output reg bus_driven = 1,
    output reg is_data = 0,
    output reg [2:0] strobes = 3'b011  // selected, then the write and read strobes, which are active low
);
`ifdef HAS_INCLUDE
    `include "expected.svh"
`else
    localparam [7:0] SECOND_ID_BYTE = 0;
`endif
    reg [23:0] id = 0;

    initial begin
        #(64'd130_000_000) {strobes[2], bus_out} = {1'b1, COMMAND};
        #100 strobes[1] = 0;
        #100 strobes[1] = 1;
        #100 {is_data, bus_driven} = 2'b10;
        // The first word is a dummy, and falls off the top.
        repeat (4) begin
            #200 strobes[0] = 0;
            #200 id = {id[15:0], bus_in};
            strobes[0] = 1;
        end
        if (id != {8'h85, SECOND_ID_BYTE, last_id_byte}) $fatal(1, "the ID is %x", id);
        $display("the ID is right");
        #100 $finish;
    end
endmodule
