/* FLINT's polynomials over Z. */
#include "peers/flint.h"
#include "peers/flint_abi.h"
#include "support/util.h"

#include <stdlib.h>

/* For all of these, zeroed memory is a valid value. */
typedef long fmpz;
typedef struct { fmpz *coeffs; long alloc, length; } fmpz_poly;
typedef struct { fmpz content; fmpz_poly *polys; long *powers, count, alloc; } fmpz_factors;
typedef struct { nmod_poly *polys; long *powers, count, alloc; } nmod_factors;

static void (*fmpz_set_ui_array)(fmpz *, const uint64_t *, long);
static void (*fmpz_get_ui_array)(uint64_t *, long, const fmpz *);
static void (*fmpz_neg)(fmpz *, const fmpz *), (*fmpz_abs)(fmpz *, const fmpz *);
static void (*fmpz_pow_ui)(fmpz *, const fmpz *, uint64_t);
static int (*fmpz_sgn)(const fmpz *);
static void (*fmpz_clear)(fmpz *);
static void (*fmpz_poly_set_coeff_fmpz)(fmpz_poly *, long, const fmpz *);
static long (*fmpz_poly_max_bits)(const fmpz_poly *);
static void (*fmpz_poly_scalar_mod_fmpz)(fmpz_poly *, const fmpz_poly *, const fmpz *);
static void (*fmpz_poly_mul)(fmpz_poly *, const fmpz_poly *, const fmpz_poly *);
static void (*fmpz_poly_gcd)(fmpz_poly *, const fmpz_poly *, const fmpz_poly *);
static void (*fmpz_poly_clear)(fmpz_poly *);
static void (*fmpz_poly_hensel_lift_once)(fmpz_factors *, const fmpz_poly *, const nmod_factors *, long);
static void (*fmpz_poly_factor_clear)(fmpz_factors *);

void flint_bind_zx(void) {
    BIND(fmpz_set_ui_array);
    BIND(fmpz_get_ui_array);
    BIND(fmpz_neg);
    BIND(fmpz_abs);
    BIND(fmpz_pow_ui);
    BIND(fmpz_sgn);
    BIND(fmpz_clear);
    BIND(fmpz_poly_set_coeff_fmpz);
    BIND(fmpz_poly_max_bits);
    BIND(fmpz_poly_scalar_mod_fmpz);
    BIND(fmpz_poly_mul);
    BIND(fmpz_poly_gcd);
    BIND(fmpz_poly_clear);
    BIND(fmpz_poly_hensel_lift_once);
    BIND(fmpz_poly_factor_clear);
}

static fmpz_poly to_flint(zx f) {
    fmpz_poly poly = {0};
    fmpz value = 0;
    for (size_t i = f.degree + 1; i--;) {
        fmpz_set_ui_array(&value, zx_at(f, i) + 1, (long)f.limbs);
        if (*zx_at(f, i)) fmpz_neg(&value, &value);
        fmpz_poly_set_coeff_fmpz(&poly, (long)i, &value);
    }
    fmpz_clear(&value);
    return poly;
}

static size_t limbs_needed(const fmpz_poly *poly) {
    size_t bits = (size_t)labs(fmpz_poly_max_bits(poly));
    return bits == 0 ? 1 : (bits + 63) / 64;
}

static void write_zx(zx to, const fmpz_poly *poly) {
    if ((size_t)poly->length > to.degree + 1 || limbs_needed(poly) > to.limbs)
        fail("FLINT's answer is too large to be right");
    fmpz magnitude = 0;
    for (size_t i = 0; i <= to.degree; i++) {
        fmpz value = i < (size_t)poly->length ? poly->coeffs[i] : 0;
        *zx_at(to, i) = fmpz_sgn(&value) < 0;
        fmpz_abs(&magnitude, &value);
        fmpz_get_ui_array(zx_at(to, i) + 1, (long)to.limbs, &magnitude);
    }
    fmpz_clear(&magnitude);
}

static zx into_zx(fmpz_poly *poly, size_t degree) {
    zx f = zx_zero(degree, limbs_needed(poly));
    write_zx(f, poly);
    fmpz_poly_clear(poly);
    return f;
}

static void reduce(fmpz_poly *poly, uint64_t p, size_t m) {
    fmpz power = 0;
    fmpz_set_ui_array(&power, &p, 1);
    fmpz_pow_ui(&power, &power, m);
    fmpz_poly_scalar_mod_fmpz(poly, poly, &power);
    fmpz_clear(&power);
}

zx flint_zx_reduced(zx f, uint64_t p, size_t m) {
    fmpz_poly poly = to_flint(f);
    reduce(&poly, p, m);
    return into_zx(&poly, f.degree);
}

zx flint_zx_product(zx f, zx g) {
    fmpz_poly left = to_flint(f), right = to_flint(g);
    fmpz_poly_mul(&left, &left, &right);
    fmpz_poly_clear(&right);
    return into_zx(&left, f.degree + g.degree);
}

double flint_timed_lift_zx(zx factors, const zx_lift *task) {
    size_t len = task->degree + 1;
    nmod_poly images[] = {nmod_poly_view(task->images, len, task->p),
                          nmod_poly_view(task->images + len, len, task->p)};
    nmod_factors local = {images, (long[]){1, 1}, 2, 2};
    fmpz_factors lifted = {.content = 1};
    fmpz_poly a = to_flint(task->a);

    double start = now();
    fmpz_poly_hensel_lift_once(&lifted, &a, &local, (long)task->m);
    double seconds = now() - start;
    for (size_t k = 0; k < 2; k++) {
        reduce(&lifted.polys[k], task->p, task->m); /* FLINT's residues are symmetric */
        write_zx(zx_part(factors, k * len, task->degree), &lifted.polys[k]);
    }
    fmpz_poly_factor_clear(&lifted);
    fmpz_poly_clear(&a);
    return seconds;
}

double flint_timed_gcd(zx gcd, zx a, zx b) {
    fmpz_poly polys[] = {{0}, to_flint(a), to_flint(b)};
    double start = now();
    fmpz_poly_gcd(&polys[0], &polys[1], &polys[2]);
    double seconds = now() - start;
    write_zx(gcd, &polys[0]);
    for (size_t i = 0; i < COUNT_OF(polys); i++) fmpz_poly_clear(&polys[i]);
    return seconds;
}
