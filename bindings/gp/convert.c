#include "convert.h"

_Static_assert(sizeof(ulong) == 8 && sizeof(size_t) == 8, "the shim needs a 64-bit PARI");

uint64_t *new_words(size_t rows, size_t width) {
    if (width && rows > BHL_MAX_WORDS / width)
        pari_err(e_MISC, "bhl: a buffer would be past the limit of %ld words", BHL_MAX_WORDS);
    return (uint64_t *)(zero_zv(rows * width) + 1);
}

/* Whether Z_p[t]/(m) maps onto the field, where t is the variable of the field's modulus. */
static int maps_to_field(Ring ring, GEN m) {
    if (typ(m) != t_POL) return 0;
    m = RgX_to_Flx(m, ring.p);
    return m[1] == ring.modulus[1] && lgpol(m) && !lgpol(Flx_rem(m, ring.modulus, ring.p));
}

/* As an Flx. Rg_to_Flxq alone would trust the field of a t_FFELT and the modulus of a constant
 * t_POLMOD, and would take a variable for the generator of the same name. */
static GEN reduce_element(Ring ring, GEN c) {
    c = simplify_shallow(c);
    switch (typ(c)) {
    case t_INT:
    case t_FRAC:
    case t_INTMOD:
    case t_PADIC: break;
    case t_FFELT:
        if (!equaliu(FF_p_i(c), ring.p) ||
            !Flx_equal(Flx_normalize(ZX_to_Flx(FF_mod(c), ring.p), ring.p), ring.modulus))
            pari_err(e_MISC, "bhl: %Ps is in another field", c);
        break;
    case t_POLMOD:
        if (!maps_to_field(ring, gel(c, 1))) pari_err(e_MISC, "bhl: %Ps is in another field", c);
        break;
    case t_RFRAC:
        if (!ring.residues) pari_err_TYPE("bhl [field element]", c);
        return Flxq_div(reduce_element(ring, gel(c, 1)), reduce_element(ring, gel(c, 2)),
                        ring.modulus, ring.p);
    default:
        if (typ(c) != t_POL || !ring.residues) pari_err_TYPE("bhl [field element]", c);
    }
    return Rg_to_Flxq(c, ring.modulus, ring.p);
}

int store_element(Ring ring, GEN c, uint64_t *words) {
    const pari_sp top = avma;
    GEN z = ring.modulus ? reduce_element(ring, c) : Fl_to_Flx(Rg_to_Fl(c, ring.p), 0);
    for (long i = 0; words && i < lgpol(z); i++) words[i] = z[i + 2];
    return gc_bool(top, lgpol(z) > 0);
}

uint64_t *read_element(Ring ring, GEN c) {
    uint64_t *words = new_words(1, ring.degree);
    store_element(ring, simplify_shallow(c), words);
    return words;
}

/* Where the terms of a polynomial go. With no words, only the degrees are found. */
typedef struct {
    Ring ring;
    uint64_t *words;
    size_t width, dx, dy;
} Target;

/* Puts f x^i y^j there. The recursion serves either order of the variables. */
static void scatter(Target *to, GEN f, size_t i, size_t j) {
    const int residue = to->ring.residues && typ(f) == t_POL && varn(f) == to->ring.y;
    if (residue && poldegree(f, to->ring.x) > 0) {
        /* y has the higher priority, so x is inside. */
        for (long k = poldegree(f, to->ring.x); k >= 0; k--)
            scatter(to, polcoef(f, k, to->ring.x), k, 0);
        return;
    }
    if (typ(f) == t_POL && !residue) {
        const int in_x = varn(f) == to->ring.x, in_y = varn(f) == to->ring.y;
        if (!in_x && !in_y && degpol(f) > 0)
            pari_err(e_MISC, "bhl: unexpected variable %Ps", pol_x(varn(f)));
        for (long k = 0; k <= degpol(f); k++)
            scatter(to, gel(f, k + 2), i + k * in_x, j + k * in_y);
        return;
    }
    uint64_t *words = to->words ? to->words + (j * to->width + i) * to->ring.degree : NULL;
    if (!store_element(to->ring, f, words)) return;
    to->dx = maxuu(to->dx, i);
    to->dy = maxuu(to->dy, j);
}

static void store(Ring ring, GEN f, uint64_t *words, size_t width) {
    scatter(&(Target){.ring = ring, .words = words, .width = width}, f, 0, 0);
}

/* The degrees modulo p, which may be below those over Z. */
static Target measure(Ring ring, GEN f) {
    Target size = {.ring = ring};
    scatter(&size, f, 0, 0);
    return size;
}

size_t read_precision(long precision) {
    if (precision < 0 || precision > BHL_MAX_DEGREE)
        pari_err(e_MISC, "bhl: precision = %ld is not from 0 to %d", precision, BHL_MAX_DEGREE);
    return precision;
}

size_t vector_length(const char *name, GEN v) {
    if (!is_vec_t(typ(v))) pari_err_TYPE(name, v);
    return lg(v) - 1;
}

Ring read_prime_field(GEN p, long x, long y) {
    if (typ(p) != t_INT) pari_err_TYPE("bhl [p]", p);
    if (cmpiu(p, 2) < 0 || lgefint(p) > 3 || !uisprime(itou(p)))
        pari_err(e_MISC, "bhl: p = %Ps is not a prime below 2^64", p);
    /* PARI starts with x and y as its variables 0 and 1. */
    const Ring ring = {itou(p), x < 0 ? 0 : x, y < 0 ? 1 : y, 1, NULL, mkintmodu(1, itou(p)), 0};
    if (ring.x == ring.y) pari_err(e_MISC, "bhl: the two variables are the same");
    return ring;
}

static Ring extend(Ring ring, GEN modulus) {
    if (degpol(modulus) < 1 || degpol(modulus) > BHL_MAX_FIELD_DEGREE)
        pari_err(e_MISC, "bhl: the modulus needs a degree from 1 to %d", BHL_MAX_FIELD_DEGREE);
    ring.modulus = Flx_normalize(modulus, ring.p);
    ring.degree = degpol(modulus);
    return ring;
}

Ring read_field(GEN field, long x, long y) {
    if (typ(field) != t_FFELT) return read_prime_field(field, x, y);
    Ring ring = read_prime_field(FF_p_i(field), x, y);
    ring.one = FF_1(field);
    return extend(ring, ZX_to_Flx(FF_mod(field), ring.p));
}

Ring read_residues(Ring ring, GEN m) {
    m = simplify_shallow(m);
    if (typ(m) != t_POL || varn(m) != ring.y)
        pari_err(e_MISC, "bhl: the modulus must be a polynomial in %Ps", pol_x(ring.y));
    ring.residues = 1;
    return extend(ring, RgX_to_Flx(m, ring.p));
}

const uint64_t *modulus_words(Ring ring) { return (const uint64_t *)(ring.modulus + 2); }

void read_images(Problems *to, Ring ring, GEN images) {
    if (vector_length("bhl [images]", images) != to->count) pari_err_DIM("bhl [images]");
    to->n = to->count ? vector_length("bhl [images]", gel(images, 1)) : 0;
    to->degrees = (size_t *)new_words(1, to->n);
    for (size_t k = 1; k <= to->count; k++) {
        if (vector_length("bhl [images]", gel(images, k)) != to->n) pari_err_DIM("bhl [images]");
        for (size_t i = 0; i < to->n; i++) {
            const Target size = measure(ring, gmael(images, k, i + 1));
            if (size.dy) pari_err(e_MISC, "bhl: an image depends on %Ps", pol_x(ring.y));
            to->degrees[i] = maxuu(to->degrees[i], size.dx);
        }
    }
    for (size_t i = 0; i < to->n; i++) to->width += to->degrees[i] + 1;
    uint64_t *next = to->images = new_words(to->count * ring.degree, to->width);
    for (size_t k = 1; k <= to->count; k++)
        for (size_t i = 0; i < to->n; next += (to->degrees[i++] + 1) * ring.degree)
            store(ring, gmael(images, k, i + 1), next, 0);
}

Problems read_polynomials(Ring ring, GEN as) {
    Problems to = {.ring = ring, .count = vector_length("bhl [As]", as)};
    for (size_t k = 1; k <= to.count; k++) {
        const Target size = measure(ring, gel(as, k));
        to.dx = maxuu(to.dx, size.dx);
        to.dy = maxuu(to.dy, size.dy);
    }
    const size_t row = (to.dx + 1) * ring.degree;
    to.a = new_words(to.count * (to.dy + 1), row);
    for (size_t k = 0; k < to.count; k++)
        store(ring, gel(as, k + 1), to.a + k * (to.dy + 1) * row, to.dx + 1);
    return to;
}

Problems read_problems(Ring ring, GEN as, Ring image_ring, GEN images) {
    Problems to = read_polynomials(ring, as);
    read_images(&to, image_ring, images);
    return to;
}

uint64_t *read_leading(const Problems *problem, GEN leading) {
    if (vector_length("bhl [leading]", leading) != problem->n) pari_err_DIM("bhl [leading]");
    uint64_t *words = new_words(problem->dy + 1, problem->n * problem->ring.degree);
    for (size_t i = 0; i < problem->n; i++) {
        const Target size = measure(problem->ring, gel(leading, i + 1));
        if (size.dx || size.dy > problem->dy)
            pari_err(e_MISC, "bhl: a leading coefficient must be in %Ps alone, within A's degree",
                     pol_x(problem->ring.y));
        store(problem->ring, gel(leading, i + 1), words + i * problem->ring.degree, problem->n);
    }
    return words;
}

typedef struct {
    long variable;
    size_t length, step;
} Axis;

GEN write_element(Ring ring, const uint64_t *words) {
    if (typ(ring.one) != t_FFELT) return utoi(*words);
    GEN z = zero_zv(ring.degree + 1);
    for (size_t i = 0; i < ring.degree; i++) z[i + 2] = words[i];
    z = Flx_renormalize(z, lg(z));
    return lgpol(z) ? Fq_to_FF(Flx_to_ZX(z), ring.one) : gen_0;
}

static GEN gather(Ring ring, const uint64_t *words, Axis axis, const Axis *inner) {
    GEN f = cgetg(axis.length + 2, t_POL);
    f[1] = evalvarn(axis.variable);
    for (size_t k = 0; k < axis.length; k++, words += axis.step * ring.degree)
        gel(f, k + 2) = inner ? gather(ring, words, *inner, NULL) : write_element(ring, words);
    f = normalizepol(f);
    return degpol(f) > 0 ? f : constant_coeff(f);
}

GEN write_polynomial(Ring ring, const uint64_t *words, size_t width, size_t dx, size_t rows) {
    const pari_sp top = avma;
    const Axis x = {ring.x, dx + 1, 1}, y = {ring.y, rows, width};
    GEN f = varncmp(ring.x, ring.y) < 0 ? gather(ring, words, x, &y) : gather(ring, words, y, &x);
    return gerepileupto(top, gmul(f, ring.one));
}

GEN write_columns(Ring ring, const uint64_t *words, size_t width, const size_t *degrees, size_t n,
                  size_t rows) {
    GEN v = cgetg(n + 1, t_VEC);
    for (size_t i = 0; i < n; words += (degrees[i++] + 1) * ring.degree)
        gel(v, i + 1) = write_polynomial(ring, words, width, degrees[i], rows);
    return v;
}

void store_integer(GEN c, uint64_t *words) {
    words[0] = signe(c) < 0;
    for (long k = 0; k < lgefint(c) - 2; k++) words[k + 1] = *int_W(c, k);
}

GEN integer_at(const uint64_t *words, size_t limbs) {
    while (limbs && !words[limbs]) limbs--;
    if (!limbs) return gen_0;
    GEN c = words[0] ? cgetineg(limbs + 2) : cgetipos(limbs + 2);
    for (size_t k = 0; k < limbs; k++) *int_W(c, k) = words[k + 1];
    return c;
}
