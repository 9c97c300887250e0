/* FLINT, loaded at run time so that nothing needs it to build. Its types stay behind this file.
 * Polynomials cross it as rows of words, one row per power of y, as in bhl.h. */
#ifndef BENCH_FLINT_H
#define BENCH_FLINT_H

#include "support/zx.h"

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

void flint_load(const char *path);
const char *flint_loaded_version(void);

/* The product of two univariate polynomials mod p, in a_len + b_len - 1 words. */
void flint_multiply(uint64_t *product, const uint64_t *a, size_t a_len, const uint64_t *b,
                    size_t b_len, uint64_t p);

/* n_bpoly_mod_hlift_cubic for one shape, with the tables and stacks it keeps between calls. */
typedef struct flint_lifter flint_lifter;

flint_lifter *flint_lifter_new(uint64_t p, size_t dx, size_t dy, const size_t *degrees, size_t n);
/* n_fq_bpoly_hlift instead, over Z_p[z]/(modulus). It is run by flint_lifter_run_fq. */
flint_lifter *flint_lifter_new_fq(uint64_t p, const uint64_t *modulus, size_t field_degree,
                                  size_t dx, size_t dy, const size_t *degrees, size_t n);
void flint_lifter_free(flint_lifter *lifter);

/* Three calls, so that the conversions can be left out of the time. */
void flint_lifter_set(flint_lifter *lifter, const uint64_t *a, const uint64_t *images);
bool flint_lifter_run(flint_lifter *lifter, uint64_t alpha);
bool flint_lifter_run_fq(flint_lifter *lifter, const uint64_t *alpha);
void flint_lifter_get(const flint_lifter *lifter, uint64_t *factors);

/* The outputs of bhl_factor. */
typedef struct {
    uint64_t unit, *factors;
    size_t factors_len, count, *degrees_x, *degrees_y, *multiplicities;
} factorization;

/* The timed calls return the seconds that FLINT took, without the conversions. */
double flint_timed_factor(factorization *out, const uint64_t *a, size_t dx, size_t dy, uint64_t p);
double flint_timed_lift_zx(zx factors, const zx_lift *task);
double flint_timed_gcd(zx gcd, zx a, zx b);

/* A new polynomial, with no more limbs than it needs. */
zx flint_zx_product(zx f, zx g);
/* A new polynomial: f with its coefficients in [0, p^m). */
zx flint_zx_reduced(zx f, uint64_t p, size_t m);

#endif
