"""Threads and signals."""

import gc
import os
import random
import signal
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor

import bhl
import pytest
from planted import plant

P = 2**61 - 1


def interrupt_a_long_call(context, expected):
    """The signal comes from a Python thread, which can run only if the GIL is released."""
    a, images, factors = plant(P, 3, [(20, 2), (20, 2)], seed=1)
    # Adding y - 3 keeps the images, and makes the series infinite.
    endless = [[(a[0][0] - 3) % P, *a[0][1:]], [(a[1][0] + 1) % P, *a[1][1:]], *a[2:]]
    timer = threading.Timer(0.3, os.kill, [os.getpid(), signal.SIGINT])
    start = time.monotonic()
    timer.start()
    # Quartic lifting takes minutes to reach this precision.
    with pytest.raises(expected):
        context.lift_series(endless, images, 3, precision=50_000)
    assert time.monotonic() - start < 5
    assert context.lift(a, images, 3) == ([1], factors)


@pytest.mark.parametrize("threads", [1, 2])
def test_ctrl_c_stops_a_call(threads, on_sigint):
    on_sigint(signal.default_int_handler)
    interrupt_a_long_call(bhl.Context(P, method="bernardin", threads=threads), KeyboardInterrupt)


@pytest.mark.parametrize(
    "call",
    [
        lambda context, noise: context.factor([noise, noise]),
        lambda context, noise: context.factor_univariate(noise),
        lambda context, _: context.lift_zx([P + 2, 3, 1], [[1, 1], [2, 1]], 2_000_000),
        lambda context, noise: context.lift_zx_roots([P, *noise[:5000]], [0], 10_000),
        lambda context, noise: context.gcd_zx(noise * 8 + [1], [2] + noise[::-1] * 8),
    ],
    ids=["factor", "factor_univariate", "lift_zx", "lift_zx_roots", "gcd_zx"],
)
def test_ctrl_c_stops_factoring_and_calls_in_zx(call, on_sigint):
    on_sigint(signal.default_int_handler)
    context, rng = bhl.Context(P), random.Random(1)
    noise = [rng.randrange(P) for _ in range(40_000)]
    timer = threading.Timer(0.3, os.kill, [os.getpid(), signal.SIGINT])
    start = time.monotonic()
    timer.start()
    try:
        with pytest.raises(KeyboardInterrupt):
            call(context, noise)
    finally:
        timer.cancel()
    assert time.monotonic() - start < 5
    assert context.gcd_zx([-1, 0, 1], [2, 2]) == [1, 1]


def test_a_handler_cannot_enter_the_interrupted_context(on_sigint):
    context = bhl.Context(P, method="bernardin")
    on_sigint(lambda *_: context.release_memory())
    interrupt_a_long_call(context, RuntimeError)


def test_threads_share_a_context():
    context = bhl.Context(P)

    def work(seed):
        a, images, factors = plant(P, 3, [(10 + seed, 12), (15, 9 + seed)], seed)
        for _ in range(20):
            assert context.lift(a, images, 3) == ([1], factors)
            with pytest.raises(bhl.Error, match=f"alpha = {P + seed} "):
                context.lift(a, images, P + seed)

    with ThreadPoolExecutor(8) as pool:
        list(pool.map(work, range(8)))


@pytest.mark.parametrize("in_cycle", [False, True])
def test_a_context_is_freed_without_python_code_that_could_swallow_ctrl_c(in_cycle, monkeypatch):
    free, freed, events = bhl._library.lib.bhl_free, [], []
    monkeypatch.setattr(bhl._library.lib, "bhl_free", freed.append)
    holder = [bhl.Context(P)]
    if in_cycle:
        holder[0]._handle.progress = holder[0]
    gc.collect()
    sys.setprofile(lambda _frame, event, _argument: events.append(event))
    holder.clear()
    gc.collect()
    sys.setprofile(None)
    assert len(freed) == 1 and "call" not in events
    free(freed[0])
