/* What the flint*.c files share. The wheel has no headers, so their types mirror FLINT 3.6 on a
 * 64-bit machine. */
#ifndef BENCH_FLINT_ABI_H
#define BENCH_FLINT_ABI_H

#include <stddef.h>
#include <stdint.h>

typedef struct { uint64_t n, inverse, shift; } nmod;
typedef struct { const uint64_t *coeffs; long alloc, length; nmod modulus; } nmod_poly;
typedef struct { uint64_t opaque[512]; } opaque_context; /* larger than any real one */

/* Borrows the words, so FLINT may only read it. */
nmod_poly nmod_poly_view(const uint64_t *words, size_t len, uint64_t p);

void flint_bind(const char *name, void *pointer);
#define BIND(name) flint_bind(#name, &name)

void flint_bind_factor(void);
void flint_bind_zx(void);

#endif
