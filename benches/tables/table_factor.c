/* Complete factorization of products of four dense non-monic factors of degree d in x and in y. */
#include "support/util.h"
#include "tables/tables.h"
#include "timing/timing.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* The time depends on how the images happen to split, so even slow rows average a few. */
enum { MANY_PROBLEMS = 8, FEW_PROBLEMS = 3 };

typedef struct {
    bhl_ctx *ctx;
    planted_set set;
    factorization found;
    size_t counts[MANY_PROBLEMS]; /* with multiplicity, as first found */
} factor_row;

/* By the substitution y = x^(dx + 1). */
static bool multiplies_to(const factorization *found, const planted_set *set, const uint64_t *a) {
    size_t stride = set->dx + 1, dx = 0, dy = 0, len = 1;
    uint64_t *product = allocate(3 * set->a_len, sizeof *product);
    uint64_t *old = product + set->a_len, *packed = old + set->a_len;
    const uint64_t *factor = found->factors;
    product[0] = found->unit;
    for (size_t k = 0; k < found->count; k++) {
        size_t columns = found->degrees_x[k] + 1, degree = found->degrees_y[k] * stride + columns - 1;
        dx += found->multiplicities[k] * found->degrees_x[k];
        dy += found->multiplicities[k] * found->degrees_y[k];
        if (dx > set->dx || dy > set->dy) break;
        memset(packed, 0, set->a_len * sizeof *packed);
        for (size_t j = 0; j <= found->degrees_y[k]; j++, factor += columns)
            memcpy(packed + j * stride, factor, columns * sizeof *factor);
        for (size_t i = 0; i < found->multiplicities[k]; i++, len += degree)
            flint_multiply(product, memcpy(old, product, len * sizeof *old), len, packed, degree + 1,
                           set->shape.p);
    }
    bool equal = dx <= set->dx && dy <= set->dy && !memcmp(product, a, set->a_len * sizeof *a);
    free(product);
    return equal;
}

/* Over a small field a planted factor may split further, so the contenders check each other. */
static void check(factor_row *row, size_t problem, const char *name) {
    size_t count = 0;
    for (size_t k = 0; k < row->found.count; k++) count += row->found.multiplicities[k];
    if (!multiplies_to(&row->found, &row->set, row->set.a + problem * row->set.a_len))
        fail("%s gave wrong factors", name);
    if (row->counts[problem] == 0) row->counts[problem] = count;
    if (count < row->set.shape.n || count != row->counts[problem])
        fail("%s found %zu factors; %zu were planted, and %zu found first", name, count,
             row->set.shape.n, row->counts[problem]);
    row->found.count = 0;
}

static double timed_factor(factor_row *row, const uint64_t *a) {
    factorization *out = &row->found;
    double start = now();
    bhl_status status =
        bhl_factor(row->ctx, a, row->set.dx, row->set.dy, &out->unit, out->factors, out->factors_len,
                   out->degrees_x, out->degrees_y, out->multiplicities, &out->count);
    double seconds = now() - start;
    if (status != BHL_OK) fail("libbhl refused a planted product: %s", bhl_last_error(row->ctx));
    return seconds;
}

static double run_round(factor_row *row, bool with_flint) {
    const planted_set *set = &row->set;
    double seconds = 0;
    for (size_t problem = 0; problem < set->count; problem++) {
        const uint64_t *a = set->a + problem * set->a_len;
        seconds += with_flint ? flint_timed_factor(&row->found, a, set->dx, set->dy, set->shape.p)
                              : timed_factor(row, a);
        check(row, problem, with_flint ? "FLINT" : "libbhl");
    }
    return seconds / (double)set->count;
}

static double round_of_bhl(void *row) { return run_round(row, false); }
static double round_of_flint(void *row) { return run_round(row, true); }

static void print_row(uint64_t p, size_t d, const table_options *options) {
    planted_shape shape = {.p = p, .n = 4, .factor_dx = d, .factor_dy = d, .non_monic = true};
    factor_row row = {.ctx = new_context(p, BHL_METHOD_AUTO),
                      .set = plant(shape, d <= 32 ? MANY_PROBLEMS : FEW_PROBLEMS)};
    size_t most = row.set.dx + row.set.dy, len = row.set.dx * row.set.dy + 2 * most;
    size_t *sizes = allocate(3 * most, sizeof *sizes);
    row.found = (factorization){.factors = allocate(len, sizeof(uint64_t)), .factors_len = len,
                                .degrees_x = sizes, .degrees_y = sizes + most,
                                .multiplicities = sizes + 2 * most};
    entrant entrants[] = {{.round = round_of_bhl, .state = &row},
                          {.round = options->skip_flint ? NULL : round_of_flint, .state = &row}};
    printf("%6zu%10zu", d, row.set.count);
    print_race(entrants, COUNT_OF(entrants), options->seconds);
    free(sizes);
    free(row.found.factors);
    planted_free(&row.set);
    bhl_free(row.ctx);
}

static void print_for(const table_options *options, uint64_t p, number_list degrees) {
    table_options chosen = with_default_primes(options, (number_list){1, {p}});
    print_table(&chosen, degrees, "factorization",
                "     d  problems      libbhl       FLINT  speed-up", print_row);
}

void table_factor(const table_options *options) {
    print_for(options, (1ULL << 31) - 1, (number_list){2, {16, 64}});
    if (options->primes.count == 0) print_for(options, 3, (number_list){1, {16}});
}
