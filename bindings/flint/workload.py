"""Factors a random product with FLINT, in a process of its own: preloading needs a new one."""

import ctypes
import json
import math
import os
import random
import subprocess
import sys
import time
from typing import NamedTuple

import flint


class Shape(NamedTuple):
    """Of a product; `terms` and `degree`, in each variable, are those of one factor."""

    variables: int
    factors: int
    terms: int
    degree: int
    modulus: int = 0  # 0 for Z


def planted_factors(shape):
    rng, names = random.Random(str(shape)), ("x", shape.variables)
    if shape.modulus:
        ring = flint.nmod_mpoly_ctx.get(names, modulus=shape.modulus)
    else:
        ring = flint.fmpz_mpoly_ctx.get(names)

    def factor():
        terms = {(0,) * shape.variables: 1}
        while len(terms) < shape.terms:
            powers = tuple(rng.randint(0, shape.degree) for _ in range(shape.variables))
            entry = rng.choice((-1, 1)) * rng.randint(1, 999)
            terms[powers] = entry % shape.modulus if shape.modulus else entry
        return ring.from_dict(terms)

    return [factor() for _ in range(shape.factors)]


def adapter_counts():
    """The lifts answered and declined, the factorizations and the gcds, or None with no adapter."""
    process = ctypes.CDLL(None)
    if not hasattr(process, "bhl_flint_answered"):
        return None
    names = ("answered", "declined", "factored", "gcds")
    return [ctypes.CFUNCTYPE(ctypes.c_uint64)((f"bhl_flint_{name}", process))() for name in names]


def factor_here(shape):
    product = math.prod(planted_factors(shape))
    start = time.process_time()
    unit, factors = product.factor()
    seconds = time.process_time() - start
    assert unit * math.prod(f**power for f, power in factors) == product
    factors = sorted((str(f), int(power)) for f, power in factors)
    return {"factors": factors, "seconds": seconds, "counts": adapter_counts()}


def factor(shape, *, adapted, only="", timeout=None):
    """The factors, the CPU seconds that they took, and the adapter's counts."""
    return run_script(__file__, *shape, adapted=adapted, only=only, timeout=timeout)


def run_script(*arguments, adapted, only="", timeout=None):
    """What it prints, as JSON."""
    preload = os.environ["BHL_FLINT_ADAPTER"] if adapted else ""
    environment = {**os.environ, "LD_PRELOAD": preload, "BHL_FLINT_ONLY": only}
    command = [sys.executable, "-B", *map(str, arguments)]
    return json.loads(subprocess.check_output(command, env=environment, timeout=timeout))


if __name__ == "__main__":
    print(json.dumps(factor_here(Shape(*map(int, sys.argv[1:])))))
