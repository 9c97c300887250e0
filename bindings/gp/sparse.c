/* Factorizations and gcds in any number of variables. */

#include "call.h"

#include <stdlib.h>
#include <string.h>

/* The terms of some polynomials, one after another. With no buffers they are only measured. */
typedef struct {
    Ring ring;
    int is_integer;
    GEN variables; /* PARI's numbers, from the highest priority */
    size_t n, count, limbs;
    uint64_t *coefficients, *exponents, *monomial;
    size_t *counts;
} Terms;

static size_t width_of(const Terms *terms, size_t limbs) {
    return terms->is_integer ? 1 + limbs : terms->ring.degree;
}

static void add_term(Terms *to, GEN c) {
    if (to->is_integer && typ(c) != t_INT) pari_err_TYPE("bhl [coefficient in Q]", c);
    /* A zero must belong to the ring too, and store_element checks that. */
    if (isexactzero(c) && (typ(c) == t_INT || !store_element(to->ring, c, NULL))) return;
    if (to->is_integer) to->limbs = maxuu(to->limbs, lgefint(c) - 2);
    if (to->exponents) {
        uint64_t *words = to->coefficients + to->count * width_of(to, to->limbs);
        if (to->is_integer) store_integer(c, words);
        else store_element(to->ring, c, words);
        memcpy(to->exponents + to->count * to->n, to->monomial, to->n * sizeof *to->monomial);
    }
    to->count++;
}

/* f is in the variables from `first` on. */
static void add_terms(Terms *to, GEN f, size_t first) {
    if (typ(f) != t_POL) {
        add_term(to, f);
        return;
    }
    while (first < to->n && to->variables[first + 1] != varn(f)) first++;
    if (first == to->n) pari_err_TYPE("bhl [polynomial]", f);
    for (long k = degpol(f); k >= 0; k--) {
        to->monomial[first] = k;
        add_terms(to, gel(f, k + 2), first + 1);
    }
    to->monomial[first] = 0;
}

/* `field` is NULL for Z. */
static Terms read_terms(GEN polynomials, GEN field) {
    Terms to = {
        .ring = field ? read_field(field, 0, 1) : ANY_RING, .is_integer = !field, .limbs = 1};
    to.variables = variables_vecsmall(polynomials);
    to.n = lg(to.variables) - 1;
    to.monomial = new_words(1, to.n);
    to.counts = (size_t *)new_words(1, lg(polynomials) - 1);
    for (long i = 1; i < lg(polynomials); i++) add_terms(&to, gel(polynomials, i), 0);
    to.coefficients = new_words(to.count, width_of(&to, to.limbs));
    to.exponents = new_words(to.count, to.n);
    to.count = 0;
    for (long i = 1; i < lg(polynomials); i++) {
        const size_t before = to.count;
        add_terms(&to, gel(polynomials, i), 0);
        to.counts[i - 1] = to.count - before;
    }
    return to;
}

/* A copy of one factor. Its coefficients, then its exponents, follow in `words`. */
typedef struct {
    size_t terms, limbs, multiplicity;
    uint64_t words[];
} Factor;

typedef struct {
    Terms in;
    enum { FACTOR, SQUARE_FREE, DETERMINANT, GCD } task;
    size_t order;
    size_t count; /* the index of the last result: for a gcd, the number of polynomials */
    char **parcel;
} Job;

/* The size of a result is known only when no PARI call may be made, so it leaves the context in a
 * block from malloc. If PARI jumps away before that is freed, the thread's next call frees it. */
static __thread char *parcel;

static void free_parcel(void) {
    free(parcel);
    parcel = NULL;
}

static size_t bytes_of(const Terms *in, const Factor *f) {
    return sizeof *f + f->terms * (width_of(in, f->limbs) + in->n) * sizeof *f->words;
}

static bhl_status copy_factors(bhl_ctx *ctx, Job *job) {
    for (size_t i = 0, used = 0; i <= job->count; i++) {
        Factor size;
        bhl_status status =
            bhl_get_factor_size(ctx, i, &size.terms, &size.limbs, &size.multiplicity);
        if (status != BHL_OK) return status;
        char *larger = realloc(*job->parcel, used + bytes_of(&job->in, &size));
        if (!larger) return BHL_ERR_MEMORY;
        *job->parcel = larger;
        Factor *f = memcpy(larger + used, &size, sizeof size);
        const size_t length = f->terms * width_of(&job->in, f->limbs);
        status = bhl_get_factor(ctx, i, f->words, length, f->words + length, f->terms * job->in.n);
        if (status != BHL_OK) return status;
        used += bytes_of(&job->in, f);
    }
    return BHL_OK;
}

static bhl_status run_task(bhl_ctx *ctx, Job *job) {
    const Terms *in = &job->in;
    if (job->task == DETERMINANT && in->is_integer)
        return bhl_factor_determinant_z(ctx, job->order, in->coefficients, in->limbs, in->exponents,
                                        in->counts, in->n, &job->count);
    if (job->task == DETERMINANT)
        return bhl_factor_determinant(ctx, job->order, in->coefficients, in->exponents, in->counts,
                                      in->n, &job->count);
    if (job->task == GCD && in->is_integer)
        return bhl_gcd_sparse_z(ctx, in->coefficients, in->limbs, in->exponents, in->counts,
                                job->count, in->n);
    if (job->task == GCD)
        return bhl_gcd_sparse(ctx, in->coefficients, in->exponents, in->counts, job->count, in->n);
    if (in->is_integer)
        return (job->task == FACTOR ? bhl_factor_sparse_z : bhl_square_free_sparse_z)(
            ctx, in->coefficients, in->limbs, in->exponents, in->count, in->n, &job->count);
    return (job->task == FACTOR ? bhl_factor_sparse : bhl_square_free_sparse)(
        ctx, in->coefficients, in->exponents, in->count, in->n, &job->count);
}

static bhl_status run_and_copy(Call *call) {
    const bhl_status status = run_task(call->ctx, call->arguments);
    return status == BHL_OK ? copy_factors(call->ctx, call->arguments) : status;
}

/* Of the terms from `first` to `end`, which agree in the variables before v. */
static GEN write_terms(const Terms *in, const Factor *f, size_t first, size_t end, size_t v) {
    const size_t width = width_of(in, f->limbs);
    const uint64_t *words = f->words + first * width, *powers = f->words + f->terms * width;
    while (v < in->n && powers[first * in->n + v] == 0) v++;
    if (v == in->n)
        return in->is_integer ? integer_at(words, f->limbs) : write_element(in->ring, words);
    GEN coefficients = zerovec(powers[first * in->n + v] + 1);
    for (size_t next = first; first < end; first = next) {
        const uint64_t power = powers[first * in->n + v];
        while (next < end && powers[next * in->n + v] == power) next++;
        gel(coefficients, power + 1) = write_terms(in, f, first, next, v + 1);
    }
    return RgV_to_RgX(coefficients, in->variables[v + 1]);
}

/* The matrix of all that the context keeps, with the multiplicities. */
static GEN results(Job job) {
    free_parcel();
    job.parcel = &parcel;
    call_library(job.in.ring, run_and_copy, &job);
    GEN factors = cgetg(job.count + 2, t_COL), exponents = cgetg(job.count + 2, t_COL);
    const char *next = parcel;
    for (size_t i = 1; i <= job.count + 1; i++) {
        const Factor *f = (const Factor *)next;
        GEN g = f->terms == 0 ? gen_0 : write_terms(&job.in, f, 0, f->terms, 0);
        gel(factors, i) = job.in.is_integer ? g : gmul(g, job.in.ring.one);
        gel(exponents, i) = utoi(f->multiplicity);
        next += bytes_of(&job.in, f);
    }
    free_parcel();
    return mkmat2(factors, exponents);
}

/* [the matrix of factors, the constant] */
static GEN factorization(Job job) {
    GEN all = results(job);
    const long last = nbrows(all);
    return mkvec2(rowslice(all, 1, last - 1), gcoeff(all, last, 1));
}

static GEN factor_matrix(Job job, GEN a, GEN field) {
    const pari_sp top = avma;
    job.in = read_terms(mkvec(field ? a : Q_remove_denom(a, NULL)), field);
    return gerepilecopy(top, gel(factorization(job), 1));
}

GEN gp_bhl_factor_any(GEN a, GEN field) {
    const pari_sp top = avma;
    if (field && lg(variables_vecsmall(a)) <= 3) return gerepileupto(top, gp_bhl_factor(a, field));
    return gerepileupto(top, factor_matrix((Job){.task = FACTOR}, a, field));
}

GEN gp_bhl_square_free(GEN a, GEN field) {
    return factor_matrix((Job){.task = SQUARE_FREE}, a, field);
}

static int are_all_zero(const Terms *in) {
    for (size_t i = 0; i < in->count * width_of(in, in->limbs); i++)
        if (in->coefficients[i]) return 0;
    return 1;
}

GEN gp_bhl_gcd(GEN polynomials, GEN field, GEN *cofactors) {
    const pari_sp top = avma;
    const size_t count = vector_length("bhl [polynomials]", polynomials);
    GEN denominator = NULL;
    if (!field) polynomials = Q_remove_denom(polynomials, &denominator);
    const Job job = {.in = read_terms(polynomials, field), .task = GCD, .count = count};
    GEN zero = field ? gmul(gen_0, job.in.ring.one) : gen_0;
    GEN all = are_all_zero(&job.in) ? const_col(count + 1, zero) : gel(results(job), 1);
    GEN gcd = denominator ? gdiv(gel(all, 1), denominator) : gel(all, 1);
    GEN both = gerepilecopy(top, mkvec2(gcd, shallowtrans(vecslice(all, 2, count + 1))));
    if (cofactors) *cofactors = gel(both, 2);
    return gel(both, 1);
}

GEN gp_bhl_factor_determinant(GEN matrix, GEN p, GEN *constant) {
    const pari_sp top = avma;
    if (typ(matrix) != t_MAT) pari_err_TYPE("bhl [matrix]", matrix);
    if (p && typ(p) != t_INT) pari_err_TYPE("bhl [p]", p);
    const long order = lg(matrix) - 1;
    if (order == 0 || nbrows(matrix) != order) pari_err_DIM("bhl [matrix]");
    /* By columns: the transpose has the same determinant. */
    GEN entries = cgetg(order * order + 1, t_VEC), denominator = NULL;
    for (long k = 0; k < order * order; k++)
        gel(entries, k + 1) = gcoeff(matrix, k % order + 1, k / order + 1);
    if (!p) entries = Q_remove_denom(entries, &denominator);
    GEN both =
        factorization((Job){.in = read_terms(entries, p), .order = order, .task = DETERMINANT});
    if (denominator) gel(both, 2) = gdiv(gel(both, 2), powiu(denominator, order));
    both = gerepilecopy(top, both);
    if (constant) *constant = gel(both, 2);
    return gel(both, 1);
}
