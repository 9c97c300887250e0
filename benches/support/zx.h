/* Polynomials in Z[x], laid out as in bhl.h. */
#ifndef BENCH_ZX_H
#define BENCH_ZX_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct {
    uint64_t *words; /* to be passed to free */
    size_t degree, limbs;
} zx;

/* A to be lifted to two factors modulo p^m. Both have the given degree. */
typedef struct {
    zx a;
    uint64_t p, *images;
    size_t degree, m;
} zx_lift;

zx zx_zero(size_t degree, size_t limbs);
/* Its coefficients have up to `bits` bits, and either sign. */
zx zx_random(size_t degree, size_t bits);

size_t zx_len(zx f);
/* The sign word of a coefficient; its limbs follow. */
uint64_t *zx_at(zx f, size_t i);
/* Borrows degree + 1 coefficients, from `first` on. */
zx zx_part(zx f, size_t first, size_t degree);

/* Zero padding, in degree or in limbs, makes no difference. */
bool zx_equal(zx f, zx g);
/* So that the last answer cannot pass for the next. */
void zx_spoil(zx f);

#endif
