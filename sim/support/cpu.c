#include "sim/support/cpu.h"

#include <stdlib.h>

bool cpu_has_avx2(void)
{
#if HAVE_AVX2_KERNELS
    return !getenv("PANELSIM_SCALAR") && __builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi2");
#else
    return false;
#endif
}
