/* FLINT's nmod_mpoly_factor, with the inputs and outputs of bhl_factor. */
#include "peers/flint.h"
#include "peers/flint_abi.h"
#include "support/util.h"

typedef struct { void *coeffs, *exponents; long length, bits, coeffs_alloc, exponents_alloc; } mpoly;
typedef struct { uint64_t unit; mpoly *polys; long *powers, count, alloc; } mpoly_factors;

enum { LEX_ORDER = 0 };

static void (*nmod_mpoly_ctx_init)(opaque_context *, long variables, int order, uint64_t p);
static void (*nmod_mpoly_clear)(mpoly *, opaque_context *);
static void (*nmod_mpoly_push_term_ui_ui)(mpoly *, uint64_t, const uint64_t *, opaque_context *);
static void (*nmod_mpoly_degrees_si)(long *, const mpoly *, opaque_context *);
static uint64_t (*nmod_mpoly_get_coeff_ui_ui)(const mpoly *, const uint64_t *, opaque_context *);
static int (*nmod_mpoly_factor)(mpoly_factors *, const mpoly *, opaque_context *);
static void (*nmod_mpoly_factor_clear)(mpoly_factors *, opaque_context *);
static void (*nmod_mpoly_init)(mpoly *, opaque_context *);

void flint_bind_factor(void) {
    BIND(nmod_mpoly_ctx_init);
    BIND(nmod_mpoly_init);
    BIND(nmod_mpoly_clear);
    BIND(nmod_mpoly_push_term_ui_ui);
    BIND(nmod_mpoly_degrees_si);
    BIND(nmod_mpoly_get_coeff_ui_ui);
    BIND(nmod_mpoly_factor);
    BIND(nmod_mpoly_factor_clear);
}

static void write_factors(factorization *out, const mpoly_factors *found, opaque_context *ring) {
    uint64_t *next = out->factors;
    out->unit = found->unit;
    out->count = (size_t)found->count;
    for (size_t k = 0; k < out->count; k++) {
        long degrees[2];
        nmod_mpoly_degrees_si(degrees, &found->polys[k], ring);
        out->degrees_x[k] = (size_t)degrees[0];
        out->degrees_y[k] = (size_t)degrees[1];
        out->multiplicities[k] = (size_t)found->powers[k];
        for (size_t j = 0; j <= out->degrees_y[k]; j++)
            for (size_t i = 0; i <= out->degrees_x[k]; i++)
                *next++ = nmod_mpoly_get_coeff_ui_ui(&found->polys[k], (uint64_t[]){i, j}, ring);
    }
}

double flint_timed_factor(factorization *out, const uint64_t *a, size_t dx, size_t dy, uint64_t p) {
    opaque_context ring;
    mpoly poly;
    mpoly_factors found = {.unit = 1};
    nmod_mpoly_ctx_init(&ring, 2, LEX_ORDER, p);
    nmod_mpoly_init(&poly, &ring);
    /* In FLINT's order, so that the terms need no sorting. */
    for (size_t i = dx + 1; i--;)
        for (size_t j = dy + 1; j--;)
            if (a[j * (dx + 1) + i] != 0)
                nmod_mpoly_push_term_ui_ui(&poly, a[j * (dx + 1) + i], (uint64_t[]){i, j}, &ring);

    double start = now();
    if (!nmod_mpoly_factor(&found, &poly, &ring)) fail("FLINT could not factor a planted product");
    double seconds = now() - start;
    write_factors(out, &found, &ring);
    nmod_mpoly_factor_clear(&found, &ring);
    nmod_mpoly_clear(&poly, &ring);
    return seconds;
}
