// One I2C byte with its acknowledge, with a start before it and a stop after it if asked. To read, send FF.
module i2c_master #(
    parameter [7:0] QUARTER = 20  // clocks in a quarter of an SCL period
) (
    input clk,
    input go,
    input with_start,
    input with_stop,
    input [7:0] send,
    input acknowledge,  // for a read that another follows
    input sda,
    output busy,
    output reg scl = 1,
    output reg pull_sda = 0,
    output [7:0] received,
    output was_acknowledged
);
    localparam [3:0] START = 0, FIRST_BIT = 1, LAST_BIT = 9, STOP = 10, IDLE = 11;

    reg [3:0] slot = IDLE;
    reg [1:0] quarter = 0;
    reg [7:0] pause = 0;
    reg [8:0] outgoing = 0, incoming = 0;
    reg stops = 0;

    assign busy = go || slot != IDLE;
    assign received = incoming[8:1];
    assign was_acknowledged = !incoming[0];

    always @(posedge clk)
        if (go) begin
            slot <= with_start ? START : FIRST_BIT;
            {outgoing, stops} <= {send, !acknowledge, with_stop};
        end else if (pause != 0) begin
            pause <= pause - 1;
        end else if (slot != IDLE) begin
            pause <= QUARTER - 1;
            quarter <= quarter + 1;
            case (quarter)
                0: pull_sda <= slot == STOP || (slot != START && !outgoing[8]);
                1: scl <= 1;
                2:
                if (slot == START || slot == STOP) pull_sda <= slot == START;
                else {outgoing, incoming} <= {outgoing << 1, incoming[7:0], sda};
                3: begin
                    scl <= slot == STOP;
                    slot <= slot == LAST_BIT && !stops ? IDLE : slot + 1;
                end
            endcase
        end
endmodule
