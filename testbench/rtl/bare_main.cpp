// The baseline for co-simulation: the same design, clocked with no panel.
#include <cstdlib>

#include "Vrtl.h"

int main(int argc, char **argv)
{
    VerilatedContext context;
    Vrtl model(&context);
    for (long edges = argc > 1 ? std::atol(argv[1]) : 0; edges > 0; edges--) {
        model.clk ^= 1;
        model.eval();
    }
    model.final();
    return 0;
}
