// The bulk path of a command bus. The pins must rest meanwhile. The module declares BLOCK_BYTES.

import "DPI-C" function int panelsim_dpi_command(chandle panel, longint now, byte unsigned code);
import "DPI-C" function int panelsim_dpi_data(chandle panel, longint now, input byte unsigned bytes[], input int count);

task automatic send_command(byte unsigned code);
    finish_transfer(panelsim_dpi_command(opened(), picoseconds(), code));
endtask

task automatic send_data(input byte unsigned bytes[BLOCK_BYTES], input int count = BLOCK_BYTES);
    finish_transfer(panelsim_dpi_data(opened(), picoseconds(), bytes, count));
endtask
