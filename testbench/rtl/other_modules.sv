// The panel modules that the example testbench leaves out.
module other_modules;
    timeunit 1ns;
    timeprecision 1ns;

    reg clk = 0, scl = 1, pull_sda = 0;
    wire busy, rst, cs, dc, sck, mosi, sda, touched;

    initial forever #125 clk = !clk;
    assign sda = pull_sda ? 1'b0 : 1'bz;

    il3829_host host (.clk, .epd_busy(busy), .epd_rst(rst), .epd_cs(cs), .epd_dc(dc), .epd_sck(sck), .epd_mosi(mosi));
    // verilator lint_off PINMISSING
    panelsim_il3829 paper (.busy, .rst, .cs, .dc, .sck, .mosi);
    panelsim_st7262 #(.CONTROL("i2c"), .OPTIONS("--start running")) wide (.scl, .sda);
    panelsim_a035vl01 #(.OPTIONS("--start running")) touchscreen (.tp_int(touched));
    panelsim_st7789v2 #(.BUS("8080-16"), .OPTIONS("--start running")) lcd ();
    // verilator lint_on PINMISSING

    int unsigned frame[800 * 480];
    byte unsigned row[480];

    initial begin
        for (int i = 0; i < 800 * 480; i++) frame[i] = i;
        repeat (2) wide.send_frame(frame);
        wide.save_picture("frame.png");
        // The chip's I2C address, and a clock for its acknowledge.
        #5000 pull_sda = 1;
        for (int i = 8; i >= 0; i--) begin
            #5000 scl = 0;
            #2000 pull_sda = i > 0 && ('h78 >> i - 1 & 1) == 0;
            #3000 scl = 1;
        end
        $display("sda is %b", sda);
    end

    initial begin
        for (int i = 0; i < 480; i++) row[i] = i % 2 == 0 ? 'h07 : 'hE0;
        lcd.send_command('h2C);
        repeat (320) lcd.send_data(row);
        #50ms lcd.save_picture("green.png");
        touchscreen.touch(1, 100, 100);
        @(posedge touched) $display("touched");
    end

    initial begin
        @(posedge busy);
        @(negedge busy) paper.save_picture("paper.png");
        $finish;
    end
endmodule
