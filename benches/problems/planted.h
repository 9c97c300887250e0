/* Lifting problems with known answers: products of dense random factors. */
#ifndef BENCH_PLANTED_H
#define BENCH_PLANTED_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct {
    uint64_t p, alpha;
    size_t n, factor_dx, factor_dy;
    bool non_monic;
} planted_shape;

/* `count` problems of one shape, one after another in `a` and in `images`. */
typedef struct {
    planted_shape shape;
    size_t count, dx, dy, *degrees;
    size_t a_len, width, factors_len; /* words per problem in a, the images and the answer */
    uint64_t *a, *images;
} planted_set;

planted_set plant(planted_shape shape, size_t count);
void planted_free(planted_set *set);

/* Writes the `leading` argument of bhl_lift_with_leading for the given problem. */
void write_leading(const planted_set *set, size_t problem, uint64_t *leading);

/* Whether `factors`, laid out as by bhl_lift, is the answer to the given problem. */
bool is_planted_answer(const planted_set *set, size_t problem, const uint64_t *factors);

#endif
