/* Answers FLINT's multivariate factorizations with libbhl, when preloaded. What FLINT does faster,
 * and whatever libbhl refuses, goes to FLINT's own code. */
#include "mpoly.h"

#include <stdlib.h>

factor_fn nmod_mpoly_factor, fmpz_mpoly_factor;
/* The factorizations of this process that libbhl answered. */
uint64_t bhl_flint_factored(void);

/* Below this many terms, FLINT's own shortcuts cost less than the conversions. */
enum { FEWEST_TERMS = 3 };

static uint64_t factored;

uint64_t bhl_flint_factored(void) { return __atomic_load_n(&factored, __ATOMIC_RELAXED); }

/* `first` is the first word of A's first coefficient: the unit, or the sign of the content. */
static bool write_factors(const family *kind, mpoly_factorization *f, bhl_ctx *ctx, size_t count,
                          uint64_t first, const void *ring) {
    kind->factor_one(f, ring);
    for (size_t i = 0; i <= count; i++) {
        terms list = {.variables = (size_t)kind->ctx_nvars(ring)};
        size_t multiplicity = 0;
        if (!read_result(ctx, i, &list, &multiplicity)) return false;
        if (i < count) {
            mpoly factor;
            kind->init(&factor, ring);
            write_polynomial(kind, &factor, &list, ring);
            normalize(kind, &factor, NULL, 0, ring);
            kind->factor_append_ui(f, &factor, multiplicity, ring);
            kind->clear(&factor, ring);
        } else if (kind->is_integer) {
            list.coefficients[0] = first;
            write_integer(&f->integer, list.coefficients, list.limbs);
        } else {
            f->residue = first;
        }
        free(list.coefficients);
    }
    return true;
}

static bhl_status factor_terms(bhl_ctx *ctx, const terms *a, size_t *count) {
    if (a->limbs == 0)
        return bhl_factor_sparse(ctx, a->coefficients, a->exponents, a->count, a->variables, count);
    return bhl_factor_sparse_z(ctx, a->coefficients, a->limbs, a->exponents, a->count, a->variables,
                               count);
}

static bool answer(const family *kind, mpoly_factorization *f, const mpoly *a, const void *ring) {
    if (!kind->is_usable || kind->length(a, ring) < FEWEST_TERMS) return false;
    bhl_ctx *ctx = ring_context(kind, ring);
    terms list;
    if (!ctx || !read_polynomials(kind, &list, &a, 1, ring)) return false;

    size_t count = 0;
    const bool is_done = factor_terms(ctx, &list, &count) == BHL_OK &&
                         write_factors(kind, f, ctx, count, list.coefficients[0], ring);
    free(list.coefficients);
    trim_context(ctx);
    __atomic_fetch_add(&factored, is_done, __ATOMIC_RELAXED);
    return is_done;
}

static int factor(const family *kind, mpoly_factorization *f, const mpoly *a, const void *ring) {
    return kind && (answer(kind, f, a, ring) || kind->factor(f, a, ring));
}

int nmod_mpoly_factor(mpoly_factorization *f, const mpoly *a, const void *ring) {
    return factor(find_family(false, __builtin_return_address(0)), f, a, ring);
}

int fmpz_mpoly_factor(mpoly_factorization *f, const mpoly *a, const void *ring) {
    return factor(find_family(true, __builtin_return_address(0)), f, a, ring);
}
