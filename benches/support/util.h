/* A benchmark has nothing to recover: any failure ends it. */
#ifndef BENCH_UTIL_H
#define BENCH_UTIL_H

#include <stddef.h>
#include <stdint.h>

__extension__ typedef unsigned __int128 uint128;

#define COUNT_OF(array) (sizeof(array) / sizeof *(array))

void fail(const char *format, ...) __attribute__((noreturn, format(printf, 1, 2)));

/* Zeroed memory, to be passed to free. */
void *allocate(size_t count, size_t size);

/* Returns the seconds on a monotonic clock. */
double now(void);

/* SplitMix64's output at a given position, and at the next one in turn. */
uint64_t random_at(uint64_t position);
uint64_t random_word(void);

#endif
