/* Table 1 of Monagan and Paluck's paper on cubic lifting: four dense monic factors of degree d in
 * x and in y, lifted from y = 3. */
#include "support/util.h"
#include "tables/tables.h"
#include "timing/timing.h"

#include <stdio.h>

/* The default comes first. A method is left out past the degree at which it takes minutes. */
static const struct {
    uint64_t method, largest_degree;
} columns[] = {
    {BHL_METHOD_AUTO, UINT64_MAX}, {BHL_METHOD_CUBIC, UINT64_MAX}, {BHL_METHOD_NEWTON, UINT64_MAX},
    {BHL_METHOD_BERNARDIN, 128},
};

static void print_row(uint64_t p, size_t d, const table_options *options) {
    planted_shape shape = {.p = p, .alpha = 3, .n = 4, .factor_dx = d, .factor_dy = d};
    planted_set set = plant(shape, problems_to_cycle(shape));
    contender contenders[COUNT_OF(columns) + 1];
    size_t count = 0;
    for (; count < (options->default_only ? 1 : COUNT_OF(columns)); count++) {
        if (d > columns[count].largest_degree) break;
        contenders[count] = bhl_contender(new_context(p, columns[count].method), &set);
    }
    flint_lifter *lifter =
        options->skip_flint ? NULL : flint_lifter_new(p, set.dx, set.dy, set.degrees, shape.n);
    contenders[count] = flint_contender(lifter, &set);
    race(contenders, count + (lifter != NULL), options->seconds);

    printf("%6zu", d);
    for (size_t i = 0; i < COUNT_OF(columns); i++)
        i < count ? print_duration(contenders[i].best) : (void)printf("%12s", "-");
    if (lifter) {
        print_duration(contenders[count].best);
        printf("%9.1fx", contenders[count].best / contenders[0].best);
        flint_lifter_free(lifter);
    }
    putchar('\n');
    for (size_t i = 0; i < count; i++) bhl_free(contenders[i].state);
    planted_free(&set);
}

void table_cubic(const table_options *options) {
    char heading[100];
    snprintf(heading, sizeof heading, "%6s%12s%12s%12s%12s%12s%10s", "d", "default", "cubic",
             "quadratic", "old", "FLINT", "speed-up");
    print_table(options, (number_list){8, {2, 4, 8, 16, 32, 64, 128, 256}}, "table 1", heading,
                print_row);
}
