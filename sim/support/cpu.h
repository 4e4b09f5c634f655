/* Vector kernels are chosen at run time, and each has a scalar twin that gives the same bytes. */
#ifndef SIM_SUPPORT_CPU_H
#define SIM_SUPPORT_CPU_H

#include <stdbool.h>

#if defined(__x86_64__)
#define HAVE_AVX2_KERNELS 1
#define AVX2_KERNEL __attribute__((target("avx2,bmi,bmi2")))
#else
#define HAVE_AVX2_KERNELS 0
#endif

/* False when PANELSIM_SCALAR is set in the environment. Not cheap: ask once and keep the answer. */
bool cpu_has_avx2(void);

#endif
