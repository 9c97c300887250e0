#include "timing/timing.h"

#include "support/util.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static double lift_with_bhl(void *ctx, const planted_set *set, size_t problem, uint64_t *factors) {
    double start = now();
    bhl_status status = bhl_lift(ctx, set->shape.alpha, set->a + problem * set->a_len, set->dx,
                                 set->dy, set->images + problem * set->width, set->degrees,
                                 set->shape.n, factors, set->factors_len, NULL, NULL);
    double seconds = now() - start;
    if (status != BHL_OK) fail("libbhl refused a planted product: %s", bhl_last_error(ctx));
    return seconds;
}

static double lift_with_flint(void *lifter, const planted_set *set, size_t problem,
                              uint64_t *factors) {
    flint_lifter_set(lifter, set->a + problem * set->a_len, set->images + problem * set->width);
    double start = now();
    bool lifted = flint_lifter_run(lifter, set->shape.alpha);
    double seconds = now() - start;
    if (!lifted) fail("FLINT refused a planted product");
    flint_lifter_get(lifter, factors);
    return seconds;
}

static double lift_with_leading(void *ctx, const planted_set *set, size_t problem,
                                uint64_t *factors) {
    uint64_t *leading = allocate((set->dy + 1) * set->shape.n, sizeof *leading);
    write_leading(set, problem, leading);
    double start = now();
    bhl_status status = bhl_lift_with_leading(
        ctx, set->shape.alpha, set->a + problem * set->a_len, set->dx, set->dy,
        set->images + problem * set->width, set->degrees, set->shape.n, leading, factors,
        set->factors_len, NULL);
    double seconds = now() - start;
    if (status != BHL_OK) fail("libbhl refused a planted product: %s", bhl_last_error(ctx));
    free(leading);
    return seconds;
}

static double lift_batch(void *ctx, const planted_set *set, size_t problem, uint64_t *factors) {
    (void)problem;
    bhl_status *statuses = allocate(set->count, sizeof *statuses);
    double start = now();
    bhl_status status = bhl_lift_batch(ctx, set->count, set->shape.alpha, set->a, set->dx, set->dy,
                                       set->images, set->degrees, set->shape.n, factors,
                                       set->count * set->factors_len, NULL, NULL, statuses);
    double seconds = now() - start;
    if (status != BHL_OK) fail("libbhl refused a planted product: %s", bhl_last_error(ctx));
    free(statuses);
    return seconds;
}

bhl_ctx *new_context(uint64_t p, uint64_t method) {
    bhl_ctx *ctx = NULL;
    bhl_status status = bhl_new(p, &ctx);
    if (status == BHL_OK) status = bhl_set_option(ctx, BHL_OPTION_METHOD, method);
    if (status != BHL_OK) fail("%" PRIu64 ": %s", p, bhl_strerror(status));
    return ctx;
}

contender bhl_contender(bhl_ctx *ctx, const planted_set *set) {
    return (contender){.name = "libbhl", .lift = lift_with_bhl, .state = ctx, .set = set};
}

bhl_ctx *new_threaded_context(uint64_t p) {
    bhl_ctx *ctx = new_context(p, BHL_METHOD_AUTO);
    if (bhl_set_option(ctx, BHL_OPTION_THREADS, 2) != BHL_OK) fail("%s", bhl_last_error(ctx));
    return ctx;
}

contender batch_contender(bhl_ctx *ctx, const planted_set *set) {
    return (contender){.name = "libbhl", .lift = lift_batch, .state = ctx, .set = set, .batched = true};
}

contender leading_contender(bhl_ctx *ctx, const planted_set *set) {
    return (contender){.name = "libbhl", .lift = lift_with_leading, .state = ctx, .set = set};
}

contender flint_contender(flint_lifter *lifter, const planted_set *set) {
    return (contender){.name = "FLINT", .lift = lift_with_flint, .state = lifter, .set = set};
}

size_t problems_to_cycle(planted_shape shape) {
    enum { WORDS_IN_ALL = 1 << 17, MOST = 32 };
    size_t count = WORDS_IN_ALL / ((shape.n * shape.factor_dx + 1) * (shape.n * shape.factor_dy + 1));
    return count < 1 ? 1 : count > MOST ? MOST : count;
}

static void take_turns(entrant *entrants, size_t count, double seconds) {
    for (size_t turn = 0;; turn++) {
        entrant *next = turn < count ? &entrants[turn] : entrants;
        for (size_t i = 1; turn >= count && i < count; i++)
            if (entrants[i].spent < next->spent) next = &entrants[i];
        if (turn >= count && next->spent >= seconds) return;
        double start = now(), taken = next->round(next->state);
        if (turn < count || taken < next->best) next->best = taken;
        next->spent += now() - start;
    }
}

typedef struct {
    const contender *runner;
    uint64_t *factors;
} lane;

static double run_round(void *state) {
    const contender *runner = ((lane *)state)->runner;
    uint64_t *factors = ((lane *)state)->factors;
    const planted_set *set = runner->set;
    double seconds = 0;
    size_t step = runner->batched ? set->count : 1;
    for (size_t first = 0; first < set->count; first += step) {
        /* So that the last answer cannot pass for this one. */
        memset(factors, 0xff, step * set->factors_len * sizeof *factors);
        seconds += runner->lift(runner->state, set, first, factors);
        for (size_t k = 0; k < step; k++)
            if (!is_planted_answer(set, first + k, factors + k * set->factors_len))
                fail("%s gave wrong factors", runner->name);
    }
    return seconds / (double)set->count;
}

void race(contender *contenders, size_t count, double seconds) {
    uint64_t *factors = allocate(contenders->set->count * contenders->set->factors_len, sizeof *factors);
    lane lanes[count];
    entrant entrants[count];
    for (size_t i = 0; i < count; i++) {
        lanes[i] = (lane){&contenders[i], factors};
        entrants[i] = (entrant){.round = run_round, .state = &lanes[i]};
    }
    take_turns(entrants, count, seconds);
    for (size_t i = 0; i < count; i++) contenders[i].best = entrants[i].best;
    free(factors);
}

void print_race(const entrant *entrants, size_t count, double seconds) {
    entrant running[count];
    size_t present = 0;
    for (size_t i = 0; i < count; i++)
        if (entrants[i].round) running[present++] = entrants[i];
    take_turns(running, present, seconds);

    double fastest_peer = INFINITY;
    for (size_t i = 0, k = 0; i < count; i++)
        entrants[i].round ? print_duration(running[k++].best) : (void)printf("%12s", "-");
    for (size_t k = 1; k < present; k++)
        if (running[k].best < fastest_peer) fastest_peer = running[k].best;
    if (present > 1) printf("%9.2fx", fastest_peer / running[0].best);
    putchar('\n');
}

void print_duration(double seconds) {
    if (seconds < 1e-3)
        printf("%9.2f us", seconds * 1e6);
    else if (seconds < 1)
        printf("%9.2f ms", seconds * 1e3);
    else
        printf("%9.2f s ", seconds);
}
