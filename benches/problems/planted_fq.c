#include "problems/planted_fq.h"

#include "peers/flint.h"
#include "support/util.h"

#include <stdlib.h>
#include <string.h>

static uint64_t mul_add(uint64_t a, uint64_t b, uint64_t c, uint64_t p) {
    return (uint64_t)(((uint128)a * b + c) % p);
}

/* Writes a polynomial in z, which it spoils, as an element of the field. */
static void reduce(uint64_t *element, uint64_t *words, size_t len, const field *over) {
    size_t e = over->degree;
    for (size_t top = len; top-- > e;)
        for (size_t k = 0; k < e; k++)
            words[top - e + k] =
                mul_add(words[top], over->p - over->modulus[k], words[top - e + k], over->p);
    memcpy(element, words, e * sizeof *words);
}

/* Horner's rule down each column. */
static void evaluate_factors(const planted_fq *problem, const field *over, size_t d) {
    size_t e = over->degree, row_len = FQ_FACTORS * (d + 1) * e;
    for (size_t j = d + 1; j--;)
        for (size_t at = 0; at < row_len; at += e) {
            uint64_t sum[2 * MAX_FIELD_DEGREE] = {0}, *image = problem->images + at;
            memcpy(sum, problem->answer + j * row_len + at, e * sizeof *sum);
            for (size_t k = 0; k < e; k++)
                for (size_t l = 0; l < e; l++)
                    sum[k + l] = mul_add(image[k], problem->alpha[l], sum[k + l], over->p);
            reduce(image, sum, 2 * e - 1, over);
        }
}

/* By Kronecker substitution for x and y, with room for the unreduced product in z. */
static void multiply_factors(const planted_fq *problem, const field *over, size_t d) {
    size_t e = over->degree, side = FQ_FACTORS * d + 1, slot = FQ_FACTORS * (e - 1) + 1;
    size_t room = side * side * slot, degree = (d * side + d) * slot + e - 1, len = 1;
    uint64_t *product = allocate(3 * room, sizeof *product), *old = product + room, *packed = old + room;
    product[0] = 1;
    for (size_t k = 0; k < FQ_FACTORS; k++, len += degree) {
        for (size_t j = 0; j <= d; j++)
            for (size_t i = 0; i <= d; i++)
                memcpy(packed + (j * side + i) * slot,
                       problem->answer + ((j * FQ_FACTORS + k) * (d + 1) + i) * e, e * sizeof *packed);
        flint_multiply(product, memcpy(old, product, len * sizeof *old), len, packed, degree + 1, over->p);
    }
    for (size_t at = 0; at < side * side; at++) reduce(problem->a + at * e, product + at * slot, slot, over);
    free(product);
}

size_t fq_answer_len(const field *over, size_t d) {
    return (FQ_FACTORS * d + 1) * FQ_FACTORS * (d + 1) * over->degree;
}

planted_fq plant_fq(const field *over, size_t d) {
    size_t e = over->degree, side = FQ_FACTORS * d + 1, width = FQ_FACTORS * (d + 1);
    planted_fq problem = {.a = allocate(side * side * e, sizeof(uint64_t)),
                          .images = allocate(width * e, sizeof(uint64_t)),
                          .answer = allocate(fq_answer_len(over, d), sizeof(uint64_t))};
    while (problem.alpha[e - 1] == 0)
        for (size_t k = 0; k < e; k++) problem.alpha[k] = random_word() % over->p;
    for (size_t at = 0; at < (d + 1) * width; at++)
        for (size_t k = 0; k < e; k++)
            problem.answer[at * e + k] =
                at % (d + 1) == d ? at < width && k == 0 : random_word() % over->p;
    evaluate_factors(&problem, over, d);
    multiply_factors(&problem, over, d);
    return problem;
}

void planted_fq_free(planted_fq *problem) {
    free(problem->a);
    free(problem->images);
    free(problem->answer);
}
