#include "tables/tables.h"

#include "timing/timing.h"

#include <inttypes.h>
#include <stdio.h>

table_options with_default_primes(const table_options *options, number_list primes) {
    table_options chosen = *options;
    if (chosen.primes.count == 0) chosen.primes = primes;
    return chosen;
}

void print_table(const table_options *options, number_list default_degrees, const char *title,
                 const char *heading, row_printer *print_row) {
    static const number_list default_primes = {2, {(1ULL << 31) - 1, (1ULL << 62) - 57}};
    const number_list *primes = options->primes.count ? &options->primes : &default_primes;
    const number_list *degrees = options->degrees.count ? &options->degrees : &default_degrees;
    for (size_t i = 0; i < primes->count; i++) {
        uint64_t p = primes->items[i];
        bhl_ctx *ctx = new_context(p, BHL_METHOD_AUTO);
        printf("\n%s: p = %" PRIu64 ", %s kernel\n%s\n", title, p, bhl_kernel(ctx), heading);
        bhl_free(ctx);
        for (size_t k = 0; k < degrees->count; k++) print_row(p, degrees->items[k], options);
    }
}
