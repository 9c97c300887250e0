/* What the adapter knows of FLINT 3.6 on a 64-bit machine, so that it builds without headers. */
#ifndef FLINT_ABI_H
#define FLINT_ABI_H

#include <stdint.h>

#define FLINT_SERIES "3.6."

typedef struct { uint64_t p, inverse, shift; } nmod;
/* Lengths do not count leading zeros. */
typedef struct { uint64_t *coeffs; long alloc, length; } n_poly;
typedef struct { n_poly *coeffs; long alloc, length; } n_bpoly; /* in y, over polynomials in x */

/* Each lifter takes A and the B_i in powers of y. A = B_1 ... B_n at y = alpha, each B_i has its
 * final leading coefficient in x, and A should have degree dx in x. It returns 1 with the factors
 * of A in the B_i, 0 if there are none, or less if the degree is wrong or the images share a
 * factor. It may clobber A. `points` and `stack` are FLINT's scratch space. */
typedef int hlift_fn(long n, n_bpoly *a, n_bpoly *b, uint64_t alpha, long dx, nmod modulus,
                     void *stack);
typedef int hlift_cubic_fn(long n, n_bpoly *a, n_bpoly *b, uint64_t alpha, long dx, nmod modulus,
                           void *points, void *stack);
typedef int hlift2_fn(n_bpoly *a, n_bpoly *b0, n_bpoly *b1, uint64_t alpha, long dx, nmod modulus,
                      void *stack);
typedef int hlift2_cubic_fn(n_bpoly *a, n_bpoly *b0, n_bpoly *b1, uint64_t alpha, long dx,
                            nmod modulus, void *points, void *stack);

/* This is more room than either kind takes. All is read through FLINT's functions, except the word
 * that holds the bits of a packed exponent. */
typedef struct { uint64_t words[16]; } mpoly;
enum { NMOD_MPOLY_BITS = 3, FMPZ_MPOLY_BITS = 4 };
enum { ORD_LEX = 0 };
typedef long fmpz;
/* Both kinds of factorization start with their constant, a word or an fmpz. */
typedef union { uint64_t residue; fmpz integer; } mpoly_factorization;

typedef int factor_fn(mpoly_factorization *f, const mpoly *a, const void *ring);
typedef int gcd_fn(mpoly *g, const mpoly *a, const mpoly *b, const void *ring);
typedef int gcd_cofactors_fn(mpoly *g, mpoly *a_bar, mpoly *b_bar, const mpoly *a, const mpoly *b,
                             const void *ring);

#endif
