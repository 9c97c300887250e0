"""FLINT gives the same results with the adapter, and the adapter really answers."""

import math
import random
from concurrent.futures import ThreadPoolExecutor

import flint
import pytest
from lifters import ADAPTER, FLINT, lift
from workload import Shape, factor

LIFTERS = [f"n_bpoly_mod_hlift{form}" for form in ("", "_cubic", "2", "2_cubic")]
PRIMES = [1009, 2**31 - 1, 2**62 - 57, 2**64 - 59]


@pytest.mark.parametrize(
    "shape",
    [
        Shape(variables=4, factors=2, terms=8, degree=15),
        Shape(variables=4, factors=3, terms=8, degree=6),
        Shape(variables=5, factors=5, terms=4, degree=3),
        Shape(variables=7, factors=2, terms=30, degree=4),
        Shape(variables=5, factors=3, terms=8, degree=5, modulus=32003),
    ],
    ids=str,
)
def test_factors_are_the_same_when_preloaded(shape):
    plain, adapted = factor(shape, adapted=False), factor(shape, adapted=True, only="lifts")
    assert adapted["factors"] == plain["factors"]
    assert len(plain["factors"]) >= shape.factors
    assert plain["counts"] is None
    answered, declined, factored, gcds = adapted["counts"]
    assert answered > 10 * declined and factored == gcds == 0


class Problem:
    """Random factors that are not monic, and what FLINT's factorizer would start them from."""

    def __init__(self, name, p, seed=0):
        rng, ring = random.Random(seed), flint.nmod_mpoly_ctx.get(("y", "x"), modulus=p)
        self.name, self.alpha, (self.y, self.x) = name, rng.randrange(p), ring.gens()
        self.factors, self.starts, self.dx = [], [], 0
        for _ in range(2 if "hlift2" in name else 4):
            dx, dy = rng.randint(1, 9), rng.randint(1, 9)
            lead = ring.from_dict({(j, dx): rng.randrange(1, p) for j in range(rng.randint(1, dy))})
            places = [(j, i) for j in range(dy + 1) for i in range(dx)]
            tail = ring.from_dict({at: rng.randrange(p) for at in places})
            self.factors.append(lead + tail)
            self.starts.append(lead + tail.compose(ring.constant(self.alpha), self.x))
            self.dx += dx
        self.a = math.prod(self.factors)

    def lift(self, library):
        return lift(library, self.name, self.a, self.starts, self.alpha, self.dx)

    def compare(self):
        """The common return value, and whether libbhl gave it."""
        answered, declined = ADAPTER.bhl_flint_answered(), ADAPTER.bhl_flint_declined()
        result = self.lift(ADAPTER)
        assert result == self.lift(FLINT)
        answered = ADAPTER.bhl_flint_answered() - answered
        assert answered + ADAPTER.bhl_flint_declined() - declined == 1
        return result[0], bool(answered)


@pytest.mark.parametrize("name", LIFTERS)
class TestEachLifter:
    @pytest.mark.parametrize("p", PRIMES)
    def test_answers_as_flint_does(self, name, p):
        for seed in range(5):
            assert Problem(name, p, seed).compare() == (1, True)

    def test_keeps_content_in_its_factor(self, name):
        problem = Problem(name, PRIMES[2])
        problem.a *= problem.y + 5
        problem.starts[0] *= problem.y + 5
        assert problem.compare() == (1, True)

    def test_leaves_a_non_lift_to_flint(self, name):
        problem = Problem(name, PRIMES[2])
        problem.a += problem.y - problem.alpha
        assert problem.compare() == (0, False)

    def test_leaves_a_wrong_degree_to_flint(self, name):
        problem = Problem(name, PRIMES[2])
        problem.dx += 1
        assert problem.compare() == (-1, False)

    def test_leaves_a_vanishing_leading_coefficient_to_flint(self, name):
        problem = Problem(name, PRIMES[2])
        extra = (problem.y - problem.alpha) * problem.x + 1
        problem.a *= extra
        problem.starts[0] *= extra
        problem.dx += 1
        assert problem.compare() == (-1, False)

    def test_leaves_images_with_a_common_factor_to_flint(self, name):
        problem = Problem(name, PRIMES[2])
        for k in (0, 1):
            problem.a *= problem.x + 1
            problem.starts[k] *= problem.x + 1
            problem.dx += 1
        status, answered = problem.compare()
        assert status < 0 and not answered


def test_threads_lift_at_once_with_different_primes():
    problems = [Problem(name, p) for name in LIFTERS for p in PRIMES]
    expected, before = [problem.lift(FLINT) for problem in problems], ADAPTER.bhl_flint_answered()
    with ThreadPoolExecutor(8) as pool:
        assert list(pool.map(lambda problem: problem.lift(ADAPTER), problems * 10)) == expected * 10
    assert ADAPTER.bhl_flint_answered() - before == 10 * len(problems)
