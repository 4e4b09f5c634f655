/* The constants B0 to B11111111, which old bitmaps are written in. */
#ifndef PANELSIM_BINARY_H
#define PANELSIM_BINARY_H

#define PANELSIM_BITS1(name) name##0 = 0##name##0, name##1 = 0##name##1
#define PANELSIM_BITS2(name) PANELSIM_BITS1(name), PANELSIM_BITS1(name##0), PANELSIM_BITS1(name##1)
#define PANELSIM_BITS3(name) PANELSIM_BITS1(name), PANELSIM_BITS2(name##0), PANELSIM_BITS2(name##1)
#define PANELSIM_BITS4(name) PANELSIM_BITS1(name), PANELSIM_BITS3(name##0), PANELSIM_BITS3(name##1)
#define PANELSIM_BITS5(name) PANELSIM_BITS1(name), PANELSIM_BITS4(name##0), PANELSIM_BITS4(name##1)
#define PANELSIM_BITS6(name) PANELSIM_BITS1(name), PANELSIM_BITS5(name##0), PANELSIM_BITS5(name##1)
#define PANELSIM_BITS7(name) PANELSIM_BITS1(name), PANELSIM_BITS6(name##0), PANELSIM_BITS6(name##1)

enum { PANELSIM_BITS1(B), PANELSIM_BITS7(B0), PANELSIM_BITS7(B1) };

#endif
