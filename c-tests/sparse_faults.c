/* The faults of the calls in many variables, and of reading their results. */
#include "fault_cases.h"

#include <string.h>

static bhl_ctx *ctx;
/* x^2 - y^2, with its terms as residues modulo 17 and as integers. It is also the first entry of a
 * matrix, or the first polynomial of a gcd, whose others are zero. */
static struct inputs {
    uint64_t residues[2], integers[4], exponents[4];
    size_t lengths[4];
} in;
static struct {
    size_t count;
    uint64_t coefficients[2], exponents[4];
} out;
static struct arguments {
    uint64_t *residues, *integers, *exponents, *out_coefficients;
    size_t terms, variables, limbs, order, polynomials, index, missing, *lengths, *count;
} call;

static void reset(void) {
    in = (struct inputs){{1, 16}, {0, 1, 1, 1}, {2, 0, 0, 2}, {2}};
    call = (struct arguments){in.residues, in.integers, in.exponents, out.coefficients, 2, 2, 1, 1,
                              2, 0, 0, in.lengths, &out.count};
}

static bhl_status modular(void) {
    return bhl_factor_sparse(ctx, call.residues, call.exponents, call.terms, call.variables,
                             call.count);
}

static bhl_status integral(void) {
    return bhl_factor_sparse_z(ctx, call.integers, call.limbs, call.exponents, call.terms,
                               call.variables, call.count);
}

static bhl_status modular_matrix(void) {
    in.lengths[0] = call.terms;
    return bhl_factor_determinant(ctx, call.order, call.residues, call.exponents, call.lengths,
                                  call.variables, call.count);
}

static bhl_status integral_matrix(void) {
    in.lengths[0] = call.terms;
    return bhl_factor_determinant_z(ctx, call.order, call.integers, call.limbs, call.exponents,
                                    call.lengths, call.variables, call.count);
}

static bhl_status modular_parts(void) {
    return bhl_square_free_sparse(ctx, call.residues, call.exponents, call.terms, call.variables,
                                  call.count);
}

static bhl_status integral_parts(void) {
    return bhl_square_free_sparse_z(ctx, call.integers, call.limbs, call.exponents, call.terms,
                                    call.variables, call.count);
}

static bhl_status modular_gcd(void) {
    in.lengths[0] = call.terms;
    return bhl_gcd_sparse(ctx, call.residues, call.exponents, call.lengths, call.polynomials,
                          call.variables);
}

static bhl_status integral_gcd(void) {
    in.lengths[0] = call.terms;
    return bhl_gcd_sparse_z(ctx, call.integers, call.limbs, call.exponents, call.lengths,
                            call.polynomials, call.variables);
}

static bhl_status copy(void) {
    return bhl_get_factor(ctx, call.index, call.out_coefficients, 2, out.exponents,
                          4 - call.missing);
}

static void test_shared_faults(bhl_status (*any)(void), bool over_z) {
    FAULT_WITHOUT_CONTEXT(any);
    FAULT(any, call.residues = call.integers = NULL, BHL_ERR_NULL, "coefficients");
    FAULT(any, call.exponents = NULL, BHL_ERR_NULL, "exponents");
    FAULT(any, call.terms = 0, BHL_ERR_ZERO, "zero");
    FAULT(any, (in.exponents[2] = 2, in.exponents[3] = 0), BHL_ERR_ZERO, "zero");
    FAULT(any, in.exponents[3] = BHL_MAX_DEGREE + 1, BHL_ERR_TOO_LARGE, "an exponent = 2097152");
    FAULT(any, (call.exponents = UNREADABLE, call.terms = BHL_MAX_TERMS + 1), BHL_ERR_TOO_LARGE,
          "terms");
    FAULT(any, (call.exponents = UNREADABLE, call.variables = SIZE_MAX), BHL_ERR_TOO_LARGE,
          "variables");
    if (over_z) {
        FAULT(any, in.integers[2] = 2, BHL_ERR_RANGE, "sign word 2");
        FAULT(any, call.limbs = SIZE_MAX, BHL_ERR_TOO_LARGE, "limbs");
    } else {
        FAULT(any, in.residues[1] = 17, BHL_ERR_RANGE, "coefficients[1] = 17");
    }
}

static void test_faults_with_count(bhl_status (*any)(void), bool over_z) {
    test_shared_faults(any, over_z);
    FAULT(any, call.count = NULL, BHL_ERR_NULL, "count");
    FAULT(any, call.exponents = (uint64_t *)&out, BHL_ERR_OVERLAP, "count overlaps exponents");
}

static void check_size(size_t index, size_t terms, size_t limbs) {
    size_t size[3];
    EXPECT(ctx, bhl_get_factor_size(ctx, index, size, size + 1, size + 2), BHL_OK, "");
    CHECK(size[0] == terms && size[1] == limbs && size[2] == 1, "factor %zu", index);
}

static void test_gcd_faults(bhl_status (*gcd)(void), bool over_z) {
    test_shared_faults(gcd, over_z);
    FAULT(gcd, call.lengths = NULL, BHL_ERR_NULL, "terms");
    FAULT(gcd, call.polynomials = 0, BHL_ERR_ZERO, "zero");
    FAULT(gcd, (call.lengths = UNREADABLE, call.polynomials = SIZE_MAX), BHL_ERR_TOO_LARGE,
          "polynomials");
    FAULT(gcd, in.lengths[1] = SIZE_MAX, BHL_ERR_TOO_LARGE, "terms"); /* the sum wraps to 1 */
    for (size_t index = 0; index < 3; index++) check_size(index, 2 - index, over_z);
    EXPECT(ctx, bhl_get_factor(ctx, 2, NULL, 0, NULL, 0), BHL_OK, "");
    EXPECT(ctx, bhl_get_factor_size(ctx, 3, NULL, NULL, NULL), BHL_ERR_ARGUMENT, "index = 3");
}

int main(void) {
    ctx = new_context(17);
    reset();
    EXPECT(ctx, copy(), BHL_ERR_ARGUMENT, "no factorization");
    bhl_status (*const calls[])(void) = {modular, integral, modular_matrix, integral_matrix};
    for (size_t i = 0; i < COUNT_OF(calls); i++) {
        test_faults_with_count(calls[i], i % 2);
        if (i >= 2) FAULT(calls[i], call.lengths = NULL, BHL_ERR_NULL, "terms");
        if (i >= 2) FAULT(calls[i], call.order = BHL_MAX_ORDER + 1, BHL_ERR_TOO_LARGE, "order");
        if (i >= 2) FAULT(calls[i], call.order = 2, BHL_ERR_ZERO, "zero");
        check_size(0, 2, i % 2);
        check_size(2, 1, i % 2);
    }
    for (int over_z = 0; over_z < 2; over_z++) {
        test_faults_with_count(over_z ? integral_parts : modular_parts, over_z);
        CHECK(out.count == 1, "%zu square-free parts", out.count);
        test_gcd_faults(over_z ? integral_gcd : modular_gcd, over_z);
    }
    EXPECT(ctx, bhl_factor_black_box_z(ctx, NULL, NULL, 2, 2, &out.count), BHL_ERR_NULL, "probe");

    /* A call that fails leaves the last result. */
    EXPECT(ctx, modular(), BHL_OK, "");
    call.terms = 0;
    EXPECT(ctx, modular(), BHL_ERR_ZERO, "zero");
    FAULT(copy, call.index = 3, BHL_ERR_ARGUMENT, "index = 3");
    FAULT(copy, call.missing = 1, BHL_ERR_SHORT, "exponents has 3 entries, but needs 4");
    FAULT(copy, call.out_coefficients = NULL, BHL_ERR_NULL, "coefficients");
    FAULT(copy, call.out_coefficients = out.exponents, BHL_ERR_OVERLAP, "overlaps");
    CHECK(!memcmp(out.coefficients, (uint64_t[]){1, 1, 1, 0, 0, 1}, 6 * sizeof(uint64_t)),
          "not x + y");
    EXPECT(ctx, bhl_release_memory(ctx), BHL_OK, "");
    EXPECT(ctx, bhl_get_factor_size(ctx, 0, NULL, NULL, NULL), BHL_ERR_ARGUMENT,
           "no factorization");

    /* No variables, and a matrix without rows. */
    EXPECT(ctx, bhl_factor_sparse(ctx, (uint64_t[]){5, 6}, NULL, 2, 0, &out.count), BHL_OK, "");
    EXPECT(ctx, bhl_get_factor(ctx, 0, out.coefficients, 1, NULL, 0), BHL_OK, "");
    CHECK(out.count == 0 && out.coefficients[0] == 11, "not the constant 11");
    EXPECT(ctx, bhl_factor_determinant_z(ctx, 0, NULL, 0, NULL, NULL, 0, &out.count), BHL_OK, "");
    EXPECT(ctx, bhl_get_factor(ctx, 0, out.coefficients, 2, NULL, 0), BHL_OK, "");
    CHECK(out.count == 0 && out.coefficients[0] == 0 && out.coefficients[1] == 1,
          "not the constant 1");
    bhl_free(ctx);
    return 0;
}
