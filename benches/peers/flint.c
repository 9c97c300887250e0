#include "peers/flint.h"

#include "peers/flint_abi.h"
#include "support/util.h"

#include <dlfcn.h>
#include <stdlib.h>
#include <string.h>

#ifndef RTLD_DEEPBIND
#define RTLD_DEEPBIND 0
#endif

typedef struct { uint64_t *coeffs; long alloc, length; } n_poly;
typedef struct { n_poly *coeffs; long alloc, length; } n_bpoly; /* in y, over polynomials in x */
typedef struct { void *array; long alloc, top; } n_stack;
typedef struct { n_stack polys, bpolys; } n_poly_bpoly_stack;
typedef struct { uint64_t opaque[16]; } nmod_eval_interp; /* larger than the real one */

static void *library;
static const char *version;
static void (*nmod_init)(nmod *, uint64_t);
static void (*nmod_poly_mul)(uint64_t *, const uint64_t *, long, const uint64_t *, long, nmod);
static void (*n_poly_realloc)(n_poly *, long);
static void (*n_bpoly_realloc)(n_bpoly *, long);
static void (*n_bpoly_clear)(n_bpoly *);
static void (*n_poly_stack_init)(n_stack *), (*n_poly_stack_clear)(n_stack *);
static void (*n_bpoly_stack_init)(n_stack *), (*n_bpoly_stack_clear)(n_stack *);
static void (*nmod_eval_interp_init)(nmod_eval_interp *);
static void (*nmod_eval_interp_clear)(nmod_eval_interp *);
static int (*nmod_eval_interp_set_degree_modulus)(nmod_eval_interp *, long, nmod);
static int (*n_bpoly_mod_hlift_cubic)(long n, n_bpoly *a, n_bpoly *factors, uint64_t alpha, long dx,
                                      nmod, nmod_eval_interp *, n_poly_bpoly_stack *);
static void (*fq_nmod_ctx_init_modulus)(opaque_context *, const nmod_poly *, const char *);
static void (*fq_nmod_ctx_clear)(opaque_context *);
static int (*n_fq_bpoly_hlift)(long n, n_bpoly *a, n_bpoly *factors, const nmod_poly *alpha, long dx,
                               const opaque_context *, n_poly_bpoly_stack *);

/* By memcpy, because ISO C has no cast from dlsym's result to a function pointer. */
void flint_bind(const char *name, void *pointer) {
    void *address = dlsym(library, name);
    if (!address) fail("%s", dlerror());
    memcpy(pointer, &address, sizeof address);
}

void flint_load(const char *path) {
    /* Deep binding keeps FLINT on its own GMP when PARI has brought in another. */
    library = dlopen(path, RTLD_NOW | RTLD_DEEPBIND);
    if (!library) fail("%s", dlerror());
    flint_bind("flint_version", &version);
    if (strncmp(version, "3.6.", 4) != 0) fail("%s is FLINT %s, not 3.6", path, version);
    flint_bind("_nmod_poly_mul", &nmod_poly_mul);
    BIND(nmod_init);
    BIND(n_poly_realloc);
    BIND(n_bpoly_realloc);
    BIND(n_bpoly_clear);
    BIND(n_poly_stack_init);
    BIND(n_poly_stack_clear);
    BIND(n_bpoly_stack_init);
    BIND(n_bpoly_stack_clear);
    BIND(nmod_eval_interp_init);
    BIND(nmod_eval_interp_clear);
    BIND(nmod_eval_interp_set_degree_modulus);
    BIND(n_bpoly_mod_hlift_cubic);
    BIND(fq_nmod_ctx_init_modulus);
    BIND(fq_nmod_ctx_clear);
    BIND(n_fq_bpoly_hlift);
    flint_bind_factor();
    flint_bind_zx();
}

const char *flint_loaded_version(void) { return version; }

void flint_multiply(uint64_t *product, const uint64_t *a, size_t a_len, const uint64_t *b,
                    size_t b_len, uint64_t p) {
    nmod modulus;
    nmod_init(&modulus, p);
    /* FLINT wants the longer operand first. */
    if (a_len >= b_len)
        nmod_poly_mul(product, a, (long)a_len, b, (long)b_len, modulus);
    else
        nmod_poly_mul(product, b, (long)b_len, a, (long)a_len, modulus);
}

nmod_poly nmod_poly_view(const uint64_t *words, size_t len, uint64_t p) {
    nmod_poly view = {.coeffs = words, .alloc = (long)len, .length = (long)len};
    while (view.length > 0 && words[view.length - 1] == 0) view.length--;
    nmod_init(&view.modulus, p);
    return view;
}

struct flint_lifter {
    size_t dx, dy, n, field_degree;
    const size_t *degrees;
    nmod modulus;
    opaque_context *field; /* NULL over Z_p */
    nmod_eval_interp points;
    n_poly_bpoly_stack stacks;
    n_bpoly a, *factors;
};

static flint_lifter *blank_lifter(uint64_t p, size_t dx, size_t dy, const size_t *degrees, size_t n) {
    flint_lifter *lifter = allocate(1, sizeof *lifter);
    *lifter = (flint_lifter){.dx = dx, .dy = dy, .n = n, .field_degree = 1, .degrees = degrees};
    lifter->factors = allocate(n, sizeof(n_bpoly));
    nmod_init(&lifter->modulus, p);
    n_poly_stack_init(&lifter->stacks.polys);
    n_bpoly_stack_init(&lifter->stacks.bpolys);
    nmod_eval_interp_init(&lifter->points);
    return lifter;
}

flint_lifter *flint_lifter_new(uint64_t p, size_t dx, size_t dy, const size_t *degrees, size_t n) {
    flint_lifter *lifter = blank_lifter(p, dx, dy, degrees, n);
    if (!nmod_eval_interp_set_degree_modulus(&lifter->points, (long)dx, lifter->modulus))
        fail("the prime is too small for FLINT's cubic lifter at degree %zu", dx);
    return lifter;
}

flint_lifter *flint_lifter_new_fq(uint64_t p, const uint64_t *modulus, size_t field_degree,
                                  size_t dx, size_t dy, const size_t *degrees, size_t n) {
    flint_lifter *lifter = blank_lifter(p, dx, dy, degrees, n);
    nmod_poly view = nmod_poly_view(modulus, field_degree + 1, p);
    lifter->field_degree = field_degree;
    lifter->field = allocate(1, sizeof *lifter->field);
    fq_nmod_ctx_init_modulus(lifter->field, &view, "z");
    return lifter;
}

void flint_lifter_free(flint_lifter *lifter) {
    for (size_t k = 0; k < lifter->n; k++) n_bpoly_clear(&lifter->factors[k]);
    n_bpoly_clear(&lifter->a);
    nmod_eval_interp_clear(&lifter->points);
    n_poly_stack_clear(&lifter->stacks.polys);
    n_bpoly_stack_clear(&lifter->stacks.bpolys);
    if (lifter->field) fq_nmod_ctx_clear(lifter->field);
    free(lifter->field);
    free(lifter->factors);
    free(lifter);
}

/* FLINT's lengths count coefficients, of e words each, and must not count leading zeros. */
static void set_bpoly(n_bpoly *to, const uint64_t *words, size_t rows, size_t columns, size_t e) {
    if (to->alloc < (long)rows) n_bpoly_realloc(to, (long)rows);
    to->length = 0;
    for (size_t j = 0; j < rows; j++, words += columns * e) {
        size_t used = columns * e;
        while (used > 0 && words[used - 1] == 0) used--;
        size_t length = (used + e - 1) / e;
        n_poly *row = &to->coeffs[j];
        row->length = (long)length;
        if (length == 0) continue;
        if (row->alloc < (long)(length * e)) n_poly_realloc(row, (long)(length * e));
        memcpy(row->coeffs, words, length * e * sizeof *words);
        to->length = (long)j + 1;
    }
}

void flint_lifter_set(flint_lifter *lifter, const uint64_t *a, const uint64_t *images) {
    size_t e = lifter->field_degree;
    set_bpoly(&lifter->a, a, lifter->dy + 1, lifter->dx + 1, e);
    for (size_t k = 0; k < lifter->n; images += (lifter->degrees[k++] + 1) * e)
        set_bpoly(&lifter->factors[k], images, 1, lifter->degrees[k] + 1, e);
}

bool flint_lifter_run(flint_lifter *lifter, uint64_t alpha) {
    return n_bpoly_mod_hlift_cubic((long)lifter->n, &lifter->a, lifter->factors, alpha,
                                   (long)lifter->dx, lifter->modulus, &lifter->points,
                                   &lifter->stacks) == 1;
}

bool flint_lifter_run_fq(flint_lifter *lifter, const uint64_t *alpha) {
    nmod_poly view = nmod_poly_view(alpha, lifter->field_degree, lifter->modulus.n);
    return n_fq_bpoly_hlift((long)lifter->n, &lifter->a, lifter->factors, &view, (long)lifter->dx,
                            lifter->field, &lifter->stacks) == 1;
}

void flint_lifter_get(const flint_lifter *lifter, uint64_t *factors) {
    long e = (long)lifter->field_degree;
    for (long j = 0; j <= (long)lifter->dy; j++)
        for (size_t k = 0; k < lifter->n; k++) {
            const n_bpoly *f = &lifter->factors[k];
            long length = j < f->length ? f->coeffs[j].length * e : 0;
            for (long i = 0; i < ((long)lifter->degrees[k] + 1) * e; i++)
                *factors++ = i < length ? f->coeffs[j].coeffs[i] : 0;
        }
}
