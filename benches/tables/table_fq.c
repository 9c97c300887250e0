/* Lifts over F_q of four dense monic factors of degree d in x and in y, from a point outside Z_p. */
#include "problems/planted_fq.h"
#include "support/util.h"
#include "tables/tables.h"
#include "timing/timing.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_PROBLEMS = 8, MOST_DRAWS = 1000 };

typedef struct {
    bhl_ctx *ctx;
    flint_lifter *lifter;
    size_t a_degree, degrees[FQ_FACTORS], count, factors_len;
    planted_fq problems[MOST_PROBLEMS];
    uint64_t *factors;
} fq_row;

/* Enough elements that random images are mostly coprime. */
static size_t field_degree(uint64_t p) { return p == 2 ? 8 : p < 11 ? 4 : 2; }

static bhl_status lift(const fq_row *row, const planted_fq *problem) {
    return bhl_lift_fq(row->ctx, problem->alpha, problem->a, row->a_degree, row->a_degree,
                       problem->images, row->degrees, FQ_FACTORS, row->factors, row->factors_len,
                       NULL, NULL);
}

static double run_round(const fq_row *row, bool with_flint) {
    double seconds = 0;
    for (const planted_fq *problem = row->problems; problem < row->problems + row->count; problem++) {
        /* So that the last answer cannot pass for this one. */
        memset(row->factors, 0xff, row->factors_len * sizeof *row->factors);
        if (with_flint) flint_lifter_set(row->lifter, problem->a, problem->images);
        double start = now();
        bool lifted = with_flint ? flint_lifter_run_fq(row->lifter, problem->alpha)
                                 : lift(row, problem) == BHL_OK;
        seconds += now() - start;
        if (with_flint) flint_lifter_get(row->lifter, row->factors);
        if (!lifted || memcmp(row->factors, problem->answer, row->factors_len * sizeof *row->factors))
            fail("%s did not find the planted factors", with_flint ? "FLINT" : "libbhl");
    }
    return seconds / (double)row->count;
}

static double round_of_bhl(void *row) { return run_round(row, false); }
static double round_of_flint(void *row) { return run_round(row, true); }

/* Over a small field, random images often share a factor. */
static planted_fq plant_coprime(const fq_row *row, const field *over, size_t d) {
    for (int draw = 0; draw < MOST_DRAWS; draw++) {
        planted_fq problem = plant_fq(over, d);
        if (lift(row, &problem) != BHL_ERR_NOT_COPRIME) return problem;
        planted_fq_free(&problem);
    }
    fail("libbhl finds no images coprime: %s", bhl_last_error(row->ctx));
}

static void print_row(uint64_t p, size_t d, const table_options *options) {
    field over = {.p = p, .degree = field_degree(p)};
    fq_row row = {.ctx = new_context(p, BHL_METHOD_AUTO), .a_degree = FQ_FACTORS * d,
                  .degrees = {d, d, d, d}, .count = d <= 8 ? MOST_PROBLEMS : 1,
                  .factors_len = fq_answer_len(&over, d)};
    if (bhl_set_field(row.ctx, NULL, over.degree) != BHL_OK ||
        bhl_get_field(row.ctx, over.modulus, COUNT_OF(over.modulus), NULL) != BHL_OK)
        fail("%s", bhl_last_error(row.ctx));
    row.lifter = flint_lifter_new_fq(p, over.modulus, over.degree, row.a_degree, row.a_degree,
                                     row.degrees, FQ_FACTORS);
    row.factors = allocate(row.factors_len, sizeof *row.factors);
    for (size_t i = 0; i < row.count; i++) row.problems[i] = plant_coprime(&row, &over, d);

    entrant entrants[] = {{.round = round_of_bhl, .state = &row},
                          {.round = options->skip_flint ? NULL : round_of_flint, .state = &row}};
    printf("%6zu   p^%zu", d, over.degree);
    print_race(entrants, COUNT_OF(entrants), options->seconds);
    for (size_t i = 0; i < row.count; i++) planted_fq_free(&row.problems[i]);
    free(row.factors);
    flint_lifter_free(row.lifter);
    bhl_free(row.ctx);
}

void table_fq(const table_options *options) {
    table_options chosen = with_default_primes(options, (number_list){3, {(1ULL << 31) - 1, 3, 2}});
    print_table(&chosen, (number_list){5, {4, 8, 16, 32, 64}}, "extension fields",
                "     d     q      libbhl       FLINT  speed-up", print_row);
}
