/* FLINT's nmod_mpoly and fmpz_mpoly, to and from the lists of terms of bhl.h. */
#ifndef MPOLY_H
#define MPOLY_H

#include "flint_abi.h"
#include "host.h"

#pragma GCC visibility push(hidden)

/* The functions that nmod_mpoly and fmpz_mpoly both have. */
typedef struct {
    bool is_integer, is_usable;
    factor_fn *factor;
    gcd_fn *gcd;
    gcd_cofactors_fn *gcd_cofactors;
    long (*ctx_nvars)(const void *ring);
    int (*ctx_ord)(const void *ring);
    long (*length)(const mpoly *, const void *ring);
    int (*degrees_fit_si)(const mpoly *, const void *ring);
    void (*get_term_exp_ui)(uint64_t *exponents, const mpoly *, long term, const void *ring);
    void (*init)(mpoly *, const void *ring);
    void (*init3)(mpoly *, long terms, uint64_t bits, const void *ring);
    void (*clear)(mpoly *, const void *ring);
    void (*swap)(mpoly *, mpoly *, const void *ring);
    void (*sort_terms)(mpoly *, const void *ring);
    void (*factor_one)(mpoly_factorization *, const void *ring);
    void (*factor_append_ui)(mpoly_factorization *, const mpoly *, uint64_t, const void *ring);
} family;

/* As bhl.h lays them out. `limbs` is 0 for residues. Free `coefficients` alone. */
typedef struct {
    size_t count, limbs, variables;
    uint64_t *coefficients, *exponents;
} terms;

/* In the FLINT that the code at `caller` uses, or NULL. */
const family *find_family(bool is_integer, const void *caller);
/* The thread's context for the ring, or NULL. */
bhl_ctx *ring_context(const family *kind, const void *ring);
/* Gives back the context's working memory if it is large. */
void trim_context(bhl_ctx *ctx);

/* The terms of n polynomials in turn. It fails, with nothing to free, if they are FLINT's job. */
bool read_polynomials(const family *kind, terms *to, const mpoly *const *from, size_t n,
                      const void *ring);
/* Copies a result that the context keeps. `multiplicity` may be NULL. */
bool read_result(bhl_ctx *ctx, size_t index, terms *to, size_t *multiplicity);
/* `to` is zero beforehand. */
void write_polynomial(const family *kind, mpoly *to, const terms *from, const void *ring);
/* `words` are a sign and limbs. */
void write_integer(fmpz *to, const uint64_t *words, size_t limbs);
/* Makes the first term of `a` 1, or positive, and scales the n cofactors the other way. */
void normalize(const family *kind, mpoly *a, mpoly *cofactors, size_t n, const void *ring);

#pragma GCC visibility pop

#endif
