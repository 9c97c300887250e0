#include "peers/pari_zx.h"

#include "support/util.h"

#include <pari/pari.h>

const char *pari_start(void) {
    static char version[32];
    if (*version) return version;
    /* A stack that grew would be timed growing; pages of this one cost nothing until used. */
    pari_init_opts((size_t)1 << 32, 0, INIT_DFTm | INIT_JMPm);
    long code = paricfg_version_code;
    snprintf(version, sizeof version, "%ld.%ld.%ld", code >> 16, code >> 8 & 255, code & 255);
    return version;
}

static GEN to_pari(zx f) {
    GEN coefficients = cgetg((long)f.degree + 2, t_VEC);
    for (size_t i = 0; i <= f.degree; i++) {
        GEN value = cgetipos((long)f.limbs + 2);
        for (size_t k = 0; k < f.limbs; k++) *int_W(value, k) = (long)zx_at(f, i)[1 + k];
        value = int_normalize(value, 0);
        gel(coefficients, i + 1) = *zx_at(f, i) ? negi(value) : value;
    }
    return RgV_to_RgX(coefficients, 0);
}

static GEN image_to_pari(const uint64_t *words, size_t len) {
    GEN coefficients = cgetg((long)len + 1, t_VEC);
    for (size_t i = 0; i < len; i++) gel(coefficients, i + 1) = utoi(words[i]);
    return RgV_to_RgX(coefficients, 0);
}

static void write_zx(zx to, GEN poly) {
    if (degpol(poly) != (long)to.degree) fail("PARI's factor has the wrong degree");
    for (size_t i = 0; i <= to.degree; i++) {
        GEN value = gel(poly, i + 2);
        size_t limbs = (size_t)lgefint(value) - 2;
        if (limbs > to.limbs) fail("PARI's answer is too large to be right");
        *zx_at(to, i) = signe(value) < 0;
        for (size_t k = 0; k < to.limbs; k++)
            zx_at(to, i)[1 + k] = k < limbs ? (uint64_t)*int_W(value, k) : 0;
    }
}

double pari_timed_lift_zx(zx factors, const zx_lift *task) {
    pari_sp top = avma;
    size_t len = task->degree + 1;
    GEN a = to_pari(task->a), p = utoi(task->p);
    GEN images = mkvec2(image_to_pari(task->images, len), image_to_pari(task->images + len, len));

    double start = now();
    GEN lifted = polhensellift(a, images, p, (long)task->m);
    double seconds = now() - start;
    for (size_t k = 0; k < 2; k++) write_zx(zx_part(factors, k * len, task->degree), gel(lifted, k + 1));
    set_avma(top);
    return seconds;
}
