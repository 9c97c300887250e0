"""FLINT's polynomials in x and y over F_q = Z_p[z]/(m), which python-flint does not wrap.

They go in as text, and come out as dicts from (i, j) to the words of a coefficient.
"""

from ctypes import POINTER, Structure, byref, c_char_p, c_long, c_uint64

from peer import Poly, lib

lib.nmod_poly_get_coeff_ui.restype = c_uint64


class Factors(Structure):
    _fields_ = [
        ("unit", Poly),
        ("polys", POINTER(Poly)),
        ("powers", POINTER(c_long)),
        ("count", c_long),
        ("room", c_long),
    ]


def element(words, name="z"):
    return "(" + "+".join(f"{word}*{name}^{k}" for k, word in enumerate(words)) + ")"


def text(terms, names="xy"):
    def monomial(at):
        return "".join(f"*{x}^{power}" for x, power in zip(names, at, strict=True))

    return "(" + "+".join(["0", *(element(c) + monomial(at) for at, c in terms.items())]) + ")"


class Plane:
    def __init__(self, p, modulus, names="xy"):
        self.names = (c_char_p * len(names))(*(name.encode() for name in names))
        self.p, self.degree, self.variables = p, len(modulus) - 1, names
        self.ctx, self.scratch, field = (c_long * 512)(), Poly(), (c_long * 512)()
        lib.nmod_poly_init(self.scratch, c_uint64(p))
        for k, word in enumerate(modulus):
            lib.nmod_poly_set_coeff_ui(self.scratch, c_long(k), c_uint64(word))
        lib.fq_nmod_ctx_init_modulus(field, self.scratch, b"z")
        lib.fq_nmod_mpoly_ctx_init(self.ctx, c_long(len(names)), 0, field)

    def _parse(self, source):
        poly = Poly()
        lib.fq_nmod_mpoly_init(poly, self.ctx)
        assert lib.fq_nmod_mpoly_set_str_pretty(poly, source.encode(), self.names, self.ctx) == 0
        return poly

    def _terms(self, poly):
        terms, exponents = {}, (c_uint64 * len(self.names))()
        for index in map(c_long, range(poly[2])):
            lib.fq_nmod_mpoly_get_term_exp_ui(exponents, poly, index, self.ctx)
            lib.fq_nmod_mpoly_get_term_coeff_fq_nmod(self.scratch, poly, index, self.ctx)
            words = (
                lib.nmod_poly_get_coeff_ui(self.scratch, c_long(k)) for k in range(self.degree)
            )
            terms[tuple(exponents)] = tuple(words)
        return terms

    def expand(self, source):
        poly = self._parse(source)
        terms = self._terms(poly)
        lib.fq_nmod_mpoly_clear(poly, self.ctx)
        return terms

    def gcd(self, sources):
        gcd = self._parse("0")
        for poly in map(self._parse, sources):
            assert lib.fq_nmod_mpoly_gcd(gcd, gcd, poly, self.ctx)
            lib.fq_nmod_mpoly_clear(poly, self.ctx)
        terms = self._terms(gcd)
        lib.fq_nmod_mpoly_clear(gcd, self.ctx)
        return terms

    def factor(self, source, function=lib.fq_nmod_mpoly_factor):
        poly, factors = self._parse(source), Factors()
        lib.fq_nmod_mpoly_factor_init(byref(factors), self.ctx)
        assert function(byref(factors), poly, self.ctx)
        result = [(self._terms(factors.polys[k]), factors.powers[k]) for k in range(factors.count)]
        lib.fq_nmod_mpoly_factor_clear(byref(factors), self.ctx)
        lib.fq_nmod_mpoly_clear(poly, self.ctx)
        return result

    def square_free(self, source):
        """The product of the factors of each multiplicity, in ascending order."""
        parts = {}
        for f, power in self.factor(source, lib.fq_nmod_mpoly_factor_squarefree):
            parts[power] = parts.get(power, "1") + "*" + text(f, self.variables)
        return [(self.expand(parts[power]), power) for power in sorted(parts)]

    def random(self, rng, dx, dy, density=1.0):
        """Its leading coefficient in x is not zero."""
        places = [(i, j) for j in range(dy + 1) for i in range(dx + 1) if rng.random() < density]
        terms = {at: [rng.randrange(self.p) for _ in range(self.degree)] for at in places}
        terms.setdefault((dx, rng.randint(0, dy)), [1])
        terms[max(terms)][0] = rng.randrange(1, self.p)
        return text(terms)

    def flatten(self, terms, dy=None):
        """The buffer, dx and dy."""
        dx, dy = max(i for i, _ in terms), max(j for _, j in terms) if dy is None else dy
        places = ((i, j) for j in range(dy + 1) for i in range(dx + 1))
        return [word for at in places for word in terms.get(at, [0] * self.degree)], dx, dy

    def unflatten(self, buffer, start, dx, dy, stride):
        """`start` and `stride` count coefficients."""
        e, places = self.degree, ((i, j) for j in range(dy + 1) for i in range(dx + 1))
        terms = {(i, j): (start + j * stride + i) * e for i, j in places}
        terms = {place: tuple(buffer[at : at + e]) for place, at in terms.items()}
        return {at: words for at, words in terms.items() if any(words)}
