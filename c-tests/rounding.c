/* The kernels in doubles are right whatever rounding the host has chosen, and leave it as it was. */
#include "support.h"

#include <fenv.h>

static void test(uint64_t p) {
    static const int modes[] = {FE_UPWARD, FE_DOWNWARD, FE_TOWARDZERO};
    recipe shape = {.p = p, .alpha = 3, .n = 2, .degrees_x = {30, 31}, .degrees_y = {30, 29}};
    bhl_ctx *ctx = new_context(shape.p);
    for (size_t i = 0; i < COUNT_OF(modes); i++)
        for (shape.fill = DENSE; shape.fill <= LARGEST_ENTRIES; shape.fill++) {
            problem task = plant(&shape);
            volatile double one = 1, three = 3;
            fesetround(modes[i]);
            volatile double before = one / three - one / -three;
            check_lifts(ctx, &task);
            volatile double after = one / three - one / -three;
            CHECK(before == after && fegetround() == modes[i], "the rounding was changed");
            free_problem(&task);
        }
    bhl_free(ctx);
}

int main(void) {
    test(32003);
    test((1ULL << 50) - 27);
    test(PRIME_62_BITS);
    return 0;
}
