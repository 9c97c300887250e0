/* The table in Monagan's slides on lifting in Z[x]: the product over Z of two monic factors of
 * degree d with coefficients below p^m, lifted from p to p^m, with d = m. */
#include "peers/pari_zx.h"
#include "support/util.h"
#include "tables/tables.h"
#include "timing/timing.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    bhl_ctx *ctx;
    zx_lift task;
    zx answer, factors; /* each holds both factors */
} zx_row;

static double checked(const zx_row *row, const char *name, double seconds) {
    if (!zx_equal(row->factors, row->answer)) fail("%s gave wrong factors", name);
    zx_spoil(row->factors);
    return seconds;
}

static double round_of_bhl(void *state) {
    const zx_row *row = state;
    const zx_lift *task = &row->task;
    size_t degrees[] = {task->degree, task->degree};
    double start = now();
    bhl_status status =
        bhl_lift_zx(row->ctx, task->a.words, task->a.degree, task->a.limbs, task->images, degrees, 2,
                    task->m, row->factors.words, zx_len(row->factors), row->factors.limbs);
    double seconds = now() - start;
    if (status != BHL_OK) fail("libbhl refused a planted product: %s", bhl_last_error(row->ctx));
    return checked(row, "libbhl", seconds);
}

static double round_of_flint(void *state) {
    const zx_row *row = state;
    return checked(row, "FLINT", flint_timed_lift_zx(row->factors, &row->task));
}

#ifdef HAVE_PARI
static double round_of_pari(void *state) {
    const zx_row *row = state;
    return checked(row, "PARI", pari_timed_lift_zx(row->factors, &row->task));
}
#endif

static zx_row plant_row(uint64_t p, size_t d, size_t m) {
    size_t bits = m * (size_t)(64 - __builtin_clzll(p));
    zx drawn = zx_random(2 * d + 1, bits + 64);
    for (size_t lead = d; lead <= drawn.degree; lead += d + 1) {
        memset(zx_at(drawn, lead), 0, (1 + drawn.limbs) * sizeof(uint64_t));
        zx_at(drawn, lead)[1] = 1;
    }
    zx answer = flint_zx_reduced(drawn, p, m), residues = flint_zx_reduced(drawn, p, 1);
    zx a = flint_zx_product(zx_part(answer, 0, d), zx_part(answer, d + 1, d));
    uint64_t *images = allocate(2 * d + 2, sizeof *images);
    for (size_t i = 0; i <= residues.degree; i++) images[i] = zx_at(residues, i)[1];
    free(drawn.words);
    free(residues.words);
    return (zx_row){new_context(p, BHL_METHOD_AUTO), {a, p, images, d, m}, answer,
                    zx_zero(answer.degree, (bits + 63) / 64)};
}

static void print_row(uint64_t p, size_t d, const table_options *options) {
    zx_row row = plant_row(p, d, d < 2 ? 2 : d); /* FLINT needs m > 1 */
    entrant entrants[3] = {{.round = round_of_bhl, .state = &row}};
    if (!options->skip_flint) {
        entrants[1] = (entrant){.round = round_of_flint, .state = &row};
#ifdef HAVE_PARI
        entrants[2] = (entrant){.round = round_of_pari, .state = &row};
#endif
    }
    printf("%6zu%6zu", d, row.task.m);
    print_race(entrants, COUNT_OF(entrants), options->seconds);
    free(row.task.a.words);
    free(row.task.images);
    free(row.answer.words);
    free(row.factors.words);
    bhl_free(row.ctx);
}

void table_zx(const table_options *options) {
    char title[80] = "lifts in Z[x], built without PARI";
#ifdef HAVE_PARI
    snprintf(title, sizeof title, "lifts in Z[x], with PARI %s", pari_start());
#endif
    table_options chosen = with_default_primes(options, (number_list){1, {(1ULL << 50) - 27}});
    print_table(&chosen, (number_list){3, {100, 400, 1000}}, title,
                "     d     m      libbhl       FLINT        PARI  speed-up", print_row);
}
