/* Many small lifts: four dense factors of degree d, one by one and in a batch. */
#include "tables/tables.h"
#include "timing/timing.h"

#include <stdio.h>

/* Starting a thread takes about 0.1 ms, which shows less in a batch of this many times the problems. */
enum { LONG_BATCH = 8 };

static double gain_of_threads(planted_shape shape, size_t count, const table_options *options) {
    planted_set set = plant(shape, count);
    bhl_ctx *ctx = new_context(shape.p, BHL_METHOD_AUTO), *threaded = new_threaded_context(shape.p);
    contender contenders[] = {batch_contender(ctx, &set), batch_contender(threaded, &set)};
    race(contenders, 2, options->seconds);
    planted_free(&set);
    bhl_free(ctx);
    bhl_free(threaded);
    return contenders[0].best / contenders[1].best;
}

static void print_row(uint64_t p, size_t d, const table_options *options) {
    planted_shape shape = {.p = p, .alpha = 3, .n = 4, .factor_dx = d, .factor_dy = d};
    planted_set monic = plant(shape, d <= 4 ? 1024 : 256);
    double gain = gain_of_threads(shape, monic.count, options);
    double long_gain = gain_of_threads(shape, LONG_BATCH * monic.count, options);
    shape.non_monic = true;
    planted_set general = plant(shape, monic.count);
    bhl_ctx *ctx = new_context(p, BHL_METHOD_AUTO);
    flint_lifter *lifter = flint_lifter_new(p, monic.dx, monic.dy, monic.degrees, shape.n);
    contender contenders[] = {
        bhl_contender(ctx, &monic),     batch_contender(ctx, &monic),    bhl_contender(ctx, &general),
        batch_contender(ctx, &general), flint_contender(lifter, &monic),
    };
    race(contenders, 5, options->seconds);

    printf("%6zu", d);
    for (size_t i = 0; i < 5; i++) print_duration(contenders[i].best);
    printf("%9.1fx%9.1fx%10.2fx%11.2fx\n", contenders[4].best / contenders[1].best,
           contenders[4].best / contenders[3].best, gain, long_gain);
    flint_lifter_free(lifter);
    planted_free(&monic);
    planted_free(&general);
    bhl_free(ctx);
}

void table_batch(const table_options *options) {
    char heading[120];
    snprintf(heading, sizeof heading, "%6s%12s%12s%12s%12s%12s%10s%10s%11s%12s", "d", "single", "batch",
             "non-monic", "its batch", "FLINT", "speed-up", "non-monic", "2 threads", "long batch");
    print_table(options, (number_list){3, {2, 4, 8}}, "batches", heading, print_row);
}
