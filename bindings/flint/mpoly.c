#include "mpoly.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* A thread keeps no more working memory than this between calls. */
enum { KEPT_BYTES = 16 << 20 };

static __thread family residues, integers = {.is_integer = true};
static __thread struct {
    uint64_t (*nmod_mpoly_ctx_modulus)(const void *ring);
    uint64_t (*nmod_mpoly_get_term_coeff_ui)(const mpoly *, long term, const void *ring);
    void (*nmod_mpoly_push_term_ui_ui)(mpoly *, uint64_t, const uint64_t *, const void *ring);
    void (*nmod_mpoly_make_monic)(mpoly *, const mpoly *, const void *ring);
    void (*nmod_mpoly_scalar_mul_ui)(mpoly *, const mpoly *, uint64_t, const void *ring);
    long (*fmpz_mpoly_max_bits)(const mpoly *);
    void (*fmpz_mpoly_get_term_coeff_fmpz)(fmpz *, const mpoly *, long term, const void *ring);
    void (*fmpz_mpoly_push_term_fmpz_ui)(mpoly *, const fmpz *, const uint64_t *, const void *ring);
    void (*fmpz_mpoly_neg)(mpoly *, const mpoly *, const void *ring);
    int (*fmpz_sgn)(const fmpz *);
    void (*fmpz_neg)(fmpz *, const fmpz *);
    void (*fmpz_get_ui_array)(uint64_t *, long, const fmpz *);
    void (*fmpz_set_ui_array)(fmpz *, const uint64_t *, long);
    void (*fmpz_clear)(fmpz *);
} flint;

static bool bind_member(void *library, const family *kind, const char *member, void *pointer) {
    char name[64];
    snprintf(name, sizeof name, "%s_mpoly_%s", kind->is_integer ? "fmpz" : "nmod", member);
    return bind_symbol(library, name, pointer);
}

#define MEMBER(name) bind_member(library, kind, #name, &kind->name)
#define OWN(name) bind_symbol(library, #name, &flint.name)

const family *find_family(bool is_integer, const void *caller) {
    family *kind = is_integer ? &integers : &residues;
    if (kind->factor) return kind;
    void *library = flint_of(caller);
    if (!library) return NULL;
    const char *only = getenv("BHL_FLINT_ONLY");
    kind->is_usable =
        !(only && strcmp(only, "lifts") == 0) && is_known_version(library) && MEMBER(ctx_nvars) &&
        MEMBER(ctx_ord) && MEMBER(length) && MEMBER(degrees_fit_si) && MEMBER(get_term_exp_ui) &&
        MEMBER(init) && MEMBER(init3) && MEMBER(clear) && MEMBER(swap) && MEMBER(sort_terms) &&
        MEMBER(factor_one) && MEMBER(factor_append_ui) && OWN(nmod_mpoly_ctx_modulus) &&
        OWN(nmod_mpoly_get_term_coeff_ui) && OWN(nmod_mpoly_push_term_ui_ui) &&
        OWN(nmod_mpoly_make_monic) && OWN(nmod_mpoly_scalar_mul_ui) && OWN(fmpz_mpoly_max_bits) &&
        OWN(fmpz_mpoly_get_term_coeff_fmpz) && OWN(fmpz_mpoly_push_term_fmpz_ui) &&
        OWN(fmpz_mpoly_neg) && OWN(fmpz_sgn) && OWN(fmpz_neg) && OWN(fmpz_get_ui_array) &&
        OWN(fmpz_set_ui_array) && OWN(fmpz_clear);
    return MEMBER(gcd) && MEMBER(gcd_cofactors) && MEMBER(factor) ? kind : NULL;
}

bhl_ctx *ring_context(const family *kind, const void *ring) {
    return context_for(kind->is_integer ? 2 : flint.nmod_mpoly_ctx_modulus(ring));
}

void trim_context(bhl_ctx *ctx) {
    if (bhl_memory_held(ctx) > KEPT_BYTES) bhl_release_memory(ctx);
}

static bool make_room(terms *list) {
    list->coefficients =
        calloc(list->count, (1 + list->limbs + list->variables) * sizeof(uint64_t));
    if (list->coefficients) list->exponents = list->coefficients + list->count * (1 + list->limbs);
    return list->coefficients;
}

static void read_terms(const family *kind, const terms *to, const mpoly *a, const void *ring) {
    fmpz c = 0;
    for (size_t t = 0; t < to->count; t++) {
        uint64_t *words = to->coefficients + t * (1 + to->limbs);
        kind->get_term_exp_ui(to->exponents + t * to->variables, a, (long)t, ring);
        if (!kind->is_integer) {
            *words = flint.nmod_mpoly_get_term_coeff_ui(a, (long)t, ring);
            continue;
        }
        flint.fmpz_mpoly_get_term_coeff_fmpz(&c, a, (long)t, ring);
        *words = flint.fmpz_sgn(&c) < 0;
        if (*words) flint.fmpz_neg(&c, &c);
        flint.fmpz_get_ui_array(words + 1, (long)to->limbs, &c);
    }
    flint.fmpz_clear(&c);
}

/* In one variable, FLINT's own code is as fast as ours. */
static bool has_two_variables(const terms *list) {
    size_t first = SIZE_MAX;
    for (size_t i = 0; i < list->count * list->variables; i++) {
        if (list->exponents[i] == 0) continue;
        if (first == SIZE_MAX) first = i % list->variables;
        if (first != i % list->variables) return true;
    }
    return false;
}

bool read_polynomials(const family *kind, terms *to, const mpoly *const *from, size_t n,
                      const void *ring) {
    *to = (terms){.variables = (size_t)kind->ctx_nvars(ring)};
    for (size_t i = 0; i < n; i++) {
        if (!kind->degrees_fit_si(from[i], ring)) return false;
        to->count += (size_t)kind->length(from[i], ring);
        if (!kind->is_integer) continue;
        const size_t limbs = ((size_t)labs(flint.fmpz_mpoly_max_bits(from[i])) + 63) / 64;
        if (limbs > to->limbs) to->limbs = limbs;
    }
    if (!make_room(to)) return false;
    terms part = *to;
    for (size_t i = 0; i < n; i++) {
        part.count = (size_t)kind->length(from[i], ring);
        read_terms(kind, &part, from[i], ring);
        if (!has_two_variables(&part)) {
            free(to->coefficients);
            return false;
        }
        part.coefficients += part.count * (1 + part.limbs);
        part.exponents += part.count * part.variables;
    }
    return true;
}

bool read_result(bhl_ctx *ctx, size_t index, terms *to, size_t *multiplicity) {
    bhl_get_factor_size(ctx, index, &to->count, &to->limbs, multiplicity);
    if (!make_room(to)) return false;
    bhl_get_factor(ctx, index, to->coefficients, to->count * (1 + to->limbs), to->exponents,
                   to->count * to->variables);
    return true;
}

void write_integer(fmpz *to, const uint64_t *words, size_t limbs) {
    flint.fmpz_set_ui_array(to, words + 1, (long)limbs);
    if (*words) flint.fmpz_neg(to, to);
}

void write_polynomial(const family *kind, mpoly *to, const terms *from, const void *ring) {
    fmpz c = 0;
    for (size_t t = 0; t < from->count; t++) {
        const uint64_t *words = from->coefficients + t * (1 + from->limbs);
        const uint64_t *exponents = from->exponents + t * from->variables;
        if (!kind->is_integer) {
            flint.nmod_mpoly_push_term_ui_ui(to, *words, exponents, ring);
            continue;
        }
        write_integer(&c, words, from->limbs);
        flint.fmpz_mpoly_push_term_fmpz_ui(to, &c, exponents, ring);
    }
    flint.fmpz_clear(&c);
    if (kind->ctx_ord(ring) != ORD_LEX) kind->sort_terms(to, ring);
}

static int sign_of(const mpoly *a, const void *ring) {
    fmpz c = 0;
    flint.fmpz_mpoly_get_term_coeff_fmpz(&c, a, 0, ring);
    const int sign = flint.fmpz_sgn(&c);
    flint.fmpz_clear(&c);
    return sign;
}

void normalize(const family *kind, mpoly *a, mpoly *cofactors, size_t n, const void *ring) {
    if (!kind->is_integer) {
        const uint64_t first = flint.nmod_mpoly_get_term_coeff_ui(a, 0, ring);
        flint.nmod_mpoly_make_monic(a, a, ring);
        for (size_t i = 0; i < n; i++)
            flint.nmod_mpoly_scalar_mul_ui(&cofactors[i], &cofactors[i], first, ring);
    } else if (sign_of(a, ring) < 0) {
        flint.fmpz_mpoly_neg(a, a, ring);
        for (size_t i = 0; i < n; i++) flint.fmpz_mpoly_neg(&cofactors[i], &cofactors[i], ring);
    }
}
