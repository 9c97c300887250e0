/* A lifting problem over F_q with a known answer, laid out as for bhl_lift_fq. */
#ifndef BENCH_PLANTED_FQ_H
#define BENCH_PLANTED_FQ_H

#include <stddef.h>
#include <stdint.h>

enum { FQ_FACTORS = 4, MAX_FIELD_DEGREE = 8 };

typedef struct {
    uint64_t p, modulus[MAX_FIELD_DEGREE + 1]; /* monic */
    size_t degree;
} field;

typedef struct {
    uint64_t alpha[MAX_FIELD_DEGREE], *a, *images, *answer;
} planted_fq;

/* The words in the answer, for factors of degree d. */
size_t fq_answer_len(const field *over, size_t d);

/* Dense monic factors of degree d in x and in y, and an alpha outside Z_p. The images may happen
 * to share a factor. */
planted_fq plant_fq(const field *over, size_t d);
void planted_fq_free(planted_fq *problem);

#endif
