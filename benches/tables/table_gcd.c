/* GCDs in Z[x] of g*u and g*v, both of degree d, for random non-monic g, u and v. */
#include "support/util.h"
#include "tables/tables.h"
#include "timing/timing.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    bhl_ctx *ctx;
    zx a, b, answer, gcd;
} gcd_row;

static double checked(const gcd_row *row, const char *name, double seconds) {
    if (!zx_equal(row->gcd, row->answer)) fail("%s gave a wrong gcd", name);
    zx_spoil(row->gcd);
    return seconds;
}

static double round_of_bhl(void *state) {
    const gcd_row *row = state;
    zx a = row->a, b = row->b, gcd = row->gcd;
    double start = now();
    bhl_status status = bhl_gcd_zx(row->ctx, a.words, a.degree, a.limbs, b.words, b.degree, b.limbs,
                                   gcd.words, zx_len(gcd), gcd.limbs, NULL);
    double seconds = now() - start;
    if (status != BHL_OK) fail("libbhl refused a gcd: %s", bhl_last_error(row->ctx));
    return checked(row, "libbhl", seconds);
}

static double round_of_flint(void *state) {
    const gcd_row *row = state;
    return checked(row, "FLINT", flint_timed_gcd(row->gcd, row->a, row->b));
}

/* Its leading coefficient is positive, and two coefficients differ by 1, so it has no content. */
static zx random_primitive(size_t degree, size_t bits) {
    zx f = zx_random(degree, degree == 0 ? 1 : bits);
    *zx_at(f, degree) = 0;
    zx_at(f, 0)[1] |= 1;
    if (degree == 0) return f;
    memcpy(zx_at(f, 1) + 1, zx_at(f, 0) + 1, f.limbs * sizeof *f.words);
    zx_at(f, 1)[1]--;
    return f;
}

static zx random_multiple(zx g, size_t degree, size_t bits) {
    zx cofactor = random_primitive(degree - g.degree, bits), product = flint_zx_product(g, cofactor);
    free(cofactor.words);
    return product;
}

static void print_row(bhl_ctx *ctx, size_t d, size_t bits, size_t gcd_degree,
                      const table_options *options) {
    gcd_row row = {.ctx = ctx, .answer = random_primitive(gcd_degree, bits)};
    row.a = random_multiple(row.answer, d, bits);
    row.b = random_multiple(row.answer, d, bits);
    row.gcd = zx_zero(d, (row.a.limbs > row.b.limbs ? row.a.limbs : row.b.limbs) + (d + 63) / 64);
    entrant entrants[] = {{.round = round_of_bhl, .state = &row},
                          {.round = options->skip_flint ? NULL : round_of_flint, .state = &row}};
    printf("%6zu%6zu%8zu", d, bits, gcd_degree);
    print_race(entrants, COUNT_OF(entrants), options->seconds);
    free(row.a.words);
    free(row.b.words);
    free(row.answer.words);
    free(row.gcd.words);
}

void table_gcd(const table_options *options) {
    enum { SMALL = 2 };
    static const size_t sizes[] = {30, 300, 3000};
    number_list degrees = options->degrees.count ? options->degrees : (number_list){3, {20, 200, 1000}};
    bhl_ctx *ctx = new_context(2, BHL_METHOD_AUTO); /* the prime plays no part */
    printf("\nGCDs in Z[x], by the bits in the gcd and the cofactors: %s kernel\n"
           "     d  bits deg gcd      libbhl       FLINT  speed-up\n", bhl_kernel(ctx));
    for (size_t i = 0; i < degrees.count; i++)
        for (size_t k = 0; k < COUNT_OF(sizes); k++) {
            size_t d = degrees.items[i];
            if (d / 2 > 0) print_row(ctx, d, sizes[k], d / 2, options);
            if (d / 2 > SMALL) print_row(ctx, d, sizes[k], SMALL, options);
            print_row(ctx, d, sizes[k], 0, options);
        }
    bhl_free(ctx);
}
