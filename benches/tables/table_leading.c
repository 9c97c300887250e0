/* What leading coefficients cost: four dense factors, monic or not, lifted from y = 3. */
#include "tables/tables.h"
#include "timing/timing.h"

#include <stdio.h>

static void print_row(uint64_t p, size_t d, const table_options *options) {
    planted_shape shape = {.p = p, .alpha = 3, .n = 4, .factor_dx = d, .factor_dy = d};
    planted_set monic = plant(shape, problems_to_cycle(shape));
    shape.non_monic = true;
    planted_set general = plant(shape, monic.count);
    bhl_ctx *ctx = new_context(p, BHL_METHOD_AUTO);
    flint_lifter *lifter = flint_lifter_new(p, monic.dx, monic.dy, monic.degrees, shape.n);
    contender contenders[] = {bhl_contender(ctx, &monic), bhl_contender(ctx, &general),
                              leading_contender(ctx, &general), flint_contender(lifter, &monic)};
    race(contenders, 4, options->seconds);

    printf("%6zu", d);
    print_duration(contenders[0].best);
    for (size_t i = 1; i < 3; i++) {
        print_duration(contenders[i].best);
        printf("%7.2fx", contenders[i].best / contenders[0].best);
    }
    print_duration(contenders[3].best);
    printf("%9.1fx\n", contenders[3].best / contenders[1].best);
    flint_lifter_free(lifter);
    planted_free(&monic);
    planted_free(&general);
    bhl_free(ctx);
}

void table_leading(const table_options *options) {
    char heading[100];
    snprintf(heading, sizeof heading, "%6s%12s%20s%20s%12s%10s", "d", "monic", "unknown leads",
             "known leads", "monic FLINT", "speed-up");
    print_table(options, (number_list){6, {2, 4, 8, 16, 64, 256}}, "leading coefficients", heading, print_row);
}
