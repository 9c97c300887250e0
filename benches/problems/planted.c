#include "problems/planted.h"

#include "peers/flint.h"
#include "support/util.h"

#include <stdlib.h>
#include <string.h>

/* One product of gigabyte operands would need many times their size for its transforms, so
 * operands are cut into slabs of about this many words. */
enum { SLAB_WORDS = 1 << 24 };

typedef struct {
    uint64_t *words;
    size_t rows, columns;
} bivariate;

static size_t min(size_t a, size_t b) { return a < b ? a : b; }

/* Multiplying out wholly random factors takes FLINT hours at the largest sizes. There each factor
 * is u(x) + v(x) w(y) with random u, v and w, which is as dense and gives a lifter the same work. */
static bool has_low_rank(const planted_shape *shape) {
    return shape->factor_dx * shape->factor_dy >= 1 << 18 && shape->n <= 4 && !shape->non_monic;
}

/* Coefficients of u (part 0) and of v (part 1). */
static uint64_t in_x(const planted_shape *shape, size_t part, size_t column) {
    if (column % (shape->factor_dx + 1) == shape->factor_dx) return part == 0;
    return random_at(3 * column + part) % shape->p;
}

static uint64_t in_y(const planted_shape *shape, size_t factor, size_t row) {
    return random_at(3 * (row * shape->n + factor) + 2) % shape->p;
}

/* An entry of the answer. It is a function of its place, so that answers take no memory. */
static uint64_t answer_at(const planted_set *set, size_t problem, size_t row, size_t column) {
    const planted_shape *shape = &set->shape;
    if (row > shape->factor_dy) return 0;
    if (has_low_rank(shape)) {
        uint128 term = (uint128)in_x(shape, 1, column) * in_y(shape, column / (shape->factor_dx + 1), row);
        return (uint64_t)((term + (row == 0 ? in_x(shape, 0, column) : 0)) % shape->p);
    }
    if (!shape->non_monic && column % (shape->factor_dx + 1) == shape->factor_dx) return row == 0;
    return random_at(problem * set->factors_len + row * set->width + column) % shape->p;
}

/* Kronecker substitution y = x^stride on the slab that starts at row `first`. Returns its length. */
static size_t pack_slab(uint64_t *packed, bivariate f, size_t first, size_t rows, size_t stride) {
    rows = min(rows, f.rows - first);
    memset(packed, 0, rows * stride * sizeof *packed);
    for (size_t j = 0; j < rows; j++)
        memcpy(packed + j * stride, f.words + (first + j) * f.columns, f.columns * sizeof *packed);
    return (rows - 1) * stride + f.columns;
}

static void add_product(bivariate sum, bivariate f, bivariate g, uint64_t p) {
    size_t stride = sum.columns, rows = min(SLAB_WORDS / stride + 1, sum.rows);
    uint64_t *left = allocate(4 * rows * stride, sizeof *left);
    uint64_t *right = left + rows * stride, *product = right + rows * stride;
    for (size_t f_row = 0; f_row < f.rows; f_row += rows) {
        size_t left_len = pack_slab(left, f, f_row, rows, stride);
        for (size_t g_row = 0; g_row < g.rows; g_row += rows) {
            size_t right_len = pack_slab(right, g, g_row, rows, stride);
            flint_multiply(product, left, left_len, right, right_len, p);
            uint64_t *to = sum.words + (f_row + g_row) * stride;
            for (size_t i = 0; i < left_len + right_len - 1; i++)
                to[i] = to[i] >= p - product[i] ? to[i] - (p - product[i]) : to[i] + product[i];
        }
    }
    free(left);
}

/* Writes the product of n factors from `first` on into zeroed `words`, or new memory if NULL. */
static bivariate multiply_factors(uint64_t *words, const planted_set *set, size_t problem,
                                  size_t first, size_t n) {
    bivariate product = {words, n * set->shape.factor_dy + 1, n * set->shape.factor_dx + 1};
    if (!words) product.words = allocate(product.rows * product.columns, sizeof *words);
    if (n == 1) {
        for (size_t j = 0; j < product.rows; j++)
            for (size_t i = 0; i < product.columns; i++)
                product.words[j * product.columns + i] =
                    answer_at(set, problem, j, first * product.columns + i);
        return product;
    }
    bivariate left = multiply_factors(NULL, set, problem, first, n / 2);
    bivariate right = multiply_factors(NULL, set, problem, first + n / 2, n - n / 2);
    add_product(product, left, right, set->shape.p);
    free(left.words);
    free(right.words);
    return product;
}

/* Adds the term of the product that takes v(x) w(y) from the factors in `choice`, and u from the rest. */
static void add_outer_product(uint64_t *a, const planted_set *set, size_t choice) {
    const planted_shape *shape = &set->shape;
    size_t room = set->dx + set->dy + 1, x_len = 1, y_len = 1;
    uint64_t *x = allocate(4 * room, sizeof *x), *y = x + room, *next = y + room, *old = next + room;
    x[0] = y[0] = 1;
    for (size_t k = 0; k < shape->n; k++) {
        size_t part = choice >> k & 1, len = shape->factor_dx + 1;
        for (size_t i = 0; i < len; i++) next[i] = in_x(shape, part, k * len + i);
        flint_multiply(x, memcpy(old, x, x_len * sizeof *x), x_len, next, len, shape->p);
        x_len += shape->factor_dx;
        if (part == 0) continue;
        for (size_t j = 0; j <= shape->factor_dy; j++) next[j] = in_y(shape, k, j);
        flint_multiply(y, memcpy(old, y, y_len * sizeof *y), y_len, next, shape->factor_dy + 1, shape->p);
        y_len += shape->factor_dy;
    }
    for (size_t j = 0; j < y_len; j++)
        for (size_t i = 0; i < x_len; i++, a++) *a = (uint64_t)(((uint128)x[i] * y[j] + *a) % shape->p);
    free(x);
}

static void evaluate_factors(uint64_t *images, const planted_set *set, size_t problem) {
    for (size_t j = set->shape.factor_dy + 1; j--;)
        for (size_t column = 0; column < set->width; column++) {
            uint128 shifted = (uint128)images[column] * set->shape.alpha;
            images[column] = (uint64_t)((shifted + answer_at(set, problem, j, column)) % set->shape.p);
        }
}

planted_set plant(planted_shape shape, size_t count) {
    planted_set set = {.shape = shape, .count = count};
    set.dx = shape.n * shape.factor_dx;
    set.dy = shape.n * shape.factor_dy;
    set.a_len = (set.dx + 1) * (set.dy + 1);
    set.width = set.dx + shape.n;
    set.factors_len = set.width * (set.dy + 1);
    set.degrees = allocate(shape.n, sizeof *set.degrees);
    set.a = allocate(count * set.a_len, sizeof *set.a);
    set.images = allocate(count * set.width, sizeof *set.images);
    for (size_t k = 0; k < shape.n; k++) set.degrees[k] = shape.factor_dx;
    for (size_t problem = 0; problem < count; problem++) {
        uint64_t *a = set.a + problem * set.a_len;
        if (has_low_rank(&shape))
            for (size_t choice = 0; choice >> shape.n == 0; choice++) add_outer_product(a, &set, choice);
        else
            multiply_factors(a, &set, problem, 0, shape.n);
        evaluate_factors(set.images + problem * set.width, &set, problem);
    }
    return set;
}

void planted_free(planted_set *set) {
    free(set->degrees);
    free(set->a);
    free(set->images);
}

void write_leading(const planted_set *set, size_t problem, uint64_t *leading) {
    for (size_t j = 0; j <= set->dy; j++)
        for (size_t k = 1; k <= set->shape.n; k++)
            *leading++ = answer_at(set, problem, j, k * (set->shape.factor_dx + 1) - 1);
}

bool is_planted_answer(const planted_set *set, size_t problem, const uint64_t *factors) {
    for (size_t j = 0; j <= set->dy; j++)
        for (size_t column = 0; column < set->width; column++)
            if (*factors++ != answer_at(set, problem, j, column)) return false;
    return true;
}
