// The ports of the wrapper that cosim generates, so that clang-tidy has a model to check the harness against.
module empty_wrapper (
    input clock0, clock1, clock2, clock3, clock4, clock5, clock6, clock7, in_reset,
    input [63:0] panel_levels, panel_driven,
    output [63:0] pins
);
    assign pins = panel_levels & panel_driven
        | 64'({clock0, clock1, clock2, clock3, clock4, clock5, clock6, clock7, in_reset});
endmodule
