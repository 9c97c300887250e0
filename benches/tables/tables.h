/* The benchmark's tables. Each has a file, a declaration here and a line in main.c. */
#ifndef BENCH_TABLES_H
#define BENCH_TABLES_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum { MAX_LIST = 32 };

typedef struct {
    size_t count;
    uint64_t items[MAX_LIST];
} number_list;

typedef struct {
    number_list degrees, primes; /* empty for the table's own choice */
    double seconds;              /* for each entry of the table */
    bool skip_flint, default_only;
} table_options;

typedef void row_printer(uint64_t p, size_t degree, const table_options *options);

table_options with_default_primes(const table_options *options, number_list primes);

/* A heading for each prime, and under it a row for each degree. */
void print_table(const table_options *options, number_list default_degrees, const char *title,
                 const char *heading, row_printer *print_row);

void table_cubic(const table_options *options);
void table_leading(const table_options *options);
void table_batch(const table_options *options);
void table_large(const table_options *options);
void table_skewed(const table_options *options);
void table_fq(const table_options *options);
void table_factor(const table_options *options);
void table_zx(const table_options *options);
void table_gcd(const table_options *options);

#endif
