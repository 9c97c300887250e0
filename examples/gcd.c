#include <bhl.h>
#include <inttypes.h>
#include <stdio.h>

int main(void) {
    /* a = 3x^2 - 3y^2 and b = 2x^2 y + 2x y^2, modulo 7 */
    const uint64_t coefficients[] = {3, 4,  2, 2};
    const uint64_t exponents[] = {2, 0,  0, 2,  2, 1,  1, 2};
    const size_t lengths[] = {2, 2};
    const char *names[] = {"gcd", "a / gcd", "b / gcd"};
    bhl_ctx *ctx;
    if (bhl_new(7, &ctx) != BHL_OK) return 1;
    bhl_status status = bhl_gcd_sparse(ctx, coefficients, exponents, lengths, 2, 2);

    for (size_t i = 0; status == BHL_OK && i < 3; i++) {
        uint64_t c[2], e[2 * 2];
        size_t terms;
        bhl_get_factor_size(ctx, i, &terms, NULL, NULL);
        status = bhl_get_factor(ctx, i, c, 2, e, 2 * 2);
        printf("%s =", names[i]);
        for (size_t t = 0; status == BHL_OK && t < terms; t++)
            printf("%s %" PRIu64 " x^%" PRIu64 " y^%" PRIu64, t ? " +" : "", c[t], e[2 * t],
                   e[2 * t + 1]);
        puts("");
    }
    if (status != BHL_OK) puts(bhl_last_error(ctx));
    bhl_free(ctx);
    return status != BHL_OK;
}
