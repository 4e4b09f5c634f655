// The bulk path of a video port: pixels as 'hRRGGBB, with the datasheet's typical timing. The video pins must rest
// meanwhile. The module declares WIDTH and HEIGHT.

import "DPI-C" function int panelsim_dpi_video(chandle panel, longint now, int row, input int unsigned pixels[]);

task automatic send_line(int row, input int unsigned pixels[WIDTH]);
    finish_transfer(panelsim_dpi_video(opened(), picoseconds(), row, pixels));
endtask

task automatic send_frame(input int unsigned pixels[WIDTH * HEIGHT]);
    finish_transfer(panelsim_dpi_video(opened(), picoseconds(), -1, pixels));
endtask
