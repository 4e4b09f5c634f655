// An IL3829 on 4-wire SPI. It draws a chequerboard with the waveform in OTP, waits on BUSY, then sends the chip to sleep.
//   panelsim cosim il3829_host.v --clock clk=4MHz --panel il3829-200x200 --until 3s
module il3829_host (
    input clk,
    input epd_busy,
    output reg epd_rst = 0,
    output reg epd_cs = 1,
    output reg epd_dc = 0,
    output epd_sck,
    output epd_mosi
);
    localparam [2:0] COMMAND = 0, DATA = 1, RELEASE_RESET = 2, IMAGE = 3, WAIT_READY = 4, STOP = 5;
    localparam [15:0] TEN_MILLISECONDS = 40000;

    reg [4:0] step = 0;
    reg [15:0] pause = TEN_MILLISECONDS;
    reg start = 0;
    reg [2:0] action;
    reg [7:0] value, outgoing = 0;
    wire sending, is_last;
    wire [9:0] column, row;
    wire [23:0] unused_reply;
    wire ready = !sending && pause == 0;

    spi_master spi (.clk, .start, .count(5'd8), .word({outgoing, 8'd0}), .slowness(4'd0), .miso(1'b0), .busy(sending),
                    .sck(epd_sck), .mosi(epd_mosi), .received(unused_reply));
    pixel_counter #(.WIDTH(25), .HEIGHT(200)) counter (.clk, .advance(ready && action == IMAGE), .x(column), .y(row), .is_last);

    always @(*)
        case (step)
            0: {action, value} = {RELEASE_RESET, 8'h00};
            1: {action, value} = {COMMAND, 8'h01};  // 200 gates
            2: {action, value} = {DATA, 8'hC7};
            3, 4, 6, 9, 10, 12: {action, value} = {DATA, 8'h00};
            5: {action, value} = {COMMAND, 8'h44};  // columns 0 to 24, in bytes
            7: {action, value} = {DATA, 8'h18};
            8: {action, value} = {COMMAND, 8'h45};  // rows 0 to 199
            11: {action, value} = {DATA, 8'hC7};
            13: {action, value} = {COMMAND, 8'h24};
            14: {action, value} = {IMAGE, {8{(column & 10'd4) == 0 ^ (row & 10'd32) == 0}}};
            15: {action, value} = {COMMAND, 8'h22};  // pump on, load the waveform, update, pump off
            16: {action, value} = {DATA, 8'hF7};
            17: {action, value} = {COMMAND, 8'h20};
            18: {action, value} = {WAIT_READY, 8'h00};
            19: {action, value} = {COMMAND, 8'h10};  // deep sleep
            20: {action, value} = {DATA, 8'h01};
            default: {action, value} = {STOP, 8'h00};
        endcase

    always @(posedge clk) begin
        start <= 0;
        if (pause != 0) pause <= pause - 1;
        else if (ready)
            case (action)
                COMMAND, DATA, IMAGE: begin
                    {epd_cs, epd_dc, start, outgoing} <= {1'b0, action != COMMAND, 1'b1, value};
                    if (action != IMAGE || is_last) step <= step + 1;
                end
                RELEASE_RESET: {epd_rst, pause, step} <= {1'b1, TEN_MILLISECONDS, step + 5'd1};
                WAIT_READY: if (!epd_busy) step <= step + 1;
                default: epd_cs <= 1;
            endcase
    end
endmodule
