/* Large lifts of four dense monic factors, on one thread and on two, and their memory. */
#include "tables/tables.h"
#include "timing/timing.h"

#include <stdio.h>
#include <sys/resource.h>

static void print_shape(uint64_t p, size_t dx, size_t dy, const table_options *options) {
    planted_set set = plant((planted_shape){.p = p, .alpha = 3, .n = 4, .factor_dx = dx, .factor_dy = dy}, 1);
    bhl_ctx *ctx = new_context(p, BHL_METHOD_AUTO), *threaded = new_threaded_context(p);
    contender contenders[] = {bhl_contender(ctx, &set), bhl_contender(threaded, &set)};
    race(contenders, options->default_only ? 1 : 2, options->seconds);

    struct rusage usage;
    getrusage(RUSAGE_SELF, &usage);
    printf("%8zu%8zu", dx, dy);
    print_duration(contenders[0].best);
    printf("%11.0f MB", (double)usage.ru_maxrss * 1024 / 1e6);
    if (!options->default_only) {
        print_duration(contenders[1].best);
        printf("%9.2fx", contenders[0].best / contenders[1].best);
    }
    putchar('\n');
    planted_free(&set);
    bhl_free(ctx);
    bhl_free(threaded);
}

static void print_square(uint64_t p, size_t d, const table_options *options) {
    print_shape(p, d, d, options);
}

static void print_skewed(uint64_t p, size_t d, const table_options *options) {
    print_shape(p, d, 1, options);
    print_shape(p, 1, d, options);
}

static const char heading[] = "      dx      dy    1 thread  process peak   2 threads  speed-up";

void table_large(const table_options *options) {
    print_table(options, (number_list){3, {256, 512, 1024}}, "large factors", heading, print_square);
}

void table_skewed(const table_options *options) {
    print_table(options, (number_list){1, {25000}}, "skewed factors", heading, print_skewed);
}
