// Reads the first finger from the A035VL01's touch controller whenever its interrupt pin is high.
module touch_reader (
    input clk,
    input is_signalled,
    input sda,
    output scl,
    output pull_sda,
    output reg [9:0] x = 0,
    output reg [9:0] y = 0,
    output reg is_fresh = 0  // for one clock
);
    localparam [6:0] ADDRESS = 7'h5C;
    // The address, the register number, the address again, then registers 40h to 45h.
    localparam [3:0] FIRST_READ = 4, LAST_READ = 9;

    reg [3:0] step = 0;
    reg go = 0;
    wire busy, unused_acknowledge;
    wire [7:0] received;

    i2c_master i2c (.clk, .go, .with_start(step == 1 || step == 3), .with_stop(step == LAST_READ),
        .send(step == 1 ? {ADDRESS, 1'b0} : step == 2 ? 8'h40 : step == 3 ? {ADDRESS, 1'b1} : 8'hFF),
        .acknowledge(step >= FIRST_READ && step != LAST_READ), .sda, .busy, .scl, .pull_sda, .received,
        .was_acknowledged(unused_acknowledge));

    always @(posedge clk) begin
        {go, is_fresh} <= 0;
        if (!busy && (step != 0 || is_signalled)) begin
            case (step)
                FIRST_READ: x[7:0] <= received;
                FIRST_READ + 1: y[7:0] <= received;
                FIRST_READ + 4: x[9:8] <= received[1:0];
                LAST_READ: {y[9:8], is_fresh} <= {received[1:0], 1'b1};
                default: ;
            endcase
            {go, step} <= step == LAST_READ ? 0 : {1'b1, step + 4'd1};
        end
    end
endmodule
