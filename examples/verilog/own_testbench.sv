// A testbench of one's own, with panels as modules. The Makefile beside it builds and runs it.
module own_testbench;
    timeunit 1ns;
    timeprecision 1ns;

    // A host on the pins of an ST7789V2.
    reg clk = 0, rst_n = 0;
    wire te, rst, cs, dc, sck, sda;

    initial forever #10 clk = !clk;
    initial #100 rst_n = 1;

    st7789_spi_host host (.clk, .rst_n, .lcd_te(te), .lcd_rst(rst), .lcd_cs(cs), .lcd_dc(dc), .lcd_sck(sck), .lcd_sda(sda));
    // verilator lint_off PINMISSING
    panelsim_st7789v2 #(.PANEL("st7789-240x240")) lcd (.rst, .cs, .dc, .sck, .mosi(sda), .te);

    // An ST7272A that is handed whole lines, with no pins at all.
    panelsim_st7272a #(.OPTIONS("--start running")) monitor ();
    // verilator lint_on PINMISSING

    initial begin
        int unsigned line[320];
        repeat (2)
            for (int y = 0; y < 240; y++) begin
                for (int x = 0; x < 320; x++) line[x] = x / 2 << 16 | y;
                monitor.send_line(y, line);
            end
        monitor.save_picture("lines.png");
    end

    initial begin
        int differing;
        longint complaints;
        string golden;
        #340ms;
        lcd.save_picture("pins.png");
        if ($value$plusargs("golden=%s", golden)) begin
            lcd.compare_picture(golden, differing);
            $display("%0d pixels differ from %s", differing, golden);
        end
        lcd.count_findings("", complaints);
        $display("%0d warnings and errors", complaints);
        $finish;
    end
endmodule
