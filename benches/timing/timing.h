/* Times lifters against each other on planted problems, and checks every answer. */
#ifndef BENCH_TIMING_H
#define BENCH_TIMING_H

#include "peers/flint.h"
#include "problems/planted.h"

#include <bhl.h>

typedef struct {
    const char *name;
    /* Solves one problem into `factors`, or all if batched. Returns the seconds that count. */
    double (*lift)(void *state, const planted_set *set, size_t problem, uint64_t *factors);
    void *state;
    const planted_set *set;
    bool batched;
    double best; /* set by race: seconds per problem in the best round */
} contender;

bhl_ctx *new_context(uint64_t p, uint64_t method);
bhl_ctx *new_threaded_context(uint64_t p);

contender bhl_contender(bhl_ctx *ctx, const planted_set *set);
contender batch_contender(bhl_ctx *ctx, const planted_set *set);
contender leading_contender(bhl_ctx *ctx, const planted_set *set);
contender flint_contender(flint_lifter *lifter, const planted_set *set);

/* How many problems to cycle through, so that a small lift cannot be learnt by the branch
 * predictor and a large one is not repeated for nothing. */
size_t problems_to_cycle(planted_shape shape);

/* Gives each contender at least one round over its set, and more until it has had `seconds`.
 * They take turns, so that a busy spell on the machine slows them alike. The sets have one shape. */
void race(contender *contenders, size_t count, double seconds);

/* A contender in any other task. */
typedef struct {
    /* Solves and checks each problem once. Returns the seconds that count, per problem. */
    double (*round)(void *state);
    void *state;
    double best, spent;
} entrant;

/* Times the entrants as race does, and ends a row with their times and the speed-up of the first
 * over the fastest of the others. One with no `round` gets a dash. */
void print_race(const entrant *entrants, size_t count, double seconds);

/* Prints a duration in a column of 12 characters. */
void print_duration(double seconds);

#endif
