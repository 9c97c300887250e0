/* PARI's polhensellift. It is linked only if HAVE_PARI is defined. */
#ifndef BENCH_PARI_ZX_H
#define BENCH_PARI_ZX_H

#include "support/zx.h"

/* Starts PARI, once, and returns its version. */
const char *pari_start(void);

/* Returns the seconds that PARI took, without the conversions. */
double pari_timed_lift_zx(zx factors, const zx_lift *task);

#endif
