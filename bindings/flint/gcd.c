/* Answers FLINT's multivariate gcds with libbhl, when preloaded. What FLINT does faster, and
 * whatever libbhl refuses, goes to FLINT's own code. */
#include "mpoly.h"

#include <stdlib.h>

gcd_fn nmod_mpoly_gcd, fmpz_mpoly_gcd;
gcd_cofactors_fn nmod_mpoly_gcd_cofactors, fmpz_mpoly_gcd_cofactors;
/* The gcds of this process that libbhl answered. */
uint64_t bhl_flint_gcds(void);

/* If either polynomial has fewer terms, FLINT's shortcuts cost less than the conversions. */
enum { FEWEST_TERMS = 10 };
/* With longer coefficients FLINT is the faster. */
enum { MOST_LIMBS = 48 };

static uint64_t gcds;

uint64_t bhl_flint_gcds(void) { return __atomic_load_n(&gcds, __ATOMIC_RELAXED); }

static uint64_t exponent_bits(const family *kind, const mpoly *a) {
    return a->words[kind->is_integer ? FMPZ_MPOLY_BITS : NMOD_MPOLY_BITS];
}

/* The outputs may be the inputs, so they change only when all is done. Their exponents are packed
 * as FLINT's own gcd packs them. */
static bool write_results(const family *kind, mpoly *const *out, size_t wanted, bhl_ctx *ctx,
                          const mpoly *a, const mpoly *b, const void *ring) {
    const uint64_t a_bits = exponent_bits(kind, a), b_bits = exponent_bits(kind, b);
    const uint64_t bits[] = {a_bits < b_bits ? a_bits : b_bits, a_bits, b_bits};
    terms list = {.variables = (size_t)kind->ctx_nvars(ring)};
    mpoly results[3];
    size_t written = 0;
    for (; written < wanted && read_result(ctx, written, &list, NULL); written++) {
        kind->init3(&results[written], (long)list.count, bits[written], ring);
        write_polynomial(kind, &results[written], &list, ring);
        free(list.coefficients);
    }
    if (written == wanted) normalize(kind, results, results + 1, wanted - 1, ring);
    for (size_t i = 0; i < written; i++) {
        if (written == wanted) kind->swap(out[i], &results[i], ring);
        kind->clear(&results[i], ring);
    }
    return written == wanted;
}

/* Whether two polynomials have, on average, most of the monomials that their degrees allow. FLINT's
 * dense interpolation is then the faster. */
static bool is_dense(const terms *both) {
    double monomials = 1;
    for (size_t v = 0; v < both->variables && monomials < (double)both->count; v++) {
        uint64_t degree = 0;
        for (size_t t = 0; t < both->count; t++) {
            const uint64_t power = both->exponents[t * both->variables + v];
            if (power > degree) degree = power;
        }
        monomials *= (double)(degree + 1);
    }
    return monomials < (double)both->count;
}

static bhl_status gcd_terms(bhl_ctx *ctx, const terms *both, const size_t counts[2]) {
    if (both->limbs == 0)
        return bhl_gcd_sparse(ctx, both->coefficients, both->exponents, counts, 2, both->variables);
    return bhl_gcd_sparse_z(ctx, both->coefficients, both->limbs, both->exponents, counts, 2,
                            both->variables);
}

/* `out` takes the first `wanted` of the gcd and the two cofactors. */
static bool answer(const family *kind, mpoly *const *out, size_t wanted, const mpoly *a,
                   const mpoly *b, const void *ring) {
    if (!kind->is_usable) return false;
    const size_t counts[] = {(size_t)kind->length(a, ring), (size_t)kind->length(b, ring)};
    if (counts[0] < FEWEST_TERMS || counts[1] < FEWEST_TERMS) return false;
    bhl_ctx *ctx = ring_context(kind, ring);
    terms both;
    if (!ctx || !read_polynomials(kind, &both, (const mpoly *[]){a, b}, 2, ring)) return false;

    const bool is_found =
        both.limbs <= MOST_LIMBS && !is_dense(&both) && gcd_terms(ctx, &both, counts) == BHL_OK;
    free(both.coefficients);
    const bool is_done = is_found && write_results(kind, out, wanted, ctx, a, b, ring);
    trim_context(ctx);
    __atomic_fetch_add(&gcds, is_done, __ATOMIC_RELAXED);
    return is_done;
}

static int gcd(const family *kind, mpoly *g, const mpoly *a, const mpoly *b, const void *ring) {
    return kind && (answer(kind, &g, 1, a, b, ring) || kind->gcd(g, a, b, ring));
}

static int gcd_cofactors(const family *kind, mpoly *g, mpoly *a_bar, mpoly *b_bar, const mpoly *a,
                         const mpoly *b, const void *ring) {
    return kind && (answer(kind, (mpoly *[]){g, a_bar, b_bar}, 3, a, b, ring) ||
                    kind->gcd_cofactors(g, a_bar, b_bar, a, b, ring));
}

int nmod_mpoly_gcd(mpoly *g, const mpoly *a, const mpoly *b, const void *ring) {
    return gcd(find_family(false, __builtin_return_address(0)), g, a, b, ring);
}

int fmpz_mpoly_gcd(mpoly *g, const mpoly *a, const mpoly *b, const void *ring) {
    return gcd(find_family(true, __builtin_return_address(0)), g, a, b, ring);
}

int nmod_mpoly_gcd_cofactors(mpoly *g, mpoly *a_bar, mpoly *b_bar, const mpoly *a, const mpoly *b,
                             const void *ring) {
    const family *kind = find_family(false, __builtin_return_address(0));
    return gcd_cofactors(kind, g, a_bar, b_bar, a, b, ring);
}

int fmpz_mpoly_gcd_cofactors(mpoly *g, mpoly *a_bar, mpoly *b_bar, const mpoly *a, const mpoly *b,
                             const void *ring) {
    const family *kind = find_family(true, __builtin_return_address(0));
    return gcd_cofactors(kind, g, a_bar, b_bar, a, b, ring);
}
