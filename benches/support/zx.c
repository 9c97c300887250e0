#include "support/zx.h"

#include "support/util.h"

#include <string.h>

zx zx_zero(size_t degree, size_t limbs) {
    return (zx){allocate(degree + 1, (1 + limbs) * sizeof(uint64_t)), degree, limbs};
}

zx zx_random(size_t degree, size_t bits) {
    zx f = zx_zero(degree, (bits + 63) / 64);
    for (size_t i = 0; i <= degree; i++) {
        uint64_t *integer = zx_at(f, i);
        for (size_t k = 0; k <= f.limbs; k++) integer[k] = random_word();
        integer[0] &= 1;
        integer[f.limbs] >>= 64 * f.limbs - bits;
    }
    return f;
}

size_t zx_len(zx f) { return (f.degree + 1) * (1 + f.limbs); }

uint64_t *zx_at(zx f, size_t i) { return f.words + i * (1 + f.limbs); }

zx zx_part(zx f, size_t first, size_t degree) { return (zx){zx_at(f, first), degree, f.limbs}; }

static uint64_t word_or_zero(zx f, size_t i, size_t k) {
    return i <= f.degree && k <= f.limbs ? zx_at(f, i)[k] : 0;
}

bool zx_equal(zx f, zx g) {
    for (size_t i = 0; i <= f.degree || i <= g.degree; i++)
        for (size_t k = 0; k <= f.limbs || k <= g.limbs; k++)
            if (word_or_zero(f, i, k) != word_or_zero(g, i, k)) return false;
    return true;
}

void zx_spoil(zx f) { memset(f.words, 0xff, zx_len(f) * sizeof *f.words); }
