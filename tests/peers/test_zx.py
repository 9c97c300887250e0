"""Lifting in Z[x] against PARI's polhensellift and FLINT."""

import functools
import os
import random
import shutil
import subprocess
from math import prod

import pytest
from flint import fmpz_poly, nmod_poly
from library import NO_LIFT, OK, SCALE, Context, words

PRIMES = [2, 3, 101, 2**31 - 1, 2**31 + 11, 2**50 - 27, 2**62 - 57, 2**64 - 59]
X = fmpz_poly([0, 1])


def pack(poly):
    """The arguments for a polynomial: words, degree and limbs."""
    entries = list(map(int, poly.coeffs())) or [0]
    limbs = (max(map(abs, entries)).bit_length() + 63) // 64
    parts = (bytes([c < 0]) + bytes(7) + abs(c).to_bytes(8 * limbs, "little") for c in entries)
    return words(memoryview(b"".join(parts)).cast("Q")), len(entries) - 1, limbs


class Out:
    def __init__(self, count, limbs):
        self.buffer, self.size = words([7] * count * (limbs + 1)), 8 * (limbs + 1)
        self.arguments = (self.buffer, len(self.buffer), limbs)

    def integers(self):
        data = bytes(self.buffer)
        parts = (data[at : at + self.size] for at in range(0, len(data), self.size))
        return [(1, -1)[part[0]] * int.from_bytes(part[8:], "little") for part in parts]

    def polys(self, images):
        integers = iter(self.integers())
        return [fmpz_poly([next(integers) for _ in range(len(g))]) for g in images]


def image_arguments(images):
    flat = [int(c) for image in images for c in image]
    return words(flat), words([image.degree() for image in images]), len(images)


def limbs_for(p, m):
    return (m * p.bit_length() + 63) // 64


def lift(context, a, images, p, m):
    out = Out(sum(map(len, images)), limbs_for(p, m))
    context.call("bhl_lift_zx", *pack(a), *image_arguments(images), m, *out.arguments)
    return out.polys(images)


def lift_factors(context, a, images):
    out = Out(sum(map(len, images)) + 1, pack(a)[2] + (a.degree() + 63) // 64)
    status = context.call("bhl_lift_zx_factors", *pack(a), *image_arguments(images), *out.arguments)
    assert status == OK or (status == NO_LIFT and set(out.buffer) == {7})
    return (out.polys(images), out.integers()[-1]) if status == OK else None


def gcd(context, a, b):
    most, degree = max(a.degree(), b.degree(), 0), words([9])
    out = Out(most + 1, max(pack(a)[2], pack(b)[2]) + (most + 63) // 64)
    context.call("bhl_gcd_zx", *pack(a), *pack(b), *out.arguments, degree)
    assert degree[0] == max(fmpz_poly(out.integers()).degree(), 0)
    return fmpz_poly(out.integers())


def random_poly(rng, most, bits=None):
    bits = bits or rng.choice([1, 5, 63, 64, 65, 200, 1000])
    edges = [0, 2**bits - 1, -(2**bits), 2**bits]
    draw = rng.choice([lambda: rng.randint(-(2**bits), 2**bits)] * 2 + [lambda: rng.choice(edges)])
    return fmpz_poly(
        [draw() for _ in range(rng.randint(0, most))] + [rng.choice([1, draw() or -1])]
    )


def problems(p, count):
    """With constant images and images that are not square-free."""
    rng = random.Random(p)
    while count > 0:
        a = prod(random_poly(rng, 9) ** rng.choice([1, 1, 2]) for _ in range(rng.randint(1, 4)))
        if a.leading_coefficient() % p:
            images = [nmod_poly([1], p)] * rng.randint(1, 4)
            for factor, power in nmod_poly(a, p).factor()[1]:
                images[rng.randrange(len(images))] *= factor**power
            count -= 1
            yield rng, a, images


def check_lift(a, images, p, m, factors):
    assert [nmod_poly(f, p) for f in factors] == images
    assert all(f[f.degree()] == 1 and all(0 <= c < p**m for c in f) for f in factors)
    assert all(c % p**m == 0 for c in prod(factors) * a.leading_coefficient() - a)


@pytest.mark.parametrize("p", PRIMES)
def test_lifts_meet_the_definition(p):
    context = Context(p)
    for rng, a, images in problems(p, 60 * SCALE):
        m = rng.choice([1, 2, 3, 39, 40, 62, 63, 124, 125, rng.randint(1, 700)])
        check_lift(a, images, p, m, lift(context, a, images, p, m))


@pytest.mark.parametrize(("p", "m"), [(2, 70000), (2**50 - 27, 1300), (2**64 - 59, 801)])
def test_long_integers(p, m):
    rng, images = random.Random(p), [nmod_poly([1, 1, 1], p), nmod_poly([0, 1], p)]
    noise = fmpz_poly([rng.randint(-(2**130000), 2**130000) for _ in range(4)])
    a = fmpz_poly([0, 1, 1, 1]) + p * noise
    check_lift(a, images, p, m, lift(Context(p), a, images, p, m))


CYCLOTOMIC = fmpz_poly.cyclotomic(5 * 7 * 13)


@functools.cache
def cyclotomic_images(p):
    return [factor for factor, _ in nmod_poly(CYCLOTOMIC, p).factor()[1]]


def cyclotomic(p):
    return random.Random(p), CYCLOTOMIC, cyclotomic_images(p)


@pytest.mark.parametrize("p", PRIMES)
def test_against_pari(p):
    if not shutil.which("gp") and not os.environ.get("BHL_REQUIRE_ALL_TESTS"):
        pytest.skip("gp is not installed")
    context, script, ours = Context(p), [], []
    for rng, a, images in [*problems(p, 25 * SCALE), cyclotomic(p)]:
        images, m = [image for image in images if image.degree() > 0], rng.randint(2, 80)
        if len(images) > 1:
            listed = ",".join(f"Polrev({list(map(int, image))})" for image in images)
            call = f"polhensellift(Polrev({list(map(int, a))}),[{listed}],{p},{m})"
            script.append(f"print([Vecrev(f)%{p}^{m}|f<-{call}])")
            ours.append(str([list(map(int, f)) for f in lift(context, a, images, p, m)]))
    gp = subprocess.run(
        ["gp", "-qf", "-s", "200M"],
        input="\n".join(script),
        capture_output=True,
        text=True,
        check=True,
    )
    assert len(ours) > 5 and gp.stdout.splitlines() == ours


@pytest.mark.parametrize("p", PRIMES)
def test_true_factors_and_non_lifts(p):
    context, found = Context(p), []
    for _, a, images in [*problems(p, 80 * SCALE), cyclotomic(p)]:
        content, irreducibles = (1, [(a, 1)]) if a is CYCLOTOMIC else a.factor()
        expected = [fmpz_poly(1) for _ in images]
        for factor, power in irreducibles:
            owners = [k for k, g in enumerate(images) if g.gcd(nmod_poly(factor, p)).degree() > 0]
            if len(owners) > 1:
                expected = None
                break
            expected[owners[0]] *= factor**power
        found.append(lift_factors(context, a, images))
        assert found[-1] == (expected and (expected, content))
    assert 3 < found.count(None) < len(found) - 3


def test_factors_with_larger_coefficients_than_their_product():
    parts = [[], []]
    for d in (d for d in range(1, 631) if 630 % d == 0):
        parts[sum(d % q == 0 for q in (2, 3, 5, 7)) % 2].append(fmpz_poly.cyclotomic(d))
    factors = list(map(prod, parts))
    assert max(f.height_bits() for f in factors) > 1
    assert lift_factors(Context(11), X**630 - 1, [nmod_poly(f, 11) for f in factors]) == (
        factors,
        1,
    )
    assert gcd(Context(2), (X**30 - 1) ** 40, (X - 1) ** 40 * (X + 2)) == (X - 1) ** 40


def test_gcd():
    rng, context = random.Random(5), Context(2)
    for _ in range(300 * SCALE):
        f, g, u, v = (random_poly(rng, rng.choice([0, 3, 12])) for _ in range(4))
        a, b = rng.choice(
            [(f * u, f * v), (f * f * g * u, f * g * g * v), (u, v), (f * u, f), (f, 0 * f)]
        )
        assert gcd(context, a, b) == gcd(context, b, a) == a.gcd(b)
    assert gcd(context, 0 * X, 0 * X) == 0


def test_a_gcd_far_smaller_than_that_of_the_leading_coefficients():
    lead = 3**9000
    for common in (X, 7 * X**2 - 5, 3**70 * X + 2**100):
        assert gcd(Context(2), common * (lead * X**3 + 1), common * (lead * X**2 + 2)) == common


def test_gcd_with_unlucky_primes():
    """The product has all the first primes that the library tries."""
    unlucky = prod(n for n in range(2**51 - 400, 2**51) if pow(2, n - 1, n) == 1)
    f, context = 5 * X**2 - 3, Context(2)
    for u, v in [(X, X + unlucky), (unlucky * X + 1, X), (X * (X + 1), (X + unlucky) * (X + 7))]:
        for common in (f, f**0):
            assert (
                gcd(context, common * u, common * v)
                == gcd(context, common * v, common * u)
                == common
            )


@pytest.mark.parametrize("p", PRIMES)
def test_roots(p):
    rng, context, lifted = random.Random(p), Context(p), 0
    for _ in range(40 * SCALE):
        a, m = random_poly(rng, 12) + p * X**13 * rng.randint(0, 1), rng.choice([1, 2, 63, 500])
        roots = (
            [int(r) for r, power in nmod_poly(a, p).roots() if power == 1]
            if nmod_poly(a, p)
            else []
        )
        out = Out(len(roots), limbs_for(p, m))
        context.call("bhl_lift_zx_roots", *pack(a), words(roots), len(roots), m, *out.arguments)
        assert [r % p for r in out.integers()] == roots
        assert all(0 <= r < p**m and a(r) % p**m == 0 for r in out.integers())
        lifted += len(roots)
    assert lifted > 5


def test_faults_name_their_cause():
    context, out, linear = Context(5), Out(4, 0), [nmod_poly([k, 1], 5) for k in range(5)]
    for a, root, message in [(X**2 - 5, 0, "not simple"), (X**2 - 2, 1, "not a root")]:
        with pytest.raises(AssertionError, match=message):
            context.call("bhl_lift_zx_roots", *pack(a), words([root]), 1, 3, *out.arguments)
    for a, images, m, message in [
        (5 * X**2 + X, linear[:2], 2, "divides the leading coefficient"),
        (X**2 + X + 1, linear[:2], 2, "do not multiply to A modulo 5"),
        (X**2, [linear[0]] * 2, 2, "images 0 and 1 share"),
        (X**2 + X, linear[:2], 0, "m is 0"),
        (0 * X, linear[:2], 2, "zero"),
        (X**2 + X, linear[:2], 2, "has 0 limbs to an integer, but needs 1"),
    ]:
        with pytest.raises(AssertionError, match=message):
            context.call("bhl_lift_zx", *pack(a), *image_arguments(images), m, *out.arguments)
    assert set(out.buffer) == {7}
